"""Groups a tumour's junctions into chains, by a heuristic that needs no copy number.

A link pairs a + end with a - end of another junction, when each is the other's nearest and they are
much closer than chance. An end has one link at most, so the junctions fall into paths and cycles.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

CHANCE = 0.02
"""A link is so short that this many unrelated ends are expected as close."""


class Link(NamedTuple):
    """Two junctions, and the bases between their ends. Below 0, the bases that both keep."""

    plus: int
    minus: int
    gap: int


class Chain(NamedTuple):
    """In a closed chain every end has a link."""

    junctions: list
    closed: bool


def find_links(junctions, lengths):
    """The links among junctions, each a pair of `End`s, on contigs of these lengths."""
    ends = defaultdict(lambda: {"+": [], "-": []})
    for index, junction in enumerate(junctions):
        for end in junction:
            ends[end.chrom][end.strand].append((index, end.cut))
    anywhere = len(junctions) / sum(lengths.values())
    for chrom, sides in ends.items():
        plus, minus = sides["+"], sides["-"]
        if not plus or not minus:
            continue
        gaps = np.array([cut for _, cut in minus]) - np.array([[cut] for _, cut in plus])
        nearest_minus, nearest_plus = abs(gaps).argmin(axis=1), abs(gaps).argmin(axis=0)
        for row, column in enumerate(nearest_minus):
            link = Link(plus[row][0], minus[column][0], int(gaps[row, column]))
            # A junction's own other end competes, so a short deletion stays alone.
            if nearest_plus[column] != row or link.plus == link.minus:
                continue
            others = sum(index not in link[:2] for index, _ in plus + minus)
            density = max(anywhere, others / 2 / lengths[chrom])
            if 2 * abs(link.gap) * density < CHANCE:
                yield link


def find_chains(junctions, links):
    """Every junction is in one chain, if only by itself."""
    groups = DisjointSet(range(len(junctions)))
    for link in links:
        groups.merge(link.plus, link.minus)
    linked = defaultdict(int)
    for link in links:
        linked[groups[link.plus]] += 1
    return [
        Chain([junctions[index] for index in group], linked[groups[min(group)]] == len(group))
        for group in groups.subsets()
    ]
