"""VCF and BCF files as plain records, whatever the state of their headers.

htslib stops at a header that mistypes a field, knows no encoding but UTF-8, pads a truncated record
and names no line when it fails. So the lines are checked here, and pysam parses them in batches
under a header of our own in which every field is text.
"""

import logging
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import pysam

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.limits import MAX_HEADER_LINES, MAX_POSITION, MAX_RECORDS
from cnavg_cli.inputs.numbers import parse_number
from cnavg_cli.inputs.tables import header_too_long
from cnavg_cli.inputs.text import Line, can_reread, line_error, open_bytes, quote, read_lines

log = logging.getLogger(__name__)

_FIXED_COLUMNS = ("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO")
GENOTYPE = "_GT"
"""GT is read under another name, since htslib refuses those of VCF 4.4, such as `/0/1`."""
_POSITION = re.compile(
    r"(?:(?:^|[;\t])(?:END|END2|POS2|CHR2_POS|SVLEN)=-?|:(?=[0-9]+[][]))([0-9]{12,})"
)
_BATCH = 2000
_COUNT_AHEAD_AT = 15 * _BATCH
_END = re.compile(r"(?:^|;)END=([^;]*)")
_PYSAM_ERRORS = (OSError, ValueError, KeyError, IndexError, NotImplementedError)


@dataclass(frozen=True)
class VcfRecord:
    """INFO and FORMAT values are text. A flag is empty, and a missing value absent."""

    number: int
    line: int
    chrom: str
    pos: int
    id: str | None
    ref: str
    alts: tuple[str, ...]
    failed_filter: str | None
    info: Mapping[str, str]
    samples: tuple[Mapping[str, str], ...]
    terminated: bool

    def integer(self, key: str, index: int = 0) -> int | None:
        """One whole number of an INFO field, if it is there and within the limit on positions."""
        if key not in self.info:
            return None
        items = self.info[key].split(",")
        value = parse_number(items[min(index, len(items) - 1)])
        return int(value) if value is not None and abs(value) <= MAX_POSITION else None

    def end(self, allele: int = 0) -> int | None:
        """The last base that a symbolic allele spans. From VCF 4.4, SVLEN alone may give it."""
        end, length = self.integer("END"), self.integer("SVLEN", allele)
        if length and (end is None or "," in self.info["SVLEN"]):
            return self.pos + abs(length)
        return end


@dataclass(frozen=True)
class Vcf:
    """A file's header, and its records, which are read as they are asked for, once."""

    path: Path
    meta: tuple[str, ...]
    samples: tuple[str, ...]
    records: Iterator[VcfRecord]

    def contig_lengths(self) -> tuple[tuple[str, int], ...]:
        lengths = {}
        for text in self.meta:
            name = re.match(r'##contig=<(?:.*?,)?\s*ID="?([^,>"]+)', text)
            length = re.search(r'[<,]\s*length="?([0-9]{1,11})\b', text) if name else None
            if name and length and int(length[1]):
                lengths[name[1]] = int(length[1])
        return tuple(lengths.items())


def open_calls(path: Path) -> tuple[bool, Iterator[Line]]:
    """Whether a file is a VCF or BCF, and its lines as text. Only its content is consulted."""
    return sniff_calls(_bcf_lines(path) if _is_bcf(path) else read_lines(path))


def sniff_calls(lines: Iterator[Line]) -> tuple[bool, Iterator[Line]]:
    """Whether these are the lines of a VCF, and the same lines again."""
    top = list(islice(lines, 100))
    is_vcf = any(
        re.match(r'"?(##fileformat=VCF|#CHROM\s+POS\s+ID)', line.text, re.I) for line in top
    )
    return is_vcf, chain(top, lines)


