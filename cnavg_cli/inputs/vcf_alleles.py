"""The junctions that one VCF record describes, before mates are paired."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, cast

from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.junctions import (
    CONNECTIONS,
    DELETION,
    DUPLICATION,
    HEAD_TO_HEAD,
    INSERTION,
    TAIL_TO_TAIL,
    Orientation,
)
from cnavg_cli.inputs.records import Breakend
from cnavg_cli.inputs.vcf_dialects import RETAINED, Shifts, VcfDialect
from cnavg_cli.inputs.vcf_file import VcfRecord

SMALL_VARIANT = "a small variant"
DEPTH_ONLY = "a copy-number call, which claims no junction"
UNREADABLE = "its ALT allele is malformed"
NO_END = "it has neither END nor SVLEN"
BAD_END = "its END or SVLEN is no number"
MISLABELLED = (
    "have a type that their caller is known to get wrong, so only copy-number steps can orient them"
)

_TELOMERIC = "a join to a telomere"
_SMALLEST_SV = 50
_BRACKETS = re.compile(r"([^\[\]]*)([\[\]])(.+):([0-9]{1,12})\2([^\[\]]*)")
_SINGLE_BREAKEND = re.compile(r"\.[A-Za-z]+|[A-Za-z]+\.")
_DEPTH_KEYS = ("REFLEN", "CNVLEN", "FOLD_CHANGE_LOG")
_SECOND_POSITIONS = ("CHR2_POS", "POS2", "END2")
_LENGTH_SLACK = 100
_ORIENTATIONS = {
    "DEL": [DELETION],
    "DUP": [DUPLICATION],
    "TDUP": [DUPLICATION],
    "INV": [HEAD_TO_HEAD, TAIL_TO_TAIL],
    "DUP:INV": [HEAD_TO_HEAD, TAIL_TO_TAIL],
}
_NO_JUNCTION = {
    "INS": INSERTION,
    "DUP/INS": INSERTION,
    "CNV": DEPTH_ONLY,
    "LOH": DEPTH_ONLY,
    "DUP:DISPERSED": "a dispersed duplication, whose place of insertion is not given",
    "DUP:INT": "a dispersed duplication, whose place of insertion is not given",
}


class Join(NamedTuple):
    """What an allele says. One in bracket notation may be said again by its mate."""

    first: Breakend
    second: Breakend | None = None
    rejection: str | None = None
    bracketed: bool = False
    overrules_mate: bool = False
    share: float = 1.0
    """Its part of the record's supporting reads."""
    doubt: str | None = None
    """What to tell the user of such records, as the rest of "3 records ..."."""


def joins(record: VcfRecord, dialect: VcfDialect) -> Iterator[Join]:
    """At least one join for any record."""
    here = Breakend(record.chrom, record.pos, None, _uncertainty(record, "CIPOS"))
    alleles = [
        (i, alt) for i, alt in enumerate(record.alts) if alt not in ("<NON_REF>", "<*>", "*")
    ]
    if not alleles:
        is_segment = not record.alts and "END" in record.info
        yield Join(here, rejection=DEPTH_ONLY if is_segment else SMALL_VARIANT)
    for index, alt in alleles:
        if "[" in alt or "]" in alt:
            yield _bracketed(record, alt, here, dialect)
        elif _SINGLE_BREAKEND.fullmatch(alt):
            yield _single(record, alt, here, dialect)
        elif record.info.get("SVTYPE") == "INS":
            yield Join(here, rejection=INSERTION)
        elif alt.startswith("<") and alt.endswith(">"):
            yield from _symbolic(record, index, alt[1:-1].upper(), here, dialect)
        elif not alt.isalpha():
            yield Join(here, rejection=UNREADABLE)
        elif _is_spelled_out(record, alt):
            yield _sequence(record, alt, here)
        else:
            yield from _symbolic(record, index, record.info["SVTYPE"].upper(), here, dialect)


def _uncertainty(record: VcfRecord, key: str) -> int:
    low, high = record.integer(key, 0), record.integer(key, 1)
    return 0 if low is None or high is None else (abs(high - low) + 1) // 2


