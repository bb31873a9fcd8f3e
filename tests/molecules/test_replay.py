import random
from collections import Counter

import pytest

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, Contig, SequenceGraph
from cnavg_cli.model.history import History, Step
from cnavg_cli.model.weighting import edge_weights
from cnavg_cli.molecules import _kernel
from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.molecule import ORIGIN, TELOMERE, Molecule
from cnavg_cli.molecules.replay import PhasedPair, Relation, Replayer
from cnavg_cli.sampler.phased import PhasedHistory
from tests.molecules.replaying import CENTROMERES, karyotypes, names, two_homologues
from tests.summary.tumours import Genome

DELETIONS = {"a": "chr1:10e6+ chr1:11e6-", "b": "chr1:20e6+ chr1:21e6-"}


def flow_of(graph, karyotype):
    """Checks on the way that each molecule is a walk in the graph."""
    junctions, offsets = Counter(), Counter()
    for molecule, copies in karyotype.items():
        walk = molecule.walk
        before = (walk[-2] if molecule.circular else OMEGA, *walk[2::3])
        after = walk[1::3] if molecule.circular else (*walk[1::3], OMEGA)
        for join, u, v in zip(walk[::3], before, after, strict=False):
            if join >= 0:
                assert graph.junctions[join] == (min(u, v), max(u, v))
                junctions[join] += copies
                continue
            contig = graph.contig_of(max(u, v))
            first, last = 2 * graph.segments_of(contig)[0], 2 * graph.segments_of(contig)[-1] + 1
            ends = [{first, last}] if join == ORIGIN else [{OMEGA, first}, {OMEGA, last}]
            assert {u, v} in ends
            assert graph.contigs[contig].circular == (join != TELOMERE)
            offsets[contig] += copies * (first in (u, v))
        assert all(graph.contig_of(p.entry) == graph.contig_of(p.exit) for p in molecule.pieces)
    return Flow.of(junctions, offsets)


def segment_copies(karyotype):
    return Counter(
        segment
        for molecule, copies in karyotype.items()
        for piece in molecule.pieces * copies
        for segment in piece.segments
    )


def random_history(rng):
    """Steps between random genomes, so most fit no molecule, and some are impossible."""
    contigs = tuple(Contig(str(n), tuple(range(0, 50_001, 10_000)), n == 2) for n in range(3))
    pairs = {tuple(sorted((rng.randrange(-1, 30), rng.randrange(30)))) for _ in range(9)}
    graph = SequenceGraph(contigs, tuple(sorted(pairs)))

    def genome(least):
        while True:
            weights = {j: rng.choice([0, 0, 0, 1, 1, 2]) for j in range(len(pairs))}
            flow = Flow.of(weights, {contig: rng.randrange(6) for contig in range(3)})
            steps = (w * (-1) ** v for j, w in flow.junctions for v in graph.ends(j) if v >= 20)
            if sum(steps) == 0 and min(edge_weights(graph, flow)[: graph.omega_loop]) >= least:
                return flow

    start = now = Flow.of(offsets=dict.fromkeys(range(3), 2))
    epochs = []
    for epoch in range(rng.randint(1, 3)):
        now, steps = (2 if epoch else 1) * now, []
        for least in (rng.choice([0, 0, -2]), 0, rng.choice([0, -1])):
            steps.append(Step((goal := genome(least)) - now))
            now = goal
        epochs.append(tuple(steps))
    epochs[-1] += (Step(genome(0) - now),)
    return graph, start, History(tuple(epochs))


@pytest.mark.parametrize("seed", range(60))
def test_molecules_are_walks_that_add_up_to_the_end(seed):
    rng = random.Random(seed)
    graph, start, history = random_history(rng)
    centromeres = Centromeres(graph, [(24_000, 26_000), (4000, 6000), None])
    ends = [(j, v) for j in range(len(graph.junctions)) for v in graph.ends(j)]
    pairs = [
        PhasedPair(a, u, b, v, rng.choice(list(Relation)))
        for a, u in ends
        for b, v in ends
        if u < v and u // 10 == v // 10 and v % 2 > u % 2 and seed % 2
    ]
    replayer = Replayer(PhasedHistory.unphased(graph, start, history), centromeres, pairs)
    end = history.end(start)
    weights = edge_weights(graph, end)
    for draw in range(10):
        karyotype = replayer.replay(draw).karyotype
        assert flow_of(graph, karyotype) == end
        copies = segment_copies(karyotype)
        assert [copies[s] for s in range(15)] == [weights[edge] for edge in graph.segment_edges]
    assert replayer.replay(9).karyotype == karyotype


