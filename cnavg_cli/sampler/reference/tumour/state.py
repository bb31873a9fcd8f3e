"""A state of the default sampler: each junction's making and copies, and all that those fix."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cnavg_cli.sampler.reference.tumour.rates import Rates
from cnavg_cli.sampler.tumour._kernel import STAGES, Walker
from cnavg_cli.sampler.tumour.backbone import Backbone, Slot
from cnavg_cli.sampler.tumour.prior import Prior

LEFT, RIGHT, THREADED = -1, -2, -3
"""The partners of a terminus: a telomere, or whatever the stage's gains and losses follow."""


@dataclass(eq=False)
class Junction:
    """A slot that is in use. Its copies are those at the end of each stage."""

    slot: Slot
    event: int
    stage: int
    copies: Sequence[int]
    ends: list["End"] = field(default_factory=list)


@dataclass(eq=False)
class End:
    """One side of a junction. Its partner is the number of the end that it is linked to."""

    junction: Junction
    contig: int
    cut: int
    position: int
    head: bool
    homologue: int
    partner: int
    wraps: bool

    @property
    def step_at(self) -> int:
        """The first cut whose reference adjacency lies beyond its step in copy number."""
        return self.cut if self.head else self.cut + 1


class Link(NamedTuple):
    """The reference between two ends of an event, or an end and a telomere, gained or lost."""

    end: End
    other: End | None
    sign: int
    left: int
    right: int
    length: int
    cuts: set[int]
    """Those whose reference adjacencies it changes."""


class Change(NamedTuple):
    """The copies of an edge in one stage: at its start, after its events, and at its end."""

    before: int
    made: int
    after: int

    @property
    def residual(self) -> int:
        """What the gains and losses of molecules add."""
        return self.after - self.made


class State:
    """What a walker holds, as plain objects."""

    def __init__(self, backbone: Backbone, prior: Prior, walker: Walker) -> None:
        rows, self._offsets, rates = walker.dump()
        self.backbone, self.prior = backbone, prior
        self.rates = Rates.load(prior, walker.doublings, rates)
        self.stages_per_epoch = STAGES // (walker.doublings + 1)
        self.cuts = [cut for contig in backbone.contigs for cut in contig.cuts]
        self.contig_of = [n for n, contig in enumerate(backbone.contigs) for _ in contig.cuts]
        self.junctions = {
            row[0]: Junction(backbone.slots[row[0]], row[1], row[2], row[9:]) for row in rows
        }
        self.ends: dict[int, End] = {}
        for row in rows:
            junction = self.junctions[row[0]]
            for side, (cut, head) in enumerate(junction.slot.ends):
                homologue, partner, wraps = row[3 + side : 9 : 2]
                place = self.contig_of[cut], cut, self.cuts[cut].position
                junction.ends.append(End(junction, *place, head, homologue, partner, bool(wraps)))
                self.ends[2 * row[0] + side] = junction.ends[-1]
        self.links = [
            self._link(end)
            for end in self.ends.values()
            if end.partner in (LEFT, RIGHT) or (end.partner >= 0 and end.head)
        ]

    def cuts_of(self, contig: int) -> list[int]:
        """The first and the last are its ends."""
        return [cut for cut, each in enumerate(self.contig_of) if each == contig]

    def epoch(self, stage: int) -> int:
        """The number of doublings before a stage."""
        return stage // self.stages_per_epoch

    def before(self, copies: Sequence[int], stage: int, normal: int) -> int:
        """The copies with which a stage begins."""
        if stage == 0:
            return normal
        return copies[stage - 1] * (2 if stage % self.stages_per_epoch == 0 else 1)

    def normal(self, cut: int, homologue: int) -> int:
        """The copies that a normal cell has."""
        return self.backbone.contigs[self.contig_of[cut]].normal[homologue]

    def copies(self, cut: int, homologue: int, *, stretch: bool = False) -> list[int]:
        """By stage: of the reference adjacency at a cut, or of the stretch that follows it."""
        contig = self.contig_of[cut]
        passed = [
            end
            for end in self.ends.values()
            if (end.contig, end.homologue) == (contig, homologue)
            and (end.cut if stretch else end.step_at) <= cut
        ]
        return [
            first + sum(end.junction.copies[stage] * (-1 if end.head else 1) for end in passed)
            for stage, first in enumerate(self._offsets[contig][homologue])
        ]

    def links_over(self, cut: int, homologue: int, stage: int) -> list[Link]:
        """Those of a stage that gain or lose a reference adjacency."""
        return [
            link
            for link in self.links
            if cut in link.cuts
            and (link.end.homologue, link.end.junction.stage) == (homologue, stage)
        ]

    def reference_change(self, cut: int, homologue: int, stage: int) -> Change:
        """Of the reference adjacency at a cut."""
        copies = self.copies(cut, homologue)
        before = self.before(copies, stage, self.normal(cut, homologue))
        made = before + sum(link.sign for link in self.links_over(cut, homologue, stage))
        return Change(before, made, copies[stage])

    def junction_change(self, junction: Junction, stage: int) -> Change:
        """Its event makes one copy."""
        before = self.before(junction.copies, stage, 0)
        return Change(before, before + (stage == junction.stage), junction.copies[stage])

    def _link(self, end: End) -> Link:
        cuts, other = self.cuts_of(end.contig), self.ends.get(end.partner)
        whole = self.cuts[cuts[-1]].position
        if other:
            far, far_step = other.position, other.step_at
        else:
            far, far_step = (0, cuts[0]) if end.partner == LEFT else (whole, cuts[-1] + 1)
        # A link gains the side that its end keeps, and loses the other.
        sign = 1 if (far_step <= end.step_at) == end.head else -1
        left, right = sorted((end.position, far))
        between = set(range(*sorted((end.step_at, far_step))))
        if end.wraps:
            return Link(end, other, -sign, left, right, whole - right + left, set(cuts) - between)
        return Link(end, other, sign, left, right, right - left, between)
