import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.sparse import csr_array

from benchmarks.exact.cases import CASES
from cnavg_cli.sampler.diagnostics import diagnose, split_rhat_and_ess
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.results import pool
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.spread import spread
from cnavg_cli.summary.findings import summarize
from tests.sampler.problems import finished_chain

# A deletion on two of three copies has rival readings.
PROBLEM = CASES["carried-deletion"].problem
SETTINGS = ChainSettings(score="parsimony", wgd="0")


def spread_of(held):
    """`held` is walkers by histories by events."""
    walkers, histories, events = held.shape
    rows = np.arange(walkers * histories).reshape(walkers, histories)
    return spread(csr_array(held.reshape(-1, events).astype(np.float32)), list(rows))


def verdict_on(chains):
    return summarize(PROBLEM, pool(chains), 0.01).convergence


def test_healthy_chains_pass():
    chains = [finished_chain(PROBLEM, SETTINGS, None, index) for index in range(4)]
    likelihood = diagnose(pool(chains)).likelihood
    assert np.any((likelihood > 0.2) & (likelihood < 0.8))
    found = verdict_on(chains)
    assert found.converged and found.agreement == 1 and found.junctions.all()


def test_a_stuck_chain_is_caught(monkeypatch):
    healthy, stuck = (finished_chain(PROBLEM, SETTINGS, 512, index) for index in range(2))
    # From here its walkers stay where they happen to be.
    monkeypatch.setattr(_kernel.Walker, "run", lambda walker, attempts: 0)
    stuck.iterations, stuck.reservoirs = 0, [Reservoir() for _ in stuck.walkers]
    stuck.run(512)

    found = verdict_on([healthy, stuck])
    assert not found.converged and found.agreement < 1
    assert not found.junctions.all()


def test_too_few_histories_do_not_pass():
    assert not verdict_on([finished_chain(PROBLEM, SETTINGS, 8)]).converged


def test_the_standard_error_is_that_of_the_mean_even_where_histories_repeat():
    held = np.random.default_rng(1).random((16, 20, 500)) < 0.4
    for repeats in 1, 10:
        found = spread_of(held.repeat(repeats, axis=1))
        assert found.error.mean() == pytest.approx(found.mean.std(), rel=0.15)
        assert not found.stuck.any()


def test_walkers_that_never_change_their_minds_are_stuck_however_many_they_are():
    held = (np.arange(400) % 2).reshape(400, 1, 1).repeat(10, axis=1)
    found = spread_of(held)
    assert found.error < 0.05 and found.stuck and not found.settled


def test_a_drift_that_all_walkers_share_is_not_settled():
    assert not spread_of(np.tile(np.arange(100) < 50, (4, 1))[:, :, None]).settled


def test_a_slow_drift_is_seen_though_the_walkers_agree_with_each_other():
    chance = np.linspace(0.55, 0.85, 128)[None, :, None]
    found = spread_of(np.random.default_rng(1).random((16, 128, 20)) < chance)
    assert found.settled.all()
    assert np.mean(found.drift > 0.1) > 0.9 and np.mean(found.trusted) < 0.1


def test_chance_seldom_passes_for_drift_or_dissent():
    random = np.random.default_rng(1)
    tables = (random.random((16, 96, 100)) < random.random(100) for _ in range(100))
    assert sum(not spread_of(held).trusted.all() for held in tables) <= 4


@pytest.mark.parametrize(("walkers", "own"), [(16, 0.55), (64, 1.0)])
def test_one_walker_that_holds_to_its_own_answer_counts(walkers, own):
    held = np.zeros((walkers, 400, 1), bool)
    held[3] = np.random.default_rng(1).random((400, 1)) < own
    found = spread_of(held)
    assert found.error < 0.04 and found.settled
    assert found.dissent and not found.trusted


def test_one_short_excursion_does_not():
    held = np.zeros((16, 100, 1), bool)
    held[3, 10:40] = True
    assert spread_of(held).trusted


@pytest.mark.parametrize("memory", [0.0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression(memory):
    draws = lfilter([1], [1, -memory], np.random.default_rng(1).normal(size=(8, 4000)))
    rhat, size = split_rhat_and_ess(draws)
    assert rhat < 1.01
    assert size == pytest.approx(draws.size * (1 - memory) / (1 + memory), rel=0.2)


def test_rhat_sees_one_sequence_apart():
    draws = np.random.default_rng(1).normal(size=(8, 200))
    draws[0] += 3
    assert split_rhat_and_ess(draws)[0] > 1.1