def parse_vcf(path: Path, lines: Iterator[Line], format_keys: Iterable[str]) -> Vcf:
    """Read the header. The records will hold all INFO fields, and the named FORMAT fields."""
    meta: list[str] = []
    for line in lines:
        text = _unquoted(line.text.strip())
        if text.upper().startswith("#CHROM"):
            columns = _fields(text)
            if tuple(name.upper() for name in columns[:8]) != _FIXED_COLUMNS:
                raise line_error(
                    path, line.number, f"the columns must begin {' '.join(_FIXED_COLUMNS)}"
                )
            samples = tuple(columns[9:])
            if has_stray_columns(meta):
                lines = _without_strays(path, lines, len(samples))
            records = _records(path, lines, len(samples), frozenset([GENOTYPE, *format_keys]))
            return Vcf(path, tuple(meta), samples, records)
        if text.count("\t") >= len(_FIXED_COLUMNS) - 1 and not text.startswith("#"):
            raise line_error(
                path, line.number, "a record before the #CHROM line; restore the header"
            )
        meta.append(text)
        if len(meta) > MAX_HEADER_LINES:
            raise header_too_long(path)
    raise DataError(f"{path} has no #CHROM line; the file may be truncated")


def has_stray_columns(meta: Iterable[str]) -> bool:
    """SvABA 1.1 can write unnamed columns between FORMAT and the samples."""
    return any(text.lower().startswith("##source=svaba") for text in meta)


def drop_strays(fields: list[str], samples: int) -> list[str]:
    """A record's fields, less any columns before the samples' that are too short to be theirs."""
    strays = fields[9 : len(fields) - samples]
    if samples and strays and ":" in fields[-1] and not any(":" in field for field in strays):
        return fields[:9] + fields[-samples:]
    return fields


def _without_strays(path: Path, lines: Iterator[Line], samples: int) -> Iterator[Line]:
    warned = False
    for line in lines:
        fields = line.text.rstrip().split("\t")
        if len(kept := drop_strays(fields, samples)) < len(fields):
            if not warned:
                log.warning("%s: skipping the unnamed columns that SvABA 1.1 writes", path)
            line, warned = line._replace(text="\t".join(kept)), True
        yield line


@contextmanager
def _quiet_htslib() -> Iterator[None]:
    verbosity = pysam.set_verbosity(0)
    try:
        yield
    finally:
        pysam.set_verbosity(verbosity)


def _is_bcf(path: Path) -> bool:
    if not can_reread(path):
        return False
    with open_bytes(path) as raw:
        return raw.read(4) == b"BCF\x02"


def _bcf_lines(path: Path) -> Iterator[Line]:
    file = None
    try:
        with _quiet_htslib():
            # An absolute path, which htslib cannot take for an address.
            file = pysam.VariantFile(str(path.absolute()))
            texts = str(file.header).split("\n")[:-1]
        number = 0
        while texts:
            for text in texts:
                number += 1
                yield Line(number, text.removesuffix("\n"))
            with _quiet_htslib():
                texts = [str(record) for record in islice(file, _BATCH)]
    except _PYSAM_ERRORS:
        raise DataError(f"{path} is a truncated or damaged BCF file; copy it again") from None
    finally:
        if file is not None:
            with _quiet_htslib(), suppress(OSError):
                file.close()


def _records(
    path: Path, lines: Iterator[Line], samples: int, format_keys: frozenset[str]
) -> Iterator[VcfRecord]:
    body = (_checked(path, line, samples) for line in filter(_is_record, lines))
    count = 0
    while batch := list(islice(body, _BATCH)):
        if count + len(batch) > MAX_RECORDS or (count == _COUNT_AHEAD_AT and _is_too_long(path)):
            raise DataError(
                f"{path} has over {MAX_RECORDS:,} records, the limit; "
                "give the somatic structural variants alone"
            )
        try:
            yield from _parse_batch(path, batch, count, samples, format_keys)
        except OSError as error:
            raise DataError(
                f"{path} cannot be read without a temporary file: {error.strerror}; "
                "set TMPDIR to a directory with free space"
            ) from None
        count += len(batch)


def _is_record(line: Line) -> bool:
    return line.text.lstrip()[:1] not in ("", "#")


def _is_too_long(path: Path) -> bool:
    """Counting lines is far quicker than parsing them up to the limit."""
    if not can_reread(path):
        return False
    records = filter(_is_record, open_calls(path)[1])
    return next(islice(records, MAX_RECORDS, None), None) is not None


