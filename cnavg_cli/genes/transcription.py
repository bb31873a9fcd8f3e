"""Follow each gene from its promoter along a molecule, splicing across junctions.

An exon that a break cuts is skipped, unless the junction leads straight into another exon. A
transcript goes on with its own gene if it can, and else with the nearest exon that has an acceptor.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import NamedTuple

from cnavg_cli.genes.models import Annotation, Model, Stretch
from cnavg_cli.molecules.molecule import Molecule, Piece

MOST_UPSTREAM = 100_000
NEAR = 10_000
"""A transcript can run into a gene that starts so far beyond a junction, and often does if near."""
MOST_FOREIGN = 150_000
"""It ends after this many bases in a row that are not its gene's and give no exon."""


class Site(NamedTuple):
    """Where a transcript leaves a gene or enters one."""

    model: Model
    exon: int
    needed_before: int
    spliced: bool = True
    upstream: int = 0
    """The bases from the junction to the start of a gene that is entered from outside."""


class Splice(NamedTuple):
    """Two exons that a molecule brings together, and the reference does not."""

    donor: Site
    acceptor: Site
    junctions: tuple[int, ...]


@dataclass
class Products:
    """What is transcribed from one molecule, where that differs from the reference."""

    broken: list[int] = field(default_factory=list)
    """A gene's number for each copy of its promoter that gives no intact product."""
    splices: list[tuple[Splice, bool]] = field(default_factory=list)
    """Each with whether its transcript goes on to the end of the gene that it enters."""


