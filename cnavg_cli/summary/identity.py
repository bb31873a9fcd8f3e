"""Ids that depend on coordinates alone, so that they match between runs and between graphs."""

import hashlib
from collections.abc import Iterable

from cnavg_cli.model.flow import Flow, segment_runs
from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.sampler.posterior import Exchanges
from cnavg_cli.summary.geometry import stretch


def event_id(graph: SequenceGraph, flow: Flow, exchanges: Exchanges = ()) -> str:
    """The id of an event, from its junction weights and its changes of copy number and allele."""
    terms = [f"{_spell(graph, junction)}*{weight}" for junction, weight in flow.junctions]
    for first, last, weight in segment_runs(graph, flow):
        contig, left, right = stretch(graph, first, last)
        terms.append(f"{graph.contigs[contig].name}:{left}-{right}*{weight}")
    for first, last in exchanges:
        contig, left, right = stretch(graph, first, last)
        terms.append(f"{graph.contigs[contig].name}:{left}-{right}~")
    return "ev_" + _digest(terms)


def doubling_id(number: int) -> str:
    """The id of the first or second whole-genome doubling."""
    return f"wgd{number}"


def cluster_id(graph: SequenceGraph, junctions: Iterable[int]) -> str:
    """The id of a cluster, from its junctions."""
    return "cl_" + _digest(_spell(graph, junction) for junction in junctions)


def _spell(graph: SequenceGraph, junction: int) -> str:
    return "|".join(
        sorted(
            f"{graph.contigs[graph.contig_of(v)].name}:{graph.position(v)}{'-+'[is_head(v)]}"
            for v in graph.ends(junction)
        )
    )


def _digest(terms: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(sorted(terms)).encode()).hexdigest()[:12]
