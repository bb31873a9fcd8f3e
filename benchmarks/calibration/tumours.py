"""The prior as a forward process: stages of events, each followed by gains and losses.

It has deletions, duplications, and closed and open chains, and every junction is called. `PRIOR`
switches the rest of the model off, so that the sampler is given what the tumours were drawn from.
"""

import math
from collections import Counter
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from benchmarks.calibration.molecules import End, Impossible, Piece, junctions_of, rearranged
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import Contig, SequenceGraph, head, tail
from cnavg_cli.sampler.problem import Call, Measurements, Problem
from cnavg_cli.sampler.reference.tumour.rates import PROCESSES, Rates
from cnavg_cli.sampler.tumour._kernel import STAGES
from cnavg_cli.sampler.tumour.prior import Gamma, Prior

LENGTHS = tuple(range(240_000_000, 40_000_000, -10_000_000))
FEWEST, MOST = 20, 100
_MOST_COPIES, _SIZE_BINS, _NEVER = 30, 18, 1e-9
_SIMULATED = ("deletion", "duplication", "closed_chain", "open_chain")
_TERMINI = Prior().terminal_loss + Prior().terminal_gain

PRIOR = Prior(
    terminal_loss=Prior().terminal_loss / _TERMINI,
    terminal_gain=Prior().terminal_gain / _TERMINI,
    loose_terminus=_NEVER,
    made_calls=1e6,
    disomy_rate=_NEVER,
    tandem_growth=_NEVER,
    excised_circle=_NEVER,
    further_foldback=_NEVER,
    chained_foldback=1.0,
    long_open_link=1.0,
)._replace(**{name: Gamma(1, _NEVER) for name in PROCESSES if name not in _SIMULATED})


class Making(NamedTuple):
    """Of one junction. Its homologues are in the order of its vertices."""

    event: int
    epoch: int
    homologues: tuple[int, int]


class Tumour(NamedTuple):
    problem: Problem
    doublings: int
    makings: list[Making]
    """By junction of the problem."""


def draw_tumour(seed):
    """Tumours are passed over only for what can be seen of them, which leaves ranks uniform."""
    rng, doublings = np.random.default_rng(seed), seed % 2
    while True:
        rates = Rates.draw(PRIOR, doublings, rng)
        if sum(rates.expected.values()) > 5 * MOST:
            continue
        molecules, made = _Cell(rates, rng).evolve()
        copies = Counter(junction for each in molecules for junction in junctions_of(each))
        if FEWEST <= len(copies) <= MOST:
            tumour = _observed(molecules, copies, made, doublings)
            if max(tumour.problem.measurements.copy_number) <= _MOST_COPIES:
                return tumour


