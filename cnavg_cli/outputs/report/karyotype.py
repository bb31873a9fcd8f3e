"""The best history's molecules, side by side and painted by where their sequence came from."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from cnavg_cli.outputs.report import style, wording
from cnavg_cli.outputs.report.drawing import WIDTH, Drawing, Font, Pen, Point, Subject
from cnavg_cli.outputs.report.records import Molecule, Results
from cnavg_cli.outputs.report.style import INK

_TALLEST = 150
"""The height of the longest normal chromosome."""
_LIMIT = 1.3 * _TALLEST
_BODY, _STEP = 10, 12
_MOST_COPIES = 4
_MOST_MOLECULES = 160
_FRAGMENT = 0.02
"""With no centromere, what is under this share of the longest chromosome is not drawn."""
_ACENTRIC, _CIRCLES = 1, 2
_RING = 11
_MARGIN = 14
_NAME = Font(10, anchor="start", upright=True)
_SMALL = Font(9, INK["muted"])
_CLEAR = Pen("#FFFFFF", 0, 0)


class _Run(NamedTuple):
    """A stretch of a molecule from one contig, in bases from its top."""

    start: int
    end: int
    contig: int


def drawn(results: Results) -> list[int]:
    """The molecules that there is room for. The longest stay, and circles in many copies."""
    least = _FRAGMENT * max(contig.length for contig in results.contigs)
    sizes = [m.length * (m.copies if m.circular else 1) for m in results.molecules]
    kept = [
        place
        for place, molecule in enumerate(results.molecules)
        if sizes[place] >= least
        or molecule.centromeres
        or (molecule.circular and molecule.copies > 4)
    ]
    return sorted(sorted(kept, key=lambda place: -sizes[place])[:_MOST_MOLECULES])


def caption(results: Results) -> str:
    """What there is, and what is not drawn."""
    linear, circular = (
        sum(m.copies for m in results.molecules if m.circular == side) for side in (False, True)
    )
    text = f"The best history ends with {wording.counted(linear, 'linear molecule')}"
    text += f" and {wording.counted(circular, 'circle')}." if circular else "."
    if rest := linear + circular - sum(results.molecules[m].copies for m in drawn(results)):
        text += f" For {wording.counted(rest, 'small one')}, see molecules.tsv."
    return text


def karyotype(results: Results) -> Drawing:
    """Grouped by the chromosome that gave the centromere. Then come those without, and circles."""
    scale = _TALLEST / max(contig.length for contig in results.contigs)
    molecules, drawing = results.molecules, Drawing()

    def order(place: int) -> tuple[tuple[int, int], bool, int]:
        return _group(molecules[place]), bool(_label(molecules[place])), -molecules[place].length

    places = sorted(drawn(results), key=order)
    groups = [[*each] for _, each in groupby(places, lambda place: _group(molecules[place]))]
    for row in _rows(groups, {place: _width(molecules[place], scale) for place in places}):
        tallest = max(_height(molecules[place], scale) for group in row for place in group)
        floor, x = drawing.height + 16 + tallest, float(_MARGIN)
        for group in row:
            left = x
            for place in group:
                _molecule(drawing, results, place, (x, floor), scale)
                x += _width(molecules[place], scale)
            _name_group(drawing, results, molecules[group[0]], (left, x - 4), floor)
            x += _MARGIN
        drawing.height = floor + 30
    return drawing


def _group(molecule: Molecule) -> tuple[int, int]:
    if molecule.circular:
        return _CIRCLES, 0
    return (_ACENTRIC, 0) if molecule.centromeres == 0 else (0, molecule.contig)


def _name_group(
    drawing: Drawing, results: Results, member: Molecule, span: tuple[float, float], floor: float
) -> None:
    (left, right), (kind, contig), font = span, _group(member), Font(12, bold=True)
    name = wording.chromosome(results.contigs[contig]).removeprefix("chr")
    name = wording.shortened(name, max(int((right - left + _MARGIN) / 7), 3))
    if kind:
        # Most have a loose end, beyond which a centromere may lie.
        name = "No known centromere" if right - left > 110 else "Other"
        name, font = "Circles" if kind == _CIRCLES else name, Font(11, INK["muted"])
    rule = Pen(INK["called"] if kind else style.origin(contig), 2)
    drawing.shape(rule, [(left, floor + 7), (right, floor + 7)])
    drawing.text(font, ((left + right) / 2, floor + 18), name)


def _rows(groups: Sequence[list[int]], widths: Mapping[int, int]) -> list[list[list[int]]]:
    """A group is split only if it is wider than a row."""
    rows: list[list[list[int]]] = []
    room, full = 0, WIDTH - 2 * _MARGIN
    for group in groups:
        total = sum(widths[place] for place in group)
        for place in group:
            opens = place == group[0]
            if (total if opens and total <= full else widths[place]) > room:
                rows.append([])
                room = full
            if opens or not rows[-1]:
                rows[-1].append([])
            rows[-1][-1].append(place)
            room -= widths[place]
        room -= _MARGIN
    return rows


def _label(molecule: Molecule) -> str:
    """One that looks normal is named by its group."""
    return wording.shortened(molecule.name, 24) if "(" in molecule.name else ""


def _copies(molecule: Molecule) -> int:
    return 1 if molecule.circular or molecule.copies > _MOST_COPIES else molecule.copies


def _length(molecule: Molecule, scale: float) -> float:
    return 2 * _RING if molecule.circular else min(max(molecule.length * scale, 4), _LIMIT)


def _height(molecule: Molecule, scale: float) -> float:
    return max(_length(molecule, scale), _NAME.width(_label(molecule)) - 12)


def _width(molecule: Molecule, scale: float) -> int:
    body = 2 * _RING + 4 if molecule.circular else _STEP * _copies(molecule)
    foreign = not molecule.circular and any(_named(molecule, scale))
    return 14 * bool(_label(molecule)) + body + 14 * foreign + 4


def _runs(molecule: Molecule) -> Iterator[_Run]:
    start = 0
    for contig, pieces in groupby(molecule.pieces, lambda piece: piece.locus.contig):
        end = start + sum(piece.locus.length for piece in pieces)
        yield _Run(start, end, contig)
        start = end


def _named(molecule: Molecule, scale: float) -> Iterator[_Run]:
    """Foreign stretches that are long enough to bear their chromosome's name."""
    least = 7 * molecule.length / _length(molecule, scale)
    return (r for r in _runs(molecule) if r.contig != molecule.contig and r.end - r.start >= least)


