"""Random small tumours, dense with what is awkward, and walkers that roam them widely."""

from random import Random

from cnavg_cli.model.flow import Flow, segment_weights
from cnavg_cli.model.graph import OMEGA, Contig, SequenceGraph, head, is_head, tail
from cnavg_cli.model.weighting import edge_weights, is_genome
from cnavg_cli.sampler.problem import Call, Measurements, Problem
from cnavg_cli.sampler.tumour.prior import Prior
from cnavg_cli.sampler.tumour.target import Target

_GAPS = (1, 40, 3_000, 200_000, 900_000, 9_000_000, 30_000_000)


def random_problem(seed):
    rng = Random(seed)
    bare = SequenceGraph(tuple(_contig(f"c{i}", rng) for i in range(rng.randint(1, 3))))
    start = Flow.of(offsets={c: rng.choice([1, 2, 2, 2, 3, 4]) for c in range(len(bare.contigs))})
    levels = rng.choice([(1,), (1, 1, 2, 3), (1, 1, 2, 3), (1, 2, 15, 70)])
    while True:
        used = _junctions(bare, rng, rng.choice([0, 1, 2, 3, 4, 6, 8]))
        unused = [j for j in _junctions(bare, rng, rng.choice([0, 0, 2])) if j not in used]
        graph = SequenceGraph(bare.contigs, (*used, *unused))
        end = _raised(graph, Flow.of({j: rng.choice(levels) for j in range(len(used))}), rng)
        if is_genome(graph, end):
            break
    copies = segment_weights(graph, end)
    inferred = rng.choice([1, 1, 0.4])
    calls = tuple(
        None
        if junction[0] == OMEGA and junction in used and rng.random() < inferred
        else _call(rng)
        for junction in graph.junctions
    )
    seen = Measurements(
        tuple(rng.choice([None, n + rng.gauss(0, 0.4), n, n, n, n]) for n in copies),
        calls,
        tuple(rng.choice([None, (c.length // 3, c.length // 2)]) for c in graph.contigs),
    )
    minors = tuple(rng.choice([None, 0, n // 2, min(n // 2, 1)]) for n in copies)
    return Problem(graph, start, end, rng.choice([(), minors]), seen)


def _contig(name, rng):
    cuts = [rng.choice([0, 0, 500])]
    for _ in range(rng.randint(1, 12)):
        cuts.append(cuts[-1] + rng.choice(_GAPS))
    return Contig(name, tuple(cuts), rng.random() < 0.25)


def _junctions(graph, rng, count):
    vertices, pairs = range(2 * len(graph.segments)), set()
    for _ in range(count):
        u, v = sorted(rng.choices(vertices, k=2))
        segment = u // 2
        deletion = head(max(segment - 1, 0)), min(tail(segment + 1), vertices[-1])
        duplication = tail(segment), head(segment)
        focal = rng.choice([deletion, duplication])
        missed = [(OMEGA, vertex) for vertex in focal]
        kinds = [[(u, v)], [(u, u)], [(OMEGA, u)], [focal], missed]
        pairs.update(*rng.choices(kinds, [4, 1, 1, 2, 2]))
    return sorted((u, v) for u, v in pairs if not (u >= 0 and is_head(u) and v == u + 1))


def _raised(graph, flow, rng):
    """With the least offsets that leave no edge below 0, or a few more."""
    weights = edge_weights(graph, flow)
    return flow + Flow.of(
        offsets={
            contig: rng.choice([0, 1, 1, 2, 3]) - min(weights[edge] for edge in edges)
            for contig, edges in enumerate(graph.backbones)
        }
    )


def _call(rng):
    low = rng.uniform(0, 3)
    return Call(rng.choice([None, (low, low + 0.5, 0.4)]), rng.random() < 0.2)


def roaming(seed, sweeps=4):
    """The target and one walker, after each of some sweeps. Most are hot, and so go anywhere."""
    target = Target(random_problem(seed), str(seed % 3), Prior())
    walker = target.walker(seed % 3, (seed,))
    walker.inverse_temperature = (1, 0.5, 0.2, 0.05, 2)[seed % 5]
    yield target, walker
    for _ in range(sweeps):
        walker.fixed_rates = False
        walker.sweep(0)
        walker.fixed_rates = True
        walker.sweep(1500)
        yield target, walker
