import json
import os
import subprocess
import sys
import zlib
from collections import Counter
from dataclasses import replace
from statistics import mean, pstdev

import pysam
import pytest

import cnavg_cli
from benchmarks.common import ROOT
from cnavg_cli.inputs.breakpoints import read_breakpoints
from cnavg_cli.inputs.segments import read_segments
from cnavg_cli.simulation.copy_number import Run, parse_change, runs_of, steps_of
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw
from cnavg_cli.simulation.truth import read_truth

CASES = [
    *(SimulateOptions(seed, events=80, doublings=seed % 3, catastrophes=4) for seed in range(12)),
    *(SimulateOptions(seed, events=150, chromosomes=2, catastrophes=10) for seed in range(3)),
    *(SimulateOptions(seed, "paper", 33, blocks=100, mix="thirds") for seed in range(12)),
    SimulateOptions(events=0, doublings=1),
    SimulateOptions(genome="paper", events=50, blocks=2),
]
NOISE = {"copy_noise": 0.1, "boundary_noise": 2000, "shortest_segment": 5000}


@pytest.fixture(scope="module", params=CASES, ids=lambda o: f"{o.genome}-{o.events}-{o.seed}")
def simulation(request):
    return draw(request.param)


def test_replaying_the_truth_gives_the_segments_and_junctions(simulation):
    truth = simulation.truth
    runs = [Run(c.name, 0, c.length, c.normal_copy_number) for c in truth.contigs]
    junctions = Counter()
    for event in truth.events:
        if event.type == "wgd":
            runs, junctions = runs * 2, junctions + junctions
        assert not any(junctions[name] for name in event.created)
        runs += [*parse_change(event.cn_change)] * event.copies
        junctions.update({name: w * event.copies for name, w in event.junction_change.items()})
        assert min(junctions.values(), default=0) >= 0
        assert all(run.level > 0 for run in runs_of(steps_of(runs)))
    table = (Run(s.chrom, s.start - 1, s.end, s.copy_number) for s in simulation.segments)
    assert list(runs_of(steps_of(runs))) == list(runs_of(steps_of(table)))
    assert junctions == Counter({j.id: j.copy_number for j in truth.junctions})


def test_every_event_is_a_flow(simulation):
    """Inside a contig, copy number steps by just what the junction ends there add up to."""
    truth = simulation.truth
    ends = {junction.id: junction.ends for junction in truth.junctions}
    borders = {(contig.name, cut) for contig in truth.contigs for cut in (0, contig.length)}
    for event in truth.events:
        steps = steps_of(parse_change(event.cn_change))
        for name, weight in event.junction_change.items():
            for end in ends[name]:
                steps[end.chrom, end.cut] += weight if end.strand == "+" else -weight
        assert {place for place, step in steps.items() if step} <= borders


def test_the_files_read_back_as_the_truth(simulation, tmp_path):
    simulation.write(tmp_path)
    assert read_truth(tmp_path / "truth.json") == simulation.truth
    surviving = [j for j in simulation.truth.junctions if j.copy_number and len(j.ends) == 2]
    calls = read_breakpoints(tmp_path / "breakpoints.vcf").junctions
    assert {c.id: {(e.chrom, e.pos, e.strand) for e in (c.first, c.second)} for c in calls} == {
        junction.id: set(junction.ends) for junction in surviving
    }
    with pysam.VariantFile(tmp_path / "breakpoints.vcf") as vcf:
        assert len(list(vcf)) == 2 * len(surviving)
    assert simulation.segments == [
        (s.chrom, s.start, s.end, s.copy_number, s.minor_copy_number)
        for s in read_segments(tmp_path / "segments.tsv").segments
    ]


def test_noisy_segments_tile_the_genome(simulation):
    segments = draw(replace(simulation.options, **NOISE)).segments
    assert all(s.start <= s.end and s.copy_number >= 0 for s in segments)
    covered = runs_of(steps_of(Run(s.chrom, s.start - 1, s.end, 1) for s in segments))
    assert set(covered) == {(c.name, 0, c.length, 1) for c in simulation.truth.contigs}


def test_every_type_of_event_occurs_with_its_junctions():
    made = {}
    for options in CASES[:12]:
        for event in draw(options).truth.events:
            made.setdefault(event.type, set()).add(len(event.created))
    assert min(made.pop("chromothripsis")) >= 7
    assert min(made.pop("bfb")) >= 3
    assert made.pop("ecdna") <= {1, 2, 3, 4, 5}
    assert made.pop("chromoplexy") <= {3, 4, 5, 6}
    assert made == {
        **dict.fromkeys(
            ["wgd", "chromosome_gain", "chromosome_loss", "amplification"], frozenset([0])
        ),
        **{kind: {0} for kind in ("recombination", "disomy")},
        **{kind: {1} for kind in ("deletion", "tandem_duplication", "unbalanced_translocation")},
        **{kind: {1} for kind in ("arm_gain", "arm_loss")},
        **{kind: {2} for kind in ("inversion", "reciprocal_translocation")},
        "templated_insertion": {2, 3, 4},
    }


def test_chromosomes_are_lost_more_often_after_a_doubling():
    events = [e for s in range(10) for e in draw(SimulateOptions(s, doublings=1)).truth.events]
    before, after = (
        mean(e.type == "chromosome_loss" for e in events if e.epoch == epoch) for epoch in (0, 1)
    )
    assert after > 2 * before


