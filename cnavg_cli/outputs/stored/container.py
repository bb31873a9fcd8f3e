"""The layout of the files that pass between steps: graphs and checkpoints.

    cnavg KIND VERSION\\n     a line of ASCII
    body                     zlib stream: a line of JSON, then each array's little-endian bytes
    checksum                 SHA-256 of all that comes before

Equal content gives equal bytes, and reading runs no code from the file.
"""

import hashlib
import json
import math
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored import atomic

_FIRST_LINE = re.compile(rb"cnavg ([a-z]+) (\d+)\n")
_LONGEST_FIRST_LINE = 64
_CHECKSUM_SIZE = hashlib.sha256().digest_size
_NUMERIC_KINDS = "biuf"


@dataclass(frozen=True)
class Container:
    """A file's content, and the version of its kind's format that it was written in."""

    version: int
    header: dict[str, Any]
    arrays: dict[str, NDArray[Any]]


def write_container(
    path: Path,
    kind: str,
    version: int,
    header: Mapping[str, Any],
    arrays: Mapping[str, NDArray[Any]],
) -> None:
    """Write a header of JSON values and named numeric arrays, atomically."""
    stored = {name: _little_endian(arrays[name]) for name in sorted(arrays)}
    index = {
        "header": header,
        "arrays": [[name, array.dtype.str, array.shape] for name, array in stored.items()],
    }
    line = json.dumps(index, sort_keys=True, separators=(",", ":")).encode() + b"\n"
    body = zlib.compress(b"".join([line, *(array.tobytes() for array in stored.values())]), 1)
    content = f"cnavg {kind} {version}\n".encode() + body
    atomic.write_bytes(path, content + hashlib.sha256(content).digest())


def read_container(path: Path, kind: str, newest: int) -> Container:
    """Read a file that must be of this kind, in any version of its format up to `newest`."""
    try:
        with path.open("rb") as file:
            first_line = file.readline(_LONGEST_FIRST_LINE)
            version = _check_first_line(path, first_line, kind, newest)
            rest = file.read()
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}; give a {kind} file") from error

    damaged = f"{path} is damaged or cut short; copy the {kind} again, or remove it and remake it"
    body, checksum = rest[:-_CHECKSUM_SIZE], rest[-_CHECKSUM_SIZE:]
    if hashlib.sha256(first_line + body).digest() != checksum:
        raise DataError(damaged)
    try:
        return _decode(version, zlib.decompress(body))
    except (zlib.error, ValueError, KeyError, TypeError) as error:
        raise DataError(damaged) from error


def _little_endian(array: NDArray[Any]) -> NDArray[Any]:
    if array.dtype.kind not in _NUMERIC_KINDS:
        raise TypeError(f"only numeric arrays can be stored, not {array.dtype}")
    return array.astype(array.dtype.newbyteorder("<"), copy=False)


def _check_first_line(path: Path, line: bytes, kind: str, newest: int) -> int:
    match = _FIRST_LINE.fullmatch(line)
    if not match:
        what = f"not a cnavg {kind}" if line else "empty"
        raise DataError(f"{path} is {what}; give a {kind} file that cnavg wrote")
    found, version = match[1].decode(), int(match[2])
    if found != kind:
        raise DataError(f"{path} is a {found}, where a {kind} belongs; check the arguments")
    if version > newest:
        raise DataError(
            f"{path} is in {kind} format {version}, newer than this cnavg reads ({newest}); "
            "upgrade cnavg"
        )
    return version


def _decode(version: int, body: bytes) -> Container:
    offset = body.index(b"\n") + 1
    index = json.loads(body[:offset])
    arrays = {}
    for name, dtype, shape in index["arrays"]:
        array = np.frombuffer(body, np.dtype(dtype), math.prod(shape), offset)
        arrays[name] = array.reshape(shape).copy()
        offset += array.nbytes
    return Container(version, index["header"], arrays)