def _single(record: VcfRecord, alt: str, here: Breakend, dialect: VcfDialect) -> Join:
    """SAVANA writes `.N` on either strand, and says which in INFO."""
    stated = [record.info.get(key) for key in dialect.strand_keys]
    plus = "+" in stated or ("-" not in stated and not alt.startswith("."))
    return Join(replace(here, strand="+" if plus else "-"))


def _stated_orientations(record: VcfRecord, dialect: VcfDialect) -> dict[Orientation, int]:
    """Orientations that INFO gives, with their read counts where it has them."""
    if connection := CONNECTIONS.get(record.info.get("CT", "")):
        return {connection: 1}
    if flagged := [
        o for key, o in (("INV3", HEAD_TO_HEAD), ("INV5", TAIL_TO_TAIL)) if key in record.info
    ]:
        return dict.fromkeys(flagged, 1)
    text = next((record.info[key] for key in dialect.strand_keys if key in record.info), "")
    # Sniffles2's STRAND lists the strands of the reads, and so never has one twice.
    if not text and record.info.get("STRAND") in ("++", "--"):
        text = record.info["STRAND"]
    stated = re.findall(r"([+-])([+-])(?::([0-9]{1,9}))?", text)
    return {cast(Orientation, (a, b)): max(1, int(reads or 1)) for a, b, reads in stated}


def _bracketed(record: VcfRecord, alt: str, here: Breakend, dialect: VcfDialect) -> Join:
    match = _BRACKETS.fullmatch(alt)
    if not match or bool(match[1]) == bool(match[5]):
        return Join(here, rejection=UNREADABLE)
    before, bracket, chrom, pos, after = match.groups()
    strands: Orientation = ("+" if before else "-", "+" if bracket == "]" else "-")
    trusted = dialect.trusted_ids is not None and re.search(dialect.trusted_ids, record.id or "")
    stated, doubt = _stated_orientations(record, dialect), None
    if trusted:
        strands = next(iter(stated), strands)
    elif stated and not dialect.trusted_ids and not {strands, strands[::-1]} & stated.keys():
        doubt = "have an orientation in INFO that contradicts their brackets, which are followed"
    if contig_key(record.info.get("CHR2") or chrom) != contig_key(chrom):
        doubt = "have a CHR2 that contradicts their ALT, which is followed"
    shift = {"+": 0, "-": dialect.minus_shift}
    first = replace(here, pos=here.pos + shift[strands[0]], strand=strands[0])
    if chrom.startswith("<"):  # It leads into an assembled contig, which is not in the reference.
        return Join(first)
    spread = _uncertainty(record, "CIEND") or _uncertainty(record, "CIRPOS") or here.uncertainty
    second = Breakend(chrom, int(pos) + shift[strands[1]], strands[1], spread)
    telomeric = first.pos == 0 or second.pos == 0 or "." in (before, after)
    return Join(
        first,
        second,
        _TELOMERIC if telomeric else None,
        bracketed=True,
        overrules_mate=bool(trusted),
        doubt=doubt,
    )


def _is_spelled_out(record: VcfRecord, alt: str) -> bool:
    """Whether REF and ALT say it all. Sniffles has left the padding base out of REF."""
    kind = record.info.get("SVTYPE", "").upper()
    if not kind or record.end() is None:
        return True
    return kind != "INV" and len(record.ref) > len(alt) and record.ref[0].upper() == alt[0].upper()


def _sequence(record: VcfRecord, alt: str, here: Breakend) -> Join:
    ref, alt = record.ref.upper(), alt.upper()
    if "SVTYPE" not in record.info and abs(len(ref) - len(alt)) < _SMALLEST_SV:
        return Join(here, rejection=SMALL_VARIANT)
    if len(alt) >= len(ref):
        return Join(here, rejection=INSERTION)
    kept_left = next((i for i, base in enumerate(alt) if base != ref[i]), len(alt))
    kept_right = len(alt) - kept_left
    if not ref.endswith(alt[kept_left:]):  # Bases are inserted at the join.
        kept_left, kept_right = min(kept_left, 1), 0
    left, right = record.pos + kept_left - 1, record.pos + len(ref) - kept_right
    if left < 1:
        return Join(here, rejection=_TELOMERIC)
    spread = _uncertainty(record, "CIEND") or here.uncertainty
    return Join(replace(here, pos=left, strand="+"), Breakend(record.chrom, right, "-", spread))


