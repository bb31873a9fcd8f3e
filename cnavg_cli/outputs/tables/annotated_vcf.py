"""The input VCFs, written back with each junction's event, likelihood and cluster in INFO.

Records are edited as text, so that every other field stays as its caller wrote it.
"""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.errors import DataError
from cnavg_cli.inputs.vcf_file import drop_strays, has_stray_columns, open_calls
from cnavg_cli.outputs.stored import atomic
from cnavg_cli.outputs.tables.tsv import format_cell
from cnavg_cli.outputs.tables.vcf_header import completed_header
from cnavg_cli.summary.findings import Findings

_TAGS = {
    "CNAVG_EVENT": ("String", "The event that most often creates the junction"),
    "CNAVG_LIKELIHOOD": ("Float", "The share of sampled histories that hold that event"),
    "CNAVG_CLUSTER": ("String", "The junction's cluster"),
    "CNAVG_P_BEFORE_WGD": ("Float", "The probability that the junction precedes a doubling"),
}
_INFO = 7

Annotation = tuple[str, float, str, float]
"""One junction's values, in the order of the tags."""


def write_annotated_vcfs(directory: Path, balanced: BalancedGraph, findings: Findings) -> list[str]:
    """Write `annotated.vcf`, then `annotated.2.vcf` and so on. Returns warnings."""
    inputs = balanced.provenance.get("inputs", ())
    warnings, written = [], 0
    for source, entry in enumerate(e for e in inputs if e["role"] == "breakpoints"):
        if entry.get("format") == "bedpe":
            continue
        written += 1
        name = f"annotated.{written}.vcf" if written > 1 else "annotated.vcf"
        try:
            lines = _unchanged_lines(entry)
        except DataError as error:
            warnings.append(f"{name} is not written: {error}")
            continue
        text = _annotated(lines, _annotations(balanced, findings, source))
        atomic.write_text(directory / name, "".join(line + "\n" for line in text))
    return warnings


def _unchanged_lines(entry: Mapping[str, Any]) -> list[str]:
    path = Path(entry["path"])
    remedy = "put back the file that build-graph read, or build the graph again"
    try:
        if not path.is_file():
            raise DataError(f"{path} has moved, or was a pipe; {remedy}")
        with path.open("rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() != entry["sha256"]:
                raise DataError(f"{path} has changed; {remedy}")
    except OSError as error:
        raise DataError(f"{path} cannot be read: {error.strerror}; {remedy}") from error
    return [text for line in open_calls(path)[1] if (text := line.text.strip())]


def _annotations(
    balanced: BalancedGraph, findings: Findings, source: int
) -> dict[int, list[Annotation]]:
    """By record of one file. A record such as `<INV>` can stand for two junctions."""
    found: dict[int, list[Annotation]] = {}
    for record in balanced.records:
        if record.source == source and record.junction is not None:
            origin = findings.origins[record.junction]
            cluster = findings.cluster_of_junction(record.junction)
            for number in record.record_numbers:
                values = (origin.event_id, origin.likelihood, cluster.id, origin.p_before_wgd)
                found.setdefault(number, []).append(values)
    return found


def _annotated(lines: list[str], annotations: Mapping[int, list[Annotation]]) -> Iterator[str]:
    body = next(n for n, line in enumerate(lines) if line.upper().startswith("#CHROM"))
    columns = _fields(lines[body])
    columns[: _INFO + 2] = (name.upper() for name in columns[: _INFO + 2])
    width = len(columns) if len(columns) > _INFO + 2 else _INFO + 1
    records = [_fields(line) for line in lines[body + 1 :] if not line.startswith("#")]
    if has_stray_columns(lines[:body]):
        records = [drop_strays(fields, len(columns[_INFO + 2 :])) for fields in records]
    records = [fields[:width] for fields in records]
    for number, fields in enumerate(records):
        kept = (
            item for item in fields[_INFO].split(";") if item.split("=")[0] not in {*_TAGS, "."}
        )
        fields[_INFO] = ";".join(filter(None, [*kept, *_items(annotations.get(number, []))])) or "."

    meta = [line for line in lines[:body] if not line.startswith("##INFO=<ID=CNAVG_")]
    meta += (
        f'##INFO=<ID={tag},Number=.,Type={kind},Description="{description}">'
        for tag, (kind, description) in _TAGS.items()
    )
    yield from completed_header(meta, records)
    yield from map("\t".join, [columns[:width], *records])


def _fields(line: str) -> list[str]:
    return [field.strip() or "." for field in (line.split("\t") if "\t" in line else line.split())]


def _items(junctions: list[Annotation]) -> Iterator[str]:
    for tag, values in zip(_TAGS, zip(*junctions, strict=True), strict=False):
        if not _all_missing(values):
            yield f"{tag}={','.join(map(format_cell, values))}"


def _all_missing(values: Iterable[str | float]) -> bool:
    return all(isinstance(value, float) and math.isnan(value) for value in values)
