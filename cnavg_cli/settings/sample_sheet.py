"""What the Snakemake workflow is told: a sample sheet, and settings to pass on as flags."""

import difflib
import hashlib
import logging
import os
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.tables import Row, Table, column_key, read_table
from cnavg_cli.inputs.text import line_error, quote
from cnavg_cli.settings.catalogue import PIPELINE, Setting, settings_of
from cnavg_cli.settings.config_file import Entry
from cnavg_cli.settings.resolution import check_entries
from cnavg_cli.settings.values import expand_home, parse_value

log = logging.getLogger(__name__)

SAMPLE_KEY = r"[A-Za-z0-9][A-Za-z0-9_.-]*"
"""The pattern of `Sample.key`."""

_REQUIRED = ("sample", "segments", "breakpoints")
_MORE_BREAKPOINTS = re.compile(r"breakpoints\d+")
_NO_VALUE = ("", ".", "NA")
_LONGEST_KEY = 80


@dataclass(frozen=True)
class Sample:
    """A row of the sample sheet."""

    name: str
    segments: Path
    breakpoints: tuple[Path, ...]
    settings: dict[str, str]
    """Its own `build-graph` settings, unchecked, so that a bad one fails this sample alone."""

    @property
    def key(self) -> str:
        """The name as it appears in paths and job names, which schedulers hand to a shell."""
        if re.fullmatch(SAMPLE_KEY, self.name) and len(self.name) <= _LONGEST_KEY:
            return self.name
        words = re.findall(r"[A-Za-z0-9]+", self.name[:_LONGEST_KEY])
        return "_".join([*words, hashlib.sha256(self.name.encode()).hexdigest()[:8]])


def read_sample_sheet(path: Path) -> dict[str, Sample]:
    """The samples by key, in the order of the sheet."""
    table = read_table(path, _REQUIRED)
    required = [_required_column(table, name) for name in _REQUIRED]
    more = [
        i for i, name in enumerate(table.header) if _MORE_BREAKPOINTS.fullmatch(column_key(name))
    ]
    settings = _setting_columns(table, required + more)
    samples: dict[str, Sample] = {}
    for row in table.rows:
        name, segments, breakpoints = (_required_cell(table, row, column) for column in required)
        further = [row.cells[column] for column in more if row.cells[column] not in _NO_VALUE]
        cells = {key: row.cells[i] for key, i in settings.items() if row.cells[i] not in _NO_VALUE}
        for key in cells.keys() & {"contig_lengths", "centromeres"}:
            cells[key] = str(_locate(cells[key], path))
        sample = Sample(
            name,
            _locate(segments, path),
            tuple(_locate(cell, path) for cell in (breakpoints, *further)),
            cells,
        )
        if sample.key in samples:
            raise line_error(
                path, row.line, f"the sample {quote(name)} is listed twice; give each one row"
            )
        samples[sample.key] = sample
    if not samples:
        raise DataError(f"{path} lists no samples; add a row for each")
    return samples


def check_settings(config: Mapping[str, object]) -> dict[str, Any]:
    """The settings of a workflow's config, checked as those of a config file are."""
    entries = [Entry(str(key), value, "the workflow's config") for key, value in config.items()]
    return check_entries(entries, PIPELINE)


def flags(
    step: str, values: Mapping[str, Any], cells: Mapping[str, str] | None = None
) -> list[str]:
    """The words that pass a step its own settings. A sample's `cells` override the `values`."""
    words = []
    for name, setting in settings_of(step).items():
        if cells and name in cells:
            words += _cell_flags(setting, cells[name])
        elif name in values:
            words += setting.arguments(values[name])
    return words


def _required_column(table: Table, name: str) -> int:
    column = table.column(name)
    if column is None:
        raise DataError(
            f"{table.path} has no column {name!r}; a sample sheet needs {', '.join(_REQUIRED)}"
        )
    return column


def _required_cell(table: Table, row: Row, column: int) -> str:
    if not row.cells[column]:
        raise line_error(table.path, row.line, f"{table.label(column)} is empty; fill it in")
    return row.cells[column]


def _setting_columns(table: Table, taken: Collection[int]) -> dict[str, int]:
    """The column of each setting that has one. The rest are named in a warning."""
    settings = {
        "sample_in_file" if name == "sample" else name: name for name in settings_of("build-graph")
    }
    columns = {
        name: column
        for heading, name in settings.items()
        if (column := table.column(heading)) is not None
    }
    for column, heading in enumerate(table.header):
        if heading and column not in taken and column not in columns.values():
            near = difflib.get_close_matches(heading.lower(), settings, n=1, cutoff=0.75)
            hint = f"; did you mean {near[0]!r}?" if near else ""
            log.warning("%s: %s is ignored%s", table.path, table.label(column), hint)
    return columns


def _cell_flags(setting: Setting, cell: str) -> list[str]:
    """A bad value is passed on, for the sample's own job to refuse."""
    if setting.type is bool:
        with suppress(ValueError):
            return setting.arguments(parse_value(setting, cell))
    return [f"{setting.flag}={cell}"]


def _locate(cell: str, sheet: Path) -> Path:
    """A relative path starts beside the sheet if the file is there, or else where the run does."""
    path = expand_home(cell)
    return sheet.parent / path if os.path.lexists(sheet.parent / path) else path
