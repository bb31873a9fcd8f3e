"""Where walkers start: good histories that differ from one seed to the next."""

from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random

from cnavg_cli.errors import DataError
from cnavg_cli.model.decomposition import primary_decomposition
from cnavg_cli.model.flow import Flow, total
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.packing import Timeline, pack
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.pairing import paired_flows
from cnavg_cli.sampler.parsimony.target import Target

_TRIES = 20


def start_walker(target: Target, seed: Sequence[int]) -> _kernel.Walker:
    """A walker at a random legal history."""
    rng = Random(repr(tuple(seed)))
    start, end = 2**target.doublings * target.problem.start, target.problem.end
    for amounts in _decompositions(target, start, end, rng):
        epochs = _in_order(_with_chromosomes(amounts, end - start), target.doublings, rng)
        history = History(tuple(map(tuple, epochs)))
        if walker := target.walker(Timeline.of(target.graph, history), seed):
            return walker
    raise DataError("found no linearly independent near-primary history; use --score tumour")


def _decompositions(target: Target, start: Flow, end: Flow, rng: Random) -> Iterator[Counter[Flow]]:
    """Best first. One is refused if its events are not independent."""
    graph, change = target.graph, end - start
    paired = paired_flows(graph, start, end, rng)
    are_simple = target.compiled.are_simple([pack(graph, flow) for flow in paired])
    amounts: Counter[Flow] = Counter()
    for (flow, amount), simple in zip(paired.items(), are_simple, strict=True):
        for event, copies in [Step(flow)] if simple else primary_decomposition(graph, flow, rng):
            amounts[event] += amount * copies
    yield amounts
    for _ in range(_TRIES):
        yield Counter(dict(primary_decomposition(graph, change, rng)))
    if not any(contig.circular for contig in graph.contigs):
        yield Counter({Flow.of({junction: 1}): amount for junction, amount in change.junctions})


def _with_chromosomes(amounts: Counter[Flow], change: Flow) -> dict[Flow, int]:
    """The events with junctions, and one gain or loss for each contig that they leave off."""
    events = {flow: amount for flow, amount in amounts.items() if flow.junctions}
    rest = change - total(amount * flow for flow, amount in events.items())
    for contig, amount in rest.offsets:
        events[Flow.of(offsets={contig: 1 if amount > 0 else -1})] = abs(amount)
    return events


def _in_order(amounts: dict[Flow, int], doublings: int, rng: Random) -> list[list[Step]]:
    """Each event in the earliest epoch that its amount fits, and whole chromosomes first."""
    epochs: list[list[Step]] = [[] for _ in range(doublings + 1)]
    for flow in sorted(amounts, key=lambda flow: (bool(flow.junctions), rng.random())):
        copies, epoch = amounts[flow], doublings
        while epoch and copies % 2 == 0:
            copies, epoch = copies // 2, epoch - 1
        epochs[epoch].append(Step(flow, copies))
    return epochs
