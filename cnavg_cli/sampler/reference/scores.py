"""The distribution over histories, in plain code. The kernel is tested against it.

A legal history has probability in proportion to exp(−score) × measure.
"""

import math
from collections.abc import Set

from cnavg_cli.model.complexity import PENALTY, bounds, invalidity
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, EdgeKind, SequenceGraph
from cnavg_cli.model.history import History, Step
from cnavg_cli.model.independence import is_independent
from cnavg_cli.model.primary import is_connected, is_near_primary
from cnavg_cli.model.weighting import edge_weights, weighting_of
from cnavg_cli.sampler.parsimony._kernel import MAX_WEIGHT
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.parsimony.weights import Weights
from cnavg_cli.sampler.reference.slabs import Piece, is_new, pieces_of, slabs_of


def measure(history: History) -> float:
    """The chance of this order if steps and doublings fall at random times.

    The orders of a set of events share one unit, so that having more events earns nothing.
    """
    return 1 / math.perm(len(history.steps) + history.doublings, len(history.steps))


def is_legal(target: Target, history: History) -> bool:
    """Whether a history is one of the sampler's states."""
    events = [step.event for step in history.steps]
    if history.end(target.problem.start) != target.problem.end:
        return False
    if not all(map(is_legal_event, [target] * len(events), events, history.created())):
        return False
    # An event and its exact reverse leave no trace.
    if any(-event in events for event in events):
        return False
    return not target.parsimony or all(
        is_independent(step.event for step in epoch) for epoch in history.epochs
    )


def is_legal_event(target: Target, event: Flow, created: Set[int]) -> bool:
    """Connected and near-primary; under `tumour`, carrying a junction lifts the second rule."""
    carries = not target.parsimony and len(created) < len(event.junctions)
    weights = [abs(weight) for _, weight in event.junctions + event.offsets]
    return (
        math.gcd(*weights) == 1
        and max(weights) <= MAX_WEIGHT
        and is_connected(target.graph, event)
        and (carries or is_near_primary(target.graph, event))
    )


def score(target: Target, history: History) -> float:
    """The sum of the costs of the steps and the doublings."""
    epochs = [epoch for epoch, steps in enumerate(history.epochs) for _ in steps]
    replay = history.replay(target.problem.start)
    return target.doubling_costs[history.doublings] + sum(
        step_cost(target, before, step, created, epoch)
        for (before, step), created, epoch in zip(replay, history.created(), epochs, strict=True)
    )


def step_cost(target: Target, before: Flow, step: Step, created: Set[int], epoch: int) -> float:
    """The cost of a step on the genome `before`, after `epoch` doublings."""
    graph, weights = target.graph, target.weights
    if target.parsimony:
        return sum(bounds(graph, before, step)) / 2 + PENALTY * invalidity(graph, before, step)
    genome, change = edge_weights(graph, before), weighting_of(graph, step.event)
    new_edges = {graph.junction_edges[junction] for junction in created}
    return (
        shape_cost(graph, weights, step, created, epoch)
        + weights.invalid * _faults(graph, genome, change, step.copies, new_edges)
        + weights.phase * _phase(graph, genome, change)
    )


def shape_cost(
    graph: SequenceGraph, weights: Weights, step: Step, created: Set[int], epoch: int
) -> float:
    """The part of the `tumour` score that does not look at the genome."""
    slabs = slabs_of(graph, step.event)
    pieces = list(pieces_of(slabs, created))
    links = [piece for piece in pieces if piece.new_ends == 2]
    arms = [piece for piece in pieces if piece.new_ends == 1]
    chromosomes = [piece for piece in pieces if not piece.new_ends and not piece.closed]
    junctions = sum(piece.new_ends for piece in pieces) / 2
    telomeres = abs(sum(arm.sign for arm in arms))
    reused = sum(
        end.added != (slab.sign > 0)
        for slab in slabs
        for end in slab.ends
        if not is_new(end, created)
    )
    repeated = sum(weight - 1 for junction, weight in step.event.junctions if junction in created)
    carried = [weight for junction, weight in step.event.junctions if junction not in created]
    only_gains = all(slab.sign > 0 for slab in slabs)
    rounds = 1 + math.log2(step.copies) if only_gains else step.copies

    cost = sum(_link_cost(graph, weights, link) for link in links)
    if junctions > 1:
        cost += weights.templated * sum(link.sign > 0 and link.length > 0 for link in links)
    cost += weights.span * sum(slab.length for slab in slabs) / _genome_length(graph)
    cost += sum(weights.arm_gain if arm.sign > 0 else weights.arm_loss for arm in arms)
    cost += weights.telomere * telomeres
    cost += weights.carriage * math.log2(1 + sum(max(weight, 0) for weight in carried))
    cost += weights.extra_junction * max(junctions + len(chromosomes) - 1, 0)
    cost += weights.reuse * reused + weights.recurrence * repeated
    cost += rounds * sum(_chromosome_cost(weights, piece, epoch) for piece in chromosomes)
    if not junctions and not chromosomes:
        amplified = weights.circle + weights.amplification * math.log(step.copies)
        return cost + (amplified if only_gains else weights.circle * step.copies)
    if step.copies > 1 and only_gains and junctions == 1 and not telomeres:
        return cost + weights.repeat + weights.amplification * math.log(step.copies - 1)
    return cost + weights.recurrence * junctions * (step.copies - 1)


def _genome_length(graph: SequenceGraph) -> int:
    return sum(contig.length for contig in graph.contigs)


def _link_cost(graph: SequenceGraph, weights: Weights, piece: Piece) -> float:
    """Lengths are log-uniform, so a near partner for a break is likelier than a far one."""
    resolution = min(segment.length for segment in graph.segments)
    cost = math.log((piece.length + resolution) / _genome_length(graph))
    return cost if piece.length else cost + weights.reciprocal


def _chromosome_cost(weights: Weights, piece: Piece, epoch: int) -> float:
    if piece.is_contig:
        return weights.circular_contig
    if piece.sign > 0:
        return weights.gain
    return weights.loss_after_doubling if epoch else weights.loss


def _faults(
    graph: SequenceGraph, genome: list[int], change: dict[int, int], copies: int, new: Set[int]
) -> int:
    """As the paper's invalidity, but nothing that is absent can be copied either."""
    faulty = [
        graph.edges[edge]
        for edge, weight in change.items()
        if edge not in new and (genome[edge] <= 0 or genome[edge] + copies * weight < 0)
    ]
    segments = {edge.u // 2 for edge in faulty if edge.kind is EdgeKind.SEGMENT}
    firsts = {graph.segments_of(contig).start for contig in range(len(graph.contigs))}
    runs = sum(segment in firsts or segment - 1 not in segments for segment in segments)
    return runs + sum(
        kind is EdgeKind.JUNCTION or segments.isdisjoint((u // 2, v // 2)) for kind, u, v in faulty
    )


def _phase(graph: SequenceGraph, genome: list[int], change: dict[int, int]) -> float:
    """Minus the log chance of the event's route, if each segment's copies pair off at random."""
    total = 0.0
    for edge, weight in change.items():
        kind, *vertices = graph.edges[edge]
        for vertex in vertices:
            if kind is EdgeKind.SEGMENT or vertex == OMEGA:
                continue
            segment = graph.segment_edges[vertex // 2]
            along = change.get(segment, 0)
            if along * weight > 0 and 0 < genome[edge] < genome[segment]:
                total += min(abs(along), abs(weight)) * math.log(genome[segment] / genome[edge])
    # A route meets each choice from both of its sides.
    return total / 2
