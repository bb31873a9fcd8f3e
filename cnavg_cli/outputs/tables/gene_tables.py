"""`genes.tsv` and `fusions.tsv`, and the most telling of their rows for `summary.json`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cnavg_cli.genes.dosage import find_dosage, harmful_steps
from cnavg_cli.genes.fusions import PRODUCTIVE, Fusion, find_fusions
from cnavg_cli.genes.models import Annotation, Model, Stretch
from cnavg_cli.genes.transcription import NEAR, Transcriber
from cnavg_cli.inputs.contigs import sex_chromosome
from cnavg_cli.molecules.circles import Ecdna
from cnavg_cli.molecules.replay import Replays
from cnavg_cli.outputs.tables.circle_tables import ecdna_id
from cnavg_cli.outputs.tables.spelling import Spelling
from cnavg_cli.outputs.tables.tsv import write_tsv
from cnavg_cli.summary.events import LIKELY

Row = dict[str, Any]

GENE_COLUMNS = (
    *("gene", "chrom", "start", "end", "strand", "transcript", "coding", "copy_number"),
    *("max_copy_number", "intact_copies", "p_no_intact_copy", "p_lost_before_wgd", "loss_events"),
    *("loss_events_p_before_wgd", "amplified", "ecdna_id"),
)
FUSION_COLUMNS = (
    *("gene_5p", "gene_3p", "junctions", "frame", "probability", "event_id", "p_before_wgd"),
    *("kind", "exon_5p", "exon_3p", "transcript_5p", "transcript_3p", "copies", "p_complete"),
    *("p_gene_pair", "upstream_length"),
)
AMPLIFIED = 3
"""A gene is amplified from this many times the ploidy."""
_MOST_IN_SUMMARY = 100
_SUMMARY_COLUMNS = {
    "fusions": (*FUSION_COLUMNS[:10], "p_complete"),
    "genes_lost": ("gene", "chrom", "copy_number", *GENE_COLUMNS[10:14]),
    "genes_amplified": ("gene", "chrom", "copy_number", "max_copy_number", "ecdna_id"),
}


def write_gene_tables(
    directory: Path,
    annotation: Annotation,
    replays: Replays | None,
    ecdnas: Sequence[Ecdna],
    spelling: Spelling,
    least: float,
) -> dict[str, Any]:
    """Write both tables, and return their part of `summary.json`."""
    genes, fusions = [_gene_row(annotation, model) for model in annotation.models], []
    if replays and genes:
        transcriber = Transcriber(annotation)
        _add_dosage(genes, replays, transcriber, spelling, least)
        _add_ecdnas(genes, annotation, ecdnas)
        found = find_fusions(replays, transcriber)
        fusions = [_fusion_row(fusion, spelling) for fusion in found if fusion.probability >= least]
    write_tsv(directory / "genes.tsv", GENE_COLUMNS, genes)
    write_tsv(directory / "fusions.tsv", FUSION_COLUMNS, fusions)
    return _summary(genes, fusions)


def _gene_row(annotation: Annotation, model: Model) -> Row:
    gene, transcript = model.gene, model.gene.transcript
    row: Row = dict.fromkeys(GENE_COLUMNS)
    row.update(gene=gene.name, chrom=annotation.graph.contigs[model.contig].name)
    row.update(start=gene.start, end=gene.end)
    if transcript:
        row.update(strand="-+"[model.forward], transcript=transcript.id, coding=model.is_coding)
    return row


def _add_dosage(
    rows: list[Row], replays: Replays, transcriber: Transcriber, spelling: Spelling, least: float
) -> None:
    dosage, at_risk = find_dosage(replays, transcriber), []
    high = AMPLIFIED * max(spelling.findings.land.ploidy, 2)
    columns = {
        "copy_number": dosage.least.tolist(),
        "max_copy_number": dosage.most.tolist(),
        "intact_copies": dosage.intact.tolist(),
        "p_no_intact_copy": dosage.p_lost.tolist(),
        "p_lost_before_wgd": dosage.p_lost_before_doubling.tolist(),
        "amplified": (dosage.at_ends >= high).tolist(),
    }
    for gene in dosage.covered.tolist():
        rows[gene].update({name: values[gene] for name, values in columns.items()})
        if not rows[gene]["intact_copies"] or rows[gene]["p_no_intact_copy"] > least:
            at_risk.append(gene)

    history = replays.best_history.history
    timed = {event.id: event.p_before_wgd for event in spelling.findings.events}
    for gene, steps in harmful_steps(replays.best_history, transcriber.annotation, at_risk).items():
        # An event too rare to be listed has the side that the best history gives it.
        early = {spelling.step_ids[step]: step < len(history.epochs[0]) for step in steps[::-1]}
        events = list(dict.fromkeys(spelling.step_ids[step] for step in steps))
        sides = [timed.get(event, float(early[event])) for event in events]
        rows[gene]["loss_events"] = events
        if history.doublings and not any(map(math.isnan, sides)):
            rows[gene]["loss_events_p_before_wgd"] = sides


def _add_ecdnas(rows: list[Row], annotation: Annotation, ecdnas: Sequence[Ecdna]) -> None:
    """The genes whose promoters are on the first structure of an ecDNA that is likely."""
    for index, ecdna in enumerate(ecdnas):
        molecule = ecdna.circles[0].molecule
        for piece in molecule.pieces + molecule.reversed().pieces:
            stretch = Stretch.of(annotation.graph, piece)
            for model in annotation.overlapping(stretch):
                if ecdna.probability > LIKELY and stretch.first <= model.start:
                    rows[model.number]["ecdna_id"] = ecdna_id(index)


def _fusion_row(fusion: Fusion, spelling: Spelling) -> Row:
    donor, acceptor, junctions = fusion.splice
    # A fusion is as old as its last junction.
    origins = [spelling.findings.origins[junction] for junction in junctions]
    last = min(origins, key=lambda origin: origin.p_before_wgd, default=None)
    row: Row = {
        "junctions": spelling.junctions(junctions),
        "frame": fusion.frame,
        "probability": fusion.probability,
        "event_id": last.event_id if last else None,
        "p_before_wgd": last.p_before_wgd if last else None,
        "kind": fusion.kind,
        "copies": fusion.copies,
        "p_complete": fusion.p_complete,
        "p_gene_pair": fusion.p_gene_pair,
        "upstream_length": acceptor.upstream,
    }
    for side, site in (("5p", donor), ("3p", acceptor)):
        gene = site.model.gene
        row[f"gene_{side}"], row[f"exon_{side}"] = gene.name, site.exon + 1
        row[f"transcript_{side}"] = gene.transcript.id if gene.transcript else None
    return row


def _summary(genes: list[Row], fusions: list[Row]) -> dict[str, Any]:
    """Likely findings in coding genes. A lost Y comes last, since it would fill the list."""
    coding = [row for row in genes if row["coding"] is not False]
    lost = [row for row in coding if (row["p_no_intact_copy"] or 0) > LIKELY]
    lost.sort(key=lambda row: (sex_chromosome(row["chrom"]) == "Y", -row["p_no_intact_copy"]))
    amplified = sorted((r for r in coding if r["amplified"]), key=lambda r: -r["max_copy_number"])
    routes: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in fusions:
        # Another transcript may be in frame, so between two genes the frame only ranks.
        telling = (
            row["frame"] != "non_coding" if row["kind"] == "fusion" else row["frame"] in PRODUCTIVE
        )
        if telling and row["p_gene_pair"] > LIKELY and row["upstream_length"] <= NEAR:
            routes[row["gene_5p"], row["gene_3p"]].append(row)
    found = {
        "fusions": [rows[0] for rows in routes.values()],
        "genes_lost": lost,
        "genes_amplified": amplified,
    }
    summary: dict[str, Any] = {"gene_counts": {name: len(rows) for name, rows in found.items()}}
    for name, rows in found.items():
        columns = _SUMMARY_COLUMNS[name]
        summary[name] = [{c: _plain(row[c]) for c in columns} for row in rows[:_MOST_IN_SUMMARY]]
    return summary


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return None if math.isnan(value) else round(value, 4)
    return value
