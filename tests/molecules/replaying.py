"""Replays and result tables of tumours that are written by hand."""

from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.names import name_of, oriented
from cnavg_cli.molecules.replay import Replayer
from cnavg_cli.outputs.tables.results import write_results
from cnavg_cli.outputs.tables.tsv import read_tsv
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.summary.options import SummaryOptions

CENTROMERES = ((39_000_001, 42_000_000),) * 4
GENES = (("AAA", "chr1", 60, "+"), ("BBB", "chr2", 60, "+"), ("REV", "chr3", 60, "-"))


def write_gtf(path):
    """AAA and BBB run forwards, and REV backwards. Each has five exons of 100 bases, 10 kb apart.

    Coding starts 50 bases into the second exon, so exons 3, 4 and 5 start in phases 2, 0 and 1.
    """
    lines = []
    for name, chrom, megabase, strand in GENES:
        starts = [megabase * 10**6 + 10_000 * n + 1 for n in range(5)]
        first, last = starts[1 if strand == "+" else 0] + 50, starts[4 if strand == "+" else 3] + 49
        rows = [("gene", starts[0], starts[-1] + 99), *(("exon", s, s + 99) for s in starts)]
        rows += [
            ("CDS", max(s, first), min(s + 99, last)) for s in starts if first - 99 <= s <= last
        ]
        for kind, start, end in rows:
            ids = f'gene_id "{name}"; transcript_id "{name}.1";'
            lines.append(f"{chrom}\ttoy\t{kind}\t{start}\t{end}\t.\t{strand}\t0\t{ids}\n")
    path.write_text("".join(lines))
    return path


def karyotypes(genome, text, count=300, pairs=()):
    phased = PhasedHistory.unphased(genome.graph, genome.start, genome.history(text))
    replayer = Replayer(phased, Centromeres(genome.graph, CENTROMERES), pairs)
    return [replayer.replay(seed).karyotype for seed in range(count)]


def names(genome, karyotype):
    known = Centromeres(genome.graph, CENTROMERES)
    return sorted(
        name_of(oriented(m, known), known) for m in karyotype for _ in range(karyotype[m])
    )


def two_homologues(graph):
    return SequenceGraph(graph.contigs * 2)


class Results:
    """Tables by name, as in `results["links"]`."""

    def __init__(self, directory, genome, *texts, genes=None, **fields):
        self.directory = directory
        self.summary = write_results(
            genome.balanced(texts[0], **{"centromeres": CENTROMERES} | fields),
            genome.posterior(*texts),
            SummaryOptions(genes=genes),
            directory,
            provenance={},
            warnings=[],
        )

    def __getitem__(self, name):
        return read_tsv(self.directory / f"{name}.tsv")

    def cells(self, name, columns):
        return [tuple(row[column] for column in columns.split()) for row in self[name]]
