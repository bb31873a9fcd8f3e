"""Read any caller's copy-number segments."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.inputs.amplicon_graph import is_amplicon_graph, read_amplicon_segments
from cnavg_cli.inputs.limits import MAX_COPY_NUMBER
from cnavg_cli.inputs.log2 import Mixture
from cnavg_cli.inputs.records import SegmentCalls
from cnavg_cli.inputs.segment_table import read_segment_table
from cnavg_cli.inputs.segment_vcf import read_segment_vcf
from cnavg_cli.inputs.sheets import read_calls
from cnavg_cli.inputs.text import Line

_PLACEHOLDER = (5, 2)
"""The total and minor copy number that ascatNgs writes on every contig when ASCAT finds no fit."""


def read_segments(
    path: Path,
    *,
    sample: str | None = None,
    purity: float | None = None,
    ploidy: float | None = None,
    columns: Mapping[str, str] | None = None,
    normal_ploidy: int = 2,
    normal: str | None = None,
    sheet: str | None = None,
) -> SegmentCalls:
    """One sample's segments in absolute copies, from a table or a VCF.

    `columns` maps roles, the keys of `segment_dialects.COMMON_NAMES`, to the names or numbers of a
    table's columns. `purity` and `ploidy` are used only to convert log2 ratios.
    """
    if purity is not None and not 0 < purity <= 1:
        raise UsageError(f"--purity must be a fraction above 0 and up to 1, not {purity:g}")
    if ploidy is not None and not 0 < ploidy <= MAX_COPY_NUMBER:
        raise UsageError(f"--ploidy must be a copy number above 0, not {ploidy:g}")

    def read(is_vcf: bool, lines: Iterator[Line]) -> SegmentCalls:
        if is_vcf:
            return read_segment_vcf(path, lines, sample, normal)
        return read_segment_table(path, lines, sample, columns or {})

    if is_amplicon_graph(path):
        calls = replace(read_amplicon_segments(path), excerpt=True)
    else:
        calls = read_calls(path, read, sheet, "--segments-sheet")
    if columns and (calls.excerpt or calls.dialect.endswith("VCF")):
        unused = f"--columns has no effect on {path.name}, which is no table"
        calls = replace(calls, warnings=(*calls.warnings, unused))
    states = {(segment.copy_number, segment.minor_copy_number) for segment in calls.segments}
    if calls.dialect.startswith("ascatNgs") and states == {_PLACEHOLDER}:
        raise DataError(
            f"{path} is ascatNgs's placeholder of 5 copies everywhere, which it writes when ASCAT "
            "finds no solution; run it again with a purity and ploidy, or use another caller"
        )
    if not calls.altered_only and all(segment.copy_number is None for segment in calls.segments):
        raise DataError(f"{path} has no segment with a copy number; check the step that wrote it")
    if not calls.from_log2:
        return calls
    segments = Mixture(purity, ploidy, normal_ploidy).convert(path, calls.segments)
    for segment in segments:
        if not (segment.copy_number or 0) <= MAX_COPY_NUMBER:
            raise DataError(
                f"{path}: the ratio at {segment.chrom}:{segment.start} makes over "
                f"{MAX_COPY_NUMBER:,} copies, the limit; check that it is log2, and --purity"
            )
    return replace(calls, segments=tuple(segments))