def share(genome, text, junctions, **options):
    wanted = genome.numbers(junctions)
    found = karyotypes(genome, text, **options)
    return sum(any(wanted <= set(m.junctions) for m in k) for k in found) / len(found)


@pytest.mark.parametrize(
    ("text", "expected"), [("a; b", 1), ("| a; b", 0.5), ("a | b", 1), ("| chr1; a; b", 1 / 3)]
)
def test_copies_are_drawn_evenly(text, expected):
    # Three standard errors of 300 draws.
    assert share(Genome(DELETIONS, ploidy=1), text, "a b") == pytest.approx(expected, abs=0.09)


@pytest.mark.parametrize(("last", "expected"), [("a b chr1", 1), ("a chr1", 0), ("-chr1", 1)])
def test_a_later_step_revises_the_draw(last, expected):
    genome = Genome(DELETIONS)
    assert share(genome, f"a; b; {last}", "a b") == expected
    phased = PhasedHistory.unphased(genome.graph, genome.start, genome.history(f"a; b; {last}"))
    replayer = Replayer(phased, Centromeres(genome.graph))
    repairs = Counter(replayer.replay(seed).repaired_steps for seed in range(300))
    assert set(repairs) == {0, 1}
    assert repairs[1] == pytest.approx(150, abs=30)


@pytest.mark.parametrize(
    ("relation", "expected"), [(Relation.SAME_MOLECULE, 0.99), (Relation.OTHER_HOMOLOGUE, 0.01)]
)
def test_a_callers_phasing_decides(relation, expected):
    genome = Genome(DELETIONS)
    pair = PhasedPair(0, genome.graph.junctions[0][1], 1, genome.graph.junctions[1][0], relation)
    assert share(genome, "a; b", "a b", pairs=[pair]) == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize(
    ("junctions", "text", "expected"),
    [
        ({"d": "chr1:60e6- chr1:70e6+"}, "d", ["dup(1q)"]),
        ({"d": "chr1:60e6- chr1:61e6+"}, "d; d @20", ["dmin(1)"] * 21),
        ({"d": "chr1:60e6- chr1:70e6+"}, "d @20; -d @19", ["dup(1q)"]),
        ({"d": "chr1:60e6- chr1:61e6+"}, "d @8 |", ["dmin(1)"] * 16),
        ({"d": "chr1:60000000- chr1:60000100+"}, "d @8", []),
        ({"d": "chr1:10e6- chr1:90e6+"}, "d -chr1", ["r(1)"]),
        ({"d": "chr2:10e6+ chr2:20e6-"}, "d |", ["del(2p)"] * 2),
        ({"e": "chr2:80e6+"}, "e", ["del(2q)"]),
        ({"a": "chr1:60e6+ chr1:80e6+", "b": "chr1:60e6- chr1:80e6-"}, "| a b", ["inv(1q)"]),
        (
            {"a": "chr1:60e6+ chr3:70e6-", "b": "chr3:70e6+ chr1:60e6-"},
            "a b",
            ["der(1)t(1;3)", "der(3)t(1;3)"],
        ),
        ({"a": "chr3:20e6- chr2:10e6+"}, "a chr2 -chr3", ["der(3)t(2;3)"]),
        ({"a": "chr1:60e6+ chr3:70e6+"}, "a", ["dic(1;3)"]),
        ({"f": "chr4:40e6- chr4:40e6-"}, "f -chr4", ["i(4q)"]),
        ({"f": "chr4:70e6+ chr4:70e6+"}, "f chr4", ["idic(4)"]),
        ({"a": "chr1:60e6+ chr2:80e6+", "b": "chr2:70e6- chr1:60e6-"}, "a b", ["der(1)ins(1;2)"]),
        (
            {"a": "chr1:60000010+ chr1:80000020+", "b": "chr1:60e6- chr1:80e6-"},
            "| a b",
            ["inv(1q)"],
        ),
    ],
)
def test_what_events_make(junctions, text, expected):
    genome = Genome(junctions)
    for karyotype in karyotypes(genome, text, count=20):
        assert [name for name in names(genome, karyotype) if not name.isdigit()] == expected


