"""All that is known about contig names, and the reader of contig lengths."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Literal

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.numbers import looks_numeric
from cnavg_cli.inputs.tables import parse_table
from cnavg_cli.inputs.text import Line, line_error, read_lines

_PREFIX = re.compile(r"^(CHROMOSOME|CHROM|CHR)[_ ]?(?=.)")
_HUMAN_REFSEQ = re.compile(r"NC_0000(0[1-9]|1[0-9]|2[0-4])(\.[0-9]+)?")
_ALIASES = {"M": "MT", "MITO": "MT", "NC_012920.1": "MT"}
_HUMAN_SEX_NUMBERS = {"23": "X", "24": "Y"}
_UNPLACED = re.compile(
    r"^UN($|[_.0-9K])|_(RANDOM|ALT|FIX|DECOY|HAP[0-9]*|PATCH)$|^(GL|KI|KN|KQ|KV|KZ|JH|ML|MU)[0-9]{6}"
    r"|^N[TW]_[0-9]|^HLA-|^HSCHR|^HS3[78]D[0-9]|^EBV$|^NC_007605|^PHIX"
)
# The number that X takes after the autosomes, and its greatest length: human, then mouse.
_NUMBERED_X = ((23, 156_100_000), (20, 171_100_000))
_LONGER_THAN_A_LAST_AUTOSOME = 100_000_000
_NAME_COLUMNS = ("chrom", "chromosome", "chr", "contig", "name")
_LENGTH_COLUMNS = ("length", "size", "len")


@lru_cache(maxsize=4096)
def contig_key(name: str) -> str:
    """What all spellings of a contig share: `chr1`, `Chr01` and `1`, or `chrM` and `MT`."""
    key = _PREFIX.sub("", name.strip().upper())
    if refseq := _HUMAN_REFSEQ.fullmatch(key):
        key = _HUMAN_SEX_NUMBERS.get(refseq[1], refseq[1])
    if key.isdigit():
        key = key.lstrip("0") or "0"
    return _ALIASES.get(key, key)


@lru_cache(maxsize=4096)
def contig_sort_key(name: str) -> tuple[int, tuple[str, ...]]:
    """Karyotype order: autosomes by number, sex chromosomes, mitochondrion, unplaced contigs."""
    key = contig_key(name)
    rank = 3 if is_unplaced(name) else 2 if key == "MT" else 1 if sex_chromosome(name) else 0
    return rank, tuple(
        part.zfill(20) if part.isdigit() else part for part in re.split(r"([0-9]+)", key)
    )


@lru_cache(maxsize=4096)
def is_unplaced(name: str) -> bool:
    """Whether it is named as an unplaced, alternative, patch or decoy sequence of an assembly.

    Scaffolds of a draft genome are not: they are all that it has.
    """
    return _UNPLACED.search(contig_key(name)) is not None


def is_mitochondrial(name: str) -> bool:
    return contig_key(name) == "MT"


def sex_chromosome(name: str) -> Literal["X", "Y"] | None:
    key = contig_key(name)
    return "X" if key == "X" else "Y" if key == "Y" else None


def is_autosome(name: str) -> bool:
    return not (sex_chromosome(name) or is_mitochondrial(name) or is_unplaced(name))


def numbered_sex_chromosomes(extents: Mapping[str, int], *, expected: bool) -> dict[str, str]:
    """The proper names of an X and a Y that a table gives as numbers, such as 23 and 24.

    `extents` holds the last position seen on each contig. Cattle have a real chromosome 23, so it
    has to be as long as an X, unless the caller is `expected` to write numbers.
    """
    names = {contig_key(name): name for name in extents}
    for number, longest in _NUMBERED_X:
        x, y = names.get(str(number)), names.get(str(number + 1))
        if x is None or "X" in names or any(str(number + n) in names for n in (2, 3)):
            continue
        like_x = _LONGER_THAN_A_LAST_AUTOSOME < extents[x] <= longest
        if like_x or (expected and number == 23):
            prefix = x.removesuffix(str(number))
            return {x: prefix + "X"} | ({y: prefix + "Y"} if y else {})
    return {}


def read_contig_lengths(path: Path) -> dict[str, int]:
    """Lengths by name, in file order, from a `.fai`, a `.dict` or a `chrom.sizes` file."""
    remedy = "give a .fai, .dict or chrom.sizes file"
    lines = map(_as_row, read_lines(path))
    table = parse_table(path, lines, _NAME_COLUMNS + _LENGTH_COLUMNS, _is_length_row)
    if not table.rows or len(table.rows[0].cells) < 2:
        raise DataError(f"{path} names no contigs with their lengths; {remedy}")
    if _is_interval(table.rows[0].cells):
        raise DataError(f"{path} holds intervals, not lengths; {remedy}")
    lengths: dict[str, int] = {}
    column = table.column(*_LENGTH_COLUMNS)
    names = table.contigs(table.column(*_NAME_COLUMNS) or 0)
    (sizes,) = table.positions(1 if column is None else column)
    for row, name, length in zip(table.rows, names, sizes, strict=True):
        if name is None or length is None or length < 1:
            raise line_error(path, row.line, f"not a contig's name and length; {remedy}")
        if lengths.setdefault(name, length) != length:
            raise line_error(path, row.line, "a second length for the same contig; remove one")
    return lengths


def _as_row(line: Line) -> Line:
    """An `@SQ` line of a `.dict` as a name and a length. Its other lines become blank."""
    if not line.text.startswith("@"):
        return line
    tags = {field[:3]: field[3:] for field in line.text.split()}
    row = f"{tags.get('SN:', '.')}\t{tags.get('LN:', '.')}" if "@SQ" in tags else ""
    return line._replace(text=row)


def _is_length_row(cells: Sequence[str]) -> bool:
    return len(cells) >= 2 and looks_numeric(cells[1])


def _is_interval(cells: Sequence[str]) -> bool:
    """A BED or a segment table starts with 0 or 1 where a length belongs."""
    return len(cells) > 2 and cells[1] in ("0", "1")
