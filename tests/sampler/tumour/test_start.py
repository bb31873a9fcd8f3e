"""A walker can start on any balanced genome, and starts with its blunt inversions linked."""

from dataclasses import replace
from random import Random

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph, head, tail
from cnavg_cli.model.weighting import is_genome
from cnavg_cli.sampler.problem import Call
from cnavg_cli.sampler.reference.tumour.state import State
from cnavg_cli.sampler.tumour._kernel import STAGES
from cnavg_cli.sampler.tumour.prior import Prior
from cnavg_cli.sampler.tumour.target import Target
from tests.sampler.tumour.problems import random_problem


def with_inversion(problem, rng):
    """None if the places drawn cannot be broken."""
    graph, seen = problem.graph, problem.measurements
    segments = graph.segments
    inner = [s for s in range(len(segments) - 1) if segments[s].contig == segments[s + 1].contig]
    if len(inner) < 2:
        return None
    a, b = sorted(rng.sample(inner, 2))
    added = (head(a), head(b)), (tail(a + 1), tail(b + 1))
    if set(added) & set(graph.junctions):
        return None
    count = len(graph.junctions)
    wider = SequenceGraph(graph.contigs, (*graph.junctions, *added))
    end = problem.end + Flow.of({count: 1, count + 1: 1})
    seen = replace(seen, calls=(*seen.calls, *[Call(None, False)] * 2))
    changed = replace(problem, graph=wider, end=end, measurements=seen)
    return changed if is_genome(wider, end) else None


def test_blunt_chains_start_linked_and_after_all_else():
    problems = (with_inversion(random_problem(seed), Random(seed)) for seed in range(200))
    starts = linked = 0
    for seed, problem in enumerate(filter(None, problems)):
        doublings = seed % 3
        target = Target(problem, str(doublings), Prior())
        for epoch in range(doublings + 1):
            state = State(target.backbone, target.prior, target.walker(doublings, (seed,), epoch))
            chained = {end.junction for end in state.ends.values() if end.partner >= 0}
            last = {each for each in state.junctions.values() if each.stage == STAGES - 1}
            assert not chained or chained == last
            starts, linked = starts + 1, linked + bool(chained)
    assert linked > starts / 3 > 30
