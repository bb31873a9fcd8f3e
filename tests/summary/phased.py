"""Hand-written histories dressed as a posterior of two homologues, and its tables."""

from dataclasses import dataclass, replace

import numpy as np

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.outputs.tables.results import write_results
from cnavg_cli.outputs.tables.tsv import read_tsv
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.summary.options import SummaryOptions
from tests.summary.tumours import posterior_of


@dataclass
class OnHomologueA:
    """Every step acts on A. A test may still set `homologues` as it likes."""

    posterior: object
    homologues: np.ndarray

    def history(self, index):
        graph = self.posterior.graph
        return PhasedHistory(
            SequenceGraph(2 * graph.contigs, graph.junctions),
            Flow.of(offsets=dict.fromkeys(range(2 * len(graph.contigs)), 1)),
            self.posterior.best if index is None else self.posterior.history(index),
            2,
            tuple(range(len(graph.junctions))),
        )


def phased_posterior(genome, *walkers, **fields):
    """Each walker goes round its list of histories. Two walk a list that is given alone."""
    runs = [[genome.history(text) for text in texts] * (40 // len(texts)) for texts in walkers]
    plain = replace(posterior_of(genome.graph, runs * (2 if len(runs) == 1 else 1)), **fields)
    homologues = np.where(plain.creator < 0, -1, 0).astype(np.int8)[..., None].repeat(2, axis=2)
    return replace(plain, phasing=OnHomologueA(plain, homologues))


def balanced_of(genome, posterior, **fields):
    """With the best history's tumour, which may lack some of the junctions."""
    tumour = posterior.best.end(genome.start)
    whole = genome.balanced(" ".join(genome.names))
    records = []
    for record in whole.records:
        copies = dict(tumour.junctions).get(record.junction, 0)
        status = record.status if copies or record.status == "inferred" else "unused"
        records.append(replace(record, copy_number=copies, status=status))
    return replace(whole, **{"tumour": tumour, "records": tuple(records)} | fields)


class Tables:
    def __init__(self, directory, balanced, posterior, least=0.01):
        self.directory = directory
        self.summary = write_results(
            balanced, posterior, SummaryOptions(least), directory, provenance={}, warnings=[]
        )

    @classmethod
    def of(cls, directory, genome, *walkers, least=0.01, **fields):
        posterior = phased_posterior(genome, *walkers, **fields)
        return cls(directory, balanced_of(genome, posterior), posterior, least)

    def rows(self, table, columns):
        rows = read_tsv(self.directory / f"{table}.tsv")
        return [tuple(row[column] for column in columns.split()) for row in rows]