def _checked(path: Path, line: Line, samples: int) -> Line:
    """The line with tidy fields, if it has all of them."""
    fields = _fields(line.text.lstrip())
    width = 9 + samples if samples else 8
    # A spreadsheet adds empty cells, and BRASS leaves the samples' own empty.
    while len(fields) > width and not fields[-1]:
        fields.pop()
    if len(fields) != width and (samples or len(fields) != 9):
        cut = len(fields) < width and not line.terminated
        cause = "the file may be truncated" if cut else "correct the record"
        raise line_error(
            path, line.number, f"{len(fields)} fields where the header has {width}; {cause}"
        )
    if not line.terminated:
        if samples and fields[-1].count(":") < fields[8].count(":"):
            raise line_error(path, line.number, "the record stops short; the file is truncated")
        log.warning("%s has no line break at its end; check that it is complete", path)
    if not fields[0]:
        raise line_error(path, line.number, "CHROM is empty; correct the record")
    if not re.fullmatch("[0-9]{1,12}", fields[1]) or int(fields[1]) > MAX_POSITION:
        raise line_error(
            path,
            line.number,
            f"POS {quote(fields[1])} is not a whole number up to {MAX_POSITION:,}; correct it",
        )
    for digits in _POSITION.findall(f"{fields[4]}\t{fields[7]}"):
        if float(digits) > MAX_POSITION:
            raise line_error(
                path,
                line.number,
                f"position {quote(digits)} is over the limit of {MAX_POSITION:,}; correct it",
            )
    if samples:
        fields[8] = ":".join(GENOTYPE if key == "GT" else key for key in fields[8].split(":"))
    return line._replace(text="\t".join(field or "." for field in fields[:width]))


def _fields(text: str) -> list[str]:
    return [_unquoted(field.strip()) for field in text.split("\t" if "\t" in text else None)]


def _unquoted(field: str) -> str:
    """A spreadsheet quotes the cells that hold a comma."""
    return field[1:-1] if len(field) > 1 and field[0] == field[-1] == '"' else field


def _parse_batch(
    path: Path, batch: Sequence[Line], first: int, samples: int, format_keys: frozenset[str]
) -> list[VcfRecord]:
    columns = [*_FIXED_COLUMNS, *(["FORMAT", *map(str, range(samples))] if samples else [])]
    header = ["##fileformat=VCFv4.2", "\t".join(columns)]
    records: list[VcfRecord] = []
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".vcf") as staged:
        staged.writelines(text + "\n" for text in chain(header, (line.text for line in batch)))
        staged.flush()
        with _quiet_htslib(), suppress(*_PYSAM_ERRORS), pysam.VariantFile(staged.name) as file:
            for line, record in zip(batch, file, strict=True):
                records.append(_plain(record, first + len(records), line, format_keys))
    if len(records) < len(batch):
        line = batch[len(records)]
        raise line_error(path, line.number, "not a valid VCF record; correct or remove it")
    return records


def _plain(
    record: pysam.VariantRecord, number: int, line: Line, format_keys: frozenset[str]
) -> VcfRecord:
    info = {key: text for key, value in record.info.items() if (text := _text(value)) != "."}
    # pysam offers END only as a length, which it replaces when END lies before POS.
    if (end := _END.search(line.text.split("\t", 8)[7])) and end[1] != ".":
        info["END"] = end[1]
    keys = [key for key in record.format if key in format_keys]
    failed = [name for name in map(str, record.filter) if name.upper() not in ("PASS", ".")]
    return VcfRecord(
        number=number,
        line=line.number,
        chrom=record.chrom,
        pos=record.pos,
        id=record.id,
        ref=record.ref or "N",
        alts=record.alts or (),
        failed_filter=";".join(failed) or None,
        info=info,
        samples=tuple(
            {key: text for key in keys if (text := _text(sample[key])) not in ("", ".")}
            for sample in record.samples.values()
        ),
        terminated=line.terminated,
    )


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(_text(item) or "." for item in value)
    return value if isinstance(value, str) else ""
