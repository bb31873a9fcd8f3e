"""The one place where a user's file becomes text: compression, encoding and line endings."""

import bz2
import codecs
import gzip
import io
import logging
import lzma
import re
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple, cast

from cnavg_cli.errors import DataError
from cnavg_cli.inputs import workbook
from cnavg_cli.inputs.limits import MAX_LINE_LENGTH, MAX_TEXT_LENGTH

log = logging.getLogger(__name__)

_BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
_NOT_TEXT = {
    b"\x28\xb5\x2f\xfd": "is compressed with zstd; decompress it, or use gzip",
    b"BCF\x02": "is a BCF file, which cannot be read here or from a pipe; give it as text",
    b"%PDF-": "is a PDF; give the table that it was made from",
    b"BAM\x01": "is a BAM file; give a caller's output instead",
    b"CRAM\x03": "is a CRAM file; give a caller's output instead",
    b"TBI\x01": "is an index; give the file that it belongs to",
    b"CSI\x01": "is an index; give the file that it belongs to",
    b"X\n\x00\x00": "is an R object; export it with write.table",
    b"RDX": "is an R workspace; export the table with write.table",
}


class Line(NamedTuple):
    """A line without its ending, numbered from 1."""

    number: int
    text: str
    terminated: bool = True


def line_error(path: Path, line: int, message: str) -> DataError:
    return DataError(f"{path}, line {line}: {message}")


def quote(text: str) -> str:
    """A user's text, short and on one line, for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def can_reread(path: Path) -> bool:
    """Whether it is an ordinary file. A pipe can be read only once."""
    try:
        return path.is_file()
    except OSError:
        return False


def read_text(path: Path) -> str:
    """A whole file, in any common encoding and compression, with `\\n` for line endings."""
    parts, length = [], 0
    for line in read_lines(path):
        parts.append(line.text + "\n" * line.terminated)
        length += len(parts[-1])
        if length > MAX_TEXT_LENGTH:
            raise DataError(
                f"{path} is over the limit of {MAX_TEXT_LENGTH:,} characters; is it the right file?"
            )
    return "".join(parts)


def read_lines(path: Path) -> Generator[Line, None, None]:
    """The lines of a file in any common encoding and compression, read as they are asked for."""
    with open_bytes(path) as raw:
        head = raw.peek(64)
        if head.startswith(workbook.MAGIC):
            first, *others = _sheets(path, raw).values()
            if others:
                raise DataError(
                    f"{path} is a workbook of several sheets; save the one that is meant"
                )
            yield from first
            return
        for magic, complaint in _NOT_TEXT.items():
            if head.startswith(magic):
                raise DataError(f"{path} {complaint}")
        encoding = _encoding(head)
        errors = "surrogateescape" if encoding == "utf-8" else "strict"
        with io.TextIOWrapper(raw, encoding=encoding, errors=errors) as stream:
            yield from _lines(path, stream)


def read_workbook(path: Path) -> dict[str, list[Line]] | None:
    """The rows of each sheet, or `None` if it is no workbook or cannot be looked into twice."""
    if not can_reread(path):
        return None
    with open_bytes(path) as raw:
        return _sheets(path, raw) if raw.peek(4).startswith(workbook.MAGIC) else None


def _sheets(path: Path, raw: io.BufferedReader) -> dict[str, list[Line]]:
    sheets = workbook.read_sheets(path, raw)
    if not sheets:
        raise DataError(f"{path} is empty; check the step that wrote it")
    return {name: [Line(*row) for row in enumerate(rows, 1)] for name, rows in sheets.items()}


@contextmanager
def open_bytes(path: Path) -> Iterator[io.BufferedReader]:
    """A file's decompressed bytes. Whatever goes wrong in reading them becomes a `DataError`."""
    try:
        with ExitStack() as stack:
            raw = stack.enter_context(path.open("rb"))
            head = raw.peek(16)
            if head[:4] == _BGZF_END[:4] and head[12:14] == b"BC" and raw.seekable():
                _check_bgzf_end(raw)
            for magic, opener in _DECOMPRESSORS.items():
                if head.startswith(magic):
                    raw = io.BufferedReader(cast(io.RawIOBase, stack.enter_context(opener(raw))))
            yield raw
    except FileNotFoundError:
        raise DataError(f"{path} does not exist; check the path") from None
    except IsADirectoryError:
        raise DataError(f"{path} is a directory; give a file") from None
    except EOFError:
        raise DataError(
            f"{path} is truncated: its compressed data stop short; copy it again"
        ) from None
    except (gzip.BadGzipFile, zlib.error, lzma.LZMAError):
        raise DataError(f"{path} is damaged: it cannot be decompressed; copy it again") from None
    except UnicodeError:
        raise DataError(f"{path} is truncated or is not text; save it again as UTF-8") from None
    except OSError as error:
        raise DataError(f"{path} cannot be read: {error.strerror or error}") from None


_DECOMPRESSORS: dict[bytes, Callable[[io.BufferedReader], io.BufferedIOBase]] = {
    b"\x1f\x8b": lambda raw: gzip.GzipFile(fileobj=raw),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ\x00": lzma.LZMAFile,
}


def _check_bgzf_end(raw: io.BufferedReader) -> None:
    """A bgzip file cut between two blocks is still good gzip. Only its end marker tells."""
    raw.seek(max(0, raw.seek(0, io.SEEK_END) - len(_BGZF_END)))
    if raw.read() != _BGZF_END:
        raise EOFError
    raw.seek(0)


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    if zeros == [True, False, True, False]:
        return "utf-16-be"
    return "utf-8"


def _as_windows_1252(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _lines(path: Path, stream: io.TextIOWrapper) -> Iterator[Line]:
    warned = False
    for number, raw in enumerate(iter(lambda: stream.readline(MAX_LINE_LENGTH + 1), ""), 1):
        # Joined files have a byte-order mark in the middle, and DOS ends a file with Ctrl-Z.
        text = raw.removesuffix("\n").lstrip("\ufeff").removesuffix("\x1a")
        if "\0" in text:
            raise line_error(path, number, "binary data where text belongs; is it the right file?")
        if len(raw) > MAX_LINE_LENGTH:
            raise line_error(
                path,
                number,
                f"over the limit of {MAX_LINE_LENGTH:,} characters; is it the right file?",
            )
        if not text.isascii() and _NOT_UTF8.search(text):
            text = _NOT_UTF8.sub(_as_windows_1252, text)
            if not warned:
                log.warning("%s, line %d: not UTF-8, so it is read as Windows-1252", path, number)
            warned = True
        yield Line(number, text, raw.endswith("\n"))
