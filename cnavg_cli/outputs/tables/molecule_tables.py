"""`links.tsv` and `molecules.tsv`."""

from functools import cache
from pathlib import Path

from cnavg_cli.molecules.molecule import Molecule
from cnavg_cli.molecules.names import name_of, oriented
from cnavg_cli.molecules.replay import Replays
from cnavg_cli.outputs.tables.spelling import Spelling
from cnavg_cli.outputs.tables.tsv import write_tsv

LINK_COLUMNS = ("junction_a", "end_a", "junction_b", "end_b", "probability")
MOLECULE_COLUMNS = (
    *("molecule_id", "name", "copies", "circular", "centromeres", "length", "path", "junctions"),
    *("probability", "events", "chrom"),
)


def write_links(path: Path, replays: Replays | None, spelling: Spelling, least: float) -> None:
    """In the order of the genome, with the left end first."""
    spell = cache(spelling.end)
    links = replays.links if replays else {}
    kept = [sorted(link, key=lambda end: end[::-1]) for link in links if links[link] >= least]
    kept.sort(key=lambda ends: (ends[0][::-1], ends[1][::-1]))
    cells = ((*spell(a), *spell(b), links[min(a, b), max(a, b)]) for a, b in kept)
    write_tsv(path, LINK_COLUMNS, (dict(zip(LINK_COLUMNS, row, strict=True)) for row in cells))


def write_molecules(path: Path, replays: Replays | None, spelling: Spelling) -> dict[Molecule, str]:
    """The best history's karyotype, by chromosome and then circles. Returns each molecule's id."""
    if replays is None:
        write_tsv(path, MOLECULE_COLUMNS, ())
        return {}
    centromeres, graph, best = spelling.centromeres, spelling.graph, replays.best

    def home(molecule: Molecule) -> int:
        loci = spelling.loci(molecule)
        held = [loci[index] for index in centromeres.on(molecule)]
        return max(held or loci, key=lambda locus: locus.length).contig

    order = sorted(best.karyotype, key=lambda m: (m.circular, home(m), len(m.walk), m))
    ids = {molecule: f"mol{number}" for number, molecule in enumerate(order, start=1)}
    rows = []
    for molecule in order:
        shown = oriented(molecule, centromeres)
        rows.append(
            {
                "molecule_id": ids[molecule],
                "name": name_of(shown, centromeres),
                "copies": best.karyotype[molecule],
                "circular": molecule.circular,
                "centromeres": len(centromeres.on(shown)) if centromeres.known(shown) else None,
                "length": molecule.length(graph),
                "path": spelling.path(shown),
                "junctions": spelling.junctions(shown.junctions),
                "probability": replays.molecules.get(molecule, 0.0),
                "events": list(dict.fromkeys(spelling.step_ids[n] for n in best.steps[molecule])),
                "chrom": graph.contigs[home(molecule)].name,
            }
        )
    write_tsv(path, MOLECULE_COLUMNS, rows)
    return ids
