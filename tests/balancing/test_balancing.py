"""Cases whose answer can be worked out on paper."""

import random

import pytest

from tests.balancing.cases import (
    MB,
    assert_is_genome,
    called,
    deletion,
    duplication,
    join,
    levels,
    loose_ends,
    profile,
    record,
    warned,
)

FLAT = profile((100 * MB, 2))
LOSS = [(10 * MB, 2), (20 * MB, 1), (100 * MB, 2)]
DELETION = {"del": deletion(10 * MB + 1, 20 * MB)}


def test_a_quiet_genome_is_a_normal_result(build):
    balanced = build(FLAT)
    assert balanced.tumour == balanced.normal
    assert balanced.records == balanced.warnings == ()


def test_noise_is_rounded_and_steps_move_to_the_junction(build):
    rows = profile((10 * MB - 1800, 2.12), (20 * MB + 2500, 0.87), (100 * MB, 1.94))
    balanced = build(rows, DELETION)
    assert (called(balanced), loose_ends(balanced), levels(balanced)) == ({"del": 1}, [], LOSS)
    assert balanced.statistics["bases_changed"] == 1800 + 2500


def test_a_missed_junction_leaves_two_loose_ends(build):
    balanced = build(profile(*LOSS))
    assert loose_ends(balanced) == [("chr1", 10 * MB, "+", 1), ("chr1", 20 * MB + 1, "-", 1)]
    assert levels(balanced) == LOSS
    assert balanced.statistics["loose_ends"] == 2


def test_a_false_call_is_not_bought_with_loose_ends(build):
    balanced = build(profile(*LOSS), DELETION | {"false": deletion(50 * MB, 60 * MB)})
    assert (called(balanced), loose_ends(balanced)) == ({"del": 1, "false": 0}, [])
    assert record(balanced, "false").status == "unused"
    assert "no copy-number step" in record(balanced, "false").reason


@pytest.mark.parametrize("level", [2, 2.07])
@pytest.mark.parametrize("gap", [-300, 0, 300])
def test_a_balanced_inversion_is_kept(build, level, gap):
    junctions = {
        "a": join(("chr1", 10 * MB, "+"), ("chr1", 30 * MB, "+")),
        "b": join(("chr1", 10 * MB + 1 + gap, "-"), ("chr1", 30 * MB + 1, "-")),
    }
    balanced = build(profile((100 * MB, level)), junctions)
    assert (called(balanced), loose_ends(balanced)) == ({"a": 1, "b": 1}, [])


def test_a_deletion_too_short_to_see_is_cut_into_its_segment(build):
    balanced = build(FLAT, {"del": deletion(MB + 1, MB + 800)})
    assert levels(balanced) == [(MB, 2), (MB + 800, 1), (100 * MB, 2)]


def test_a_short_call_shrinks_to_fit_its_junctions(build):
    rows = profile((10 * MB - 3800, 3.03), (10 * MB + 2900, 1.12), (30 * MB - 1500, 3.08))
    rows += [("chr1", 30 * MB - 1499, 30 * MB + 1800, 0.9), ("chr1", 30 * MB + 1801, 99 * MB, 2.9)]
    junctions = {
        "a": join(("chr1", 10 * MB, "+"), ("chr1", 30 * MB, "+")),
        "b": join(("chr1", 10 * MB + 15, "-"), ("chr1", 30 * MB + 100, "-")),
    }
    balanced = build(rows, junctions)
    assert (called(balanced), loose_ends(balanced)) == ({"a": 2, "b": 2}, [])


def test_steps_do_not_swap_places_to_turn_a_gain_into_a_deletion(build):
    rows = profile((MB, 2), (MB + 12_000, 5), (100 * MB, 2))
    balanced = build(rows, {"del": deletion(MB + 5000, MB + 7000)})
    assert max(copies for _, copies in levels(balanced)) == 5
    assert [copies for *_, copies in loose_ends(balanced)] == [3, 3]


def test_both_ends_of_a_foldback_share_a_misplaced_step(build):
    fold = join(("chr1", 10 * MB, "+"), ("chr1", 10 * MB + 2000, "+"))
    balanced = build(profile((10 * MB + 4000, 42.1), (100 * MB, 2)), {"fold": fold})
    assert (called(balanced), loose_ends(balanced)) == ({"fold": 20}, [])


