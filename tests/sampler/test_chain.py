import json

import numpy as np
import pytest

from benchmarks.exact.cases import CASES
from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony import burn_in, settling
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.parsimony.reservoir import Reservoir
from cnavg_cli.sampler.parsimony.results import pool
from cnavg_cli.sampler.parsimony.starts import start_walker
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reference.scores import is_legal, score
from tests.sampler.problems import finished_chain, random_problem

SETTINGS = ChainSettings(histories=128)


def frozen(chain):
    header, arrays = chain.snapshot()
    return json.dumps(header), {name: array.tobytes() for name, array in arrays.items()}


@pytest.mark.parametrize("seed", range(4))
def test_a_chain_that_is_restored_at_every_slice_runs_the_same_course(seed, monkeypatch):
    # Make sure of walkers beyond the pilots.
    monkeypatch.setattr(settling, "width", lambda *_: 8)
    problem = random_problem(seed)
    chain = Chain(problem, SETTINGS, 0)
    while not chain.finished(300):
        chain.advance(300)
        header, arrays = chain.snapshot()
        chain = Chain.restore(problem, SETTINGS, json.loads(json.dumps(header)), arrays)
    assert len(chain.walkers) == 8
    assert frozen(chain) == frozen(finished_chain(problem, SETTINGS, 300))


def test_an_extended_chain_is_one_that_never_stopped():
    problem = random_problem(1)
    chain = finished_chain(problem, SETTINGS, 70).run(300)
    assert frozen(chain) == frozen(finished_chain(problem, SETTINGS, 300))


def test_chains_differ_by_seed_and_by_index():
    problem = random_problem(1)
    streams = {
        tuple(finished_chain(problem, ChainSettings(seed), 1, index).walkers[0].random)
        for seed in (1, 2)
        for index in (1, 2)
    }
    assert len(streams) == 4


def test_an_easy_chain_stops_before_its_budget():
    chain = finished_chain(CASES["deletion"].problem, ChainSettings(), None)
    assert chain.unsettled == []
    assert chain.iterations < settling.budget(chain.target, chain.width) / 10


@pytest.mark.parametrize("sweeps", [8, 9, 100, 1000])
def test_a_reservoir_stays_full_and_spans_the_run(sweeps):
    walker, reservoir = start_walker(Target(random_problem(0), SETTINGS), 0, [0]), Reservoir()
    for _ in range(sweeps):
        reservoir.offer(walker, 8)
    kept = [history.sweep for history in reservoir.kept]
    assert len(kept) == 8
    assert 0 < min(np.diff(kept)) <= max(np.diff([0, *kept, sweeps])) <= sweeps / 4


@pytest.mark.parametrize("seed", range(30))
def test_starts_are_legal_and_quenching_never_worsens_them(seed):
    target = Target(random_problem(seed), SETTINGS)
    start = Timeline(*start_walker(target, seed % 3, [seed]).dump())
    before, after = (t.history(target.graph) for t in (start, burn_in.quench(target, start, [1])))
    assert is_legal(target, before) and is_legal(target, after)
    assert before.doublings == after.doublings == seed % 3
    assert score(target, after) <= score(target, before) + 1e-9


@pytest.mark.parametrize("kind", ["tumour", "parsimony"])
def test_pooled_histories_add_up_and_name_their_creators(kind):
    problem, settings = random_problem(3), ChainSettings(score=kind, histories=32)
    posterior = pool(problem, [finished_chain(problem, settings, 64, index) for index in (1, 0)])
    assert len(posterior) == 64
    for number in range(len(posterior)):
        history = posterior.history(number)
        assert history.end(problem.start) == problem.end
        creators = {j: step for step, made in enumerate(history.created()) for j in made}
        assert dict(enumerate(posterior.creator[number] - posterior.bounds[number])) == creators
