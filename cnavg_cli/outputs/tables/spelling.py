"""How the tables spell molecules, junction ends and the steps of the best history."""

from dataclasses import dataclass
from functools import cached_property

from cnavg_cli.balancing.balanced import JunctionRecord
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.molecule import End, Molecule
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.summary.findings import Findings
from cnavg_cli.summary.geometry import Locus


def end_vertices(graph: SequenceGraph, record: JunctionRecord) -> tuple[int, ...]:
    """The vertices of a record's first and second end. Balancing may have moved or turned them."""
    vertices = () if record.junction is None else graph.ends(record.junction)

    def misfit(order: tuple[int, ...]) -> list[int]:
        rows = [
            (
                contig_key(graph.contigs[graph.contig_of(vertex)].name) != contig_key(end.chrom),
                end.strand != "-+"[is_head(vertex)],
                abs(graph.position(vertex) - end.pos),
            )
            for vertex, end in zip(order, (record.first, record.second), strict=False)
            if end
        ]
        return [sum(column) for column in zip(*rows, strict=True)]

    return min(vertices, vertices[::-1], key=misfit)


@dataclass(frozen=True)
class Spelling:
    """Turns what the replays found back into the user's names and coordinates."""

    names: Names
    centromeres: Centromeres
    findings: Findings

    @property
    def graph(self) -> SequenceGraph:
        return self.centromeres.graph

    @cached_property
    def _records(self) -> dict[int | None, JunctionRecord]:
        """By junction, its first record but for duplicates."""
        ids = self.names.balanced.junction_ids
        records = reversed(self.names.balanced.records)
        return {
            r.junction: r for r in records if r.junction is not None and r.id == ids[r.junction]
        }

    def end(self, end: End) -> tuple[str, int]:
        """The junction's id, and 1 or 2. A perfect fold-back's ends are one, and are both 1."""
        record = self._records[end[0]]
        return record.id, 1 + end_vertices(self.graph, record).index(end[1])

    def junctions(self, junctions: list[int] | tuple[int, ...]) -> list[str]:
        """Their ids, in the order given."""
        return [self.names.balanced.junction_ids[junction] for junction in junctions]

    def loci(self, molecule: Molecule) -> list[Locus]:
        """One for each piece."""
        spans = (piece.span(self.graph) for piece in molecule.pieces)
        return [Locus(contig, start - 1, end) for contig, start, end in spans]

    def path(self, molecule: Molecule) -> list[str]:
        """`chr1:1-500:+` for each piece."""
        pieces = zip(self.loci(molecule), molecule.pieces, strict=True)
        return [f"{self.names.region(locus)}:{'-+'[piece.forward]}" for locus, piece in pieces]

    @cached_property
    def step_ids(self) -> list[str]:
        """The event of each step of the best history, without its doublings."""
        return [row.id for row in self.findings.best if row.type != "wgd"]
