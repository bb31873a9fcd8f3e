"""The prior density of one event: the sum over the processes that could have made it.

Each reading is a list of factors, since the product of a large event's would underflow.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import log, log1p

from scipy.special import logsumexp

from cnavg_cli.sampler.reference.tumour.breaks import Break, breaks_of
from cnavg_cli.sampler.reference.tumour.lengths import SIZE_BINS, density_in_bin, lomax, size_bin
from cnavg_cli.sampler.reference.tumour.state import THREADED, Junction, State

Factors = list[float]

_FEWEST_IN_EPISODE = 3
_LONGEST_OVERHANG = 100
_EXCHANGE_LOG_RANGE, _SWAP_LOG_RANGE, _SHORTEST_SWAP = 7, 8, 10_000


class Event:
    """Junctions that were made together."""

    def __init__(self, state: State, junctions: Sequence[Junction]) -> None:
        self._state, self._prior, self._junctions = state, state.prior, junctions
        self._joins = [j for j in junctions if j.slot.kind == "called" and len(j.ends) == 2]
        self._loose = [j for j in junctions if len(j.ends) == 1]
        ends = [end for junction in junctions for end in junction.ends]
        self._termini = [end for end in ends if end.partner < 0]
        self._links = [link for link in state.links if link.end.junction in junctions]
        self._breaks = breaks_of(state, ends, self._links)

    def log_density(self) -> float:
        """With its stage, and the chance that its junctions were called."""
        state, junctions = self._state, self._junctions
        epoch = state.rates.epoch_shares[state.epoch(junctions[0].stage)]
        exposure = sum(junction.slot.exposure for junction in junctions) / len(junctions)
        return (
            float(logsumexp([sum(map(log, factors)) for factors in self._readings()]))
            + log(exposure * epoch / state.stages_per_epoch)
            + len(self._joins) * log1p(-state.rates.miss)
        )

    def _readings(self) -> Iterator[Factors]:
        if self._junctions[0].slot.kind == "recombination":
            yield self._exchange()
            return
        if len(self._chain_of(self._junctions[0])) == len(self._junctions):
            if len(self._loose) == 2:
                yield [self._state.rates.miss, *self._closed(missed=True)]
            if self._joins and (self._termini or self._loose):
                yield [self._survival(), *self._open()]
            elif self._joins:
                yield [self._survival(), *self._closed(missed=False)]
            elif len(self._loose) == 1:
                yield [self._survival(), *self._arm()]
        if len(self._junctions) == len(self._joins) == 1:
            yield from self._derived(self._joins[0])
        if self._is_swap():
            yield self._swap()
        if len(self._joins) >= _FEWEST_IN_EPISODE:
            kinds = list(product(self._prior.episode_spacings, self._prior.episode_new_regions))
            yield from ([1 / len(kinds), *self._episode(*kind)] for kind in kinds)

    # The processes.

    def _closed(self, *, missed: bool) -> Factors:
        """Any junction may be the one that closes it, which has no choice of where to go."""
        size = len(self._joins) + missed
        if size == 1:
            (link,) = self._breaks
            kind = "deletion" if link.sign < 0 else "duplication"
            return [self._rate(kind), link.place, self._length(f"{kind}_sizes", link)]
        shares = self._shares("closed_jumps")
        jumps = [self._jump(shares, junction) for junction in self._joins]
        closings = size if missed else sum(1 / jump for jump in jumps)
        start = [self._rate("closed_chain"), self._chain_length("closed_lengths", size)]
        return [*start, closings, *jumps, *self._link_lengths()]

    def _derived(self, junction: Junction) -> Iterator[Factors]:
        """A deletion or duplication across older junctions."""
        for kind, length in zip(("deletion", "duplication"), junction.slot.derived, strict=True):
            if length and all(end.partner == THREADED for end in junction.ends):
                size = self._shares(f"{kind}_sizes")[size_bin(length)] * density_in_bin(length)
                yield [self._prior.derived_molecule, self._rate(kind), size]

    def _open(self) -> Factors:
        prior, joins, shares = self._prior, self._joins, self._shares("open_jumps")
        return [
            self._rate("open_chain"),
            self._chain_length("open_lengths", len(joins)),
            *self._endings(),
            *(self._jump(shares, junction) for junction in joins),
            *self._link_lengths(),
            *(prior.chained_foldback for j in joins if len(joins) > 1 and self._folds_back(j)),
            *(prior.long_open_link for b in self._breaks if b.sign and b.length > prior.long_link),
        ]

    def _arm(self) -> Factors:
        """One break that is joined to nothing known: anywhere, or at a centromere."""
        ((end,),), share = (j.ends for j in self._loose), self._prior.pericentric_arms
        place = (1 - share) * self._breaks[0].place / self._state.backbone.length
        if end.junction.slot.kind == "loose":
            place += share * self._state.cuts[end.cut].pericentric
        return [self._state.rates.expected["arm"], place / 2, *self._terminus_weights()]

    def _exchange(self) -> Factors:
        """One homologue replaces the other, out to a telomere or between two recombinations."""
        prior, paired = self._prior, self._prior.interstitial_exchange
        cells = [self._state.cuts[junction.ends[0].cut].cell for junction in self._junctions]
        place = self._rate("recombination") * cells[0]
        if self._termini:
            route = prior.threaded_terminus if self._termini[0].partner == THREADED else 1
            return [place, 1 - paired, route, 1 / 2]
        return [
            place,
            paired,
            cells[1] / (self._breaks[0].length + cells[1]),
            1 / _EXCHANGE_LOG_RANGE,
        ]

    def _is_swap(self) -> bool:
        """Two stretches change places, by two exchanges that each break both of them."""
        first, breaks = self._chain_of(self._junctions[0]), self._breaks
        if not len(self._junctions) == len(self._joins) == 4 or self._termini or len(first) != 2:
            return False
        if len({join.ends[0].head == join.ends[1].head for join in self._joins}) > 1:
            return False
        return not any(map(self._rejoins_itself, self._joins)) and all(
            a.track == b.track and (a.end.junction in first) != (b.end.junction in first)
            for a, b in (breaks[:2], breaks[2:])
        )

    def _swap(self) -> Factors:
        stretches = (abs(b.left - a.right) for a, b in (self._breaks[:2], self._breaks[2:]))
        return [
            self._rate("swap") / 2,
            self._jump(self._prior.closed_jumps.shares, self._joins[0]),
            *(1 / ((length + _SHORTEST_SWAP) * _SWAP_LOG_RANGE) for length in stretches),
            *self._link_lengths(),
        ]

    def _episode(self, spacing: float, fresh: float) -> Factors:
        """Breaks come in runs along the homologues, and their ends are joined at random."""
        prior, size = self._prior, len(self._joins)
        factors = [self._rate("episode"), _FEWEST_IN_EPISODE / (size * (size + 1))]
        factors += [1 / choices for choices in range(1, 2 * size, 2)]
        for a, b in pairwise(self._breaks):
            near = lomax(abs(b.left - a.right), spacing) if a.track == b.track else 0
            factors.append(fresh / self._state.backbone.length + (1 - fresh) * near)
        for each in self._breaks:
            factors += [
                each.place,
                self._fragment(each, spacing) if each.sign else prior.episode_terminus,
            ]
        factors += [prior.episode_simple for join in self._joins if self._rejoins_itself(join)]
        return factors + self._endings()

    # Their parts.

    def _rate(self, process: str) -> float:
        """Per base of a homologue."""
        return self._state.rates.expected[process] / self._state.backbone.length

    def _shares(self, spectrum: str) -> list[float]:
        return self._state.rates.shares(self._prior, spectrum)

    def _chain_length(self, spectrum: str, size: int) -> float:
        *shares, last = self._shares(spectrum)
        more, beyond = self._prior.longer_chain, size - 1 - len(shares)
        return shares[size - 1] if beyond < 0 else last * (1 - more) * more**beyond

    def _length(self, spectrum: str, link: Break) -> float:
        """A density, or for an end that only a copy-number step places, the chance of its cell."""
        shares = self._shares(spectrum)
        if link.cell and not link.length:
            return sum(s for bin_, s in enumerate(shares) if bin_ % SIZE_BINS < size_bin(link.cell))
        shares = shares[-SIZE_BINS:] if link.sign > 0 else shares[:SIZE_BINS]
        if link.length < link.cell:
            return sum(shares[: size_bin(link.cell)])
        return shares[size_bin(link.length)] * density_in_bin(link.length) * max(link.cell, 1)

    def _link_lengths(self) -> Factors:
        return [b.place * (self._length("link_lengths", b) if b.sign else 1) for b in self._breaks]

    def _fragment(self, link: Break, spacing: float) -> float:
        """An episode's link is as any other, or a whole fragment that was lost or copied."""
        share, gain = self._prior.episode_fragment, self._prior.episode_gain
        whole = lomax(link.length, spacing) * min(max(link.cell, 1), spacing / 2)
        whole *= gain if link.sign > 0 else 1 - gain
        return (1 - share) * self._length("link_lengths", link) + share * whole

    def _jump(self, shares: Sequence[float], junction: Junction) -> float:
        """The density of its second end given its first: anywhere, or at some distance."""
        (a, b), other = junction.ends, self._prior.other_homologue
        far = shares[-1] / (2 * self._state.backbone.length)
        if a.contig != b.contig:
            return far
        distance = abs(a.position - b.position)
        near = shares[size_bin(distance) + SIZE_BINS * (a.head != b.head)] * density_in_bin(
            distance
        )
        if not self._state.normal(a.cut, 1):
            return far + near / 2
        return (far + near / 2) * (other if a.homologue != b.homologue else 1 - other)

    def _terminus_weights(self) -> Factors:
        prior, contigs = self._prior, self._state.backbone.contigs
        threaded = (end for end in self._termini if end.partner == THREADED)
        return [
            *(prior.threaded_terminus for end in threaded if not contigs[end.contig].circular),
            *(
                prior.terminal_gain if link.sign > 0 else prior.terminal_loss
                for link in self._links
                if not link.other
            ),
        ]

    def _endings(self) -> Factors:
        return self._terminus_weights() + [self._prior.loose_terminus] * len(self._loose)

    def _survival(self) -> float:
        """A cell seldom survives a molecule with no centromere or with two, except a bridge."""
        prior, contigs = self._prior, self._state.backbone.contigs
        if self._cuts_out_a_circle():
            return prior.excised_circle
        unknown = any(
            e.partner == THREADED or contigs[e.contig].centromere < 0 for e in self._termini
        )
        # The ends of molecules that it adds, less two for each centromere.
        excess = len(self._loose) + sum(
            link.sign
            * (
                (not link.other)
                - 2 * (link.left < contigs[link.end.contig].centromere <= link.right)
            )
            for link in self._links
        )
        if not excess or unknown or len(self._loose) == 2:
            return 1
        if self._loose:
            return prior.hidden_centromere
        if len(self._joins) == 1 and self._folds_back(self._joins[0]):
            return 1
        return float(prior.centromere_error ** (abs(excess) / 2))

    def _cuts_out_a_circle(self) -> bool:
        if not len(self._joins) == len(self._breaks) == 2:
            return False
        (a, b), (first, second) = self._joins[0].ends, self._breaks
        clean = (each.sign < 0 or each.length < _LONGEST_OVERHANG for each in self._breaks)
        return a.head != b.head and first.track == second.track and all(clean)

    def _folds_back(self, junction: Junction) -> bool:
        a, b = junction.ends
        close = abs(a.position - b.position) <= self._prior.foldback_span
        return close and (a.contig, a.head) == (b.contig, b.head)

    def _rejoins_itself(self, junction: Junction) -> bool:
        return self._state.ends.get(junction.ends[0].partner) is junction.ends[1]

    def _chain_of(self, junction: Junction) -> list[Junction]:
        chain = [junction]
        for each in chain:
            linked = {
                self._state.ends[end.partner].junction for end in each.ends if end.partner >= 0
            }
            chain += linked.difference(chain)
        return chain
