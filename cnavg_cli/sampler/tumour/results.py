"""What chains have found: their mature histories as one posterior, and a best one."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.errors import DataError
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, SequenceGraph
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.packing import joined, terms_of, to_table
from cnavg_cli.sampler.pooling import creators
from cnavg_cli.sampler.posterior import Exchanges, Posterior
from cnavg_cli.sampler.tumour import _kernel
from cnavg_cli.sampler.tumour.chain import Chain
from cnavg_cli.sampler.tumour.coordinates import Coordinates
from cnavg_cli.sampler.tumour.harvest import Harvest
from cnavg_cli.sampler.tumour.kept import CERTAIN, Catalogue, Kept
from cnavg_cli.sampler.tumour.phasing import KeptPhasing
from cnavg_cli.sampler.tumour.target import Target, random_words

_QUENCH = (1.3, 1.6, 2.0, 2.5, 3.0, 4.0, 6.0, 10.0)
_QUENCH_ATTEMPTS = 300_000
"""So many moves, in all, are spent on cooling candidates for the best history."""


def pool(chains: Sequence[Chain]) -> Posterior:
    """The result does not depend on the order of the chains."""
    chains = sorted(chains, key=lambda chain: (chain.seed, chain.index))
    return _pool([chain.harvest for chain in chains], partial(_best, chains[0].target, chains))


def pool_harvests(harvests: Sequence[Harvest]) -> Posterior:
    """Without walkers to cool, the best history is a kept one."""
    doublings = harvests[0].doublings

    def best(kept: Sequence[Kept], catalogue: Catalogue) -> Kept:
        count = max({history.doublings for history in kept}, key=doublings.__getitem__)
        return _most_agreed([each for each in kept if each.doublings == count], kept, catalogue)

    return _pool(harvests, best)


def _pool(
    harvests: Sequence[Harvest], find_best: Callable[[Sequence[Kept], Catalogue], Kept]
) -> Posterior:
    problem, catalogue = harvests[0].problem, Catalogue()
    walkers = [walker for harvest in harvests for walker in _mature(harvest, catalogue)]
    if not walkers:
        raise DataError("no chain has finished its burn-in; run `cnavg sample` again to go on")
    kept = [history for walker in walkers for history in walker]
    best = find_best(kept, catalogue)

    vectors = list(catalogue)
    step_flow = joined((history.flows for history in kept), np.int32)
    used = sorted(np.union1d(step_flow, best.flows).tolist(), key=vectors.__getitem__)
    event_of = np.zeros(len(vectors), np.int32)
    event_of[used] = np.arange(len(used))
    graph, numbers = _graph(problem.graph, [vectors[flow] for flow in used])
    layout = Coordinates.of(problem.graph)
    events = tuple(_flow(layout, numbers, vectors[flow]) for flow in used)

    epochs: list[list[Step]] = [[] for _ in range(best.doublings + 1)]
    for event, copies, epoch in zip(
        event_of[best.flows], best.copies.tolist(), best.epochs, strict=True
    ):
        epochs[epoch].append(Step(events[event], copies))
    step_event = event_of[step_flow]
    bounds = np.cumsum([0, *(len(history.flows) for history in kept)], dtype=np.int64)
    moves = {
        name: (sum(h.moves[name][0] for h in harvests), sum(h.moves[name][1] for h in harvests))
        for name in harvests[0].moves
    }
    return Posterior(
        graph=graph,
        events=events,
        bounds=bounds,
        step_event=step_event,
        step_copies=joined((history.copies for history in kept), np.int32),
        step_epoch=joined((history.epochs for history in kept), np.int8),
        creator=creators(events, step_event, bounds, len(graph.junctions)),
        doublings=np.array([history.doublings for history in kept], np.int8),
        score=np.array([history.score for history in kept]),
        walker=np.repeat(np.arange(len(walkers), dtype=np.int32), list(map(len, walkers))),
        best=History(tuple(map(tuple, epochs))),
        best_events=event_of[best.flows],
        proposals=sum(tries for tries, _ in moves.values()),
        exchanges={
            event: runs
            for event, flow in enumerate(used)
            if (runs := _exchanges(graph, layout, vectors[flow]))
        },
        focal=_focal_likelihoods(harvests[0].focals, kept, numbers),
        doubling_probabilities=harvests[0].doublings,
        moves=moves,
        step_episode=joined((history.episodes for history in kept), np.int32),
        phasing=KeptPhasing(problem, graph, [*kept, best], vectors),
    )


def _mature(harvest: Harvest, catalogue: Catalogue) -> list[list[Kept]]:
    """Its walkers' histories, numbered anew in the shared catalogue."""
    numbers = catalogue.numbers(harvest.catalogue)
    return [
        [
            each._replace(flows=numbers[each.flows], alleles=numbers[each.alleles])
            for each in reservoir.mature
        ]
        for reservoir in harvest.reservoirs
        if reservoir.kept
    ]


