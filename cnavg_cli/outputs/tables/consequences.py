"""Write what the rearrangements made: molecules, circles, fusions and the state of each gene."""

from pathlib import Path
from typing import Any, NamedTuple

from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.circles import find_ecdnas
from cnavg_cli.molecules.replay import Replays, replay_posterior
from cnavg_cli.outputs.tables import circle_tables, gene_tables, molecule_tables
from cnavg_cli.outputs.tables.caller_phasing import read_phased_pairs
from cnavg_cli.outputs.tables.gene_effects import GeneIndex
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.outputs.tables.spelling import Spelling
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary.findings import Findings
from cnavg_cli.summary.options import SummaryOptions


class Consequences(NamedTuple):
    """What these tables add to `summary.json`."""

    summary: dict[str, Any]
    warnings: list[str]


def write_consequences(
    directory: Path,
    names: Names,
    problem: Problem,
    posterior: Posterior,
    findings: Findings,
    genes: GeneIndex,
    options: SummaryOptions,
) -> Consequences:
    """Replay the posterior, and write every table that rests on that."""
    balanced, least = names.balanced, options.min_likelihood
    centromeres = Centromeres(balanced.graph, balanced.centromeres)
    pairs, warnings = read_phased_pairs(balanced)
    replays = replay_posterior(problem, posterior, centromeres, pairs)
    if replays is None:
        warnings.append("the tumour has too many copies to lay out, so no molecules are listed")
    if options.genes and not len(genes):
        warnings.append(
            f"no gene of {options.genes} lies on the tumour's contigs; check its genome"
        )

    spelling = Spelling(names, centromeres, findings)
    ecdnas = find_ecdnas(replays, least) if replays else []
    molecule_tables.write_links(directory / "links.tsv", replays, spelling, least)
    ids = molecule_tables.write_molecules(directory / "molecules.tsv", replays, spelling)
    summary: dict[str, Any] = {
        "molecules": _replay_figures(replays, len(pairs)) if replays else None,
        "ecdna": circle_tables.write_circles(directory, ecdnas, replays, spelling, genes, ids),
    }
    if options.genes:
        summary |= gene_tables.write_gene_tables(
            directory, genes.annotation, replays, ecdnas, spelling, least
        )
    summary["missing"] = _missing(names, genes)
    return Consequences(summary, warnings)


def _replay_figures(replays: Replays, pairs: int) -> dict[str, Any]:
    sampled, karyotype = replays.sampled, replays.best.karyotype
    repaired = [replay.repaired_steps for replay in sampled]
    return {
        "linear": sum(copies for molecule, copies in karyotype.items() if not molecule.circular),
        "circular": sum(copies for molecule, copies in karyotype.items() if molecule.circular),
        "histories": replays.histories,
        "replays": len(sampled),
        "replays_repaired": round(sum(map(bool, repaired)) / len(sampled), 4),
        "steps_repaired": round(sum(repaired) / max(replays.steps, 1), 4),
        "centromeres_moved": round(sum(r.moved_centromeres for r in sampled) / len(sampled), 4),
        "pairs_phased_by_caller": pairs,
    }


def _missing(names: Names, genes: GeneIndex) -> dict[str, str]:
    """What cannot be given, by the input that it lacks."""
    missing = {}
    if not len(genes):
        missing["genes"] = "Fusions and the genes lost or amplified need a GTF or GFF3 in --genes."
    elif not genes.annotation.has_transcripts:
        missing["transcripts"] = (
            "The genes have no exons, so fusions are not sought and any break counts against a "
            "copy. Give a GTF or GFF3 in --genes."
        )
    if all(minor is None for minor in names.balanced.minor_copy_number):
        missing["alleles"] = (
            "The segments have no minor allele, so copy-neutral loss cannot be seen, and which "
            "breaks share a molecule is less sure."
        )
    if not any(names.balanced.centromeres):
        missing["assembly"] = (
            "No centromere is known, so molecules are named without arms and may lack one. Give "
            "--assembly or --centromeres."
        )
    return missing
