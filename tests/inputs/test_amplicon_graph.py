import pytest

from cnavg_cli.inputs.amplicon_graph import (
    is_amplicon_graph,
    read_amplicon_junctions,
    read_amplicon_segments,
)
from cnavg_cli.inputs.records import Breakend, SegmentCall
from tests.inputs.reading import refusal

GRAPH = """SequenceEdge: StartPosition, EndPosition, PredictedCopyCount
sequence\tchr8:0-\tchr8:1000+\t2.1\t9.0\t1000\t50
sequence  chr8:1001-  chr8:9000+  40.5
BreakpointEdge: StartPosition->EndPosition, PredictedCopyCount, NumberOfReadPairs
source\tchr1:-1-->chr8:9000+\t2.0\t0.0001\tNone\tNone
source\tchr1:-1-->chr8:1001-\t3.0\t4\tNone\tNone
concordant\tchr8:1000+->chr8:1001-\t2.1\t7\tNone\tNone
discordant\tchr8:1001-->chr8:9000+\t35.4\t90\tNone\tNone
"""


def test_a_graph(write):
    path = write(GRAPH)
    assert is_amplicon_graph(path)
    assert read_amplicon_segments(path).segments == (
        SegmentCall("chr8", 1, 1000, 2.1),
        SegmentCall("chr8", 1001, 9000, 40.5),
    )
    circle, edge, source = read_amplicon_junctions(path).junctions
    assert (circle.first, circle.second) == (
        Breakend("chr8", 1001, "-"),
        Breakend("chr8", 9000, "+"),
    )
    assert (circle.copy_number, circle.support) == (35.4, 90)
    assert "edge of an amplicon" in edge.rejection
    assert (source.first.pos, source.second, source.rejection) == (1001, None, None)


def test_other_files_are_not_graphs(write, tmp_path):
    assert not is_amplicon_graph(write("chrom\tstart\tend\tcn\n1\t1\t9\t2\n"))
    assert not is_amplicon_graph(tmp_path / "absent")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GRAPH[:-30], "line 8: not an edge"),
        (GRAPH.replace("40.5", "nan"), "line 3: 'nan' is not a copy count"),
        (GRAPH.replace("chr8:0-", "chr9:0-"), "line 2: a sequence edge"),
        (GRAPH.splitlines()[0], "no sequence edges"),
    ],
)
def test_refusals(text, cause, write):
    assert cause in refusal(read_amplicon_junctions, write(text))


def test_real_graphs(shared_data):
    paths = sorted(shared_data.glob("amplicons/*_graph.txt"))
    assert paths
    for path in paths:
        calls = read_amplicon_junctions(path).junctions
        assert sum(bool(call.second) for call in calls) == path.read_text().count("discordant")
