"""The kernel's sum over the course of a focal event, against every course on explicit copies."""

import math
from collections import Counter
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from benchmarks.enumeration.cases import Case, contig, focal
from benchmarks.enumeration.walks import MOST_ERRORS
from cnavg_cli.sampler.packing import terms_of
from cnavg_cli.sampler.reference.tumour.rates import Rates
from cnavg_cli.sampler.tumour._kernel import STAGES

_MOST_GROWTH, _SIZE_BIN = 6, 1


class Sums(NamedTuple):
    score: float
    """The differences of the score, and of the chance that the event happened."""
    presence: float
    errors: float
    """Of the frequencies with which records give it each number of copies, in standard errors."""

    @property
    def passed(self):
        return max(self.score, self.presence) < 1e-9 and self.errors <= MOST_ERRORS


def compare_focal(seed, records):
    """On one chromosome whose homologues are gained and lost at random."""
    rng, doublings = Random(seed), seed % 3
    event = focal(0, rng.choice([-1, 1]), missed=rng.random() < 0.3)
    bare = Case([contig((0, 30), rng.choice([(1, 0), (1, 1), (2, 1)]))], [], 0, doublings=doublings)
    normal = bare.contigs[0].normal
    copies = [_random_copies(each, doublings, rng) for each in normal]
    rates = Rates.draw(bare.prior, doublings, np.random.default_rng(seed))
    walker, without = replace(bare, focals=[event]).walker(seed), bare.walker(seed)
    assert all(each.load([], [copies], rates.dump()) for each in (walker, without))

    weights = _weights(bare, event, rates, copies)
    total = weights.total()
    drawn = [walker.record(False) for _ in range(records)]
    seen = Counter(_last_copies(record, event, doublings) for record in drawn)
    chances = {n: weights[n] / total for n in weights.keys() | seen.keys()}
    return Sums(
        abs(walker.score() - without.score() + math.log(total)),
        max(abs(record[-1][0] - 1 + chances[0]) for record in drawn),
        # The 1 allows for the skew of small counts.
        max(abs(seen[n] - records * p) / (1 + records * p) ** 0.5 for n, p in chances.items()),
    )


def _random_copies(copies, doublings, rng):
    path = []
    for stage in range(STAGES):
        copies *= 2 if _doubles(stage, doublings) else 1
        changes = [0, 0, -1, -2] + [1, 2] * (copies < 3)
        copies = copies and max(copies + rng.choice(changes), int(rng.random() < 0.9))
        path.append(copies)
    return path


def _doubles(stage, doublings):
    return stage > 0 and stage % (STAGES // (doublings + 1)) == 0


def _weights(case, event, rates, copies):
    """By the junction's last copies: the density of that course and of the data."""
    kind = "deletion" if event.sign < 0 else "duplication"
    size = rates.shares(case.prior, f"{kind}_sizes")[_SIZE_BIN] / (event.length * math.log(10) / 2)
    called = len(event.coordinates) == 1
    seen = 1 - rates.miss if called else rates.miss * event.cell**2
    density = rates.expected[kind] / case.length * size * seen
    grows = case.prior.tandem_growth
    growths = [1 - grows, *(grows / (n * (n + 1)) for n in range(1, _MOST_GROWTH + 1))]

    def likelihood(homologue, junctions):
        ends = [
            path[-1] + event.sign * junctions * (h == homologue) for h, path in enumerate(copies)
        ]
        values = ((event.copies, junctions), (event.total, sum(ends)), (event.minor, min(ends)))
        return math.prod(table[min(n, len(table) - 1)] for table, n in values)

    absent = rates.expected["false_call"] * event.false_weight if called else 1
    weights = Counter({0: absent * likelihood(0, 0)})
    for homologue, normal in enumerate(case.contigs[0].normal):
        for cell, chance in _cells(normal, copies[homologue], rates.epoch_shares).items():
            for extra, growth in enumerate(growths if event.sign > 0 else [1]):
                if any(cell):
                    n = sum(cell) + extra
                    weights[n] += density * chance * growth * likelihood(homologue, n)
    return weights


def _cells(normal, path, epoch_shares):
    """The weight of each list of copies, in which 1 marks those that carry the event."""
    per_epoch = STAGES // len(epoch_shares)
    cells, count = Counter(), normal

    def may_happen(stage):
        for copy in range(count):
            cell = tuple(int(each == copy) for each in range(count))
            cells[cell] += epoch_shares[stage // per_epoch] / (per_epoch + 1) / count

    for stage, goal in enumerate(path):
        if _doubles(stage, len(epoch_shares) - 1):
            cells, count = Counter({2 * cell: weight for cell, weight in cells.items()}), 2 * count
        may_happen(stage)
        while count != goal:
            before, cells = cells, Counter()
            for cell, weight in before.items():
                for copy in range(count):
                    after = (*cell, cell[copy]) if goal > count else cell[:copy] + cell[copy + 1 :]
                    cells[after] += weight / count
            count += 1 if goal > count else -1
        if (stage + 1) % per_epoch == 0:
            may_happen(stage)
    return cells


def _last_copies(record, event, doublings):
    flows, _, copies, epochs, *_ = record
    return sum(
        dict(terms_of(flow)).get(event.coordinates[0], 0) * times * 2 ** (doublings - epoch)
        for flow, times, epoch in zip(flows, copies.tolist(), epochs.tolist(), strict=True)
    )
