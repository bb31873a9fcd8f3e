"""Every state under a case's ceiling, listed without the moves, with its exact probability.

A state is as `Walker.dump` gives it. The listing offers all that could be one, and `Walker.load`
refuses those that are impossible.
"""

from collections import Counter
from functools import cache
from itertools import combinations, product

import numpy as np
from scipy.special import softmax

from cnavg_cli.sampler.tumour._kernel import STAGES

LEFT, RIGHT, THREADED = -1, -2, -3
_ROW = 9 + STAGES


def key_of(walker):
    rows, offsets, _ = walker.dump()
    return tuple(map(tuple, rows)), tuple((tuple(a), tuple(b)) for a, b in offsets)


class Exact:
    """The distribution, given that the state is under the ceiling."""

    def __init__(self, case):
        self.case, walker = case, case.walker(0)
        scores = {s: walker.score() for s in _candidates(case) if walker.load(*s, None)}
        self.states = list(scores)
        self.numbers = {state: number for number, state in enumerate(scores)}
        self.scores = np.array(list(scores.values()))
        self.probabilities = softmax(-self.scores)
        self.features, self.names = self._features()

    def _features(self):
        """States by variables: all that a dump holds, and some summaries."""
        slots = range(len(self.case.slots))
        absent = (-9,) * _ROW
        table = []
        for rows, offsets in self.states:
            by_slot = {row[0]: row for row in rows}
            line = [len({row[1] for row in rows}), len(rows)]
            for slot in slots:
                line += by_slot.get(slot, absent)[1:]
            for a, b in offsets:
                line += a + b
            table.append(line)
        stages = [f"copies {stage}" for stage in range(STAGES)]
        ends = [f"{what} {side}" for what in ("homologue", "partner", "wraps") for side in (0, 1)]
        names = [
            "events",
            "junctions",
            *(f"slot {s} {name}" for s in slots for name in ("event", "stage", *ends, *stages)),
            *(f"contig {c}{h} {s}" for c in range(len(offsets)) for h in "AB" for s in stages),
        ]
        # States whose scores differ only by rounding are of one level.
        levels, level_of = np.unique(self.scores.round(9), return_inverse=True)
        below = np.cumsum(np.bincount(level_of, self.probabilities, len(levels)))[level_of]
        deciles = np.minimum(10 * below, 9).astype(int)
        return np.c_[np.array(table, np.int8), deciles.astype(np.int8)], [*names, "score decile"]

    def draw(self, rng, count):
        return rng.choice(len(self.states), count, p=self.probabilities)


def _candidates(case):
    contig_of = [index for index, contig in enumerate(case.contigs) for _ in contig.cuts]
    for count in range(min(len(case.slots), case.junctions) + 1):
        for slots in combinations(range(len(case.slots)), count):
            places = {
                2 * slot + side: (contig_of[cut], cut, head)
                for slot in slots
                for side, (cut, head) in enumerate(case.slots[slot].ends)
            }
            recombinations = [s for s in slots if case.slots[s].kind == "recombination"]
            choices = (range(1 + (case.contigs[c].normal[1] > 0)) for c, _, _ in places.values())
            for chosen in product(*choices):
                homologues = dict(zip(places, chosen, strict=True))
                for links in _linkings(case, places, homologues, list(places), case.termini):
                    if all(_recombines(s, homologues, links) for s in recombinations):
                        yield from _timings(case, slots, places, homologues, links)


def _recombines(slot, homologues, links):
    """It joins the two homologues, and both its ends are linked or else run the same way."""
    (a, _), (b, _) = links[2 * slot], links[2 * slot + 1]
    return homologues[2 * slot] != homologues[2 * slot + 1] and (a == b or min(a, b) >= 0)


