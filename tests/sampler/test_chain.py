import json

import numpy as np
import pytest

from cnavg_cli.sampler.packing import Kept, Timeline
from cnavg_cli.sampler.parsimony import burn_in
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.parsimony.results import pool
from cnavg_cli.sampler.parsimony.starts import start_walker
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reference.scores import is_legal, score
from cnavg_cli.sampler.reservoir import Reservoir
from tests.sampler.problems import finished_chain, random_problem

SETTINGS = ChainSettings(score="parsimony", histories=128)


def frozen(chain):
    header, arrays = chain.snapshot()
    return json.dumps(header), {name: array.tobytes() for name, array in arrays.items()}


@pytest.mark.parametrize("seed", range(4))
def test_a_chain_that_is_restored_at_every_slice_runs_the_same_course(seed):
    problem = random_problem(seed)
    chain = Chain(Target(problem, SETTINGS.wgd), SETTINGS, 0)
    while not chain.finished(100):
        chain.advance(100)
        header, arrays = chain.snapshot()
        chain = Chain.restore(chain.target, SETTINGS, json.loads(json.dumps(header)), arrays)
    assert frozen(chain) == frozen(finished_chain(problem, SETTINGS, 100))


def test_an_extended_chain_is_one_that_never_stopped():
    problem = random_problem(1)
    chain = finished_chain(problem, SETTINGS, 70).run(100)
    assert frozen(chain) == frozen(finished_chain(problem, SETTINGS, 100))


def test_chains_differ_by_seed_and_by_index():
    problem = random_problem(1)
    streams = {
        tuple(finished_chain(problem, ChainSettings(seed), 1, index).walkers[0].random)
        for seed in (1, 2)
        for index in (1, 2)
    }
    assert len(streams) == 4


@pytest.mark.parametrize("sweeps", [8, 9, 100, 1000])
def test_a_reservoir_stays_full_and_spans_the_run(sweeps):
    reservoir = Reservoir()
    for _ in range(sweeps):
        reservoir.offer(8, lambda sweep: Kept.of(sweep, 0.0, Timeline(0, [], [], [])))
    kept = [history.sweep for history in reservoir.kept]
    assert len(kept) == 8
    assert 0 < min(np.diff(kept)) <= max(np.diff([0, *kept, sweeps])) <= sweeps / 4


@pytest.mark.parametrize("seed", range(30))
def test_starts_are_legal_and_quenching_never_worsens_them(seed):
    problem = random_problem(seed)
    target = Target(problem, str(seed % 3))
    start = Timeline(*start_walker(target, [seed]).dump())
    before, after = (t.history(target.graph) for t in (start, burn_in.quench(target, start, [1])))
    assert is_legal(problem, before) and is_legal(problem, after)
    assert before.doublings == after.doublings == seed % 3
    assert score(problem, after) <= score(problem, before) + 1e-9


def test_pooled_histories_add_up_and_name_their_creators():
    problem, settings = random_problem(3), ChainSettings(score="parsimony", histories=32)
    posterior = pool([finished_chain(problem, settings, 64, index) for index in (1, 0)])
    assert len(posterior) == 64
    for number in range(len(posterior)):
        history = posterior.history(number)
        assert history.end(problem.start) == problem.end
        creators = {j: step for step, made in enumerate(history.created()) for j in made}
        assert dict(enumerate(posterior.creator[number] - posterior.bounds[number])) == creators