def _molecule(drawing: Drawing, results: Results, place: int, foot: Point, scale: float) -> None:
    molecule, subject, (x, floor) = results.molecules[place], ("molecule", place), foot
    length, height = _length(molecule, scale), _height(molecule, scale)
    # Something to point at, and for the page to light up.
    drawing.box(
        _CLEAR, (x - 2, floor - height - 14), (_width(molecule, scale), height + 18), subject
    )
    if label := _label(molecule):
        drawing.text(_NAME, (x + 6, floor), label, subject)
        x += 14
    notes = [f"×{molecule.copies:,}"] * (molecule.copies > _copies(molecule))
    if molecule.circular:
        _ring(drawing, molecule, (x + _RING, floor - _RING), subject)
        middle = x + _RING
    else:
        notes += [wording.size(molecule.length)] * (length == _LIMIT)
        for copy in range(_copies(molecule)):
            _rod(drawing, results, molecule, (x + _STEP * copy, floor - length), length, subject)
        middle = x + (_STEP * _copies(molecule) - 2) / 2
        for start, end, contig in _named(molecule, scale):
            name = wording.chromosome(results.contigs[contig]).removeprefix("chr")[:2]
            y = floor - length + length * (start + end) / 2 / molecule.length
            drawing.text(
                Font(9, anchor="start"), (x + _STEP * _copies(molecule) + 1, y), name, subject
            )
    if notes:
        drawing.text(_SMALL, (middle, floor - length - 7), " ".join(notes), subject)


def _rod(
    drawing: Drawing,
    results: Results,
    molecule: Molecule,
    corner: Point,
    length: float,
    subject: Subject,
) -> None:
    """It narrows at each centromere, and has a line across it at each junction."""
    (x, top), per_base = corner, length / molecule.length
    waists, joins, passed = [], [], 0
    for (contig, start, end), forward in molecule.pieces:
        centromere = results.contigs[contig].centromere
        if centromere and start <= centromere <= end and molecule.centromeres:
            waists.append(
                (passed + (centromere - start if forward else end - centromere)) * per_base
            )
        passed += end - start + 1
        joins.append(round(passed * per_base))
    bends = {0, 1, 2.5, length - 2.5, length - 1, length}
    bends |= {waist + step for waist in waists for step in (-3, 0, 3)}

    def inset(y: float) -> float:
        tip = max(1 - min(y, length - y) / 2.5, 0) ** 2
        return 3 * max(tip, *(1 - abs(y - waist) / 3 for waist in waists), 0)

    runs = [*_runs(molecule)]
    # A sliver from elsewhere is drawn last, and thick enough to be seen.
    for start, end, contig in sorted(runs, key=lambda run: run.start - run.end)[:60]:
        upper = min(start * per_base, length - 1.2)
        lower = max(end * per_base, upper + 1.2)
        ys = sorted({upper, lower, *(y for y in bends if upper < y < lower)})
        points = [(x + inset(y), top + y) for y in ys]
        points += [(x + _BODY - inset(y), top + y) for y in reversed(ys)]
        drawing.shape(Pen(style.origin(contig)), points, subject)
    for y in sorted({2 * (y // 2) for y in joins[:-1]}):
        y = min(max(y, 1), int(length) - 1)
        drawing.shape(Pen(INK["balanced"], 0.8), [(x - 1, top + y), (x + 3, top + y)], subject)


def _ring(drawing: Drawing, molecule: Molecule, centre: Point, subject: Subject) -> None:
    for start, end, contig in _runs(molecule):
        steps = max(round(32 * (end - start) / molecule.length), 1)
        turns = (
            math.tau * (start + (end - start) * n / steps) / molecule.length
            for n in range(steps + 1)
        )
        radius = _RING - 2
        points = (
            (centre[0] + radius * math.sin(a), centre[1] - radius * math.cos(a)) for a in turns
        )
        drawing.shape(Pen(style.origin(contig), 4), points, subject)
