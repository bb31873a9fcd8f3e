"""Routes between the ends of a junction, worked out on paper."""

from cnavg_cli.model.graph import Contig, SequenceGraph, head, tail
from cnavg_cli.sampler.tumour.routes import Routes

MB = 1_000_000
CONTIGS = (Contig("1", (0, 50 * MB, 51 * MB, 99 * MB)), Contig("2", (0, 20 * MB, 22 * MB, 99 * MB)))
TRANSLOCATION = (head(1), tail(4))


def routes(*junctions):
    return Routes(SequenceGraph(CONTIGS, junctions), range(len(junctions)))


def test_a_duplication_across_a_translocation_has_the_length_of_both_its_parts():
    lost, gained = routes((tail(1), head(4)), TRANSLOCATION).derived_lengths()[0]
    assert lost == 0
    assert abs(gained - 3 * MB) < 2000


def test_so_has_a_deletion():
    lost, gained = routes((head(0), tail(5)), TRANSLOCATION).derived_lengths()[0]
    assert abs(lost - 3 * MB) < 2000
    assert gained == 0


def test_a_junction_alone_has_no_derived_stretch_and_only_a_duplication_is_a_circle():
    deletion, duplication = routes((head(0), tail(2))), routes((tail(1), head(1)))
    assert deletion.derived_lengths() == duplication.derived_lengths() == {0: (0, 0)}
    assert (deletion.circle_shares(), duplication.circle_shares()) == ({0: 0}, {0: 1})
