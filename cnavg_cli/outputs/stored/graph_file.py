"""The graph file, which `build-graph` writes for `sample` and `summarize`.

Stored graphs must stay readable, so the keys are spelled out here and do not follow the classes.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from cnavg_cli.balancing.balanced import FORMAT_VERSION, BalancedGraph, JunctionRecord
from cnavg_cli.errors import DataError
from cnavg_cli.inputs.records import Breakend
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import Contig, SequenceGraph
from cnavg_cli.outputs.stored.container import read_container, write_container

KIND = "graph"
_ADDED_IN_VERSION_2 = {"assembly": None, "centromeres": (), "resolution": 5000.0, "noise": 0.0}


def write_graph(balanced: BalancedGraph, path: Path) -> None:
    """Write a graph file, atomically."""
    header = {
        **_genomes(balanced),
        **_measurements(balanced),
        "assembly": balanced.assembly,
        "records": [_store_record(record) for record in balanced.records],
        "sample": balanced.sample,
        "statistics": balanced.statistics,
        "warnings": balanced.warnings,
        "provenance": balanced.provenance,
    }
    write_container(path, KIND, balanced.format_version, header, {})


def read_graph(path: Path) -> BalancedGraph:
    """Read a graph file of this or any earlier version."""
    stored = read_container(path, KIND, FORMAT_VERSION)
    try:
        return _load(_ADDED_IN_VERSION_2 | stored.header, stored.version)
    except (KeyError, TypeError, ValueError) as error:
        raise DataError(f"{path} is damaged; make it again with cnavg build-graph") from error


def graph_digest(balanced: BalancedGraph) -> str:
    """A SHA-256 of all that sampling depends on. Paths, ids and filtered records do not count."""
    content = _genomes(balanced)
    if balanced.format_version > 1:
        records = (_sampled_part(r) for r in balanced.records if r.status != "filtered")
        content |= {**_measurements(balanced), "records": sorted(records)}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _sampled_part(record: JunctionRecord) -> str:
    stored = _store_record(record)
    keys = ("status", "junction", "subclonal", "unmeasured", "estimate")
    return json.dumps([sorted(stored["ends"]), *(stored[key] for key in keys)])


def _measurements(balanced: BalancedGraph) -> dict[str, Any]:
    return {
        "input_copy_number": balanced.input_copy_number,
        "subclonal": balanced.subclonal,
        "centromeres": balanced.centromeres,
        "resolution": balanced.resolution,
        "noise": balanced.noise,
    }


def _genomes(balanced: BalancedGraph) -> dict[str, Any]:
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


def _load(header: dict[str, Any], version: int) -> BalancedGraph:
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
        assembly=header["assembly"],
        centromeres=tuple(each and tuple(each) for each in header["centromeres"]),
        resolution=header["resolution"],
        noise=header["noise"],
        format_version=version,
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
        "estimate": record.estimate,
    }


def _load_record(stored: dict[str, Any]) -> JunctionRecord:
    first, *second = (Breakend(*end) for end in stored["ends"])
    estimate = stored.get("estimate")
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
        estimate=estimate and tuple(estimate),
    )
