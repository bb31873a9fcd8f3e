"""The *backbone*: the graph without its focal events, as the kernel samples it.

It is cut only where a history could break. Between two cuts, all the measurements become one table
of likelihoods by copy number. Each junction that a history could make has a *slot*: every call, two
loose ends at each vertex, one for each homologue, and a recombination at each cut.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

import numpy as np

from cnavg_cli.model.graph import OMEGA, head, is_head, tail
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.tumour.coordinates import Coordinates
from cnavg_cli.sampler.tumour.focal import Site, focal_sites
from cnavg_cli.sampler.tumour.likelihood import Floats, Likelihood
from cnavg_cli.sampler.tumour.prior import Prior
from cnavg_cli.sampler.tumour.routes import Routes

_PERICENTRIC = 3_000_000
_ALLELE_SEGMENT, _ALLELE_RUN = 100_000, 500_000
"""A change of minor allele gets a cut if it holds over such a run of such segments."""
_BRIDGE_LOG_RANGE = 7.0
"""The distances between the fold-backs of one bridge are log-uniform over three decades."""
_SPARE_COPIES = 8
_USUAL = Prior()
_DEAREST = 300.0


class Cut(NamedTuple):
    """A place on a contig, and the stretch from it to the next."""

    position: int
    segment: int
    cell: float
    pericentric: float
    total: list[float]
    minor: list[float]


class Contig(NamedTuple):
    """Its first and last cuts are its ends."""

    cuts: list[Cut]
    circular: bool
    normal: tuple[int, int]
    centromere: int
    start_offset: int


class Slot(NamedTuple):
    """Each end is a cut, numbered along the genome, and whether it keeps what lies to its left."""

    kind: Literal["called", "loose", "recombination"]
    ends: list[tuple[int, bool]]
    coordinate: int
    start_copies: int = 0
    copies: Sequence[float] = ()
    false_weight: float = 1.0
    circle_share: float = 0.0
    exposure: float = 1.0
    derived: tuple[int, int] = (0, 0)


class Focal(NamedTuple):
    """Its tables hold likelihoods, and not minus their logarithms."""

    cut: int
    sign: int
    length: int
    coordinates: list[int]
    cell: float
    false_weight: float
    copies: list[float]
    total: list[float]
    minor: list[float]


def homologues(normal: int) -> tuple[int, int]:
    """A contig's normal copies, shared between A and B."""
    return normal - normal // 2, normal // 2


