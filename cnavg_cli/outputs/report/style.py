"""Colours, for the page and the figures alike.

The colours are Okabe and Ito's, with Paul Tol's indigo and olive. They stay apart under the common
kinds of colour blindness, and no more would, so related types of event share one.
"""

from typing import NamedTuple


class Family(NamedTuple):
    name: str
    colour: str
    types: tuple[str, ...] = ()


FAMILIES = (
    Family(
        "Deletion or loss",
        "#D55E00",
        ("deletion", "terminal_loss", "chromosome_loss", "circle_loss", "excision"),
    ),
    Family(
        "Duplication or gain",
        "#0072B2",
        (
            "tandem_duplication",
            "duplication",
            "terminal_gain",
            "chromosome_gain",
            "amplification",
            "circle_formation",
        ),
    ),
    Family("Inversion", "#009E73", ("inversion", "unbalanced_inversion")),
    Family(
        "Fold-back",
        "#E69F00",
        ("foldback", "inverted_triplication", "inverted_duplication", "isochromosome"),
    ),
    Family(
        "Translocation",
        "#CC79A7",
        ("reciprocal_translocation", "unbalanced_translocation", "segment_swap"),
    ),
    Family("Insertion", "#56B4E9", ("templated_insertion", "insertion", "transposition")),
    Family("Chromoplexy or shattering", "#332288", ("chromoplexy", "shattering")),
    Family("Copy-neutral LOH", "#999933", ("copy_neutral_loh",)),
    Family("Complex or other", "#333333"),
)
OTHER = len(FAMILIES) - 1
_FAMILY_OF = {kind: number for number, each in enumerate(FAMILIES) for kind in each.types}
_FAMILY_BY_ENDING = {"loss": _FAMILY_OF["deletion"], "gain": _FAMILY_OF["duplication"]}

INK = {
    "balanced": "#111111",
    "called": "#AEB9C7",
    "major": "#B2457D",
    "minor": "#1B9E9E",
    "unsettled": "#E69F00",
    "gene": "#44566C",
    "text": "#22272E",
    "muted": "#5F6975",
    "rule": "#D9DDE3",
    "window": "#F4F6F8",
    "alert": "#D55E00",
    "calm": "#0072B2",
}

FAINTEST = 0.25
"""The opacity of an arc of likelihood 0, which must still be seen."""

ORIGINS = (
    *("#4477AA", "#EE7733", "#228833", "#CC3311", "#AA3377", "#66CCEE", "#CCBB44", "#332288"),
    *("#EE99AA", "#44AA99", "#8C510A", "#9970AB", "#99CC66", "#004488", "#FFB000", "#882255"),
    *("#88AACC", "#117777", "#DDAA77", "#EE3377", "#666611", "#BB99DD", "#777777", "#333333"),
)
"""One for each chromosome. No 24 colours stay apart for every reader, so pieces are also named."""


def family(kind: str) -> int:
    """A type that is not listed goes by its last word, as `arm_loss` would."""
    return _FAMILY_OF.get(kind, _FAMILY_BY_ENDING.get(kind.rpartition("_")[2], OTHER))


def colour(kind: str) -> str:
    return FAMILIES[family(kind)].colour


def opacity(likelihood: float) -> float:
    return round(FAINTEST + (1 - FAINTEST) * round(likelihood, 1), 3)


def origin(contig: int) -> str:
    return ORIGINS[contig % len(ORIGINS)]


def tint(colour: str, share: float) -> str:
    """Mixed with this share of white."""
    return "#" + "".join(f"{round(c + (255 - c) * share):02X}" for c in bytes.fromhex(colour[1:]))


def ink_on(colour: str) -> str:
    """For letters on this background."""
    red, green, blue = bytes.fromhex(colour[1:])
    return INK["text"] if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "#FFFFFF"