def _symbolic(
    record: VcfRecord, allele: int, name: str, here: Breakend, dialect: VcfDialect
) -> Iterator[Join]:
    kind = name if name == "DUP:INV" else name.partition(":")[0]
    chrom = record.info.get("CHR2") or record.chrom
    elsewhere = contig_key(chrom) != contig_key(record.chrom)
    distant = kind in ("BND", "TRA", "CTX") or elsewhere
    second = next(filter(None, map(record.integer, _SECOND_POSITIONS)), None)
    end = (distant and second) or record.end(allele) or second
    there = None if end is None else Breakend(chrom, end, None, _uncertainty(record, "CIEND"))
    whole = kind == "INV" and dialect.whole_inversions
    stated = {} if whole else _stated_orientations(record, dialect)

    if rejection := _NO_JUNCTION.get(name) or _NO_JUNCTION.get(kind):
        yield Join(here, None if kind == "INS" else there, rejection)
    elif (dialect.claims_depth and _rests_on_depth(record, allele)) or re.fullmatch(
        "CN[0-9]+", kind
    ):
        yield Join(here, there, DEPTH_ONLY)
    elif there is None:
        yield Join(here, rejection=BAD_END if record.info.keys() & {"END", "SVLEN"} else NO_END)
    elif kind in dialect.mislabelled:
        yield Join(here, there, doubt=MISLABELLED)
    elif distant:
        doubt = None
        if elsewhere and not second and there.pos - here.pos in (0, 1):
            doubt = "place their second end by an END next to POS, which may be a mere filler"
        found = _oriented(here, there, stated, RETAINED) if stated else [Join(here, there)]
        yield from (join._replace(doubt=doubt) for join in found)
    elif orientations := _orientations(kind, stated):
        left, right = sorted((here, there), key=lambda end: end.pos)
        doubt = _contradiction(record, allele, kind, stated, right.pos - left.pos)
        for join in _oriented(left, right, orientations, dialect.shifts):
            yield join._replace(doubt=doubt)
    else:
        yield Join(here, there, f"the type {name[:30]} does not say which ends are joined")


def _contradiction(
    record: VcfRecord, allele: int, kind: str, stated: dict[Orientation, int], span: int
) -> str | None:
    possible = _ORIENTATIONS.get(kind)
    if possible and stated and not stated.keys() & possible:
        return "have an orientation in INFO that contradicts their type, which is followed"
    in_info = _ORIENTATIONS.get(record.info.get("SVTYPE", "").upper())
    if possible and in_info and possible != in_info and len(record.alts) == 1 and ":" not in kind:
        return "have an SVTYPE that contradicts their ALT, which is followed"
    length = abs(record.integer("SVLEN", allele) or 0)
    if length and abs(length - span) > _LENGTH_SLACK + span // 10:
        return "have an SVLEN that contradicts their END, which is followed"
    return None


def _rests_on_depth(record: VcfRecord, allele: int) -> bool:
    """Before VCF 4.4, only a copy-number caller's own fields tell its `<DEL>` from a junction."""
    if "SVCLAIM" in record.info:
        claims = record.info["SVCLAIM"].split(",")
        return claims[min(allele, len(claims) - 1)] == "D"
    return record.info.get("SVTYPE") == "CNV" or any(key in record.info for key in _DEPTH_KEYS)


def _orientations(kind: str, stated: dict[Orientation, int]) -> dict[Orientation, int]:
    """The type decides, if it is known. INFO says which of an inversion's junctions were seen."""
    possible = _ORIENTATIONS.get(kind)
    if possible is None:
        return stated
    return {o: stated[o] for o in possible if o in stated} or dict.fromkeys(possible, 1)


def _oriented(
    first: Breakend, second: Breakend, reads: dict[Orientation, int], shifts: Shifts
) -> Iterator[Join]:
    for orientation, count in reads.items():
        ends = [
            replace(end, pos=end.pos + shift, strand=strand)
            for end, shift, strand in zip(
                (first, second), shifts[orientation], orientation, strict=True
            )
        ]
        rejection = _TELOMERIC if min(end.pos for end in ends) < 1 else None
        yield Join(ends[0], ends[1], rejection, share=count / sum(reads.values()))
