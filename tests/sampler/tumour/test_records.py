"""The explicit history that is drawn from a state could have happened, and ends at that state."""

from collections import Counter

import pytest

from cnavg_cli.model.flow import Flow, segment_weights
from cnavg_cli.model.graph import OMEGA, Contig, EdgeKind, SequenceGraph, head, tail
from cnavg_cli.model.weighting import edge_weights, is_balanced
from cnavg_cli.sampler.problem import Call, ChainSettings, Measurements, Problem
from cnavg_cli.sampler.tumour.chain import Chain
from cnavg_cli.sampler.tumour.kept import Catalogue, Kept
from cnavg_cli.sampler.tumour.phasing import KeptPhasing
from cnavg_cli.sampler.tumour.prior import Prior
from cnavg_cli.sampler.tumour.results import pool
from cnavg_cli.sampler.tumour.target import Target
from tests.sampler.tumour.problems import random_problem, roaming


def replayed(phased):
    """The genome at the end. Every step must act on what is there."""
    graph, made = phased.graph, set()
    copies = edge_weights(graph, phased.start)
    for number, epoch in enumerate(phased.history.epochs):
        copies = [n * (2 if number else 1) for n in copies]
        for event, times in epoch:
            weights = edge_weights(graph, event)
            assert event
            assert times > 0
            assert is_balanced(graph, dict(enumerate(weights)))
            for edge, weight in enumerate(weights):
                kind = graph.edges[edge].kind
                if weight > 0 and kind is EdgeKind.JUNCTION and edge not in made:
                    made.add(edge)
                elif weight > 0:
                    assert copies[edge], f"it copies an absent {kind.name}"
                copies[edge] += times * weight
                assert copies[edge] >= 0, f"it loses an absent {kind.name}"
    return phased.history.end(phased.start)


def state_as_junctions(target, walker):
    """The last copies of each junction of the state, by its vertices on the phased graph."""
    graph, backbone = target.problem.graph, target.backbone
    cuts = [cut for contig in backbone.contigs for cut in contig.cuts]
    junctions = Counter()
    for row in walker.dump()[0]:
        vertices = [
            (head(cuts[cut].segment - 1) if is_head else tail(cuts[cut].segment))
            + 2 * len(graph.segments) * homologue
            for (cut, is_head), homologue in zip(backbone.slots[row[0]].ends, row[3:], strict=False)
        ]
        junctions[tuple(sorted([OMEGA, *vertices])[-2:])] += row[-1]
    return junctions


@pytest.mark.parametrize("seed", range(150))
def test_a_record_is_possible_and_ends_at_the_state(seed):
    for number, (target, walker) in enumerate(roaming(seed)):
        problem, catalogue = target.problem, Catalogue()
        kept = Kept.of(walker, 0, catalogue, likeliest=number == 2)
        phased = KeptPhasing(problem, problem.graph, [kept], list(catalogue)).history(None)
        end = replayed(phased)

        offsets = [walker.dump()[1][c][h][-1] for h in (0, 1) for c in range(len(walker.dump()[1]))]
        assert end.offsets == Flow.of(offsets=dict(enumerate(offsets))).offsets
        rest = Counter({phased.graph.junctions[j]: copies for j, copies in end.junctions})
        rest.subtract(state_as_junctions(target, walker))
        for site in target.backbone.sites:
            assert_one_focal_event(problem.graph, site, rest)
        assert not any(rest.values())


def assert_one_focal_event(graph, site, junctions):
    """Take the site's junctions out. They lie on one homologue, with equal copies."""
    copies = [
        {
            junctions.pop(tuple(v if v == OMEGA else v + shift for v in graph.junctions[j]), 0)
            for j in site.junctions
        }
        for shift in (0, 2 * len(graph.segments))
    ]
    assert {0} in copies
    assert all(len(each) == 1 and min(each) >= 0 for each in copies)


@pytest.mark.parametrize("seed", range(200, 215))
def test_phased_histories_agree_with_the_ordinary_ones(seed):
    problem = random_problem(seed)
    chain = Chain(Target(problem, "auto", Prior()), ChainSettings(seed), 0)
    while not chain.finished(16):
        chain.advance(16)
    posterior = pool([chain])
    segments = len(problem.graph.segments)
    for index in (None, *range(len(posterior))):
        phased = posterior.phased(problem, index)
        ordinary = posterior.best if index is None else posterior.history(index)
        replayed(phased)
        assert list(map(len, phased.history.epochs)) == list(map(len, ordinary.epochs))
        for split, whole in zip(phased.history.steps, ordinary.steps, strict=True):
            assert split.copies == whole.copies
            junctions = Counter()
            for junction, weight in split.event.junctions:
                junctions[phased.junctions[junction]] += weight
            del junctions[None]
            assert Flow.of(junctions).junctions == whole.event.junctions
            weights = segment_weights(phased.graph, split.event)
            totals = [a + b for a, b in zip(weights[:segments], weights[segments:], strict=True)]
            assert totals == segment_weights(posterior.graph, whole.event)


def test_copy_numbers_whose_squares_overflow():
    graph = SequenceGraph((Contig("c", (0, 10**6, 2 * 10**6, 3 * 10**6)),), ((2, 3),))
    end, seen = Flow.of({0: 70_000}, {0: 140_000}), Measurements(calls=(Call(),))
    problem = Problem(graph, Flow.of(offsets={0: 2}), end, (70_000,) * 3, seen)
    walker, catalogue = Target(problem, "0", Prior()).walker(0, (0,)), Catalogue()
    walker.sweep(300)
    kept = Kept.of(walker, 0, catalogue)
    made = replayed(KeptPhasing(problem, graph, [kept], list(catalogue)).history(None))
    assert sum(copies for _, copies in made.offsets) == pytest.approx(140_000, rel=0.01)
