"""The patient's sex, and the normal copy number that it gives each chromosome."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Literal, NamedTuple

from cnavg_cli.balancing.notes import Notes
from cnavg_cli.balancing.profile import Span, median_by_length
from cnavg_cli.inputs.contigs import is_autosome, sex_chromosome

Sex = Literal["female", "male", "unknown"]

_PRESENT = 0.5
_LEAST_Y = 0.02
"""Of X's length. A female's reads stray onto a few short stretches of Y, which get listed."""
_HETEROZYGOUS_X = 0.1
"""More than a male's pseudoautosomal regions."""
_SHARE_OF_Y = 0.25
"""Half of Y is repeats, which callers leave at any value."""
_FULL_X = 0.85
_LOW_X = 0.75
"""X's copy number against the autosomes': as high as theirs, and clearly lower."""
_DOUBLED = 1.35
"""Ploidy against the normal's, above which most tumours have doubled their genome."""


class SexChromosomes(NamedTuple):
    """The sex, and the X and Y that the history starts from."""

    sex: Sex | None
    single_x: bool = False
    has_y: bool = False

    @classmethod
    def of(cls, sex: Sex | None) -> "SexChromosomes":
        """XY for a male, and otherwise XX."""
        return cls(sex, single_x=sex == "male", has_y=sex == "male")

    def normal_copy_number(self, contig: str, normal_ploidy: int) -> int:
        """The copies of a contig in a normal cell."""
        which, single = sex_chromosome(contig), max(1, normal_ploidy // 2)
        if which == "Y":
            return single if self.has_y else 0
        return single if which == "X" and self.single_x else normal_ploidy


def infer_sex(
    profiles: Mapping[str, Sequence[Span]], normal_ploidy: int, notes: Notes
) -> SexChromosomes:
    """Judge from the spans of each contig. The sex is `None` if none is a sex chromosome.

    Men's tumours often lose Y, and women's an X or its heterozygosity, and the two then look alike.
    Such a history starts from the X that leaves least to explain.
    """
    x, y, autosomes = (_on(profiles, which) for which in ("X", "Y", None))
    if not x and not y:
        return SexChromosomes(None)
    phased = [span for span in x if span.minor is not None]
    both_alleles = _length([span for span in phased if (span.minor or 0) >= _PRESENT])
    heterozygous = both_alleles > _HETEROZYGOUS_X * _length(x)
    present = _length([span for span in y if span.copy_number >= _PRESENT])
    if present and present >= max(_LEAST_Y * _length(x), _SHARE_OF_Y * _length(y)):
        if not heterozygous:
            return SexChromosomes.of("male")
        notes.warn(
            "the sex is unknown, since Y is present but X is heterozygous, which an XY male's "
            "cannot be; the history starts from XXY, unless you pass --sex female or --sex male"
        )
        return SexChromosomes("unknown", has_y=True)
    if heterozygous:
        return SexChromosomes.of("female")
    if not x:
        return SexChromosomes("unknown")

    ploidy = _mean(autosomes) if autosomes else normal_ploidy
    expected = normal_ploidy * (2 if ploidy > _DOUBLED * normal_ploidy else 1)
    homozygous = _length(phased) > _length(x) / 2
    if not homozygous and _level(x) >= _FULL_X * min(ploidy, expected):
        return SexChromosomes.of("female")
    single = homozygous or _level(x) < _LOW_X * expected
    notes.warn(
        f"the sex is unknown, since X is {'homozygous' if homozygous else 'low'} and Y is absent, "
        "as in a woman's tumour that lost an X or a man's that lost Y; the history starts from "
        f"{'one X' if single else 'two Xs'} and no Y, which leaves least to explain, unless you "
        "pass --sex female or --sex male; no gain or loss of a whole X is listed as an event"
    )
    return SexChromosomes("unknown", single_x=single)


def needs_rescaling(profiles: Mapping[str, Sequence[Span]], start: SexChromosomes) -> bool:
    """Whether ratios on X are a male's. Read as a female's, his single X can seem to be none."""
    x = _on(profiles, "X")
    return start.sex == "male" or (start.single_x and bool(x) and _level(x) < _LOW_X)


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
    share = SexChromosomes.of("male").normal_copy_number("X", normal_ploidy) / normal_ploidy
    male_reference = _mean(x) > _LOW_X * _mean(autosomes)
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
