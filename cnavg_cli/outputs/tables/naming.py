"""How the tables spell loci, changes of copy number and junctions."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from cnavg_cli.balancing.balanced import BalancedGraph, JunctionRecord
from cnavg_cli.summary.alleles import AlleleChange
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.geometry import Locus


@dataclass(frozen=True)
class Names:
    """Turns the numbers of a graph back into the user's names and coordinates."""

    balanced: BalancedGraph

    def chrom(self, locus: Locus) -> str:
        """The contig, as the segment table spells it."""
        return self.balanced.graph.contigs[locus.contig].name

    def region(self, locus: Locus) -> str:
        """`chr1:1001-5000`, 1-based and closed."""
        return f"{self.chrom(locus)}:{locus.left + 1}-{locus.right}"

    def cn_change(self, effect: Effect) -> str:
        """`chr1:1001-5000:-1;chr2:1-900:+1`."""
        return ";".join(f"{self.region(locus)}:{weight:+d}" for locus, weight in effect.changes)

    def allele_change(self, changes: Iterable[AlleleChange]) -> str:
        """`chr1:1001-5000:A:-1;chr1:1001-5000:B:+1`."""
        return ";".join(f"{self.region(at)}:{'AB'[on]}:{weight:+d}" for at, on, weight in changes)

    @cached_property
    def _rows(self) -> dict[int, int]:
        records = enumerate(self.balanced.records)
        placed = [(row, record) for row, record in records if record.status != "filtered"]
        return {r.junction: row for row, r in reversed(placed) if r.junction is not None}

    def records(self, junctions: Iterable[int]) -> list[JunctionRecord]:
        """The rows of `junctions.tsv` for these junctions of the graph, in that table's order."""
        return [self.balanced.records[row] for row in sorted(self._rows[j] for j in junctions)]

    def junctions(self, junctions: Iterable[int]) -> list[str]:
        """The ids of those that came from the input."""
        return [record.id for record in self.records(junctions) if record.status != "inferred"]

    def loose_ends(self, junctions: Iterable[int]) -> list[str]:
        """The ids of those that lead nowhere: inferred, or called as a single breakend."""
        loose = filter(self.balanced.graph.is_loose_end, junctions)
        return [record.id for record in self.records(loose)]

    def carried(self, effect: Effect) -> list[str]:
        """`id:+1` for each older junction that an event copies, and `id:-1` if it removes it."""
        weights: dict[int | None, int] = dict(effect.flow.junctions)
        return [f"{r.id}:{weights[r.junction]:+d}" for r in self.records(effect.carried)]
