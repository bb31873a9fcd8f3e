from dataclasses import replace

import pytest

from cnavg_cli.sampler.problem import Measurements
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.loci import event_loci
from cnavg_cli.summary.molecule_types import molecule_readings
from tests.summary.tumours import MB, Genome

CENTROMERES = ((40 * MB, 43 * MB),) * 4
FOLD = "chr1:10e6+ chr1:10002000+"
MOVED = ["chr1:10e6+ chr1:13e6-", "chr1:10e6- chr2:14e6+", "chr1:13e6+ chr2:14e6-"]
SWAPPED = [
    *("chr1:10e6+ chr2:20e6-", "chr2:23e6+ chr1:12e6-"),
    *("chr2:20e6+ chr1:10e6-", "chr1:12e6+ chr2:23e6-"),
]


def read(junctions, flow, created=None, *, copies=1, exchanges=(), shattered=0.0):
    genome = Genome(dict(zip("abcd", junctions, strict=False)))
    problem = genome.problem(f"{' '.join(genome.names)} @{copies}")
    land = Landscape(replace(problem, measurements=Measurements(centromeres=CENTROMERES)))
    made = genome.numbers(" ".join(genome.names) if created is None else created)
    effect = Effect(genome.graph, genome.flow(flow), made, exchanges)
    return molecule_readings(land, effect, shattered), effect


@pytest.mark.parametrize(
    ("expected", "junctions", "flow", "created"),
    [
        ("arm_loss", ["chr1:45e6+"], "a", None),
        ("arm_gain", ["chr1:39e6+"], "a chr1", None),
        ("arm_gain", ["chr1:41e6-"], "a", ""),
        ("isochromosome", ["chr1:41e6-"], "2*a -chr1", None),
        ("terminal_loss", ["chr1:70e6+"], "a", None),
        ("terminal_loss", ["chr1:20e6+"], "a", None),
        ("terminal_gain", ["chr1:4e6+"], "a chr1", ""),
        ("fragment_gain", ["chr1:4e6+ chr2:95e6-"], "a chr1", ""),
        ("chromosome_gain", ["chr1:50e6+ chr2:95e6-"], "a chr1", ""),
        ("chromosome_loss", [], "-chr2", None),
        ("foldback", [FOLD], "a chr1", None),
        ("foldback", [FOLD, "chr1:8e6- chr1:8002000-"], "a b", "a"),
        ("foldback", [FOLD, "chr1:12e6+ chr1:12002000+"], "a -b", "a"),
        ("foldback", [FOLD, "chr1:5e6-"], "a b", None),
        ("inverted_duplication", ["chr1:12e6+ chr1:12e6+", "chr1:10e6- chr1:12e6-"], "a b", None),
        ("inversion", ["chr1:10000300+ chr1:20e6+", "chr1:10e6- chr1:20000400-"], "a b", None),
        ("templated_insertion", ["chr1:10e6+ chr1:21e6+", "chr1:10e6- chr1:20e6-"], "a b", None),
        ("transposition", MOVED, "a b c", None),
        ("segment_swap", SWAPPED, "a b c d", None),
        (
            "chromoplexy",
            ["chr1:10e6+ chr2:20e6-", "chr2:19.9e6+ chr3:5e6-", "chr3:5e6+ chr1:10e6-"],
            "a b c",
            None,
        ),
    ],
)
def test_type(expected, junctions, flow, created):
    assert next(iter(read(junctions, flow, created)[0])) == expected


def test_a_duplication_that_ends_far_above_its_flanks_made_a_circle():
    duplication = ["chr1:10e6- chr1:11e6+"]
    assert read(duplication, "a", copies=2)[0] == {"tandem_duplication": 1}
    assert read(duplication, "a", copies=30)[0] == {"circle_formation": 1}
    assert read(["chr1:10e6+ chr1:11e6-"], "a", copies=30)[0] == {"deletion": 1}


def test_a_piece_of_a_shattering_is_a_deletion_only_where_it_stands_alone():
    found, _ = read(["chr1:10e6+ chr1:11e6-"], "a", shattered=0.7)
    assert found == pytest.approx({"shattering": 0.7, "deletion": 0.3})


def test_a_copy_neutral_loss_spans_the_deletion_that_it_carries():
    found, effect = read(["chr1:10e6+ chr1:11e6-"], "a", "", exchanges=((0, 0), (2, 2)))
    assert found == {"copy_neutral_loh": 1}
    assert event_loci(effect, "copy_neutral_loh") == [(0, 0, 100 * MB)]
