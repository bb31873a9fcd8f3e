"""The integer programme that turns measured copy numbers and called junctions into a flow.

Each call has a whole level near its measured copy number, and each piece may differ from the level
of its call at a cost that grows with its length. At every vertex, the piece's copy number equals
that of the reference adjacency or telomere, plus its junctions, plus a loose end. Long calls leave
no choice, so the programme falls into many small independent parts.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from cnavg_cli.balancing.candidates import Candidate
from cnavg_cli.balancing.costs import (
    EXTRA_COPY,
    FIRM,
    HIDDEN_LOOSE_END,
    LEAST_CHANGE,
    LOOSE_END,
    Precision,
    Ramp,
    nearest_whole,
)
from cnavg_cli.balancing.cutting import Pieces, segment_after, vertex_at
from cnavg_cli.balancing.evidence import Evidence
from cnavg_cli.balancing.matching import Moves
from cnavg_cli.balancing.programme import Programme, Sum
from cnavg_cli.balancing.solver import solve
from cnavg_cli.model.graph import head, tail

_LOOSE_COPY = 5 * EXTRA_COPY
"""Per copy of a loose end, so that a called junction takes what either could."""


@dataclass(frozen=True)
class Measurements:
    """All that balancing weighs."""

    pieces: Pieces
    candidates: Sequence[Candidate]
    evidence: Sequence[Evidence]
    precision: Precision
    moves: Sequence[Moves]
    """Steps that are not at a junction end, with the ends that they might move to."""


@dataclass(frozen=True)
class Balance:
    """Whole copy numbers that satisfy the balance condition."""

    copies: list[int]
    """By piece."""
    levels: list[int]
    """By piece: the copy number given to its call as a whole."""
    junctions: list[int]
    """By candidate."""
    loose_ends: dict[int, int]
    """By vertex."""
    limit_reached: bool


def balance(measurements: Measurements, nodes: int) -> Balance:
    """The input itself if it is already a flow, and otherwise the cheapest flow near it."""
    if all(span.copy_number % 1 == 0 for span in measurements.pieces.spans):
        exact = _Formulation(measurements, exact=True).solve(nodes)
        if exact:
            return exact
    nearest = _Formulation(measurements, exact=False).solve(nodes)
    assert nearest, "loose ends make the start feasible"
    return nearest


class _Formulation:
    """With `exact`, calls cannot change, junctions must be used and there are no loose ends."""

    def __init__(self, measurements: Measurements, *, exact: bool) -> None:
        self._given = measurements
        self._graph = measurements.pieces.graph
        self._exact = exact
        self._programme = Programme()
        self._levels: list[Sum] = []
        self._copies: list[Sum] = []
        self._junctions: list[Sum] = []
        self._loose_ends: dict[int, Sum] = {}
        self._attached: defaultdict[int, Sum] = defaultdict(Sum)
        self._missed_beside: dict[int, int] = {}
        self._add_pieces()
        self._add_junctions()
        for contig in range(len(self._graph.contigs)):
            self._add_balance(contig)

    def solve(self, nodes: int) -> Balance | None:
        solution = solve(self._programme.matrices(), nodes, gap=EXTRA_COPY / 2)
        if solution is None:
            return None
        values = solution.values
        loose_ends = {vertex: copies.at(values) for vertex, copies in self._loose_ends.items()}
        return Balance(
            copies=[copies.at(values) for copies in self._copies],
            levels=[level.at(values) for level in self._levels],
            junctions=[copies.at(values) for copies in self._junctions],
            loose_ends={vertex: copies for vertex, copies in loose_ends.items() if copies},
            limit_reached=solution.limit_reached,
        )

    def _climb(self, ramps: Iterable[Ramp], start: int = 0) -> Sum:
        climbed = Sum()
        for cost, width in ramps:
            share = int(min(start, width))
            climbed += self._programme.variable(cost, width, share)
            start -= share
        return climbed

    def _add_pieces(self) -> None:
        pieces, precision = self._given.pieces, self._given.precision
        moved = self._add_moves()
        segments = self._graph.segments
        for (_, span), members in groupby(
            range(len(segments)), key=lambda piece: (segments[piece].contig, pieces.spans[piece])
        ):
            level = Sum(nearest_whole(span.copy_number))
            if not self._exact:
                level += self._climb(precision.level_ramps(span, +1))
                level -= self._climb(precision.level_ramps(span, -1))
            for piece in members:
                copies = level + moved[piece]
                if (cost := self._change_cost(piece)) < FIRM:
                    copies += self._programme.variable(cost) - self._programme.variable(cost)
                self._levels.append(level)
                self._copies.append(copies)

    def _change_cost(self, piece: int) -> float:
        span, length = self._given.pieces.spans[piece], self._graph.segments[piece].length
        if not self._given.pieces.called[piece]:
            return LEAST_CHANGE
        if self._exact or length == span.length:
            return math.inf
        return self._given.precision.piece_cost(span, length)

    def _add_moves(self) -> defaultdict[int, Sum]:
        """What each piece gains from the steps that move across it to a junction end."""
        moved: defaultdict[int, Sum] = defaultdict(Sum)
        for step, ends in [] if self._exact else self._given.moves:
            height, shares = math.ceil(step.size), []
            for end in ends:
                # A tall step is as easily misplaced as a low one, so it pays once in all.
                cost = self._given.precision.move_cost(step.distance(end.cut)) / max(1, step.size)
                shares.append(self._programme.variable(cost, height))
                at_step = segment_after(self._graph, end.contig, step.after.start - 1)
                at_end = segment_after(self._graph, end.contig, end.cut)
                direction = +1 if (at_end < at_step) == (step.strand == "-") else -1
                for piece in range(min(at_step, at_end), max(at_step, at_end)):
                    moved[piece] += direction * shares[-1]
            if len(shares) > 1:
                self._programme.require_non_negative(Sum(height) - sum(shares, Sum()))
        return moved

    def _add_junctions(self) -> None:
        for candidate, evidence in zip(self._given.candidates, self._given.evidence, strict=True):
            required = self._exact and evidence.reward > 0
            first = (
                Sum(1) if required else self._programme.variable(EXTRA_COPY - evidence.reward, 1)
            )
            copies = first + self._climb(evidence.further_ramps())
            self._junctions.append(copies)
            for end, around in zip(candidate.ends, evidence.surroundings, strict=True):
                vertex = vertex_at(self._graph, end)
                self._attached[vertex] += copies
                unseen = evidence.plausible_copies + nearest_whole(around.opposed_step)
                self._missed_beside[vertex] = unseen

    def _add_balance(self, contig: int) -> None:
        pieces = self._graph.segments_of(contig)
        for left, right in pairwise(pieces):
            self._add_step(left, right)
            self._add_cut(head(left), tail(right))
        if self._graph.contigs[contig].circular:
            self._add_cut(head(pieces[-1]), tail(pieces[0]))
        else:
            for vertex in (tail(pieces[0]), head(pieces[-1])):
                self._conserve(vertex, self._programme.variable(0, start=self._start(vertex)))

    def _add_step(self, left: int, right: int) -> None:
        before, after = (self._given.pieces.spans[piece] for piece in (left, right))
        precision, step = self._given.precision, self._levels[right] - self._levels[left]
        if (
            step.terms
            and before != after
            and precision.is_long(before)
            and precision.is_long(after)
        ):
            measured = round(after.copy_number - before.copy_number)
            for direction in (+1, -1):
                start = max(0, direction * (step.constant - measured))
                step -= direction * self._climb(
                    precision.step_ramps(before, after, direction), start
                )
            self._programme.require_zero(step - Sum(measured))

    def _add_cut(self, left: int, right: int) -> None:
        shared = min(self._start(left), self._start(right))
        reference = self._programme.variable(0, start=shared)
        for vertex, opposite in ((left, right), (right, left)):
            if not self._exact:
                self._add_loose_end(vertex, opposite, self._start(vertex) - shared)
            self._conserve(vertex, reference + self._loose_ends.get(vertex, Sum()))

    def _add_loose_end(self, vertex: int, opposite: int, step: int) -> None:
        """One charge covers as many copies as a missed junction would plausibly have had here."""
        plausible = max(step, self._missed_beside.get(opposite, 0))
        charge = LOOSE_END if step else HIDDEN_LOOSE_END
        if plausible <= 1:
            copies = self._programme.variable(charge + _LOOSE_COPY, start=step)
        else:
            present = self._programme.variable(charge, 1, start=min(step, 1))
            covered = self._programme.variable(_LOOSE_COPY, plausible, start=step)
            self._programme.require_non_negative(plausible * present - covered)
            copies = covered + self._programme.variable(charge + 2 * _LOOSE_COPY)
        self._loose_ends[vertex] = copies

    def _conserve(self, vertex: int, others: Sum) -> None:
        self._programme.require_zero(self._copies[vertex // 2] - self._attached[vertex] - others)

    def _start(self, vertex: int) -> int:
        return self._copies[vertex // 2].constant