class _Cell:
    def __init__(self, rates, rng):
        self.rates, self.rng = rates, rng

    def evolve(self):
        """The last molecules, and the event and epoch of every junction that was ever made."""
        molecules = [(Piece(c, h, 0, stop),) for c, stop in enumerate(LENGTHS) for h in (0, 1)]
        per_epoch, made, numbers = STAGES // len(self.rates.epoch_shares), {}, count()
        for stage in range(STAGES):
            epoch, place = divmod(stage, per_epoch)
            molecules *= 2 if epoch and not place else 1
            share = self.rates.epoch_shares[epoch] / per_epoch
            counts = [self.rng.poisson(share * self.rates.expected[name]) for name in _SIMULATED]
            for process in self.rng.permutation(np.repeat(_SIMULATED, counts)).tolist():
                with suppress(Impossible):
                    links, termini, junctions = self._event(process)
                    molecules = rearranged(molecules, links, termini, junctions, self.rng)
                    keys = (tuple(sorted(junction)) for junction in junctions)
                    made |= dict.fromkeys(keys, (next(numbers), epoch))
            gain, loss = np.exp(self.rates.log_rates[2 * epoch : 2 * epoch + 2]) / per_epoch
            molecules = [each for each in molecules for _ in range(self._offspring(gain, loss))]
        return molecules, made

    def _offspring(self, gain, loss):
        if self.rng.exponential() < loss:
            return 0
        if self.rng.exponential() >= gain:
            return 1
        several = min(int(2 / (1 - self.rng.random())), 2 * _MOST_COPIES)
        return 2 if self.rng.random() < PRIOR.single_gain else 1 + several

    def _event(self, process):
        """Its links, its termini and its junctions."""
        first = self._anywhere()
        if process in ("deletion", "duplication"):
            length = self._length(self._bin(f"{process}_sizes"))
            if not length:
                raise Impossible
            link = first, _across(first, length, gains=process == "duplication")
            return [link], [], [link]
        kind = process.removesuffix("_chain")
        size = 1 + self._bin(f"{kind}_lengths")
        if size == len(PRIOR.open_lengths.shares):
            size += self.rng.geometric(1 - PRIOR.longer_chain) - 1
        ends = [first]
        for _ in range(size - 1):
            ends.append(self._jump(ends[-1], kind))
            ends.append(self._link(ends[-1]))
        ends.append(self._jump(ends[-1], kind) if kind == "open" else self._link(first))
        junctions = list(zip(ends[::2], ends[1::2], strict=True))
        links = list(zip(ends[1:-1:2], ends[2::2], strict=True))
        if kind == "closed":
            return [*links, (ends[-1], first)], [], junctions
        termini = [(end, self.rng.random() < PRIOR.terminal_gain) for end in (first, ends[-1])]
        return links, termini, junctions

    def _anywhere(self):
        contig = int(self.rng.choice(len(LENGTHS), p=np.divide(LENGTHS, sum(LENGTHS))))
        homologue, position, is_head = self.rng.integers([2, LENGTHS[contig], 2]).tolist()
        return End(contig, homologue, position, bool(is_head))

    def _bin(self, spectrum):
        shares = np.array(self.rates.shares(PRIOR, spectrum))
        return int(self.rng.choice(len(shares), p=shares / shares.sum()))

    def _length(self, size_bin):
        u = self.rng.random()
        return math.ceil(3 * 10 ** ((size_bin - u) / 2)) if size_bin else int(3 * u)

    def _link(self, end):
        gains, size_bin = divmod(self._bin("link_lengths"), _SIZE_BINS)
        return _across(end, self._length(size_bin), gains=gains)

    def _jump(self, end, kind):
        straight, size_bin = divmod(self._bin(f"{kind}_jumps"), _SIZE_BINS)
        if straight == 2:
            return self._anywhere()
        distance = self._length(size_bin) * int(self.rng.choice([-1, 1]))
        if straight and not distance:
            raise Impossible
        homologue = end.homologue ^ (self.rng.random() < PRIOR.other_homologue)
        return End(end.contig, homologue, end.position + distance, end.head != bool(straight))


def _across(end, length, *, gains):
    """The other end of a link."""
    direction = 1 if end.head != bool(gains) else -1
    return end._replace(position=end.position + direction * length, head=not end.head)


def _observed(molecules, copies, made, doublings):
    """Every junction that is left, and exact copy numbers."""
    cuts = [{0, length} for length in LENGTHS]
    for junction in copies:
        for end in junction:
            cuts[end.contig].add(end.position)
    bare = SequenceGraph(tuple(Contig(str(n + 1), tuple(sorted(c))) for n, c in enumerate(cuts)))

    def segment_after(contig, position):
        return bare.segments_of(contig).start + bare.contigs[contig].cuts.index(position)

    def vertex(end):
        segment = segment_after(end.contig, end.position)
        return head(segment - 1) if end.head else tail(segment)

    alleles = np.zeros((2, len(bare.segments)), int)
    for contig, homologue, *limits in (piece for molecule in molecules for piece in molecule):
        alleles[homologue, slice(*(segment_after(contig, at) for at in sorted(limits)))] += 1
    totals = alleles.sum(axis=0).tolist()
    ends = [sorted(junction, key=vertex) for junction in copies]
    offsets = {contig: totals[bare.segments_of(contig).start] for contig in range(len(LENGTHS))}
    problem = Problem(
        SequenceGraph(bare.contigs, tuple(tuple(map(vertex, each)) for each in ends)),
        Flow.of(offsets=dict.fromkeys(offsets, 2)),
        Flow.of(dict(enumerate(copies.values())), offsets),
        tuple(alleles.min(axis=0).tolist()),
        Measurements(tuple(totals), (Call(),) * len(copies)),
    )
    makings = [
        Making(*made[junction], (a.homologue, b.homologue))
        for junction, (a, b) in zip(copies, ends, strict=True)
    ]
    return Tumour(problem, doublings, makings)
