"""The balanced graph as GFA 1, for Bandage and other graph tools.

Segments carry no sequence. `SN` and `SO` place them on the reference, `cn` is the copy number of a
segment or link, and `DP` repeats it as the depth that viewers draw. GFA has no link to nowhere, so
loose ends are the `ll` and `lr` tags of the segment whose left or right end they are on.
"""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.model.flow import segment_weights
from cnavg_cli.model.graph import OMEGA, head, is_head, tail
from cnavg_cli.outputs.stored import atomic


def write_gfa(balanced: BalancedGraph, path: Path) -> None:
    """Write every segment, and every adjacency that the tumour has."""
    copies = segment_weights(balanced.graph, balanced.tumour)
    lines = [
        "H\tVN:Z:1.0",
        *_segments(balanced, copies),
        *_reference_links(balanced, copies),
        *_junction_links(balanced),
    ]
    atomic.write_text(path, "".join(line + "\n" for line in lines))


def _segments(balanced: BalancedGraph, copies: list[int]) -> Iterator[str]:
    graph = balanced.graph
    weights = {graph.junctions[junction]: weight for junction, weight in balanced.tumour.junctions}
    for index, segment in enumerate(graph.segments):
        tags = [
            f"LN:i:{segment.length}",
            f"SN:Z:{_printable(graph.contigs[segment.contig].name)}",
            f"SO:i:{segment.start - 1}",
            f"DP:f:{copies[index]}",
            f"cn:i:{copies[index]}",
        ]
        for tag, vertex in (("ll", tail(index)), ("lr", head(index))):
            if (OMEGA, vertex) in weights:
                tags.append(f"{tag}:i:{weights[OMEGA, vertex]}")
        yield "\t".join(["S", f"s{index + 1}", "*", *tags])


def _reference_links(balanced: BalancedGraph, copies: list[int]) -> Iterator[str]:
    graph = balanced.graph
    taken: Counter[int] = Counter()
    for junction, weight in balanced.tumour.junctions:
        for vertex in graph.ends(junction):
            taken[vertex] += weight
    for number, contig in enumerate(graph.contigs):
        segments = graph.segments_of(number)
        following = [*segments[1:], *segments[: contig.circular]]
        for left, right in zip(segments, following, strict=False):
            if weight := copies[left] - taken[head(left)]:
                yield _link(head(left), tail(right), weight)


def _junction_links(balanced: BalancedGraph) -> Iterator[str]:
    for junction, weight in balanced.tumour.junctions:
        if not balanced.graph.is_loose_end(junction):
            link = _link(*balanced.graph.junctions[junction], weight)
            yield f"{link}\tjn:Z:{_printable(balanced.junction_ids[junction])}"


def _link(leaving: int, entering: int, weight: int) -> str:
    source = f"s{leaving // 2 + 1}\t{'+' if is_head(leaving) else '-'}"
    target = f"s{entering // 2 + 1}\t{'-' if is_head(entering) else '+'}"
    return f"L\t{source}\t{target}\t0M\tcn:i:{weight}"


def _printable(text: str) -> str:
    return re.sub(r"[^ -~]", "_", text)
