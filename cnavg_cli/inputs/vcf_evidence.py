"""The reads behind a VCF record, sample by sample."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from cnavg_cli.inputs.limits import MAX_COPY_NUMBER
from cnavg_cli.inputs.numbers import parse_number
from cnavg_cli.inputs.vcf_dialects import COPY_NUMBER, VcfDialect
from cnavg_cli.inputs.vcf_file import GENOTYPE, VcfRecord
from cnavg_cli.inputs.vcf_samples import Columns

_GERMLINE_READS = 3
_GERMLINE_SHARE = 0.1
_MAX_READS = 1e12


class Reads(NamedTuple):
    support: float | None
    allele_fraction: float | None
    genotyped: bool
    """The sample's genotype has the variant. That counts only where its reads are not given."""


class Evidence(NamedTuple):
    """`reads` has an entry for each sample column, and one if there are none."""

    reads: tuple[Reads, ...]
    copy_number: float | None
    normal_support: float | None
    called_somatic: bool

    def is_another_samples(self, columns: Columns) -> bool:
        present = [
            columns.clear and each.genotyped if each.support is None else each.support > 0
            for each in self.reads
        ]
        return any(present) and not present[columns.tumour]

    def is_germline(self, columns: Columns) -> bool:
        normals = [self.reads[column] for column in columns.normals]
        counts = [self.normal_support, *(reads.support for reads in normals)]
        in_tumour = self.reads[columns.tumour].support
        return not self.called_somatic and (
            any(is_inherited(count, in_tumour) for count in counts)
            or any(columns.clear and each.support is None and each.genotyped for each in normals)
        )


def is_inherited(in_normal: float | None, in_tumour: float | None) -> bool:
    """Tumour cells in the normal sample give it a few reads of a somatic junction, but no more."""
    return (in_normal or 0) >= max(_GERMLINE_READS, _GERMLINE_SHARE * (in_tumour or 0))


def read_evidence(record: VcfRecord, dialect: VcfDialect) -> Evidence:
    copies = _value(COPY_NUMBER, record.info, {})
    single = any(alt.startswith(".") or alt.endswith(".") for alt in record.alts)
    support = (dialect.single_support if single else ()) + dialect.support
    # INFO counts the reads of all samples together.
    info = record.info if len(record.samples) < 2 else {}
    return Evidence(
        tuple(_reads(info, sample, support, dialect) for sample in record.samples or ({},)),
        max(0.0, copies) if copies is not None and copies <= MAX_COPY_NUMBER else None,
        _value(dialect.normal_support, record.info, {}),
        "SOMATIC" in record.info,
    )


def own_reads(evidence: Sequence[Evidence]) -> list[float]:
    """How many reads each of two columns has of the junctions that the other all but lacks."""
    pairs = [
        [reads.genotyped if reads.support is None else reads.support for reads in each.reads]
        for each in evidence
    ]
    return [
        sum(pair[own] for pair in pairs if pair[1 - own] <= _GERMLINE_SHARE * pair[own])
        for own in (0, 1)
    ]


def _reads(
    info: Mapping[str, str], sample: Mapping[str, str], terms: Sequence[str], dialect: VcfDialect
) -> Reads:
    support = _value(terms, info, sample)
    fraction = _value(dialect.allele_fraction, info, sample)
    if support is not None and support < 0:
        support = None
    if fraction is None and support is not None:
        reference = _value(dialect.reference, info, sample)
        depth = _value(dialect.depth, info, sample) if reference is None else support + reference
        fraction = support / depth if depth else None
    genotyped = re.search("[1-9]", sample.get(GENOTYPE, "")) is not None
    return Reads(support, None if fraction is None else min(max(fraction, 0.0), 1.0), genotyped)


def _value(
    alternatives: Sequence[str], info: Mapping[str, str], sample: Mapping[str, str]
) -> float | None:
    """The first alternative that is present, even if it is 0."""
    for terms in alternatives:
        values = []
        for in_info, key, index in _terms(terms):
            if (text := (info if in_info else sample).get(key)) is None:
                continue
            items = text.split(",")
            value = parse_number(items[index]) if index < len(items) else None
            if value is not None and abs(value) < _MAX_READS:
                values.append(value)
        if values:
            return math.fsum(values)
    return None


@cache
def _terms(terms: str) -> list[tuple[bool, str, int]]:
    found = re.findall(r"(INFO/)?(\w+)(?:\[(\d)\])?", terms)
    return [(bool(in_info), key, int(index or 0)) for in_info, key, index in found]