class Backbone:
    """What `_kernel.Model` reads."""

    def __init__(self, problem: Problem, prior: Prior = _USUAL) -> None:
        self._problem, self._graph = problem, problem.graph
        self._likelihood = Likelihood(problem)
        self.coordinates = Coordinates.of(self._graph)
        sites = focal_sites(problem, self._likelihood.copies)
        self._inside = {segment for site in sites for segment in site.segments}
        self._changes = [
            list(self._allele_changes(self._graph.segments_of(contig)))
            for contig in range(len(self._graph.contigs))
        ]
        # A focal event takes its copies from the DNA around it, so no cut may lie at its edge.
        edges = {after for changes in self._changes for _, after in changes}
        self.sites = [site for site in sites if site.segments.stop not in edges]
        self._inside = {segment for site in self.sites for segment in site.segments}
        focal = {junction for site in self.sites for junction in site.junctions}
        self._junctions = [j for j in range(len(self._graph.junctions)) if j not in focal]
        self._weights = dict(problem.end.junctions)
        self._normal = dict(problem.start.offsets)

        lengths = [segment.length for segment in self._graph.segments]
        self._ploidy = max(float(np.average(self._likelihood.copies, weights=lengths)), 1.0)
        """Beyond the ploidy, more copies of a place draw more events."""

        self._places = sorted(self._cut_places())
        """Each cut as its contig and the segment after it."""
        self._numbers = {place: number for number, place in enumerate(self._places)}
        self.length = sum(
            contig.length * max(min(self._normal.get(index, 0), 2), 1)
            for index, contig in enumerate(self._graph.contigs)
        )
        self.contigs = [
            self._contig(index, [segment for _, segment in places])
            for index, places in groupby(self._places, lambda place: place[0])
        ]
        self.slots = [*self._called_slots(prior), *self._latent_slots()]
        self.focals = [self._focal(site) for site in self.sites]

    def _cut_places(self) -> set[tuple[int, int]]:
        graph = self._graph
        places = {self._place(vertex) for j in self._junctions for vertex in graph.ends(j)}
        breaks = sorted(segment for _, segment in places)
        for contig in range(len(graph.contigs)):
            segments = graph.segments_of(contig)
            places |= {(contig, segments.start), (contig, segments.stop)}
            for before, after in self._changes[contig]:
                if bisect_right(breaks, before) == bisect_right(breaks, after):
                    places.add((contig, after))
        return places

    def _allele_changes(self, segments: range) -> Iterator[tuple[int, int]]:
        """The last segment of one long run of a minor copy number, and the first of the next."""
        minors, all_segments = self._problem.minor_copy_number, self._graph.segments
        levels = {
            segment: round(minor)
            for segment in segments
            if minors
            and (minor := minors[segment]) is not None
            and all_segments[segment].length >= _ALLELE_SEGMENT
            and segment not in self._inside
        }
        runs = (list(run) for _, run in groupby(levels, levels.get))
        long = (run for run in runs if sum(all_segments[s].length for s in run) >= _ALLELE_RUN)
        return ((a[-1], b[0]) for a, b in pairwise(long) if levels[a[0]] != levels[b[0]])

    def _place(self, vertex: int) -> tuple[int, int]:
        return self._graph.contig_of(vertex), (vertex + 1) // 2

    def _end(self, vertex: int) -> tuple[int, bool]:
        return self._numbers[self._place(vertex)], is_head(vertex)

    def _contig(self, index: int, firsts: Sequence[int]) -> Contig:
        contig, normal = self._graph.contigs[index], homologues(self._normal.get(index, 0))
        centromeres = self._problem.measurements.centromeres
        centromere = centromeres[index] if centromeres and not contig.circular else None
        cuts = []
        for first, stop in pairwise([*firsts, firsts[-1]]):
            position = contig.cuts[first - firsts[0]]
            beside = (s for s in (first - 1, first) if firsts[0] <= s < firsts[-1])
            gap = sum(
                self._graph.segments[s].length
                for s in beside
                if not self._likelihood.is_measured(s)
            )
            reach = _PERICENTRIC + gap
            central = centromere and centromere[0] - reach <= position <= centromere[1] + reach
            segments = [s for s in range(first, stop) if s not in self._inside]
            total, minor = self._tables(segments) if segments else (np.zeros(0), np.zeros(0))
            cuts.append(
                Cut(
                    position=position - contig.cuts[0],
                    segment=first,
                    cell=max(self._likelihood.cell, gap),
                    pericentric=1 / (2 * len(self._graph.contigs)) if central else 0.0,
                    total=total.tolist(),
                    minor=minor.tolist() if normal[1] else [],
                )
            )
        middle = sum(centromere) // 2 if centromere else -1
        return Contig(
            cuts, contig.circular, normal, middle, dict(self._problem.end.offsets).get(index, 0)
        )

    def _tables(self, segments: Sequence[int], least: int = 0) -> tuple[Floats, Floats]:
        size = 2 * max(self._likelihood.copies[segments[0]], least) + _SPARE_COPIES
        return self._likelihood.total(segments, size), self._likelihood.minor(segments, size)

    def _bridge_exposures(self, prior: Prior) -> dict[int, float]:
        """How much likelier each fold-back's place is for the nearest other one."""
        graph = self._graph
        folds = sorted(
            (graph.contig_of(v), graph.position(v), junction)
            for junction in self._junctions
            for u, v in [graph.junctions[junction]]
            if u != OMEGA
            and is_head(u) == is_head(v)
            and graph.contig_of(u) == graph.contig_of(v)
            and graph.position(v) - graph.position(u) <= prior.foldback_span
            and junction in self._weights
        )
        exposures: dict[int, float] = {}
        for (contig, left, first), (other, right, second) in pairwise(folds):
            # The two halves of a short inversion are no cycles.
            if contig == other and right - left > prior.foldback_span:
                density = 1 / (2 * (right - left) * _BRIDGE_LOG_RANGE)
                for junction in (first, second):
                    near = prior.further_foldback * self.length * density
                    exposures[junction] = max(exposures.get(junction, 0.0), near)
        return exposures

    def _called_slots(self, prior: Prior) -> Iterator[Slot]:
        bridges = self._bridge_exposures(prior)
        graph, routes = self._graph, Routes(self._graph, self._junctions)
        shares, derived = routes.circle_shares(), routes.derived_lengths()
        for junction in self._junctions:
            if not (call := self._problem.measurements.calls[junction]):
                continue
            ends, copies = graph.ends(junction), self._weights.get(junction, 0)
            most = max(self._likelihood.copies[vertex // 2] for vertex in ends)
            yield Slot(
                "called",
                list(map(self._end, ends)),
                junction,
                copies,
                self._likelihood.junction(call, 2 * most + _SPARE_COPIES).tolist(),
                self._likelihood.false_weight(junction),
                shares.get(junction, 0.0),
                max(most / self._ploidy, 1.0, bridges.get(junction, 0.0)),
                derived.get(junction, (0, 0)),
            )

    def _latent_slots(self) -> Iterator[Slot]:
        graph, calls = self._graph, self._problem.measurements.calls
        loose = {ends[1]: j for j, ends in enumerate(graph.junctions) if ends[0] == OMEGA}
        for number, (contig, segment) in enumerate(self._places):
            segments = graph.segments_of(contig)
            if segment in (segments.start, segments.stop) and not graph.contigs[contig].circular:
                sides = [v for v in (head(segment - 1), tail(segment)) if v in loose]
            else:
                sides = [head(segment - 1), tail(segment)]
            for vertex in sides:
                if vertex // 2 in segments and not (vertex in loose and calls[loose[vertex]]):
                    slot = Slot("loose", [self._end(vertex)], self.coordinates.loose_ends + vertex)
                    yield slot._replace(start_copies=self._weights.get(loose.get(vertex, -1), 0))
                    yield slot
            inner = segment in segments[1:] and not graph.contigs[contig].circular
            if inner and self._normal.get(contig, 0) > 1:
                coordinate = self.coordinates.recombinations + 2 * segment
                yield Slot("recombination", [(number, True), (number, False)], coordinate)

    def _focal(self, site: Site) -> Focal:
        graph, likelihood = self._graph, self._likelihood
        contig, call = (
            graph.contig_of(site.left),
            self._problem.measurements.calls[site.junctions[0]],
        )
        total, minor = self._tables(site.segments, likelihood.copies[site.segments[0] - 1])
        loose = [self.coordinates.loose_ends + vertex for vertex in (site.left, site.right)]
        return Focal(
            cut=bisect_right(self._places, (contig, site.segments[0])) - 1,
            sign=site.sign,
            length=sum(graph.segments[segment].length for segment in site.segments),
            coordinates=list(site.junctions) if call else loose,
            cell=likelihood.cell,
            false_weight=likelihood.false_weight(site.junctions[0]),
            copies=_chances(likelihood.junction(call, len(total))) if call else [1.0],
            total=_chances(total),
            minor=_chances(minor) if self._normal.get(contig, 0) > 1 else [1.0],
        )


def _chances(costs: Floats) -> list[float]:
    return [math.exp(-min(cost, _DEAREST)) for cost in costs.tolist()]
