import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.sparse import csr_array

from benchmarks.exact.cases import CASES
from cnavg_cli.sampler.diagnostics import MAX_RHAT, diagnose, split_rhat_and_ess
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.results import pool
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.spread import spread
from tests.sampler.problems import finished_chain

# A deletion on two of three copies has rival readings.
PROBLEM = CASES["carried-deletion"].problem
SETTINGS = ChainSettings(score="parsimony", wgd="0")


def spread_of(held):
    """`held` is walkers by histories by events."""
    walkers, histories, events = held.shape
    rows = np.arange(walkers * histories).reshape(walkers, histories)
    return spread(csr_array(held.reshape(-1, events).astype(np.float32)), list(rows))


def test_healthy_chains_pass():
    chains = [finished_chain(PROBLEM, SETTINGS, None, index) for index in range(4)]
    found = diagnose(pool(chains))
    assert np.any((found.likelihood > 0.2) & (found.likelihood < 0.8))
    assert found.converged and found.agreement == 1 and found.junction_converged.all()


def test_a_stuck_chain_is_caught(monkeypatch):
    healthy, stuck = (finished_chain(PROBLEM, SETTINGS, 512, index) for index in range(2))
    # From here its walkers stay where they happen to be.
    monkeypatch.setattr(_kernel.Walker, "run", lambda walker, attempts: 0)
    stuck.iterations, stuck.reservoirs = 0, [Reservoir() for _ in stuck.walkers]
    stuck.run(512)

    found = diagnose(pool([healthy, stuck]))
    assert not found.converged and found.agreement < 1
    assert not found.junction_converged.all()


def test_too_few_histories_do_not_pass():
    assert not diagnose(pool([finished_chain(PROBLEM, SETTINGS, 8)])).converged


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


@pytest.mark.parametrize("memory", [0.0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression(memory):
    draws = lfilter([1], [1, -memory], np.random.default_rng(1).normal(size=(8, 4000)))
    rhat, size = split_rhat_and_ess(draws)
    assert rhat < 1.01
    assert size == pytest.approx(draws.size * (1 - memory) / (1 + memory), rel=0.2)


def test_rhat_sees_one_sequence_apart():
    draws = np.random.default_rng(1).normal(size=(8, 200))
    draws[0] += 3
    assert split_rhat_and_ess(draws)[0] > MAX_RHAT