def test_the_minor_allele_follows_the_parents():
    states = {
        (segment.copy_number, segment.minor_copy_number)
        for seed in range(5)
        for segment in draw(SimulateOptions(seed, doublings=1)).segments
    }
    assert {(4, 2), (3, 1), (2, 0), (6, 2)} <= states
    assert all(2 * minor <= total for total, minor in states)


@pytest.mark.parametrize(("mix", "kind"), [("deletions", "deletion"), ("inversions", "inversion")])
def test_the_papers_mixes(mix, kind):
    events = draw(SimulateOptions(1, "paper", 200, blocks=2000, mix=mix)).truth.events
    assert mean(event.type == kind for event in events) == pytest.approx(7 / 9, abs=0.09)


def test_noise_has_the_size_that_was_asked_for_and_leaves_the_history_alone():
    options = SimulateOptions(events=600, catastrophes=0)
    clean = draw(options)
    noisy = draw(replace(options, copy_noise=0.1, missed_junctions=0.1, false_junctions=0.05))
    assert [e.cn_change for e in noisy.truth.events] == [e.cn_change for e in clean.truth.events]

    pairs = zip(clean.segments, noisy.segments, strict=True)
    errors = [b.copy_number - a.copy_number for a, b in pairs if a.copy_number]
    assert pstdev(errors) == pytest.approx(0.1, rel=0.1)
    real = sum(junction.called for junction in clean.truth.junctions)
    false = sum(j.called and not j.copy_number for j in noisy.truth.junctions)
    assert false / real == pytest.approx(0.05, abs=0.025)
    assert len(noisy.truth.creators) / real == pytest.approx(0.9, abs=0.035)

    seen = draw(replace(options, shortest_segment=5000)).segments
    assert min(s.end - s.start + 1 for s in seen) >= 5000
    moved = draw(replace(options, shortest_segment=5000, boundary_noise=2000)).segments
    shifts = [b.end - a.end for a, b in zip(seen, moved, strict=True)]
    assert pstdev(shifts) == pytest.approx(2000, rel=0.15)


@pytest.mark.parametrize("seed", range(3))
def test_bins_keep_the_mean_and_false_ones_are_one_copy_off(seed):
    def copies(segments):
        return sum((s.end - s.start + 1) * s.copy_number for s in segments)

    options = SimulateOptions(seed, bin_size=50_000)
    binned = draw(options).segments
    assert all(segment.start % 50_000 == 1 for segment in binned)
    assert copies(binned) == pytest.approx(copies(draw(SimulateOptions(seed)).segments), rel=1e-6)
    false = draw(replace(options, false_segments=20)).segments
    runs = [
        Run(s.chrom, s.start - 1, s.end, sign * round(1000 * s.copy_number))
        for sign, table in ((1, false), (-1, binned))
        for s in table
    ]
    errors = [(run.right - run.left, abs(run.level)) for run in runs_of(steps_of(runs))]
    assert errors == [(50_000, 1000)] * 20


def test_a_subclone_shows_in_the_calls_and_leaves_the_history_alone():
    clean, mixed = draw(SimulateOptions()), draw(SimulateOptions(subclonal_events=10))
    assert [e.allele_change for e in mixed.truth.events] == [
        e.allele_change for e in clean.truth.events
    ]
    extra = [j for j in mixed.truth.junctions if j.called and not j.copy_number]
    assert len(extra) >= 5 and all(junction.subclonal for junction in extra)
    assert {0.3, 0.7} <= {round(segment.copy_number % 1, 3) for segment in mixed.segments}


def test_the_papers_genomes_are_those_of_the_first_release():
    """Published figures rest on them."""
    changes = [
        (event.type, event.copies, event.cn_change)
        for mix in ("deletions", "thirds", "inversions")
        for event in draw(SimulateOptions(1000, "paper", 33, mix=mix)).truth.events
    ]
    assert zlib.crc32(repr(changes).encode()) == 2544023246


def test_the_demo_is_what_its_settings_give(tmp_path):
    demo = ROOT / "test_data" / "demo"
    cnavg_cli.simulate(tmp_path, **json.loads((demo / "truth.json").read_text())["settings"])
    for name in "segments.tsv", "breakpoints.vcf":
        assert (tmp_path / name).read_text() == (demo / name).read_text()
    types = {event.type for event in read_truth(demo / "truth.json").events}
    assert {"wgd", "ecdna", "recombination", "reciprocal_translocation"} <= types


def test_the_same_seed_gives_the_same_bytes_in_another_process(tmp_path):
    settings = {"seed": 5, "catastrophes": 3, "false_junctions": 0.1, **NOISE}
    cnavg_cli.simulate(tmp_path / "here", **settings)
    script = f"import sys, cnavg_cli; cnavg_cli.simulate(sys.argv[1], **{settings})"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-c", script, tmp_path / "there"], check=True, env=environment)
    here, there = ({f.name: f.read_bytes() for f in d.iterdir()} for d in tmp_path.iterdir())
    assert here == there
    assert here.keys() == {"segments.tsv", "breakpoints.vcf", "config.yaml", "truth.json"}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"genome": "paper", "doublings": 1}, "--doublings needs --genome human"),
        ({"blocks": 100}, "--blocks needs --genome paper"),
        ({"subclone_share": 0.2}, "--subclone-share needs --subclonal-events"),
        ({"events": 2, "catastrophes": 3}, "--catastrophes counts among --events"),
    ],
)
def test_settings_that_would_be_ignored_are_refused(settings, message, tmp_path):
    with pytest.raises(cnavg_cli.UsageError, match=message):
        cnavg_cli.simulate(tmp_path / "out", **settings)
    assert not list(tmp_path.iterdir())
