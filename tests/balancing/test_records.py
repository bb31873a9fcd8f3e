"""Every input record gets a status and a reason, and each junction counts once."""

import pytest

from tests.balancing.cases import MB, called, deletion, join, loose_ends, profile, record, warned

ROWS = profile((10 * MB, 2), (20 * MB, 1), (100 * MB, 2))
DELETION = deletion(10 * MB + 1, 20 * MB)


@pytest.mark.parametrize(
    ("junction", "options", "reason"),
    [
        (deletion(MB, MB + 500, filter="PON"), {}, "FILTER is PON"),
        (deletion(MB, MB + 10), {}, "minimum size of 30"),
        (deletion(MB, MB + 500), {"min_size": 1000}, "minimum size of 1000"),
        (join(("chr1", MB, "+"), ("chr9", MB, "-")), {}, "contig chr9 has no copy number"),
        (deletion(99 * MB, 101 * MB), {}, "outside its contig"),
    ],
)
def test_a_filtered_record_says_why(build, junction, options, reason):
    balanced = build(ROWS, {"a": DELETION, "b": junction}, lengths={"chr1": 100 * MB}, **options)
    assert (record(balanced, "a").status, record(balanced, "b").status) == ("used", "filtered")
    assert reason in record(balanced, "b").reason
    assert balanced.statistics["junctions_filtered"] == 1


def test_a_filter_can_be_accepted(build):
    junctions = {"a": deletion(10 * MB + 1, 20 * MB, filter="LowQual")}
    assert warned(build(ROWS, junctions), "every junction is filtered out")
    assert called(build(ROWS, junctions, keep_filters=("lowqual",))) == {"a": 1}


def test_the_same_junction_in_two_files_counts_once(build):
    balanced = build(ROWS, {"a": DELETION}, {"a": deletion(10 * MB + 8, 20 * MB - 5)})
    assert (called(balanced), loose_ends(balanced)) == ({"a": 1, "a_2": 0}, [])
    assert record(balanced, "a_2").reason == "duplicate of a"
    assert balanced.junction_ids == ("a",)


def test_close_junctions_of_one_caller_stay_apart(build):
    rows = profile((10 * MB, 3), (10 * MB + 40, 2), (20 * MB, 1), (20 * MB + 40, 2), (99 * MB, 3))
    junctions = {"a": deletion(10 * MB + 1, 20 * MB), "b": deletion(10 * MB + 41, 20 * MB + 40)}
    assert called(build(rows, junctions)) == {"a": 1, "b": 1}


def test_a_loose_end_does_not_take_the_id_of_a_call(build):
    balanced = build(ROWS, {"loose_chr1_10000000_right": deletion(50 * MB, 70 * MB)})
    assert len({each.id for each in balanced.records}) == 3


@pytest.mark.parametrize("strands", ["+\t-", "+\t+", "-\t+", ".\t."])
def test_the_steps_show_the_strands_of_a_bedpe(build, strands):
    rows = profile(*((n * MB, 1 + n % 2) for n in range(1, 12)))
    bedpe = "".join(
        f"chr1\t{cut - 1}\t{cut}\tchr1\t{cut + MB}\t{cut + MB + 1}\td{cut}\t.\t{strands}\n"
        for cut in range(MB, 11 * MB, 2 * MB)
    )
    balanced = build(rows, bedpe)
    assert (list(called(balanced).values()), loose_ends(balanced)) == ([1] * 5, [])


@pytest.mark.parametrize(("info", "unmeasured"), [({}, True), ({"copies": 1.1}, False)])
def test_a_balanced_inversion_is_unmeasured_unless_its_caller_counts_it(build, info, unmeasured):
    left = join(("chr1", 40 * MB, "+"), ("chr1", 50 * MB, "+"), **info)
    right = join(("chr1", 40 * MB + 1, "-"), ("chr1", 50 * MB + 1, "-"), **info)
    balanced = build(ROWS, {"del": DELETION, "left": left, "right": right})
    assert called(balanced) == {"del": 1, "left": 1, "right": 1}
    assert [each.unmeasured for each in balanced.records] == [False, unmeasured, unmeasured]
