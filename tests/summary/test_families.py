from collections import Counter

import numpy as np
import pytest

from cnavg_cli.summary.census import take_census
from cnavg_cli.summary.flow_table import flow_table
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.outlines import outlines
from tests.summary.phased import Tables, phased_posterior
from tests.summary.tumours import Genome

POOLED = "type junctions likelihood junction_set_likelihood"
TRANSLOCATION = {"t": "chr1:10e6+ chr2:20e6-", "loose1": "chr1:10e6-", "loose2": "chr2:20e6+"}
EXTENTS = ["t", "t", "t -chr2", "t loose1", "t loose1 loose2"]


def test_rival_extents_of_one_set_count_once_and_together(tmp_path):
    tables = Tables.of(tmp_path, Genome(TRANSLOCATION), EXTENTS)
    rows = tables.rows("events", "likelihood junction_set_likelihood event_id family_id")
    assert [row[:2] for row in rows] == [("0.4", "1"), *[("0.2", "1")] * 3]
    assert {row[3] for row in rows} == {rows[0][2]}
    assert tables.summary["event_counts"] == {"unbalanced_translocation": 1}


def test_a_set_is_listed_by_its_likeliest_variant_though_each_is_too_unlikely(tmp_path):
    tables = Tables.of(tmp_path, Genome(TRANSLOCATION), EXTENTS, least=0.9)
    assert tables.rows("events", POOLED) == [("unbalanced_translocation", "t", "0.4", "1")]


def test_a_loss_is_one_finding_whichever_small_junctions_it_carries(tmp_path):
    genome = Genome({"a": "chr1:10e6+ chr1:11e6-", "b": "chr1:50e6- chr1:50.1e6+"})
    orders = ["chr1; a; b", "a; a chr1; b", "b; b chr1; a", "a; b; a b chr1"]
    tables = Tables.of(tmp_path, genome, orders)
    assert tables.rows("events", POOLED)[2:] == [("chromosome_gain", None, "0.25", "1")] * 4
    assert tables.summary["event_counts"]["chromosome_gain"] == 1
    # The order is that of the whole family, and not of the variant that stands for it.
    assert {p for (p,) in tables.rows("order", "p_a_first")} == {"0.5"}


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("chr1", "chr1 small", True),
        ("chr1", "chr1 small inner", True),
        ("chr1", "chr1 large", False),
        ("chr1", "-chr1", False),
        ("chr1", "chr2", False),
        ("circle", "circle inner", True),
        ("circle", "circle small", False),
    ],
)
def test_small_is_small_beside_the_event(one, other, same):
    genome = Genome(
        {
            "circle": "chr1:9e6- chr1:12e6+",
            "small": "chr1:10e6- chr1:11e6+",
            "inner": "chr1:10.4e6+ chr1:10.5e6-",
            "large": "chr1:40e6+ chr1:60e6-",
        }
    )
    flows = flow_table(genome.graph, [genome.flow(one), genome.flow(other)])
    first, second = outlines(genome.graph, flows, [(), ()]).toarray()
    assert first.any() and np.array_equal(first, second) == same


@pytest.mark.parametrize("seed", range(5))
def test_pooled_likelihoods_match_a_plain_count(seed):
    random = np.random.default_rng(seed)
    called = {name: f"chr1:{n}0e6+ chr1:{n}5e6-" for n, name in enumerate("abcd", start=1)}
    genome = Genome(called | {"loose1": "chr2:10e6+", "loose2": "chr3:10e6+"})
    texts = [
        ";".join(" ".join(random.choice(genome.names, 2, replace=False)) for _ in range(3))
        for _ in range(40)
    ]
    posterior = phased_posterior(genome, texts)
    census = take_census(Landscape(genome.problem(texts[0])), posterior)

    def key(made):
        return made & genome.numbers("a b c d") or made

    plain = Counter(key(made) for text in texts for made in genome.history(text).created())
    making = [e for e in range(len(posterior.events)) if census.creators.created(e)]
    assert len(making) > 5
    for event in making:
        expected = plain[key(census.creators.created(event))] / len(texts)
        assert census.family_likelihood[event] == pytest.approx(expected)


def test_summed_out_probabilities_replace_the_counts(tmp_path):
    genome = Genome({"a": "chr1:10e6+ chr1:11e6-", "b": "chr2:10e6+ chr2:11e6-"})
    focal = {genome.flow("a"): (0.62, 0.001), genome.flow("b"): (0.55, 0.2)}
    tables = Tables.of(
        tmp_path, genome, ["a; b |", "|"], focal=focal, doubling_probabilities={0: 0.03, 1: 0.97}
    )
    assert tables.rows("events", f"{POOLED} estimate") == [
        ("wgd", None, "0.97", "0.97", "exact"),
        ("deletion", "a", "0.62", "0.62", "exact"),
        ("deletion", "b", "0.55", "0.55", "sampled"),
    ]
    assert tables.rows("junctions", "p_present copy_number_probabilities")[0] == (
        "0.62",
        "0:0.38,2:0.62",
    )
    assert tables.summary["doubling_probabilities"] == [0.03, 0.97, 0]
