"""The patient's sex, and the normal copy number that it gives each chromosome."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Literal

from cnavg_cli.balancing.notes import Notes
from cnavg_cli.balancing.profile import Span, median_by_length
from cnavg_cli.inputs.contigs import is_autosome, sex_chromosome

Sex = Literal["female", "male"]

_PRESENT = 0.5
_LEAST_Y = 0.02
"""Of X's length. A female's reads stray onto a few short stretches of Y, which get listed."""
_HETEROZYGOUS_X = 0.1
"""More than a male's pseudoautosomal regions."""
_LOW_X = 0.6
_LOW_HOMOZYGOUS_X = 0.75
"""X's copy number, against the autosomes', below which it started as one copy."""


def infer_sex(profiles: Mapping[str, Sequence[Span]], notes: Notes) -> Sex | None:
    """Judge from the spans of each contig, or `None` if none is a sex chromosome."""
    x, y, autosomes = (_on(profiles, which) for which in ("X", "Y", None))
    if not x and not y:
        return None
    if y and _level(y) >= _PRESENT and _length(y) >= _LEAST_Y * _length(x):
        return "male"
    if not x or not autosomes:
        return "female"

    phased = [span for span in x if span.minor is not None]
    heterozygous = [span for span in phased if (span.minor or 0) >= _PRESENT]
    if _length(heterozygous) > _HETEROZYGOUS_X * _length(x):
        return "female"
    low = _LOW_HOMOZYGOUS_X if _length(phased) > _length(x) / 2 else _LOW_X
    if _mean(x) > low * _mean(autosomes):
        return "female"
    notes.warn(
        "X is low and no Y is seen, so the sample is taken to be male; "
        "pass --sex female if the tumour lost an X instead"
    )
    return "male"


def normal_copy_number(contig: str, sex: Sex | None, normal_ploidy: int) -> int:
    """The copies of a contig in a normal cell."""
    which = sex_chromosome(contig)
    if which and sex == "male":
        return max(1, normal_ploidy // 2)
    return 0 if which == "Y" else normal_ploidy


def rescale_for_male(
    profiles: Mapping[str, Sequence[Span]], purity: float, normal_ploidy: int, notes: Notes
) -> dict[str, list[Span]]:
    """A male's X and Y, which came from log2 ratios as if they were autosomes.

    An X about as high as the autosomes shows that the reference had one X too. Against a female
    reference, all that is amiss is the number of copies put down to the sample's normal cells.
    """
    x, autosomes = _on(profiles, "X"), _on(profiles, None)
    if not x or not autosomes:
        return {}
    share = normal_copy_number("X", "male", normal_ploidy) / normal_ploidy
    male_reference = _mean(x) > _LOW_HOMOZYGOUS_X * _mean(autosomes)
    notes.say(
        f"Taking X and Y to be ratios to a {'male' if male_reference else 'female'} reference"
    )
    scale = share if male_reference else 1
    shift = 0 if male_reference else (1 - share) * normal_ploidy * (1 - purity) / purity
    return {
        name: [replace(s, copy_number=scale * s.copy_number + shift) for s in spans]
        for name, spans in profiles.items()
        if sex_chromosome(name)
    }


def _on(profiles: Mapping[str, Sequence[Span]], which: str | None) -> list[Span]:
    """The spans of X, of Y, or with `None` of the autosomes."""
    names = (n for n in profiles if (sex_chromosome(n) == which if which else is_autosome(n)))
    return [span for name in names for span in profiles[name]]


def _length(spans: Sequence[Span]) -> int:
    return sum(span.length for span in spans)


def _level(spans: Sequence[Span]) -> float:
    return median_by_length((span.copy_number, span.length) for span in spans)


def _mean(spans: Sequence[Span]) -> float:
    return fmean([span.copy_number for span in spans], [span.length for span in spans])
