"""Junctions from a structural-variant VCF. Every record ends up in one, rejected if need be."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.contigs import is_unplaced
from cnavg_cli.inputs.junctions import INSERTION, Ceiling, is_reference_adjacency, with_unique_ids
from cnavg_cli.inputs.records import JunctionCall, JunctionCalls
from cnavg_cli.inputs.text import Line, line_error, quote
from cnavg_cli.inputs.vcf_alleles import (
    BAD_END,
    DEPTH_ONLY,
    MISLABELLED,
    NO_END,
    SMALL_VARIANT,
    UNREADABLE,
    Join,
    joins,
)
from cnavg_cli.inputs.vcf_dialects import FORMAT_KEYS, VcfDialect, find_dialect
from cnavg_cli.inputs.vcf_evidence import Evidence, own_reads, read_evidence
from cnavg_cli.inputs.vcf_file import Vcf, VcfRecord, parse_vcf
from cnavg_cli.inputs.vcf_mates import Half, pair_mates
from cnavg_cli.inputs.vcf_samples import Columns, choose_columns, describe_columns

_MATE_KEYS = ("MATEID", "MATE_ID", "PARID")
_SMALL_VARIANTS_TO_SEE = 20_000
_GERMLINE_TO_WARN = 0.1
_MATES_DISAGREE = "its two records disagree on the orientation"


class _Claim(NamedTuple):
    """A join, with what is still needed of its record."""

    join: Join
    number: int
    id: str | None
    mate_ids: tuple[str, ...]
    failed_filter: str | None
    evidence: Evidence


def read_vcf_junctions(
    path: Path,
    lines: Iterator[Line],
    sample: str | None,
    normal: str | None = None,
    ceiling: Ceiling | None = None,
) -> JunctionCalls:
    vcf = parse_vcf(path, lines, FORMAT_KEYS)
    dialect = find_dialect(vcf.meta)
    claims = _claims(vcf, dialect, ceiling)
    own = own_reads([claim.evidence for claim in claims]) if len(vcf.samples) == 2 else []
    columns = choose_columns(vcf, own, sample, normal, paired=dialect.lists_normal)
    groups = _group_mates(claims, dialect)
    calls = with_unique_ids(_call(group, columns) for group in groups)
    warnings = [*_doubts(claims, dialect), *columns.doubts, *_warnings(groups, calls)]
    return JunctionCalls(
        calls,
        dialect.name,
        contig_lengths=vcf.contig_lengths(),
        samples=vcf.samples,
        warnings=tuple(f"{path.name}: {warning}" for warning in warnings),
        from_vcf=True,
        remarks=tuple(describe_columns(vcf, columns)),
    )


def _claims(vcf: Vcf, dialect: VcfDialect, ceiling: Ceiling | None) -> list[_Claim]:
    claims = []
    small, structural, passing = 0, False, 0.0
    for record in vcf.records:
        evidence = read_evidence(record, dialect)
        mate_ids = next(
            (record.info[key].split(",") for key in _MATE_KEYS if key in record.info), ()
        )
        for join in joins(record, dialect):
            if not record.terminated and join.rejection in (NO_END, BAD_END, UNREADABLE):
                raise line_error(
                    vcf.path, record.line, "the record stops short; the file is truncated"
                )
            small += join.rejection == SMALL_VARIANT
            structural |= join.rejection != SMALL_VARIANT and _is_structural(record)
            claims.append(
                _Claim(
                    join, record.number, record.id, tuple(mate_ids), record.failed_filter, evidence
                )
            )
            if ceiling and _surely_passes(claims[-1], ceiling.min_size):
                passing += 0.5 if join.bracketed else 1
                if passing > ceiling.junctions:
                    raise ceiling.error(vcf.path)
        if small >= _SMALL_VARIANTS_TO_SEE and not structural:
            break
    # A small-variant caller reports the odd long deletion too, and a gVCF has reference blocks.
    variants = sum(claim.join.rejection != DEPTH_ONLY for claim in claims)
    if not structural and (2 * small > variants or small >= _SMALL_VARIANTS_TO_SEE):
        raise DataError(
            f"{vcf.path} holds small variants (SNVs and indels), not structural variants; "
            "give the structural-variant caller's VCF"
        )
    return claims


def _surely_passes(claim: _Claim, min_size: int) -> bool:
    """With several sample columns, it takes the whole file to know which is the tumour's."""
    first, second, rejection, *_ = claim.join
    if rejection or claim.failed_filter or second is None or not (first.strand and second.strand):
        return False
    if len(claim.evidence.reads) > 1 or claim.evidence.normal_support:
        return False
    long = first.chrom != second.chrom or abs(first.pos - second.pos) > min_size + 1
    return long and not (is_unplaced(first.chrom) or is_unplaced(second.chrom))


