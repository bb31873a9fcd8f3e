"""The record of what a graph was made from."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cnavg_cli import __version__
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.records import SegmentCalls


def provenance(
    segments: Path, table: SegmentCalls, sources: Sequence[Source], options: BuildOptions
) -> dict[str, Any]:
    """The version, the settings and each input file, as plain JSON values."""
    inputs = [_describe("segments", segments, dialect=table.dialect)]
    for path, calls in sources:
        kind = "vcf" if calls.from_vcf else "bedpe"
        inputs.append(_describe("breakpoints", path, dialect=calls.dialect, format=kind))
    if options.contig_lengths:
        inputs.append(_describe("contig_lengths", options.contig_lengths))
    if options.centromeres:
        inputs.append(_describe("centromeres", options.centromeres))
    settings = json.loads(json.dumps(asdict(options), default=str))
    return {"version": __version__, "settings": settings, "inputs": inputs}


def _describe(role: str, path: Path, **details: str) -> dict[str, str | None]:
    digest = None
    if path.is_file():  # A pipe cannot be read twice.
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    return {"role": role, "path": str(path.absolute()), "sha256": digest, **details}