@pytest.mark.parametrize(("length", "expected"), [(20, 0), (250, 0.2), (1000, 0.5), (10**6, 0.9)])
def test_a_repeat_is_a_template_or_an_overhang(length, expected):
    genome = Genome({"a": "chr1:60e6+ chr2:70e6-", "b": f"chr2:{70_000_000 + length}+ chr1:60e6-"})
    assert share(genome, "a b", "a b") == pytest.approx(expected, abs=0.09)


def test_a_deletion_on_a_circle_leaves_it_apart():
    genome = Genome({"c": "chr1:60e6- chr1:62e6+", "d": "chr1:61e6+ chr1:61.5e6-"})
    for karyotype in karyotypes(genome, "c @10; d; c d @5", count=20):
        circles = {len(m.junctions): copies for m, copies in karyotype.items() if m.circular}
        assert circles == {1: 9, 2: 6}


def test_a_recombination_is_unseen():
    genome = Genome({"a": "chr1:80e6+ chr1:81e6-"}, ploidy=1, extra_cuts=[60_000_000])
    graph, size = two_homologues(genome.graph), 2 * len(genome.graph.segments)
    # B's end gives way to a copy of A's, which has the deletion.
    graph = SequenceGraph(graph.contigs, (genome.graph.junctions[0], (2, size + 1)))
    history = History(((Step(Flow.of({0: 1})), Step(Flow.of({0: 1, 1: 1}))),))
    start = Flow.of(offsets=dict.fromkeys(range(8), 1))
    phased = PhasedHistory(graph, start, history, 2, (0, None))
    replay = Replayer(phased, Centromeres(genome.graph, CENTROMERES)).replay(1, with_steps=True)
    deleted = Molecule(False, (TELOMERE, 0, 3, 0, 6, 7, TELOMERE))
    assert (replay.karyotype[deleted], replay.steps[deleted]) == (2, [0, 1])
    assert (len(replay.karyotype), replay.repaired_steps) == (4, 0)


GOOD = {
    "contigs": [((0, 5, 9), False, 0)],
    "homologues": 1,
    "junctions": [(0, 3)],
    "called": [0],
    "start": ([], [(0, 2)]),
    "epochs": [[([(0, 1)], [], 1)]],
    "pairs": [],
    "template_odds": (30, 1000, 9, 2),
}


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("contigs", [((0,), False, -1)], "no segments"),
        ("contigs", [((0, 5, 9), False, 2)], "centromere"),
        ("homologues", 3, "homologues"),
        ("junctions", [(0, 4)], "off the graph"),
        ("called", [], "ordinary number"),
        ("called", [-1], "follow the reference"),
        ("start", ([], [(1, 2)]), "unknown contig"),
        ("start", ([], [(0, -1)]), "fewer than no"),
        ("epochs", [[([(1, 1)], [], 1)]], "unknown junction"),
        ("epochs", [[([(0, 1)], [], 0)]], "no copies"),
        ("epochs", [[([], [(0, -3)], 1)]], "fewer than no"),
        ("epochs", [[([(0, 2**30)], [], 2**30)]], "too many copies"),
        ("pairs", [(0, 0, 0, 5, 0)], "face each other"),
    ],
)
def test_the_kernel_refuses(key, value, cause):
    with pytest.raises(ValueError, match=cause):
        _kernel.Replayer(*(GOOD | {key: value}).values()).replay(0, False)


def test_a_circle_that_is_born_and_grows_in_one_step_is_many_circles():
    genome = Genome({"c": "chr1:60e6- chr1:62e6+"})
    for karyotype in karyotypes(genome, "8*c", count=2):
        assert [copies for m, copies in karyotype.items() if m.circular] == [8]