def _best(
    target: Target, chains: Sequence[Chain], kept: Sequence[Kept], catalogue: Catalogue
) -> Kept:
    """Of some walkers cooled further, the one whose events the posterior most agrees with.

    Every sampled history of a large genome has some unlikely step, which cooling removes.
    """
    doublings = max(target.doublings, key=target.doublings.__getitem__)
    states = [
        s for chain in chains if chain.iterations for s in chain.states if s.doublings == doublings
    ]
    count = max(_QUENCH_ATTEMPTS // (len(_QUENCH) * target.sweep), 1)
    candidates = []
    for number, state in enumerate(sorted(states, key=lambda state: state.score())[:count]):
        walker = _kernel.Walker(target.model, doublings, random_words((chains[0].seed, number)))
        walker.load(*state.dump())
        walker.fixed_rates = True
        for walker.inverse_temperature in _QUENCH:
            walker.sweep(target.sweep)
        candidates.append(Kept.of(walker, 0, catalogue, likeliest=True))
    return _most_agreed(candidates, kept, catalogue)


def _most_agreed(candidates: Sequence[Kept], kept: Sequence[Kept], catalogue: Catalogue) -> Kept:
    held = joined((np.unique(history.flows) for history in kept), np.int32)
    likelihood = np.bincount(held, minlength=len(catalogue)) / len(kept)
    return max(candidates, key=lambda each: float(np.sum(likelihood[np.unique(each.flows)] - 0.5)))


def _graph(given: SequenceGraph, flows: Sequence[bytes]) -> tuple[SequenceGraph, dict[int, int]]:
    """The graph of the junctions that some history makes, and the number of each coordinate."""
    layout = Coordinates.of(given)
    junctions = {
        c: given.junctions[c] if c < layout.loose_ends else (OMEGA, c - layout.loose_ends)
        for c in np.unique(to_table(flows)[1][:, 0]).tolist()
        if c < layout.offsets
    }
    order = sorted(junctions, key=junctions.__getitem__)
    graph = SequenceGraph(given.contigs, tuple(map(junctions.__getitem__, order)))
    return graph, {coordinate: number for number, coordinate in enumerate(order)}


def _flow(layout: Coordinates, numbers: dict[int, int], packed: bytes) -> Flow:
    terms = terms_of(packed)
    junctions = sorted((numbers[c], weight) for c, weight in terms if c < layout.offsets)
    offsets = (
        (c - layout.offsets, weight)
        for c, weight in terms
        if layout.offsets <= c < layout.exchanges
    )
    return Flow(tuple(junctions), tuple(offsets))


def _exchanges(graph: SequenceGraph, layout: Coordinates, packed: bytes) -> Exchanges:
    limits = [c - layout.exchanges for c, _ in terms_of(packed) if c >= layout.exchanges]
    if not limits:
        return ()
    starts = list(accumulate(len(contig.cuts) - 1 for contig in graph.contigs))
    return tuple(
        (first, stop - 1)
        for left, right in zip(limits[::2], limits[1::2], strict=True)
        for first, stop in pairwise([left, *(s for s in starts if left < s < right), right])
    )


def _focal_likelihoods(
    focals: Sequence[Sequence[int]], kept: Sequence[Kept], numbers: dict[int, int]
) -> dict[Flow, tuple[float, float]]:
    presence: NDArray[np.uint16] = np.array([history.presence for history in kept])
    columns = zip(focals, presence.T, strict=True)
    return {
        Flow.of({numbers[c]: 1 for c in focal}): (
            column.mean() / CERTAIN,
            column.std() / CERTAIN,
        )
        for focal, column in columns
        if all(coordinate in numbers for coordinate in focal)
    }
