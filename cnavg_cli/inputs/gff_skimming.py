"""Drop most of a large GTF or GFF3 file unparsed: the transcripts that a tagged one outranks."""

import re
from collections.abc import Iterator
from pathlib import Path

from cnavg_cli.inputs.gff import PREFERRED_TAGS
from cnavg_cli.inputs.limits import MAX_LINE_LENGTH
from cnavg_cli.inputs.text import Line, can_reread, open_bytes

_LARGE = 1_000_000
_CHUNK = 1 << 20
_GENE_LINE = b"\tgene\t"
_GENE_ID = re.compile(rb"gene_id[ =][^;\n]+;")
_TRANSCRIPT_ID = re.compile(rb"transcript_id[ =][^;\n]+;")
_TAGS = [tag.encode() for tags in PREFERRED_TAGS for tag in tags]


def can_skim(path: Path) -> bool:
    """Whether it is large, and in plain text with Unix or DOS line endings."""
    if not can_reread(path) or path.stat().st_size < _LARGE:
        return False
    with open_bytes(path) as raw:
        head = raw.read(4096)
    return head.isascii() and b"\0" not in head and b"\n" in head


def skim(path: Path) -> Iterator[Line]:
    """The lines that can matter, under their true numbers."""
    number = 1
    for block in _blocks(path):
        lines = block.split(b"\n")
        gene, chosen = _choice(block)
        for offset, line in enumerate(lines):
            if not offset or chosen in line or gene not in line:
                yield Line(number + offset, line.decode(errors="replace").rstrip("\r"))
        number += len(lines)


def _choice(block: bytes) -> tuple[bytes, bytes]:
    """The attributes that name a block's gene and its one best transcript. Empty keeps all."""
    top = _line_at(block, 0)
    gene = _GENE_ID.search(top) if _GENE_LINE in top else None
    for tag in _TAGS if gene else ():
        if (place := block.find(tag)) >= 0:
            first, last = (_line_at(block, at) for at in (place, block.rfind(tag)))
            chosen = _TRANSCRIPT_ID.search(first)
            if gene and chosen and gene[0] in first and chosen[0] in last:
                return gene[0], chosen[0]
            break
    return b"", b""


def _line_at(block: bytes, place: int) -> bytes:
    stop = block.find(b"\n", place)
    return block[block.rfind(b"\n", 0, place) + 1 : stop if stop >= 0 else None]


def _blocks(path: Path) -> Iterator[bytes]:
    """Runs of whole lines, each from one gene's line up to the next."""
    with open_bytes(path) as raw:
        rest = b""
        while chunk := raw.read(_CHUNK):
            text, start = rest + chunk, 0
            place = text.find(_GENE_LINE, text.find(b"\n"))
            while place >= 0:
                stop = text.rfind(b"\n", start, place)
                if stop >= 0:
                    yield text[start:stop]
                    start = stop + 1
                place = text.find(_GENE_LINE, place + 1)
            rest = text[start:]
            if len(rest) > min(8 * _CHUNK, MAX_LINE_LENGTH):
                whole, _, rest = rest.rpartition(b"\n") if b"\n" in rest else (rest, b"", b"")
                yield whole
        yield rest
