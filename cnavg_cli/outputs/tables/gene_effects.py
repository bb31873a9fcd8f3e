"""The genes that an event deletes, gains or breaks."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cnavg_cli.genes.models import Annotation
from cnavg_cli.inputs.gene_models import Gene
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.geometry import Locus, merge, site


class GeneEffects(NamedTuple):
    """Gene names in genome order. The fields are named as the columns of `events.tsv`."""

    genes_deleted: list[str]
    """Some or all of the gene loses a copy."""
    genes_gained: list[str]
    """All of the gene gains a copy."""
    genes_broken: list[str]
    """A new junction ends inside it."""


class GeneIndex:
    """The genes that lie on a graph's contigs, however the two spell them."""

    def __init__(self, graph: SequenceGraph, genes: Sequence[Gene]) -> None:
        self.annotation = Annotation(graph, genes)
        models = self.annotation.models
        self._names = [model.gene.name for model in models]
        placed = [(model.contig, model.gene.start - 1, model.gene.end) for model in models]
        table = np.array(placed, dtype=np.int64).reshape(-1, 3)
        self._left, self._right = table[:, 1].copy(), table[:, 2].copy()
        self._first = np.searchsorted(table[:, 0], np.arange(len(graph.contigs) + 1))

    def __len__(self) -> int:
        return len(self._names)

    def effects(self, effect: Effect) -> GeneEffects:
        """What one application of the event does to genes."""
        if not self._names:
            return GeneEffects([], [], [])
        lost = [locus for locus, weight in effect.changes if weight < 0]
        gained = merge((locus for locus, weight in effect.changes if weight > 0), 0)
        breaks = [site(effect.graph, vertex) for ends in effect.joins for vertex in ends]
        return GeneEffects(self._find(lost), self._find(gained, whole=True), self._find(breaks))

    def within(self, loci: Sequence[Locus]) -> tuple[list[str], list[str]]:
        """The genes that lie whole in one of these loci, and the others that overlap one."""
        whole = self._find(loci, whole=True)
        known = set(whole)
        return whole, [name for name in self._find(loci) if name not in known]

    def _find(self, loci: Iterable[Locus], *, whole: bool = False) -> list[str]:
        found: set[int] = set()
        for locus in loci:
            first, stop = self._first[locus.contig : locus.contig + 2]
            left, right = self._left[first:stop], self._right[first:stop]
            if whole:
                hit = (locus.left <= left) & (right <= locus.right)
            else:
                hit = (left < locus.right) & (locus.left < right)
            found.update((first + np.flatnonzero(hit)).tolist())
        return list(dict.fromkeys(self._names[gene] for gene in sorted(found)))
