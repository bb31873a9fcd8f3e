from dataclasses import replace

import numpy as np

from tests.summary.phased import Tables, balanced_of, phased_posterior
from tests.summary.tumours import Genome

DELETIONS = {"a": "chr1:10e6+ chr1:11e6-", "b": "chr2:20e6+ chr2:21e6-"}
PIECES = {
    name: f"chr1:{n // 2 + 1}0001000{strand} chr1:{n // 2 + 2}0e6{strand}"
    for n, (name, strand) in enumerate(zip("abcdef", "+-+-+-", strict=True))
}


def shattered(directory, *walkers, episodes=True):
    genome = Genome(PIECES)
    posterior = phased_posterior(genome, *walkers)
    numbers = np.where(posterior.walker[posterior.step_history] == 0, 1, int(episodes))
    posterior = replace(posterior, step_episode=numbers)
    return Tables(directory, balanced_of(genome, posterior), posterior)


def test_the_grouping_of_a_shatterings_pieces_need_not_settle(tmp_path):
    tables = shattered(tmp_path, ["a b c d; e f"], ["a b; c d e f"])
    assert set(tables.rows("events", "type estimate converged")) == {
        ("shattering", "support", "false")
    }
    assert tables.rows("clusters", "p_one_episode converged") == [("1", "true")]
    assert tables.summary["converged"] and not tables.summary["unconverged_regions"]


def test_its_episode_and_its_timing_must(tmp_path):
    for tables in (
        shattered(tmp_path, ["a b c d e f"], ["a b; c d; e f"], episodes=False),
        shattered(tmp_path, ["a b c d e f |"], ["| a b c d e f"]),
    ):
        assert not tables.summary["converged"] and tables.summary["unconverged_regions"]


def test_walkers_that_agree_on_the_events_must_agree_on_their_timing(tmp_path):
    tables = Tables.of(tmp_path, Genome(DELETIONS), ["a; b |"], ["a | b @2"])
    assert tables.rows("junctions", "copy_number_probabilities converged") == [
        ("2:1", "true"),
        ("2:1", "false"),
    ]
    assert not tables.summary["converged"]
    assert tables.summary["unconverged_regions"] == ["chr2:20000001-21000000"]


def test_and_on_copy_numbers(tmp_path):
    genome = Genome(DELETIONS | {"b": "chr2:20e6- chr2:21e6+"})
    tables = Tables.of(tmp_path, genome, ["a; b"], ["a; b @2"])
    assert tables.rows("junctions", "converged") == [("true",), ("false",)]
    assert not tables.summary["converged"]


def test_the_score_is_reported_and_decides_nothing(tmp_path):
    score = np.repeat([0.0, 50.0], 40) + np.random.default_rng(1).normal(size=80)
    tables = Tables.of(tmp_path, Genome(DELETIONS), ["a; b"], score=score, moves={"merge": (9, 2)})
    diagnostics = tables.summary["diagnostics"]
    assert diagnostics["score_rhat"] > 1.5 and tables.summary["converged"]
    assert diagnostics["moves"] == {"merge": {"tries": 9, "acceptances": 2}}
