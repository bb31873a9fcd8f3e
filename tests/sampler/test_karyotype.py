import pytest

from cnavg_cli.model import Contig, Flow, SequenceGraph
from cnavg_cli.sampler.parsimony.karyotype import karyotype_steps
from cnavg_cli.sampler.problem import Problem


@pytest.mark.parametrize(
    ("total", "minor", "by_doublings"),
    [
        (2, 1, [(0, 0), (1, 1), (2, 2)]),
        (2, 0, [(0, 2), (1, 0), (2, 0)]),
        (4, 2, [(2, 0), (0, 0), (1, 1)]),
        (3, None, [(1, 0), (1, 0), (2, 0)]),
        (8, 4, [(6, 0), (2, 0), (0, 0)]),
    ],
)
def test_steps_of_one_chromosome(total, minor, by_doublings):
    graph = SequenceGraph((Contig("chr1", (0, 100)),))
    problem = Problem(graph, Flow.of(offsets={0: 2}), Flow.of(offsets={0: total}), (minor,))
    assert [karyotype_steps(problem, doublings) for doublings in range(3)] == by_doublings
