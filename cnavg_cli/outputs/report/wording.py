"""Names and numbers as a reader would say them."""

from collections.abc import Iterable, Sequence

from cnavg_cli.outputs.report.records import Contig, Locus

_NAMES = {
    "wgd": "whole-genome doubling",
    "foldback": "fold-back",
    "complex": "complex event",
    "bfb": "breakage-fusion-bridge cycles",
    "ecdna": "ecDNA",
    "copy_neutral_loh": "copy-neutral LOH",
    "promoter_swap_truncated": "promoter swap, start codon lost",
    "coding_to_utr": "coding sequence into a 5\N{PRIME} UTR",
    "unknown": "frame unknown",
}
_MOST_LISTED = 8


def name(term: str) -> str:
    """Of a type of event, a cluster's label or a fusion's frame."""
    return _NAMES.get(term, term.replace("_", " "))


def short_name(label: str) -> str:
    return "BFB" if label == "bfb" else name(label)


def capital(text: str) -> str:
    return text if text.startswith("ecDNA") else text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    """`1 deletion`, `2 terminal losses`, `no chromoplexies`."""
    if count != 1:
        noun = (
            noun[:-1] + "ies" if noun.endswith("y") else noun + ("es" if noun[-1] == "s" else "s")
        )
    return f"{count:,} {noun}" if count else f"no {noun}"


def listed(items: Sequence[str]) -> str:
    """`a, b and c`."""
    if len(items) > _MOST_LISTED + 1:
        items = [*items[:_MOST_LISTED], f"{len(items) - _MOST_LISTED} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def chromosome(contig: Contig) -> str:
    """With `chr` in front of a bare number or letter, which would not read as a name."""
    return f"chr{contig.name}" if contig.name.isdigit() or len(contig.name) == 1 else contig.name


def chromosomes(numbers: Iterable[int], contigs: Sequence[Contig]) -> str:
    return listed([chromosome(contigs[number]) for number in sorted(set(numbers))])


def probability(value: float) -> str:
    """Sampling cannot show certainty, so none is claimed."""
    return "> 0.99" if value > 0.99 else "< 0.01" if value < 0.01 else f"{value:.2f}"


def size(bases: int) -> str:
    """`543 bp`, `12.1 kb`, `243 Mb`."""
    unit, suffix = (1e6, "Mb") if bases >= 999_500 else (1e3, "kb") if bases >= 1000 else (1, "bp")
    return f"{float(f'{bases / unit:.3g}'):g} {suffix}"


def some(items: Sequence[str], most: int) -> str:
    """`a, b and 7 more`."""
    rest = len(items) - most
    return ", ".join(items) if rest < 2 else f"{', '.join(items[:most])} and {rest:,} more"


def place(locus: Locus, contigs: Sequence[Contig]) -> str:
    """`chr8:31.1-32.5 Mb`, with as many decimals as tell its ends apart."""
    name = chromosome(contigs[locus.contig])
    if locus.length == contigs[locus.contig].length:
        return name
    if locus.length < 10_000 or locus.end < 1_000_000:
        return f"{name}:{locus.start:,}-{locus.end:,}"
    decimals = 1 if locus.length > 500_000 else 2
    return f"{name}:{locus.start / 1e6:.{decimals}f}-{locus.end / 1e6:.{decimals}f} Mb"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