def test_a_foldback_on_one_base_takes_two_copies_each_time(build):
    fold = join(("chr1", 10 * MB, "+"), ("chr1", 10 * MB, "+"))
    balanced = build(profile((10 * MB, 7), (100 * MB, 2)), {"fold": fold})
    assert (called(balanced), loose_ends(balanced)) == ({"fold": 2}, [("chr1", 10 * MB, "+", 1)])
    assert_is_genome(balanced)


def test_a_junction_whose_partner_was_missed_keeps_its_copies(build):
    rows = profile((10 * MB, 5), (100 * MB, 2)) + profile((100 * MB, 4), chrom="chr2")
    balanced = build(rows, {"t": join(("chr1", 10 * MB, "+"), ("chr2", 50 * MB, "+"))})
    assert called(balanced) == {"t": 3}
    assert loose_ends(balanced) == [("chr2", 50 * MB + 1, "-", 3)]


def test_many_calls_into_one_repeat_are_not_believed(build):
    rows = profile((10 * MB, 9), (100 * MB, 8)) + profile((100 * MB, 2), chrom="chr2")
    hub = {f"j{n}": join(("chr1", 10 * MB, "+"), ("chr2", n * MB, "+")) for n in range(1, 6)}
    assert set(called(build(rows, hub)).values()) == {0}


def test_a_junction_cannot_leave_sequence_that_is_gone(build):
    rows = profile((10 * MB, 2), (20 * MB, 0), (100 * MB, 2))
    balanced = build(rows, DELETION | {"inner": deletion(15 * MB, 15 * MB + 500)})
    assert called(balanced) == {"del": 2, "inner": 0}


def test_the_callers_copy_number_settles_what_the_segments_cannot(build):
    rows, junctions = profile((100 * MB, 4.02)), {"dup": duplication(MB, MB + 900, copies=2.9)}
    assert called(build(rows, junctions)) == {"dup": 3}
    assert called(build(rows, junctions, bare_junctions=True)) == {"dup": 1}


def test_what_looks_subclonal_is_flagged(build):
    rows = profile((10 * MB, 2), (20 * MB, 1.62), (100 * MB, 2))
    balanced = build(rows, {"del": deletion(10 * MB + 1, 20 * MB, copies=0.35)})
    assert balanced.subclonal == (False, True, False)
    assert record(balanced, "del").subclonal
    assert record(balanced, "del").reason.startswith("subclonal")


def test_rewritten_megabases_are_reported(build):
    balanced = build(profile((10 * MB, 2.45), (20 * MB, 2.55), (100 * MB, 2.45)))
    assert levels(balanced) == [(100 * MB, 2)]
    assert warned(balanced, "10,000,000 of 100,000,000 bases")


def test_a_junction_can_span_the_origin_of_a_circle(build):
    rows = profile((1000, 0), (9000, 1), (10_000, 0))
    balanced = build(rows, {"d": duplication(1001, 9000)}, circular=("chr1",), normal_ploidy=1)
    assert (called(balanced), loose_ends(balanced)) == ({"d": 1}, [])


def test_a_circle_has_no_telomere_to_take_up_a_step(build):
    rows = profile((MB, 2), (2 * MB, 1))
    assert len(loose_ends(build(rows))) == 1
    assert len(loose_ends(build(rows, circular=("chr1",)))) == 2


@pytest.mark.parametrize("seed", range(60))
def test_any_input_gives_a_genome(build, seed):
    rng = random.Random(seed)
    unit, noise = rng.choice([1, 1000, MB]), rng.choice([0, 0.3])
    rows = []
    for chrom in ("chr1", "chr2"):
        for _ in range(rng.randint(1, 6)):
            first, last = sorted(rng.sample(range(13), 2))
            copies = rng.choice([0, 1, 2, 3, 40]) + round(noise * rng.random(), 2)
            rows.append((chrom, first * unit + 1, last * unit, copies))

    def end():
        place = max(1, rng.randint(0, 12) * unit + rng.randint(0, 1))
        return rng.choice(["chr1", "chr2"]), place, rng.choice("+-")

    junctions = {f"j{n}": join(end(), end()) for n in range(rng.randint(0, 8))}
    balanced = build(rows, junctions, circular=("chr1",) * (seed % 2))
    assert_is_genome(balanced)
    assert called(balanced).keys() == junctions.keys()
    assert all((each.status == "used") == (not each.reason) for each in balanced.records)
    assert len(balanced.junction_ids) == len(balanced.tumour.junctions)
