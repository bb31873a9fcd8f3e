"""`circles.tsv`, with the rival structures of each ecDNA."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cnavg_cli.molecules.circles import Circle, Ecdna
from cnavg_cli.molecules.molecule import Molecule
from cnavg_cli.molecules.replay import Replays
from cnavg_cli.outputs.tables.amplicon_files import write_amplicon_files
from cnavg_cli.outputs.tables.gene_effects import GeneIndex
from cnavg_cli.outputs.tables.spelling import Spelling
from cnavg_cli.outputs.tables.tsv import write_tsv
from cnavg_cli.summary.geometry import merge

CIRCLE_COLUMNS = (
    *("ecdna_id", "cycle", "probability", "copies", "copies_min", "copies_max", "length", "path"),
    *("junctions", "genes", "genes_partial", "molecule_id", "p_ecdna"),
)
_SAME_REGION = 100_000


def ecdna_id(index: int) -> str:
    """The id of the ecDNA at this place in the list."""
    return f"ecdna{index + 1}"


def write_circles(
    directory: Path,
    ecdnas: Sequence[Ecdna],
    replays: Replays | None,
    spelling: Spelling,
    genes: GeneIndex,
    molecule_ids: Mapping[Molecule, str],
) -> list[dict[str, Any]]:
    """Write the table and each ecDNA's cycles, and return the entries of `summary.json`."""
    rows, entries = [], []
    for index, ecdna in enumerate(ecdnas):
        name, probability = ecdna_id(index), round(ecdna.probability, 4)
        own = [
            {
                "ecdna_id": name,
                "cycle": cycle,
                **_structure(circle, spelling, genes),
                "molecule_id": molecule_ids.get(circle.molecule),
                "p_ecdna": probability,
            }
            for cycle, circle in enumerate(ecdna.circles, start=1)
        ]
        rows += own
        if replays:
            write_amplicon_files(directory, name, ecdna, replays.best.karyotype, spelling.graph)
        loci = merge(spelling.loci(ecdna.circles[0].molecule), _SAME_REGION)
        entries.append(
            {
                "ecdna_id": name,
                "probability": probability,
                "copies": ecdna.copies,
                "structures": ecdna.structures,
                "p_first_structure": round(ecdna.circles[0].probability, 4),
                "regions": [spelling.names.region(locus) for locus in loci],
                **{key: own[0][key] for key in ("length", "genes", "genes_partial")},
            }
        )
    write_tsv(directory / "circles.tsv", CIRCLE_COLUMNS, rows)
    return entries


def _structure(circle: Circle, spelling: Spelling, genes: GeneIndex) -> dict[str, Any]:
    molecule = circle.molecule
    whole, partial = genes.within(spelling.loci(molecule))
    return {
        "probability": circle.probability,
        "copies": circle.copies,
        "copies_min": circle.copies_range[0],
        "copies_max": circle.copies_range[1],
        "length": molecule.length(spelling.graph),
        "path": spelling.path(molecule),
        "junctions": spelling.junctions(molecule.junctions),
        "genes": whole,
        "genes_partial": partial,
    }
