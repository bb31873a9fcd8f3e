"""The checks of kept histories, on whole arrays, against the plain model."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from cnavg_cli.model.weighting import is_genome
from cnavg_cli.sampler.damage import Damage
from cnavg_cli.sampler.problem import Call, ChainSettings, Measurements
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.tumour.chain import Chain
from cnavg_cli.sampler.tumour.harvest import load_harvest, save_harvest
from cnavg_cli.sampler.tumour.kept import Kept
from cnavg_cli.sampler.tumour.phasing import KeptPhasing
from cnavg_cli.sampler.tumour.prior import Prior
from cnavg_cli.sampler.tumour.target import Target
from tests.sampler.problems import random_problem


def altered(kept, rng):
    """With one junction on other homologues, or one step in more copies."""
    homologues, copies = kept.homologues.copy(), kept.copies.copy()
    if rng.random() < 0.5 and len(present := np.flatnonzero(homologues >= 0)):
        homologues[rng.choice(present.tolist())] ^= 3
    elif len(copies):
        copies[rng.randrange(len(copies))] += 1
    return kept._replace(homologues=homologues, copies=copies)


def verdicts(seed):
    problem, rng = random_problem(seed), Random(seed)
    problem = replace(
        problem, measurements=Measurements(calls=(Call(),) * len(problem.graph.junctions))
    )
    target = Target(problem, str(seed % 2), Prior())
    chain, walker = Chain(target, ChainSettings(), 0), target.walker(seed % 2, [seed])
    for number in range(8):
        walker.sweep(300)
        kept = Kept.of(walker, 1, chain.catalogue)
        kept = altered(kept, rng) if number % 4 else kept
        arrays = save_harvest(replace(chain.harvest, reservoirs=[Reservoir(1, [kept])]))
        try:
            passed = bool(load_harvest(problem, 1, target.doublings, {}, arrays))
        except Damage:
            passed = False
        phased = KeptPhasing(problem, problem.graph, [kept], list(chain.catalogue)).history(None)
        assert passed == is_genome(phased.graph, phased.history.end(phased.start)), (seed, number)
        assert passed or number % 4, seed
        yield passed


@pytest.mark.parametrize("first", [0, 20])
def test_a_history_passes_only_if_it_ends_in_a_genome(first):
    assert {each for seed in range(first, first + 20) for each in verdicts(seed)} == {False, True}
