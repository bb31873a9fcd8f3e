"""The amplicon graphs of AmpliconArchitect, CoRAL and BFBArchitect, as segments and junctions.

One file holds both. Positions stay as they are written, so that cycles match the user's graph.
"""

import math
import re
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.limits import MAX_COPY_NUMBER, MAX_POSITION, MAX_RECORDS
from cnavg_cli.inputs.records import (
    Breakend,
    JunctionCall,
    JunctionCalls,
    SegmentCall,
    SegmentCalls,
)
from cnavg_cli.inputs.text import can_reread, line_error, quote, read_lines

DIALECT = "AmpliconArchitect graph"

_VERTEX = r"(\S+?):(-?\d{1,12})([+-])"
_SEQUENCE = re.compile(rf"sequence\s+{_VERTEX}\s+{_VERTEX}\s+(\S+)(?:\s.*)?")
_BREAKPOINT = re.compile(rf"(?:discordant|source)\s+{_VERTEX}->{_VERTEX}\s+(\S+)(?:\s+(\S+).*)?")
_KINDS = ("sequence", "discordant", "source")
_OTHER_LINES = (
    *("SequenceEdge", "BreakpointEdge", "PathConstraint", "AmpliconIntervals"),
    *("concordant", "path_constraint", "interval", "#"),
)
_UNKNOWN = "-1"


def is_amplicon_graph(path: Path) -> bool:
    """Whether a file starts as such a graph does. A pipe cannot be looked at, so it never does."""
    if not can_reread(path):
        return False
    try:
        with closing(read_lines(path)) as lines:
            top = [line.text.strip() for line in islice(lines, 20)]
    except DataError:
        return False  # The reader that is tried next says what is wrong with the file.
    return any(text.startswith("SequenceEdge:") or _SEQUENCE.fullmatch(text) for text in top)


def read_amplicon_segments(path: Path) -> SegmentCalls:
    """The sequence edges. What lies outside the amplicon's intervals is missing."""
    segments = []
    for number, (chrom, start, _, other, end, _, copies) in _edges(path, "sequence", _SEQUENCE):
        if chrom != other or not 0 <= int(start) <= int(end) <= MAX_POSITION:
            raise line_error(path, number, "a sequence edge must run from a start to a later end")
        first, last = max(int(start), 1), max(int(end), 1)
        segments.append(SegmentCall(chrom, first, last, _copies(path, number, copies)))
    if not segments:
        raise DataError(f"{path} has no sequence edges; give an amplicon's _graph.txt file")
    return SegmentCalls(tuple(segments), DIALECT)


def read_amplicon_junctions(path: Path) -> JunctionCalls:
    """The discordant edges, and as single breakends the source edges within an interval."""
    segments = read_amplicon_segments(path).segments
    heads = {(segment.chrom, segment.end) for segment in segments}
    tails = {(segment.chrom, segment.start) for segment in segments}
    calls = []
    for kind in ("discordant", "source"):
        for count, (number, cells) in enumerate(_edges(path, kind, _BREAKPOINT), start=1):
            ends = [_breakend(path, number, *end) for end in (cells[:3], cells[3:6])]
            known = [end for end in ends if end]
            if not known:
                raise line_error(path, number, "an edge with no position; correct or remove it")
            first, second = known[0], known[1] if len(known) > 1 else None
            beyond, step = (tails, 1) if first.strand == "+" else (heads, -1)
            at_edge = second is None and (first.chrom, first.pos + step) not in beyond
            calls.append(
                JunctionCall(
                    f"{kind}{count}",
                    first,
                    second,
                    rejection="the edge of an amplicon's interval" if at_edge else None,
                    copy_number=_copies(path, number, cells[6]),
                    support=int(cells[7]) if re.fullmatch("[0-9]{1,9}", cells[7]) else None,
                )
            )
    return JunctionCalls(tuple(calls), DIALECT)


def _edges(path: Path, kind: str, form: re.Pattern[str]) -> Iterator[tuple[int, tuple[str, ...]]]:
    for number, line, _ in read_lines(path):
        text = line.strip()
        if number > MAX_RECORDS:
            raise DataError(f"{path} has over {MAX_RECORDS:,} lines; is it the right file?")
        if text.startswith(kind) and (found := form.fullmatch(text)):
            yield number, found.groups("")
        elif text.startswith(kind) or (text and not text.startswith(_KINDS + _OTHER_LINES)):
            raise line_error(path, number, "not an edge of an amplicon graph; is the file whole?")


def _breakend(path: Path, number: int, chrom: str, position: str, sign: str) -> Breakend | None:
    if position == _UNKNOWN:
        return None
    if not 0 <= int(position) <= MAX_POSITION:
        raise line_error(path, number, f"{quote(position)} is not a position; correct it")
    return Breakend(chrom, max(int(position), 1), "+" if sign == "+" else "-")


def _copies(path: Path, number: int, cell: str) -> float:
    try:
        copies = float(cell)
    except ValueError:
        copies = math.nan
    # The solvers behind these files can leave a count a rounding error below zero.
    if not -0.01 < copies <= MAX_COPY_NUMBER:
        raise line_error(path, number, f"{quote(cell)} is not a copy count; correct it")
    return max(copies, 0.0)
