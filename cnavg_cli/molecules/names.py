"""Short names for molecules, in the style of ISCN and without bands.

A name shows what a microscope would: pieces and changes below `VISIBLE` bases are left out.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

from cnavg_cli.inputs.contigs import contig_key, contig_sort_key
from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.molecule import Molecule

VISIBLE = 3_000_000
_MOST_CHANGES = 3
_MOST_PARTNERS = 4


class _Block(NamedTuple):
    """A stretch as it is read, so `first` is the greater on the reverse strand."""

    contig: int
    first: int
    last: int
    forward: bool

    @property
    def length(self) -> int:
        return abs(self.last - self.first) + 1

    def gap_to(self, other: "_Block") -> int:
        return (other.first - self.last) * (1 if self.forward else -1)


def oriented(molecule: Molecule, centromeres: Centromeres) -> Molecule:
    """The strand on which its centromere, or else its longest piece, runs from p to q."""
    if molecule.circular:
        return molecule
    pieces, held = molecule.pieces, centromeres.on(molecule)
    spans = [piece.span(centromeres.graph) for piece in pieces]
    main = max(held or range(len(pieces)), key=lambda index: spans[index][2] - spans[index][1])
    return molecule if pieces[main].forward else molecule.reversed()


def name_of(molecule: Molecule, centromeres: Centromeres) -> str:
    """Such as `7`, `del(9p)`, `der(3)t(3;10)`, `i(17q)`, `dic(1;5)`, `r(12)` or `dmin(8)`."""
    return _Namer(molecule, centromeres).name()


class _Namer:
    def __init__(self, molecule: Molecule, centromeres: Centromeres) -> None:
        self.molecule, self.centromeres, self.graph = molecule, centromeres, centromeres.graph
        self.held = [
            self.graph.contig_of(molecule.pieces[n].entry) for n in centromeres.on(molecule)
        ]
        pieces = []
        for piece in molecule.pieces:
            contig, start, end = piece.span(self.graph)
            ends = (start, end) if piece.forward else (end, start)
            pieces.append(_Block(contig, *ends, piece.forward))
        # A small genome, or a small molecule, has its own scale.
        self.visible = min(VISIBLE, molecule.length(self.graph) // 20)
        long = [b for b in self._joined(pieces) if b.length >= self.visible]
        self.blocks = self._joined(long) or pieces
        self.contigs = list(dict.fromkeys(block.contig for block in self.blocks))

    def name(self) -> str:
        known = self.centromeres.known(self.molecule)
        if self.molecule.circular:
            if self.graph.contigs[self.contigs[0]].circular and len(self.contigs) == 1:
                own = self._list(self.contigs)
                return f"der({own})" if self.molecule.junctions else own
            kind = "r" if self.held else "dmin" if known else "circle"
            return f"{kind}({self._list(self.contigs)})"
        if len(self.held) > 1:
            if len(self.held) == 2 and self._mirrored():
                return f"idic({self._list(self.held[:1])})"
            kind = {2: "dic", 3: "trc"}.get(len(self.held), "mar")
            return f"{kind}({self._list(self.held)})"
        if known and not self.held:
            # A centromere may lie beyond a loose end.
            loose = max(self.molecule.walk[0], self.molecule.walk[-1]) >= 0
            parts = self._list(self.contigs)
            return f"der(?)t(?;{parts})" if loose else f"ace({parts})"
        main = self.held[0] if self.held else max(self.blocks, key=lambda b: b.length).contig
        return self._derivative(main)

    def _derivative(self, main: int) -> str:
        own = self._list([main])
        if self.held and self._mirrored():
            return f"i({own}{self._arm(main, self.blocks[0].first)})"
        changes = list(dict.fromkeys(self._changes()))
        if not changes:
            return own
        if len(changes) > _MOST_CHANGES:
            partners = f"t({self._list([main, *self.contigs], True)})" * (len(self.contigs) > 1)
            return f"der({own}){partners}cx"
        if len(changes) == 1 and self.contigs == [main]:
            return changes[0]
        return f"der({own}){''.join(changes)}"

    def _changes(self) -> list[str]:
        runs = [(contig, list(run)) for contig, run in groupby(self.blocks, lambda b: b.contig)]
        changes = self._tip(self.blocks[0], self.blocks[0].first, not self.blocks[0].forward)
        for index, (contig, run) in enumerate(runs):
            if 0 < index < len(runs) - 1 and runs[index - 1][0] == runs[index + 1][0]:
                changes.append(f"ins({self._list([runs[index - 1][0], contig], ordered=True)})")
            elif index and not (index > 1 and runs[index - 2][0] == contig):
                changes.append(f"t({self._list([runs[index - 1][0], contig])})")
            changes += self._within(run)
        return changes + self._tip(self.blocks[-1], self.blocks[-1].last, self.blocks[-1].forward)

    def _within(self, run: list[_Block]) -> list[str]:
        changes = []
        for left, right in pairwise(run):
            gap = left.gap_to(right)
            if left.forward == right.forward:
                kind = "del" if gap > 0 else "dup"
            else:
                shared = min(max(b.first, b.last) for b in (left, right)) - max(
                    min(b.first, b.last) for b in (left, right)
                )
                kind = "dup" if shared > self.visible else "inv"
            arms = {self._arm(left.contig, place) for place in (left.last, right.first)}
            arm = arms.pop() if len(arms) == 1 else ""
            changes.append(f"{kind}({self._list([left.contig])}{arm})")
        return changes

    def _tip(self, block: _Block, place: int, rightwards: bool) -> list[str]:
        """A molecule that stops well short of the telomere has lost the rest of that arm."""
        cuts = self.graph.contigs[block.contig].cuts
        missing = cuts[-1] - place if rightwards else place - cuts[0]
        if missing <= self.visible:
            return []
        return [f"del({self._list([block.contig])}{self._arm(block.contig, place, rightwards)})"]

    def _joined(self, blocks: list[_Block]) -> list[_Block]:
        joined = blocks[:1]
        for block in blocks[1:]:
            last = joined[-1]
            alike = (last.contig, last.forward) == (block.contig, block.forward)
            if alike and abs(last.gap_to(block)) < self.visible:
                joined[-1] = last._replace(last=block.last)
            else:
                joined.append(block)
        return joined

    def _mirrored(self) -> bool:
        """Whether it is one end of a chromosome, twice, back to back."""
        first, last = self.blocks[0], self.blocks[-1]
        if len(self.blocks) != 2 or first.contig != last.contig or first.forward == last.forward:
            return False
        span = self.centromeres.span(first.contig) or (0, 0)
        apart = max(abs(first.first - last.last), abs(first.last - last.first))
        near = span[0] - self.visible <= first.last <= span[1] + self.visible
        return apart < self.visible + span[1] - span[0] and (near or len(self.held) == 2)

    def _arm(self, contig: int, place: int, rightwards: bool | None = None) -> str:
        span = self.centromeres.span(contig)
        if span is None:
            return ""
        if rightwards is not None and span[0] <= place <= span[1]:
            return "q" if rightwards else "p"
        return "p" if 2 * place < sum(span) else "q"

    def _list(self, contigs: list[int], distinct: bool = False, *, ordered: bool = False) -> str:
        """ISCN puts sex chromosomes first, and then goes by number."""
        names = [
            self.graph.contigs[n].name for n in (dict.fromkeys(contigs) if distinct else contigs)
        ]
        if not ordered:
            names.sort(key=lambda name: (contig_key(name) not in "XY", contig_sort_key(name)))
        short = [key if len(key := contig_key(name)) <= 2 else name for name in names]
        return ";".join(short[:_MOST_PARTNERS] + ["+"] * (len(short) > _MOST_PARTNERS))
