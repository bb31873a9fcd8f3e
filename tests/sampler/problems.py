"""Random small problems, dense with shared breakpoints, self-loops, loose ends and circles."""

from random import Random

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, Contig, SequenceGraph, is_head
from cnavg_cli.model.weighting import is_genome
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import Problem


def finished_chain(problem, settings, iterations, index=0):
    return Chain(Target(problem, settings.wgd), settings, index).run(iterations)


def random_problem(seed):
    rng = Random(seed)
    circular = [rng.random() < 0.3 for _ in range(rng.randint(1, 3))]
    contigs = tuple(
        Contig(f"c{i}", tuple(sorted(rng.sample(range(0, 1000, 10), rng.randint(2, 6)))), closed)
        for i, closed in enumerate(circular)
    )
    start = Flow.of(offsets={contig: rng.randint(1, 2) for contig in range(len(contigs))})
    while True:
        graph = SequenceGraph(contigs, _random_junctions(SequenceGraph(contigs), rng))
        end = Flow.of(
            {junction: rng.choice([1, 1, 2, 3]) for junction in range(len(graph.junctions))},
            {contig: rng.randint(0, 4) for contig in range(len(contigs))},
        )
        if is_genome(graph, end):
            return Problem(graph, start, end)


def _random_junctions(graph, rng):
    vertices = [OMEGA, *range(2 * len(graph.segments))]
    pairs = {tuple(sorted(rng.choices(vertices, k=2))) for _ in range(rng.randint(1, 6))}
    return tuple(sorted((u, v) for u, v in pairs if v != OMEGA and not (is_head(u) and v == u + 1)))