def _linkings(case, places, homologues, free, termini):
    """Each end's partner, and whether its link wraps."""
    if not free:
        yield {}
        return
    end, *others = free
    contig, _, head = places[end]
    circular = case.contigs[contig].circular
    for terminus in (THREADED,) if circular else (LEFT, RIGHT, THREADED):
        for rest in _linkings(case, places, homologues, others, termini - 1) if termini else ():
            yield {end: (terminus, 0), **rest}
    for other in others:
        if places[other][::2] == (contig, not head) and homologues[other] == homologues[end]:
            remaining = [each for each in others if each != other]
            for rest in _linkings(case, places, homologues, remaining, termini):
                for wraps in range(1 + circular):
                    yield {end: (other, wraps), other: (end, wraps), **rest}


def _partitions(items):
    if not items:
        yield []
        return
    for rest in _partitions(items[1:]):
        yield [[items[0]], *rest]
        for index, part in enumerate(rest):
            yield [*rest[:index], [items[0], *part], *rest[index + 1 :]]


def _first_edge_change(places, end, partner, wraps):
    """What an end's link does to the first edge of its homologue."""
    _, cut, head = places[end]
    if partner == LEFT:
        return 1 if head else -1
    if wraps and head:
        return 1 if cut <= places[partner][1] else -1
    return 0


def _timings(case, slots, places, homologues, links):
    """All ways to group the slots into events, give those stages, and give the tracks copies."""
    for groups in _partitions(_chains(slots, links)):
        events = [frozenset().union(*chains) for chains in groups]
        joins = (sum(len(case.slots[slot].ends) == 2 for slot in event) for event in events)
        # Only an episode, of three junctions or more, has several chains.
        if any(len(chains) > 1 and n < 3 for chains, n in zip(groups, joins, strict=True)):
            continue
        label = {slot: min(event) for event in events for slot in event}
        for chosen in product(range(STAGES), repeat=len(events)):
            stage = {slot: at for event, at in zip(events, chosen, strict=True) for slot in event}
            heads, tracks = [], []
            for slot in slots:
                a, b = (
                    (homologues.get(end, 0), *links.get(end, (THREADED, 0)))
                    for end in (2 * slot, 2 * slot + 1)
                )
                heads.append((slot, label[slot], stage[slot], a[0], b[0], a[1], b[1], a[2], b[2]))
                tracks.append((0, tuple(int(s == stage[slot]) for s in range(STAGES)), stage[slot]))
            made = Counter()
            for end, link in links.items():
                change = _first_edge_change(places, end, *link)
                made[places[end][0], homologues[end], stage[end // 2]] += change
            tracks += [
                (normal, tuple(made[c, h, s] for s in range(STAGES)), None)
                for c, contig in enumerate(case.contigs)
                for h, normal in enumerate(contig.normal)
            ]
            for copies in _courses(tuple(tracks), case.changes, case.doublings):
                firsts = copies[len(slots) :]
                rows = tuple(head + own for head, own in zip(heads, copies, strict=False))
                yield rows, tuple(zip(firsts[::2], firsts[1::2], strict=True))


def _chains(slots, links):
    chain_of = {slot: frozenset([slot]) for slot in slots}
    for end, (other, _) in links.items():
        if other >= 0:
            joined = chain_of[end // 2] | chain_of[other // 2]
            chain_of |= dict.fromkeys(joined, joined)
    return list(dict.fromkeys(chain_of.values()))


@cache
def _courses(tracks, changes, doublings):
    """The copies of every track at every stage, with at most so many changes in all."""
    if not tracks:
        return [()]
    return [
        (path, *rest)
        for path, spent in _paths(*tracks[0], changes, doublings)
        for rest in _courses(tracks[1:], changes - spent, doublings)
    ]


@cache
def _paths(normal, made, birth, changes, doublings):
    """One track's copies, and the changes that they take. A junction has some from its birth on."""
    paths = [((), 0)]
    for stage in range(STAGES):
        doubles = stage % (STAGES // (doublings + 1)) == 0
        longer = []
        for path, spent in paths:
            before = path[-1] * (2 if doubles else 1) if path else normal
            fixed = not before and stage != birth
            least = int(birth is not None and stage >= birth)
            room = 0 if fixed else changes - spent
            longer += [
                ((*path, copies), spent + abs(change))
                for change in range(-room, room + 1)
                if (copies := before + made[stage] + change) >= least
            ]
        paths = longer
    return paths
