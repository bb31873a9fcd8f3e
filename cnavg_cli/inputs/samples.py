"""Choosing one sample in a file of several."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.tables import TOTALS, Table
from cnavg_cli.inputs.text import quote

SAMPLE_COLUMNS = (
    "sample",
    "sample_id",
    "sample_name",
    "tumor_sample_barcode",
    "tumour",
    "tumor",
    "GDC_Aliquot",
    "GDC_Aliquot_ID",
    "aliquot_id",
    "submitted_sample_id",
    "icgc_sample_id",
    "tumor_sample",
    "tumour_sample",
    "tumor_id",
    "tumour_id",
)
_MAX_LISTED = 20
_LONGEST_NAME = 300
_ROLE_NAMES = {"tumor", "tumour", "sample", "unknown"}


def listing(names: Sequence[str]) -> str:
    """Names for a message. They stay whole, so that they can be pasted into an option."""
    shown = ", ".join(
        name if name.isprintable() and len(name) <= _LONGEST_NAME else quote(name)
        for name in names[:_MAX_LISTED]
    )
    return shown + (f" and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else "")


def find_sample(names: Iterable[str], wanted: str) -> str | None:
    """The one name that is `wanted`, if need be in another case or as the path of its BAM file."""
    names = list(names)
    if wanted in names:
        return wanted
    wanted = wanted.casefold()
    files = {name: name.casefold().rpartition("/")[2] for name in names}
    found = [name for name, file in files.items() if (file + ".").startswith(wanted + ".")]
    return found[0] if len(found) == 1 else None


def sample_error(path: Path, names: Sequence[str], wanted: str | None) -> DataError:
    problem = f"holds {len(names)} samples" if wanted is None else f"has no sample {quote(wanted)}"
    return DataError(f"{path} {problem}; choose with --sample from: {listing(names)}")


def could_be_same(sample: str, column: str) -> bool:
    """A VCF's column may be named for its role, or by the path of a BAM file."""
    sample, column = sample.lower(), column.lower()
    stem = Path(column).name.split(".")[0]
    return sample in column or stem in sample or bool({sample, stem} & _ROLE_NAMES)


def select_sample(table: Table, column: int | None, wanted: str | None) -> tuple[Table, str | None]:
    """The rows of one sample, and its name. A lone sample is taken whatever its name."""
    if column is None:
        return table, None
    names = list(dict.fromkeys(row.cells[column] for row in table.rows))
    if not any(names):
        return table, None
    for row in table.rows if len(names) > 1 else ():
        if TOTALS.fullmatch(row.cells[column]):
            raise table.error(row, column, "marks a row of totals; remove it")
        if not row.cells[column]:
            raise table.error(row, column, "names no sample, as other rows do; fill it in")
    # BRASS lists all the samples that have reads of a junction.
    members = {cell: cell.split(",") for cell in names}
    name = None if wanted is None else find_sample(names, wanted)
    if name is None and wanted is not None and any(wanted in each for each in members.values()):
        name = wanted
    if name is None:
        name = min(names, key=lambda cell: (len(cell), cell))
        if not all(name in (cell, *each) for cell, each in members.items()):
            raise sample_error(table.path, names, wanted)
    kept = {cell for cell, each in members.items() if name in (cell, *each)}
    return replace(table, rows=tuple(row for row in table.rows if row.cells[column] in kept)), name