def _is_structural(record: VcfRecord) -> bool:
    return "SVTYPE" in record.info or any(set(alt) & set("<[].") for alt in record.alts)


def _mate_ids(claim: _Claim, dialect: VcfDialect) -> tuple[str, ...]:
    if claim.mate_ids or not claim.id or not dialect.numbers_mates:
        return claim.mate_ids
    stem = claim.id.rpartition("_")[0]
    return f"{stem}_1", f"{stem}_2"


def _group_mates(claims: Sequence[_Claim], dialect: VcfDialect) -> list[tuple[_Claim, ...]]:
    """The one or two claims of each junction, in the order of their first records."""
    halves = {
        index: Half(claim.id, _mate_ids(claim, dialect), claim.join.first, claim.join.second)
        for index, claim in enumerate(claims)
        if claim.join.bracketed and claim.join.second is not None
    }
    indices = list(halves)
    mates = {indices[a]: indices[b] for a, b in pair_mates(list(halves.values())).items()}
    return [
        (claim, claims[mates[index]]) if index in mates else (claim,)
        for index, claim in enumerate(claims)
        if mates.get(index, index) >= index
    ]


def _joined(one: Join, other: Join) -> Join:
    """Two mates as one join, each end placed by its own record."""
    if other.overrules_mate and other.second and not one.overrules_mate:
        return other._replace(first=other.second, second=other.first)
    if one.overrules_mate:
        return one
    agree = all(
        a.second and a.second.strand == b.first.strand for a, b in ((one, other), (other, one))
    )
    rejection = one.rejection or other.rejection or (None if agree else _MATES_DISAGREE)
    return Join(one.first, other.first, rejection)


def _call(group: Sequence[_Claim], columns: Columns) -> JunctionCall:
    lead = group[0]
    join = lead.join if len(group) == 1 else _joined(lead.join, group[1].join)
    rejection = join.rejection
    support = _mean([claim.evidence.reads[columns.tumour].support for claim in group])
    if all(claim.evidence.is_another_samples(columns) for claim in group):
        rejection = rejection or "only another sample has reads that support it"
    filters = [name for c in group if c.failed_filter for name in c.failed_filter.split(";")]
    call = JunctionCall(
        id=lead.id or "",
        first=join.first,
        second=join.second,
        rejection=rejection,
        failed_filter=";".join(dict.fromkeys(filters)) or None,
        copy_number=_mean([claim.evidence.copy_number for claim in group]),
        allele_fraction=_mean(
            [claim.evidence.reads[columns.tumour].allele_fraction for claim in group]
        ),
        support=None if support is None else round(support * join.share),
        record_ids=tuple(claim.id for claim in group if claim.id),
        record_numbers=tuple(claim.number for claim in group),
        germline=lead.evidence.is_germline(columns),
    )
    return replace(call, rejection=INSERTION) if is_reference_adjacency(call) else call


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if known else None


def _doubts(claims: Sequence[_Claim], dialect: VcfDialect) -> Iterator[str]:
    """What is known to be amiss with the caller, and where records contradict themselves."""
    if dialect.caution and not dialect.mislabelled:
        yield dialect.caution
    doubted = {
        (claim.number, claim.join.doubt): claim.id or f"record {claim.number + 1}"
        for claim in claims
        if claim.join.doubt and not claim.failed_filter
    }
    for doubt, count in sorted(Counter(doubt for _, doubt in doubted).items()):
        example = min(name for (_, each), name in doubted.items() if each == doubt)
        remedy = f"; {dialect.caution}" if doubt == MISLABELLED else ""
        yield f"{count} records, such as {quote(example)}, {doubt}{remedy}"


def _warnings(groups: Sequence[Sequence[_Claim]], calls: Sequence[JunctionCall]) -> list[str]:
    passing = [call for call in calls if not call.rejection and not call.failed_filter]
    germline = sum(call.germline for call in passing)
    counts = {
        "breakends name a mate that is not in the file, and are read from their own ALT": sum(
            len(group) == 1 and group[0].join.bracketed and bool(group[0].mate_ids)
            for group in groups
        ),
        "junctions are filtered on one side only, and count as filtered": sum(
            len({claim.failed_filter is None for claim in group}) == 2 for group in groups
        ),
        "junctions are malformed, and are left out": sum(
            call.rejection in (UNREADABLE, NO_END, BAD_END, _MATES_DISAGREE) for call in calls
        ),
        "junctions have reads in the normal too; check that these are somatic calls": (
            germline if germline > _GERMLINE_TO_WARN * len(passing) else 0
        ),
    }
    warnings = [f"{count} of {len(calls)} {text}" for text, count in counts.items() if count]
    if calls and all(call.rejection == DEPTH_ONLY for call in calls):
        warnings.append(
            "it holds copy-number calls and no junctions; does it belong with --segments?"
        )
    return warnings
