"""No row and no option goes unaccounted for."""

import logging
import random
import re

import pytest

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.graph_file import graph_digest
from tests.balancing.cases import MB, called, deletion, profile, warned
from tests.inputs.reading import tabbed

LOSS = profile((10 * MB, 2), (20 * MB, 1), (100 * MB, 2))
DELETION = {"del": deletion(10 * MB + 1, 20 * MB)}
BEDPE_HEADER = "chrom1 start1 end1 chrom2 start2 end2 name score strand1 strand2"


@pytest.mark.parametrize("seed", range(12))
def test_any_order_of_rows_gives_the_same_graph(build, seed):
    rng = random.Random(seed)
    contigs = ["chr1", "chr2", "chrA", "chrB"]
    segments = [
        row
        for chrom in contigs
        for row in profile(*((n * MB, rng.randint(1, 4)) for n in range(1, 6)), chrom=chrom)
    ]

    def end(strand):
        position = rng.randint(1, 4) * MB + (strand == "-")
        return f"{rng.choice(contigs)} {position - 1} {position}"

    rows = []
    for name in ("id", "name", "class", "type", "x", "y", "z"):
        one, other = rng.choice("+-"), rng.choice("+-.")
        second = rng.choice([". -1 -1", ". . ."]) if other == "." else end(other)
        rows.append(f"{end(one)} {second} {name} 60 {one} {other}")
    header = [BEDPE_HEADER] * (seed % 4 == 0)

    graphs = set()
    for _ in rows:
        rows = [*rows[1:], rows[0]]
        rng.shuffle(segments)
        balanced = build(segments, tabbed(*header, *rows), strands="pcawg")
        assert len(called(balanced)) == len(rows)
        graphs.add((graph_digest(balanced), balanced.records[0].id))
    assert len(graphs) == 1


@pytest.mark.parametrize(
    ("options", "is_warning"),
    [
        ({"purity": 0.5}, True),
        ({"ploidy": 3}, True),
        ({"strands": "brass"}, True),
        ({"normal": "N"}, True),
        ({"breakpoint_columns": (("name", "id"),)}, True),
        ({"segments_sheet": "S1"}, True),
        ({"breakpoints_sheet": "S1"}, True),
        ({"sample": "T"}, False),
        ({"sex": "male"}, False),
        ({"keep_unplaced": True}, False),
        ({"keep_filters": ("PON",)}, False),
        ({"min_size": 50}, False),
        ({"bare_junctions": True}, False),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_an_option_without_effect_says_so(build, caplog, options, is_warning):
    with caplog.at_level(logging.INFO):
        balanced = build(LOSS, DELETION, **options)
    (said,) = set(re.findall(r"(--[a-z-]+)(?: \w+)? has no effect", caplog.text))
    assert said == "--" + next(iter(options)).replace("_", "-")
    assert warned(balanced, "has no effect") == is_warning


def test_options_with_an_effect_say_nothing(build, caplog):
    junctions = {"a": deletion(MB, MB + 40, filter="PON", copies=1), **DELETION}
    with caplog.at_level(logging.INFO):
        build(LOSS, junctions, keep_filters=("pon",), min_size=50, bare_junctions=True)
    assert "no effect" not in caplog.text


@pytest.mark.parametrize("kind", ["vcf", "bedpe"])
def test_too_many_junctions_are_refused_unless_filtered(build, kind):
    starts = range(MB, 7 * MB, MB)
    calls = {f"j{start}": deletion(start, start + 500) for start in starts}
    if kind == "bedpe":
        calls = tabbed(*(f"1 {n} {n + 1} 1 {n + 500} {n + 501} j{n} . + -" for n in starts))
    with pytest.raises(DataError, match=r"over 5 junctions.*--max-junctions"):
        build(LOSS, calls, max_junctions=5)
    assert len(called(build(LOSS, calls, max_junctions=6))) == 6
    assert len(called(build(LOSS, calls, max_junctions=5, min_size=1000))) == 6


def test_too_many_steps_are_refused(build):
    with pytest.raises(DataError, match="6 copy-number steps, over the limit of 5"):
        build(profile(*((n * MB, 1 + n % 2) for n in range(1, 8))), max_junctions=1)
