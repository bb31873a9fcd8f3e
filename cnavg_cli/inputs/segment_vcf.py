"""Segments from a copy-number VCF, such as DRAGEN's or Canvas's."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.limits import MAX_COPY_NUMBER
from cnavg_cli.inputs.numbers import parse_number
from cnavg_cli.inputs.records import SegmentCall, SegmentCalls
from cnavg_cli.inputs.samples import find_sample, sample_error
from cnavg_cli.inputs.text import Line, line_error
from cnavg_cli.inputs.vcf_file import GENOTYPE, Vcf, VcfRecord, parse_vcf
from cnavg_cli.inputs.vcf_samples import possible_tumours


@dataclass(frozen=True)
class _Dialect:
    """Fields, of FORMAT or else INFO, in order of preference."""

    name: str
    header_pattern: str
    total: tuple[str, ...]
    allele: tuple[str, ...] = ()
    """The copies of one of the two alleles. `MCN` is DRAGEN's minor one, `MCC` Canvas's major."""
    log2: tuple[str, ...] = ()
    ratio: tuple[str, ...] = ()
    subclonal: tuple[str, ...] = ()
    altered_only: bool = False
    padded: bool = True
    """Whether POS of a symbolic allele is the base before the segment, as specified."""
    harmless_filter: str | None = None
    baseline: int | None = None


_DIALECTS = (
    _Dialect(
        "DRAGEN",
        "^##(source=)?DRAGEN|^##FORMAT=<ID=(SM|MCNF),",
        ("CN",),
        ("MCN",),
        ratio=("SM",),
        subclonal=("HET",),
    ),
    _Dialect("Canvas", "^##source=Canvas", ("CN",), ("MCC",), subclonal=("SUBCLONAL",)),
    _Dialect(
        "FACETS",
        "^##INFO=<ID=TCN_EM,",
        ("TCN_EM",),
        ("LCN_EM",),
        padded=False,
        harmless_filter="neutral",
    ),
    _Dialect("ascatNgs", "^##vcfProcessLog(?s:.*)^##SAMPLE=<ID=TUMOUR", ("TCN",), ("MCN",)),
    _Dialect(
        "Wakhan",
        "^##source=Wakhan",
        ("TCN",),
        ("CN1",),
        altered_only=True,
        padded=False,
        baseline=2,
    ),
    _Dialect("CNVkit", "^##source=CNVkit", ("CN",), log2=("FOLD_CHANGE_LOG",), altered_only=True),
    _Dialect("copy-number", "", ("TCN", "CN"), ("MCN", "LCN", "MCC", "CN1")),
)
_FORMAT_KEYS = {key for d in _DIALECTS for key in (*d.total, *d.allele, *d.ratio)}
_ALLELIC_CN = re.compile(r"^##fileformat=VCFv4\.[4-9]", re.M)
_JUNCTION_KEYS = ("CT", "MATEID", "STRANDS", "REGIONA")


def read_segment_vcf(
    path: Path, lines: Iterator[Line], sample: str | None, normal: str | None
) -> SegmentCalls:
    """The segments of one sample. Under `from_log2`, they hold ratios, yet to be converted."""
    vcf = parse_vcf(path, lines, _FORMAT_KEYS)
    header = "\n".join(vcf.meta)
    dialect = next(d for d in _DIALECTS if re.search(d.header_pattern, header, re.M | re.I))
    records = [_checked(path, record, dialect) for record in vcf.records]
    column = _tumour_column(vcf, records, sample, normal)
    fields = [_fields(record, column) for record in records]
    if _ALLELIC_CN.search(header):
        fields = [_summed(path, *pair) for pair in zip(records, fields, strict=True)]
    baseline = dialect.baseline
    if dialect.log2 and (baseline := _baseline_of_gains(fields, dialect)):
        fields = [_with_lost_copies(values, dialect, baseline) for values in fields]
    from_log2 = not any(_first(values, dialect.total) is not None for values in fields)
    segments = [
        _segment(path, record, values, dialect, from_log2)
        for record, values in zip(records, fields, strict=True)
    ]
    quiet = not records and bool(dialect.header_pattern)
    if from_log2 and not quiet and all(segment.copy_number is None for segment in segments):
        raise DataError(
            f"{path} is a VCF without copy numbers; give the copy-number caller's output"
        )
    warnings = []
    if failed := sum(record.failed_filter is not None for record in records):
        warnings.append(f"{failed} segments failed the caller's filters and count as missing")
    if dialect.log2 and from_log2 and records:
        warnings.append("if `cnvkit.py call --purity` has rescaled these ratios, give --purity 1")
    chosen = f"{path.name}: taking {vcf.samples[column]} for the tumour" if vcf.samples[1:] else ""
    return SegmentCalls(
        tuple(segments),
        f"{dialect.name} VCF",
        sample=vcf.samples[column] if vcf.samples else None,
        altered_only=dialect.altered_only or _lists_only_changes(records),
        baseline=baseline,
        from_log2=from_log2 and bool(records),
        warnings=tuple(f"{path.name}: {warning}" for warning in warnings),
        contig_lengths=vcf.contig_lengths(),
        remarks=(chosen,) if chosen else (),
    )


def _fields(record: VcfRecord, column: int) -> dict[str, str]:
    """A sample's fields, and those of INFO that no sample has a value of its own for."""
    shared = {k: v for k, v in record.info.items() if not any(k in s for s in record.samples)}
    return {**shared, **(record.samples[column] if record.samples else {})}


