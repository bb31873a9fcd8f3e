"""A workbook's sheets as rows of text, in which papers publish their tables."""

import io
import logging
import re
import zipfile
import zlib
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.limits import MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS

log = logging.getLogger(__name__)

_ZIP = b"PK\x03\x04"
MAGIC = (_ZIP, b"\xd0\xcf\x11\xe0")
_LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+[0-9]+:([A-Z]{1,3})([0-9]{1,7})"')


def read_sheets(path: Path, raw: io.BufferedReader) -> dict[str, list[str]]:
    """The tab-separated rows of each sheet that is not empty."""
    from python_calamine import CalamineError, CalamineWorkbook

    content = raw.read(MAX_WORKBOOK_BYTES + 1)
    try:
        _check_size(path, content)
        if _has_errors(content):
            log.warning("%s has cells with errors such as #REF!, which are read as empty", path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError):
        raise DataError(
            f"{path} is a zip archive, or a workbook that is damaged or locked; "
            "save the table as TSV or CSV"
        ) from None
    return {
        name: ["\t".join(map(_text, row)) for row in rows] for name, rows in sheets.items() if rows
    }


def _check_size(path: Path, content: bytes) -> None:
    """A sheet is held as a full rectangle, however few of its cells are filled."""
    size, cells = len(content), 0
    if size <= MAX_WORKBOOK_BYTES and content.startswith(_ZIP):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            for name in archive.namelist():
                with archive.open(name) as member:
                    if last := _LAST_CELL.search(member.read(4096)):
                        width = sum((c - 64) * 26**n for n, c in enumerate(reversed(last[1])))
                        cells += width * int(last[2])
    if size > MAX_WORKBOOK_BYTES or cells > MAX_WORKBOOK_CELLS:
        raise DataError(
            f"{path} is over a workbook's limits of {MAX_WORKBOOK_BYTES:,} bytes unpacked and "
            f"{MAX_WORKBOOK_CELLS:,} cells; save the one table as TSV or CSV"
        )


def _has_errors(content: bytes) -> bool:
    if not content.startswith(_ZIP):
        return False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return any(b' t="e"' in archive.read(name) for name in sheets)


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = " ".join(str(cell).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
