"""Reading stored histories of total copy number, each checked against its graph.

They are those of `parsimony`, and those of `tumour` in version 1. No kernel is needed, so they can
be read whatever sampler a release has.
"""

from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.sampler.damage import Arrays, require, stored_array, stored_counts
from cnavg_cli.sampler.packing import Kept, from_table
from cnavg_cli.sampler.problem import MAX_DOUBLINGS, Problem
from cnavg_cli.sampler.reservoir import Reservoir

_HEAVIEST = 8
"""No event of this format has a greater weight on a junction or a contig."""

Integers = NDArray[np.integer[Any]]


class Events(NamedTuple):
    """The distinct events of a chain, packed and as rows over junctions and then contigs."""

    packed: list[bytes]
    matrix: csr_array


def read_events(graph: SequenceGraph, arrays: Arrays) -> Events:
    """Each is a balanced flow on the graph."""
    sizes = stored_counts(arrays, "event_sizes")
    terms = stored_array(arrays, "event_terms", np.int32, int(sizes.sum()), 2)
    coordinates, weights = terms.astype(np.int64).T
    width = len(graph.junctions) + len(graph.contigs)
    require(sizes > 0, "an event is empty")
    require((coordinates >= 0) & (coordinates < width), "an event is not on the graph")
    require(steps_within(coordinates, sizes) > 0, "an event's terms are out of order")
    require((weights != 0) & (abs(weights) <= _HEAVIEST), "an event's weight is out of range")
    matrix = csr_array((weights, coordinates, bounds_of(sizes)), shape=(len(sizes), width))
    require(not (matrix @ _rises(graph)).count_nonzero(), "an event is not balanced")
    return Events(from_table(sizes, terms), matrix)


def read_runs(problem: Problem, events: Events, arrays: Arrays) -> list[Reservoir[Kept]]:
    """One for each walker that has finished its burn-in."""
    sweeps = stored_array(arrays, "sweeps", np.int64, None)
    counts = stored_counts(arrays, "kept_count", len(sweeps))
    histories = int(counts.sum())
    kept_at = stored_array(arrays, "kept_sweep", np.int64, histories)
    scores = stored_array(arrays, "kept_score", np.float64, histories)
    doublings = stored_array(arrays, "kept_doublings", np.int8, histories)
    sizes = stored_counts(arrays, "kept_steps", histories)
    steps = int(sizes.sum())
    event = stored_array(arrays, "step_event", np.int32, steps)
    copies = stored_array(arrays, "step_copies", np.int32, steps)
    epoch = stored_array(arrays, "step_epoch", np.int8, steps)

    check_dates(sweeps, counts, kept_at, scores)
    check_histories(problem, events, doublings, sizes, event, copies, epoch)

    def history(number: int, span: slice) -> Kept:
        flows = tuple(map(events.packed.__getitem__, event[span].tolist()))
        sweep, score, count = (column[number].item() for column in (kept_at, scores, doublings))
        return Kept(sweep, score, count, flows, copies[span], epoch[span])

    spans = (slice(*span) for span in pairwise(bounds_of(sizes).tolist()))
    kept = map(history, range(histories), spans)
    return [
        Reservoir(made, list(islice(kept, count)))
        for made, count in zip(sweeps.tolist(), counts.tolist(), strict=True)
    ]


def check_histories(
    problem: Problem,
    events: Events,
    doublings: Integers,
    sizes: Integers,
    event: Integers,
    copies: Integers,
    epoch: Integers,
) -> None:
    """Each leads from the normal genome to the tumour. The last three arrays are by step."""
    check_steps(len(events.packed), doublings, sizes, event, copies, epoch)
    later_doublings = np.repeat(doublings, sizes).astype(np.int64) - epoch
    amounts = csr_array(
        (copies.astype(np.int64) << later_doublings, event, bounds_of(sizes)),
        shape=(len(sizes), len(events.packed)),
    )
    start, end = (_row(problem.graph, genome) for genome in (problem.start, problem.end))
    for count in np.unique(doublings).tolist():
        made = amounts[np.flatnonzero(doublings == count)] @ events.matrix
        wanted = end - 2**count * start
        # A product stores no zeros, so a row is right if it has enough entries and no wrong one.
        fault = "a history does not add up to the tumour"
        require(made.data == wanted[made.indices], fault)
        require(np.diff(made.indptr) == np.count_nonzero(wanted), fault)


def check_dates(
    sweeps: Integers, counts: Integers, kept_at: Integers, scores: NDArray[np.float64]
) -> None:
    """Each walker's histories span its run. Two arrays are by walker, and two by history."""
    misdated = "the kept histories do not fit the sweeps"
    require(np.where(counts > 0, sweeps > 0, sweeps == 0), misdated)
    require((kept_at > 0) & (kept_at <= np.repeat(sweeps, counts)), misdated)
    require(steps_within(kept_at, counts) > 0, misdated)
    require(kept_at[np.cumsum(counts)[counts > 0] - 1] > sweeps[counts > 0] // 2, misdated)
    require(np.isfinite(scores), "a score is not a number")


def check_steps(
    events: int,
    doublings: Integers,
    sizes: Integers,
    event: Integers,
    copies: Integers,
    epoch: Integers,
) -> None:
    """Each step has one of so many events, some copies, and its place in time."""
    require((doublings >= 0) & (doublings <= MAX_DOUBLINGS), "a history has too many doublings")
    require((event >= 0) & (event < events), "a step names no event")
    require(copies > 0, "a step has no copies")
    require((epoch >= 0) & (epoch <= np.repeat(doublings, sizes)), "a step is in no epoch")
    require(steps_within(epoch, sizes) >= 0, "a history's steps are out of order")


def bounds_of(sizes: Integers) -> NDArray[np.int64]:
    """Where each group begins, and where the last one stops."""
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def steps_within(values: Integers, sizes: Integers) -> Integers:
    """The differences between neighbours in one group, given the sizes of the groups."""
    groups = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    return np.extract(np.diff(groups) == 0, np.diff(values))


def _row(graph: SequenceGraph, flow: Flow) -> NDArray[np.int64]:
    row = np.zeros(len(graph.junctions) + len(graph.contigs), np.int64)
    for first, terms in ((0, flow.junctions), (len(graph.junctions), flow.offsets)):
        for index, weight in terms:
            row[first + index] = weight
    return row


def _rises(graph: SequenceGraph) -> csr_array:
    """Coordinates by contigs: the step in copy number that a junction makes along a circle."""
    ends = [
        (-1 if is_head(vertex) else 1, junction, graph.contig_of(vertex))
        for junction in range(len(graph.junctions))
        for vertex in graph.ends(junction)
        if graph.contigs[graph.contig_of(vertex)].circular
    ]
    steps, junctions, contigs = np.array(ends, np.int64).reshape(-1, 3).T
    shape = (len(graph.junctions) + len(graph.contigs), len(graph.contigs))
    return csr_array((steps, (junctions, contigs)), shape=shape)