def _summed(path: Path, record: VcfRecord, values: dict[str, str]) -> dict[str, str]:
    """From VCF 4.4, INFO's CN is that of each ALT allele, and the genotype says which there are."""
    if "CN" not in values or "TCN" in values or any("CN" in sample for sample in record.samples):
        return values
    by_allele = [1.0, *map(parse_number, values["CN"].split(","))]
    copies = {str(allele): each for allele, each in enumerate(by_allele) if each is not None}
    genotype = re.split("[/|]", values.get(GENOTYPE, ".").lstrip("/|"))
    if not all(allele in copies for allele in genotype):
        raise line_error(
            path,
            record.line,
            "from VCF 4.4, CN in INFO counts one allele's copies, and no genotype says which "
            "alleles the sample has; give the total as CN in FORMAT",
        )
    total = {"CN": str(sum(copies[allele] for allele in genotype))}
    return values | total | ({"MCN": str(copies[genotype[0]])} if len(genotype) == 2 else {})


def _baseline_of_gains(fields: Sequence[Mapping[str, str]], dialect: _Dialect) -> int | None:
    """CNVkit gives copies for gains alone. Its ratios may or may not allow for purity already."""
    pairs = [(_first(values, dialect.total), _first(values, dialect.log2)) for values in fields]
    levels = [n / 2**log2 for n, log2 in pairs if n and log2 and n < 1e6 and abs(log2) < 20]
    # Its thresholds call a gain early, which makes the level seem higher.
    return max(1, math.floor(median(levels) + 0.35)) if levels else None


def _with_lost_copies(values: dict[str, str], dialect: _Dialect, baseline: int) -> dict[str, str]:
    log2 = _first(values, dialect.log2)
    if log2 is None or _first(values, dialect.total) is not None:
        return values
    left = min(round(baseline * 2 ** min(log2, 0)), baseline - 1)
    return values | {dialect.total[0]: "0" if values.get(GENOTYPE) == "1/1" else str(left)}


def _checked(path: Path, record: VcfRecord, dialect: _Dialect) -> VcfRecord:
    spans = all(re.match("<(?!INV|INS|BND|TRA)", alt) for alt in record.alts)
    has_length = "END" in record.info or "SVLEN" in record.info
    if not spans or not has_length or any(key in record.info for key in _JUNCTION_KEYS):
        raise line_error(
            path,
            record.line,
            "a variant, not a copy-number segment; a VCF of junctions belongs with --breakpoints",
        )
    harmless = record.failed_filter == dialect.harmless_filter
    return replace(record, failed_filter=None) if harmless else record


def _tumour_column(
    vcf: Vcf, records: Sequence[VcfRecord], wanted: str | None, normal: str | None
) -> int:
    if len(vcf.samples) < 2:
        return 0
    if wanted is not None and (found := find_sample(vcf.samples, wanted)):
        return vcf.samples.index(found)
    # Canvas gives the normal a column with nothing in it.
    names = [
        name
        for name in possible_tumours(vcf, normal)
        if not records
        or any(r.samples[vcf.samples.index(name)].keys() - {GENOTYPE} for r in records)
    ]
    if len(names) != 1:
        raise sample_error(vcf.path, vcf.samples, wanted)
    return vcf.samples.index(names[0])


def _lists_only_changes(records: Sequence[VcfRecord]) -> bool:
    return all(r.alts and re.match("<(DEL|DUP|LOH|CN[0-9])", r.alts[0]) for r in records)


def _first(values: Mapping[str, str], keys: Sequence[str]) -> float | None:
    return next((parse_number(values[key].split(",")[0]) for key in keys if key in values), None)


def _segment(
    path: Path, record: VcfRecord, values: Mapping[str, str], dialect: _Dialect, from_log2: bool
) -> SegmentCall:
    # A symbolic allele starts after its padding base, and a reference block has none.
    start = (
        record.pos + 1 if dialect.padded and record.alts and record.pos != 1 else max(record.pos, 1)
    )
    end = record.end()
    if end is None or end < start:
        raise line_error(path, record.line, "END is not a position after POS; correct the record")
    total = _log2(values, dialect) if from_log2 else _first(values, dialect.total)
    if total is None or record.failed_filter:
        return SegmentCall(record.chrom, start, end, None)
    if not from_log2 and not 0 <= total <= MAX_COPY_NUMBER:
        raise line_error(
            path,
            record.line,
            f"copy number {total:g} is not from 0 to {MAX_COPY_NUMBER:,}; correct it",
        )
    allele = _first(values, dialect.allele)
    minor = min(allele, total - allele) if allele is not None and 0 <= allele <= total else None
    subclonal = any(flag in values for flag in dialect.subclonal)
    return SegmentCall(record.chrom, start, end, total, minor, subclonal)


def _log2(values: Mapping[str, str], dialect: _Dialect) -> float | None:
    ratio = _first(values, dialect.ratio)
    if ratio is None:
        return _first(values, dialect.log2)
    return math.log2(ratio) if ratio > 0 else -math.inf
