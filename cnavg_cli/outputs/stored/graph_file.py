"""The graph file, which `build-graph` writes for `sample` and `summarize`.

Stored graphs must stay readable, so the keys are spelled out here and do not follow the classes.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from cnavg_cli.balancing.balanced import BalancedGraph, JunctionRecord
from cnavg_cli.errors import DataError
from cnavg_cli.inputs.records import Breakend
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import Contig, SequenceGraph
from cnavg_cli.outputs.stored.container import read_container, write_container

KIND = "graph"
FORMAT_VERSION = 1


def write_graph(balanced: BalancedGraph, path: Path) -> None:
    """Write a graph file, atomically."""
    header = {
        **_sampled_content(balanced),
        "input_copy_number": balanced.input_copy_number,
        "subclonal": balanced.subclonal,
        "records": [_store_record(record) for record in balanced.records],
        "sample": balanced.sample,
        "statistics": balanced.statistics,
        "warnings": balanced.warnings,
        "provenance": balanced.provenance,
    }
    write_container(path, KIND, FORMAT_VERSION, header, {})


def read_graph(path: Path) -> BalancedGraph:
    """Read a graph file of this or any earlier version."""
    header = read_container(path, KIND, FORMAT_VERSION).header
    try:
        return _load(header)
    except (KeyError, TypeError, ValueError) as error:
        raise DataError(f"{path} is damaged; make it again with cnavg build-graph") from error


def graph_digest(balanced: BalancedGraph) -> str:
    """A SHA-256 of all that sampling depends on. Paths, ids and unused records do not count."""
    content = json.dumps(_sampled_content(balanced), sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()


def _sampled_content(balanced: BalancedGraph) -> dict[str, Any]:
    return {
        "contigs": [
            {"name": contig.name, "cuts": contig.cuts, "circular": contig.circular}
            for contig in balanced.graph.contigs
        ],
        "junctions": balanced.graph.junctions,
        "normal": _store_flow(balanced.normal),
        "tumour": _store_flow(balanced.tumour),
        "minor_copy_number": balanced.minor_copy_number,
    }


def _load(header: dict[str, Any]) -> BalancedGraph:
    contigs = tuple(
        Contig(contig["name"], tuple(contig["cuts"]), contig["circular"])
        for contig in header["contigs"]
    )
    return BalancedGraph(
        graph=SequenceGraph(contigs, tuple((u, v) for u, v in header["junctions"])),
        normal=_load_flow(header["normal"]),
        tumour=_load_flow(header["tumour"]),
        input_copy_number=tuple(header["input_copy_number"]),
        minor_copy_number=tuple(header["minor_copy_number"]),
        subclonal=tuple(header["subclonal"]),
        records=tuple(map(_load_record, header["records"])),
        sample=header["sample"],
        statistics=header["statistics"],
        warnings=tuple(header["warnings"]),
        provenance=header["provenance"],
    )


def _store_flow(flow: Flow) -> dict[str, Any]:
    return {"junctions": flow.junctions, "offsets": flow.offsets}


def _load_flow(stored: dict[str, Any]) -> Flow:
    return Flow.of(dict(stored["junctions"]), dict(stored["offsets"]))


def _store_record(record: JunctionRecord) -> dict[str, Any]:
    ends = (record.first, record.second)
    return {
        "id": record.id,
        "ends": [(end.chrom, end.pos, end.strand, end.uncertainty) for end in ends if end],
        "copy_number": record.copy_number,
        "status": record.status,
        "reason": record.reason,
        "junction": record.junction,
        "subclonal": record.subclonal,
        "source": record.source,
        "record_numbers": record.record_numbers,
        "unmeasured": record.unmeasured,
    }


def _load_record(stored: dict[str, Any]) -> JunctionRecord:
    first, *second = (Breakend(*end) for end in stored["ends"])
    return JunctionRecord(
        id=stored["id"],
        first=first,
        second=second[0] if second else None,
        copy_number=stored["copy_number"],
        status=stored["status"],
        reason=stored["reason"],
        junction=stored["junction"],
        subclonal=stored["subclonal"],
        source=stored["source"],
        record_numbers=tuple(stored["record_numbers"]),
        unmeasured=stored["unmeasured"],
    )
