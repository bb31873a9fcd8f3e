from dataclasses import replace

import numpy as np
import pytest

from cnavg_cli.balancing.balanced import JunctionRecord
from cnavg_cli.inputs.records import Breakend
from tests.summary.phased import Tables, balanced_of, phased_posterior
from tests.summary.tumours import MB, Genome

DELETIONS = {"a": "chr1:10e6+ chr1:11e6-", "b": "chr1:20e6+ chr1:21e6-"}


def test_presence_and_copies_of_every_kind_of_record(tmp_path):
    genome = Genome(DELETIONS | {"loose1": "chr2:5e6+", "loose2": "chr3:5e6+"})
    texts = ["a |"] * 4 + ["| a; b"] * 3 + ["a; b | loose1"] * 2 + ["| a; loose2"]
    posterior = phased_posterior(genome, texts)
    balanced = balanced_of(genome, posterior)
    others = (
        JunctionRecord(s, Breakend("chr4", 5, "+"), None, 0, s) for s in ("unused", "filtered")
    )
    balanced = replace(balanced, records=(*balanced.records, *others))
    tables = Tables(tmp_path, balanced, posterior, least=0.15)
    assert tables.rows("junctions", "junction_id p_present copy_number_probabilities") == [
        ("a", "1", "1:0.4,2:0.6"),
        ("b", "0.5", "0:0.5,1:0.3,2:0.2"),
        ("loose1", "0.2", "0:0.8,1:0.2"),
        ("unused", "0", "0:1"),
        ("filtered", None, None),
    ]
    assert tables.rows("junctions", "p_before_wgd")[:2] == [("0.6",), ("0.4",)]


def test_a_rare_junction_has_no_cluster_and_joins_none(tmp_path):
    bridge = {"t": "chr1:10e6+ chr2:20e6-", "u": "chr3:10e6+ chr4:20e6-"}
    genome = Genome(bridge | {"rare": "chr1:10001000- chr3:10001000-"})
    tables = Tables.of(tmp_path, genome, ["t; u"] * 9 + ["t u rare"])
    assert tables.rows("clusters", "junctions") == [("t",), ("u",)]
    assert tables.rows("junctions", "p_present cluster_id")[2] == ("0.1", None)
    tables = Tables.of(tmp_path, genome, ["t rare; u"] + ["t; u"] * 9)
    assert tables.rows("clusters", "junctions") == [("t,rare",), ("u",)]


def test_phase_follows_the_ends_as_the_caller_gave_them(tmp_path):
    genome = Genome({"a": DELETIONS["a"], "t": "chr1:30e6+ chr2:20e6-"})
    posterior = phased_posterior(genome, ["a; t", "a; t", "a; t", "t"])
    posterior.phasing.homologues[::4, 1, 0] = 1
    balanced = balanced_of(genome, posterior)
    a, t = balanced.records
    turned = replace(t, first=t.second, second=t.first)
    tables = Tables(tmp_path, replace(balanced, records=(a, turned)), posterior)
    assert tables.rows("phase", "junction_a end_a junction_b end_b p_same_homologue") == [
        ("a", "1", "a", "2", "1"),
        ("a", "2", "t", "2", "0.6667"),
    ]
    assert tables.rows("history", "allele_change")[0] == ("chr1:10000001-11000000:A:-1",)
    assert tables.rows("segments", "copy_number copy_number_a copy_number_b")[1] == ("1", "0", "1")


def test_histories_without_homologues_leave_those_columns_empty(tmp_path):
    genome = Genome(DELETIONS)
    tables = Tables(tmp_path, genome.balanced("a; b"), genome.posterior("a; b"))
    for table, columns in {
        "history": "allele_change",
        "segments": "copy_number_a copy_number_b",
        "junctions": "p_present copy_number_probabilities",
        "clusters": "p_one_episode",
    }.items():
        assert {cell for row in tables.rows(table, columns) for cell in row} == {None}
    assert tables.rows("phase", "junction_a") == []


CHAIN = {"a": "chr1:10e6+ chr2:20e6-", "b": "chr2:20e6+ chr3:5e6-", "c": "chr3:5e6+ chr1:10e6-"}


def test_one_episode_is_one_step_or_steps_that_share_a_number(tmp_path):
    genome = Genome(CHAIN)
    posterior = phased_posterior(genome, ["a b c", "a b; c", "a b; c", "a; b; c"])
    balanced = balanced_of(genome, posterior)
    assert Tables(tmp_path, balanced, posterior).rows("clusters", "p_one_episode") == [("0.25",)]
    shared = replace(posterior, step_episode=np.tile([0, 1, 1, 1, 2, 1, 1, 0], 20))
    assert Tables(tmp_path, balanced, shared).rows("clusters", "p_one_episode") == [("0.5",)]


@pytest.mark.parametrize(("centromere", "expected"), [(50, "0.75"), (13, "0")])
def test_foldbacks_are_one_episode_on_one_arm_of_one_homologue(tmp_path, centromere, expected):
    folds = zip("abc", (10, 12, 16), "+-+", strict=True)
    genome = Genome({n: f"chr1:{at}e6{s} chr1:{at}.002e6{s}" for n, at, s in folds})
    posterior = phased_posterior(genome, ["c chr1; b; a"])
    posterior.phasing.homologues[::4, 1] = 1
    spans = ((centromere * MB, (centromere + 1) * MB), None, None, None)
    tables = Tables(tmp_path, balanced_of(genome, posterior, centromeres=spans), posterior)
    assert tables.rows("clusters", "p_one_episode") == [(expected,)]
