"""Where the truth falls among the sampled histories."""

from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from benchmarks.calibration.tumours import PRIOR, Making
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.tumour.chain import Chain
from cnavg_cli.sampler.tumour.results import pool
from cnavg_cli.sampler.tumour.target import Target


class Rank(NamedTuple):
    quantile: float
    """Of the truth among the samples, with ties broken at random."""
    truth: float
    mean: float
    """Of the samples."""


def sample(tumour, seed, iterations):
    """By history: the making of each of the tumour's junctions that it has."""
    chain = Chain(Target(tumour.problem, str(tumour.doublings), PRIOR), ChainSettings(seed), 0)
    while not chain.finished(iterations):
        chain.advance(iterations)
    posterior = pool([chain])
    known = {junction: number for number, junction in enumerate(tumour.problem.graph.junctions)}
    numbers = [known.get(junction) for junction in posterior.graph.junctions]
    columns = zip(posterior.creator.tolist(), posterior.phasing.homologues.tolist(), strict=True)
    return [
        {
            number: Making(step, int(posterior.step_epoch[step]), tuple(ends))
            for number, step, ends in zip(numbers, steps, homologues, strict=True)
            if number is not None and step >= 0
        }
        for steps, homologues in columns
    ]


def junction_sets(makings):
    events = defaultdict(set)
    for junction, making in makings.items():
        events[making.event].add(junction)
    return set(map(frozenset, events.values()))


def statistics(tumour, makings):
    graph, sets = tumour.problem.graph, junction_sets(makings)
    ends = sorted(
        (vertex, junction, homologue)
        for junction, making in makings.items()
        for vertex, homologue in zip(graph.junctions[junction], making.homologues, strict=True)
    )
    alike = [
        a == b
        for (u, first, a), (v, second, b) in pairwise(ends)
        if first != second and graph.contig_of(u) == graph.contig_of(v)
    ]
    found = {
        "events": len(sets),
        "longest chain": max(map(len, sets)),
        "neighbours in phase": sum(alike) / max(len(alike), 1),
    }
    if tumour.doublings:
        found["early junctions"] = sum(not making.epoch for making in makings.values())
    return found


def ranks(tumour, histories, rng):
    """By statistic."""
    sampled = [statistics(tumour, makings) for makings in histories]
    found = {}
    for name, truth in statistics(tumour, dict(enumerate(tumour.makings))).items():
        values = np.array([each[name] for each in sampled])
        place = np.sum(values < truth) + rng.random() * (np.sum(values == truth) + 1)
        found[name] = Rank(place / (len(values) + 1), truth, values.mean())
    return found


def claims(tumour, histories):
    """For each set of junctions that is an event, sampled or true: its likelihood, and if true."""
    counts = Counter(each for makings in histories for each in junction_sets(makings))
    true = junction_sets(dict(enumerate(tumour.makings)))
    return [(counts[each] / len(histories), each in true) for each in counts.keys() | true]