class Transcriber:
    """It remembers what it has seen, since most replays share most pieces."""

    def __init__(self, annotation: Annotation) -> None:
        self.annotation = annotation
        self.products = cache(self._products)
        self._stretch = cache(lambda entry, exit: Stretch.of(annotation.graph, Piece(entry, exit)))
        self._started = cache(self._genes_started)
        self._entered = cache(self._gene_entered)
        self._outcomes: dict[tuple[int, ...], tuple[list[int], list[tuple[Splice, bool]]]] = {}
        self._reach: dict[tuple[int, ...], set[int]] = {}

    def _products(self, molecule: Molecule) -> Products:
        found = Products()
        for walk in (molecule.walk, molecule.walk[::-1]):
            size = len(walk) - 1
            unrolled = walk + walk[1:] if molecule.circular else walk
            for at in range(1, size, 3):
                if self._started(walk[at], walk[at + 1]):
                    broken, splices = self._outcome(unrolled, at, at + size + 2)
                    found.broken += broken
                    found.splices += splices
        return found

    def _outcome(
        self, walk: tuple[int, ...], at: int, stop: int
    ) -> tuple[list[int], list[tuple[Splice, bool]]]:
        """For the genes that start in one piece, filed under as much of the walk as was read."""
        reaches = self._reach.setdefault(walk[at : at + 3], set())
        for reach in reaches:
            if known := self._outcomes.get(walk[at : at + reach]):
                return known
        broken, splices, reach, ran_out = [], [], 3, False

        def onward() -> Iterator[tuple[int, Stretch]]:
            nonlocal reach, ran_out
            for join in range(at + 2, min(stop, len(walk)) - 1, 3):
                reach = max(reach, join + 3 - at)
                yield walk[join], self._stretch(walk[join + 1], walk[join + 2])
            ran_out = True

        for model in self._started(walk[at], walk[at + 1]):
            made, ended = self._transcribe(model, self._stretch(walk[at], walk[at + 1]), onward())
            splices += [(splice, ended and splice is made[-1]) for splice in made]
            if made or not ended:
                broken.append(model.number)
        if not ran_out:
            reaches.add(reach)
            self._outcomes[walk[at : at + reach]] = broken, splices
        return broken, splices

    def _genes_started(self, entry: int, exit: int) -> list[Model]:
        """Those whose promoter is in a piece, and whose end is beyond it."""
        stretch = self._stretch(entry, exit)
        cuts = self.annotation.graph.contigs[stretch.contig].cuts
        if stretch.last in (cuts[-1], -cuts[0] - 1):
            return []  # The rest of a gene that runs off the contig is not known to be lost.
        last = stretch._replace(first=stretch.last)
        crossing = self.annotation.overlapping(last)
        return [m for m in crossing if stretch.first <= m.start and stretch.last < m.end]

    def _transcribe(
        self, model: Model, here: Stretch, onward: Iterator[tuple[int, Stretch]]
    ) -> tuple[list[Splice], bool]:
        """The new splices of one transcript, and whether it reaches the end of a gene."""
        splices: list[Splice] = []
        if model.gene.transcript is None:
            return splices, False
        donor, cut = _donors(model, here, 0)
        crossed: list[int] = []
        foreign = 0
        for join, stretch in onward:
            crossed += [join] * (join >= 0)
            inside = (model.contig, model.forward) == stretch[:2] and model.start <= stretch.first
            acceptor = (inside and _acceptor(model, stretch)) or self._entered(stretch)
            if cut and (within := self._exon_entered(model, stretch)):
                donor, acceptor = cut, within
            cut = None
            if acceptor is None:
                foreign += _foreign_bases(model, stretch)
                if foreign > MOST_FOREIGN:
                    break
                continue
            if donor is None:
                break
            if acceptor.model is not model or acceptor.needed_before != donor.needed_before:
                splices.append(Splice(donor, acceptor, tuple(crossed)))
            model, crossed, foreign = acceptor.model, [], 0
            if model.end <= stretch.last:
                return splices, True
            donor, cut = _donors(model, stretch, acceptor.exon)
        return splices, False

    def _gene_entered(self, stretch: Stretch) -> Site | None:
        """Only coding genes are entered from upstream."""
        near = stretch._replace(last=min(stretch.last, stretch.first + MOST_UPSTREAM))
        sites = [
            site
            for model in self.annotation.overlapping(near)
            if (model.is_coding or model.start <= stretch.first)
            and (site := _acceptor(model, stretch))
        ]
        return min(sites, key=_precedence, default=None)

    def _exon_entered(self, own: Model, stretch: Stretch) -> Site | None:
        here = self.annotation.overlapping(stretch._replace(last=stretch.first))
        coding = (model for model in here if model.is_coding)
        for model in chain([own] * (own in here), coding):
            if (exon := model.exon_at(stretch.first)) is not None:
                return Site(model, exon, model.needed_before(stretch.first), spliced=False)
        return None


def _donors(model: Model, stretch: Stretch, entered: int) -> tuple[Site | None, Site | None]:
    """The last exon that ends within a stretch, and the exon in which the stretch ends."""
    last = model.exons_within(model.start, stretch.last).stop - 1
    whole = Site(model, last, model.needed_before(model.exons[last][1] + 1))
    exon = model.exon_at(stretch.last)
    if exon is None or exon == last:
        return (whole if last >= entered else None), None
    cut = Site(model, exon, model.needed_before(stretch.last + 1), spliced=False)
    return (whole if last >= entered else None), cut


def _acceptor(model: Model, stretch: Stretch) -> Site | None:
    """The first whole exon of a stretch, but for a gene's first, which has no acceptor."""
    exons = model.exons_within(max(stretch.first, model.start + 1), stretch.last)
    if not exons:
        return None
    needed = model.needed_before(model.exons[exons[0]][0])
    return Site(model, exons[0], needed, upstream=max(0, model.start - stretch.first))


def _precedence(site: Site) -> tuple[bool, bool, int]:
    return site.upstream > NEAR, not site.model.is_coding, site.model.exons[site.exon][0]


def _foreign_bases(model: Model, stretch: Stretch) -> int:
    left, right = sorted((abs(stretch.first), abs(stretch.last)))
    native = stretch.contig == model.contig and model.span[0] <= left <= right <= model.span[1]
    return 0 if native else right - left + 1
