"""What the report knows of a tumour. Records refer to each other by their place in a list."""

from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import NamedTuple

LIKELY = 0.5
"""The summary's threshold, repeated so that writing a page need not load SciPy."""


class Locus(NamedTuple):
    """1-based and closed."""

    contig: int
    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start + 1


class Contig(NamedTuple):
    name: str
    length: int
    centromere: int | None = None


class Segment(NamedTuple):
    locus: Locus
    called: float | None
    balanced: int
    minor: float | None
    homologues: tuple[int, int] | None = None


class End(NamedTuple):
    contig: int
    pos: int
    strand: str

    @property
    def locus(self) -> Locus:
        return Locus(self.contig, self.pos, self.pos)


class Junction(NamedTuple):
    id: str
    ends: list[End]
    """In genome order. A loose end has one."""
    copies: int
    status: str
    reason: str | None
    event: str | None
    """The id of its likeliest creator, which may be too unlikely to be listed."""
    likelihood: float
    before: float | None
    present: float | None = None
    """The probability that the tumour has it at all."""

    @property
    def in_tumour(self) -> bool:
        """Whether it is likely to be there. A call that the best history lacks may be."""
        if self.present is not None:
            return self.present > LIKELY
        return self.status in ("used", "inferred")


class Variant(NamedTuple):
    """One of the rows of `events.tsv` that make the same junctions."""

    id: str
    type: str
    likelihood: float
    changes: list[tuple[Locus, int]]
    converged: bool


class Event(NamedTuple):
    """A row of `events.tsv`, or the likeliest of those that make the same junctions."""

    id: str
    type: str
    likelihood: float
    error: float | None
    locus: Locus | None
    """A doubling has none."""
    junctions: list[int]
    """Those that it creates, loose ends included."""
    changes: list[tuple[Locus, int]]
    copies: int
    cost: tuple[int, int]
    before: float | None
    readings: list[tuple[str, float]]
    cluster: str | None
    converged: bool
    genes: list[str]
    """The cells of the deleted, gained and broken genes, unsplit since they can be very long."""
    set_likelihood: float | None = None
    """That one event made exactly these junctions, if the table says."""
    estimate: str | None = None
    family: str | None = None
    """The id that the rows of one finding share, if the table says."""
    variants: tuple[Variant, ...] = ()


class Finding(NamedTuple):
    """A cluster's label at one place, and the measurements behind it."""

    label: str
    loci: list[Locus]
    evidence: list[tuple[str, str]]

    @property
    def doubtful(self) -> bool:
        return ("confidence", "low") in self.evidence


class Cluster(NamedTuple):
    id: str
    junctions: list[int]
    findings: list[Finding]
    cost: tuple[int, int]
    converged: bool
    one_episode: float | None = None


class Feature(NamedTuple):
    """A gene, or a place where a cluster has a label."""

    name: str
    locus: Locus


class Dosage(NamedTuple):
    """A coding gene that is likely to have no intact copy, or else is amplified."""

    gene: int
    copies: int
    lost: float | None
    """The probability of that, or `None` if it is amplified."""
    before: float | None
    events: list[str]
    ecdna: str | None


class Fusion(NamedTuple):
    genes: tuple[str, str]
    exons: tuple[int, int]
    kind: str
    frame: str
    probability: float
    """That the two genes are joined, by these junctions or by others."""
    before: float | None
    junctions: list[int]
    event: str | None


class Piece(NamedTuple):
    locus: Locus
    forward: bool


class Molecule(NamedTuple):
    id: str
    name: str
    contig: int
    copies: int
    circular: bool
    centromeres: int | None
    pieces: list[Piece]
    junctions: list[int]
    probability: float
    events: list[str]

    @property
    def length(self) -> int:
        return sum(piece.locus.length for piece in self.pieces)


class Circle(NamedTuple):
    """One structure of an ecDNA."""

    ecdna: str
    p_ecdna: float
    cycle: int
    probability: float
    copies: int
    pieces: list[Piece]
    junctions: list[int]
    genes: list[str]
    broken_genes: list[str]

    @property
    def length(self) -> int:
        return sum(piece.locus.length for piece in self.pieces)


class Precedence(NamedTuple):
    first: str
    second: str
    probability: float


@dataclass(frozen=True)
class Summary:
    """The part of `summary.json` that is shown."""

    sample: str
    """Its name, or else that of its segment table."""
    ploidy: float
    doublings: list[float]
    """The probabilities of none, one and two."""
    doublings_fixed: bool
    """Whether the settings left only one number to choose from."""
    min_likelihood: float
    converged: bool
    warnings: list[str]
    unsettled: list[str]
    """The regions on which the chains disagree, as they are spelled."""
    missing: dict[str, str]
    """By the input that is lacking, a sentence on what cannot be given."""
    fusions: set[tuple[str, ...]]
    """The genes and exons of those that are likely, and may make a protein."""
    bases_changed: int
    loose_ends: int
    """Those that balancing inferred. `junctions.tsv` has those that the histories use."""
    proposals: int
    rhat: float | None
    effective_size: float | None
    traces: list[list[float]]
    """The score along each walker's run."""
    by_walker: dict[str, list[float]]
    """An event's likelihood according to each walker, or each group of them."""
    version: str
    settings: dict[str, str]
    inputs: list[tuple[str, str]]
    """Each file with the name of its folder, and its checksum."""

    @property
    def doubled(self) -> bool:
        return 1 - self.doublings[0] > LIKELY

    @property
    def median_trace(self) -> list[float]:
        """Shows a drift that many traces hide. Traces of unequal length are stretched to match."""
        steps = min(map(len, self.traces), default=0)
        return [median(t[step * len(t) // steps] for t in self.traces) for step in range(steps)]


@dataclass(frozen=True)
class Results:
    summary: Summary
    contigs: list[Contig]
    segments: list[Segment]
    junctions: list[Junction]
    events: list[Event]
    clusters: list[Cluster]
    genes: list[Feature]
    order: list[Precedence]
    unsettled: list[Locus]
    dosages: list[Dosage]
    fusions: list[Fusion]
    other_fusions: int
    """The rows of `fusions.tsv` that are not shown."""
    molecules: list[Molecule]
    circles: list[Circle]

    @cached_property
    def event_places(self) -> dict[str, int]:
        """By the id of any row of `events.tsv`, the event that stands for it."""
        places = {v.id: place for place, event in enumerate(self.events) for v in event.variants}
        return places | {event.id: place for place, event in enumerate(self.events)}

    @cached_property
    def ecdnas(self) -> dict[str, list[Circle]]:
        """The structures of each, with the one that holds most copies first."""
        found: dict[str, list[Circle]] = {}
        for circle in self.circles:
            found.setdefault(circle.ecdna, []).append(circle)
        return found

    @property
    def has_homologues(self) -> bool:
        """Without minor alleles in the input, a history's homologues are mostly a guess."""
        return self.has_minor_allele and any(segment.homologues for segment in self.segments)

    @property
    def has_minor_allele(self) -> bool:
        return any(segment.minor is not None for segment in self.segments)

    @cached_property
    def likely(self) -> list[int]:
        """The likely events, doublings apart."""
        return [i for i, e in enumerate(self.events) if e.likelihood > LIKELY and e.locus]
