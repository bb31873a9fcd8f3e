"""Flows and histories in the compact form that the kernel and the checkpoint use."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.model.history import History, Step

_TERM_BYTES = 8


def pack(graph: SequenceGraph, flow: Flow) -> bytes:
    """Pairs of coordinate and weight. Contigs are numbered after the junctions."""
    offsets = [(len(graph.junctions) + contig, weight) for contig, weight in flow.offsets]
    return np.array([*flow.junctions, *offsets], dtype=np.int32).tobytes()


def unpack(graph: SequenceGraph, packed: bytes) -> Flow:
    """The inverse of `pack`."""
    terms = terms_of(packed)
    count = len(graph.junctions)
    first_offset = len(terms)
    while first_offset and terms[first_offset - 1][0] >= count:
        first_offset -= 1
    offsets = tuple((index - count, weight) for index, weight in terms[first_offset:])
    return Flow(tuple(terms[:first_offset]), offsets)


def terms_of(packed: bytes) -> list[tuple[int, int]]:
    """The coordinates and weights of a packed vector."""
    numbers = memoryview(packed).cast("i").tolist()
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def coordinates_of(packed: bytes) -> list[int]:
    """The junctions and contigs on which a packed flow has weight."""
    return memoryview(packed).cast("i").tolist()[::2]


def joined(parts: Iterable[Any], dtype: type) -> NDArray[Any]:
    """Concatenate any number of sequences, even none."""
    return np.concatenate([np.zeros(0, dtype), *(np.asarray(part, dtype) for part in parts)])


def to_table(flows: Sequence[bytes]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Each flow's number of terms, and all their terms as rows of coordinate and weight."""
    sizes = np.array([len(flow) // _TERM_BYTES for flow in flows], dtype=np.int32)
    return sizes, np.frombuffer(b"".join(flows), dtype=np.int32).reshape(-1, 2)


def from_table(sizes: NDArray[np.int32], terms: NDArray[np.int32]) -> list[bytes]:
    """The inverse of `to_table`."""
    joined = terms.astype(np.int32).tobytes()
    stops = np.cumsum(sizes, dtype=np.int64) * _TERM_BYTES
    starts = stops - sizes * _TERM_BYTES
    return [joined[start:stop] for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)]


class Timeline(NamedTuple):
    """A history whose steps have times, in rising order. A time's whole part is its epoch."""

    doublings: int
    flows: list[bytes]
    copies: list[int]
    times: list[float]

    @classmethod
    def of(cls, graph: SequenceGraph, history: History) -> "Timeline":
        """The history. No two times share a fraction, so none tie if a doubling is removed."""
        epochs = [epoch for epoch, steps in enumerate(history.epochs) for _ in steps]
        times = [epoch + (place + 0.5) / len(epochs) for place, epoch in enumerate(epochs)]
        flows = [pack(graph, step.event) for step in history.steps]
        return cls(history.doublings, flows, [step.copies for step in history.steps], times)

    def history(self, graph: SequenceGraph) -> History:
        """The same steps as plain objects."""
        epochs: list[list[Step]] = [[] for _ in range(self.doublings + 1)]
        for flow, copies, time in zip(self.flows, self.copies, self.times, strict=True):
            epochs[int(time)].append(Step(unpack(graph, flow), copies))
        return History(tuple(map(tuple, epochs)))


class Kept(NamedTuple):
    """A history, with its steps in order of time."""

    sweep: int
    score: float
    doublings: int
    flows: tuple[bytes, ...]
    copies: NDArray[np.int32]
    epochs: NDArray[np.int8]

    @classmethod
    def of(cls, sweep: int, score: float, timeline: Timeline) -> "Kept":
        """Only the order and the epochs matter of the times."""
        copies = np.array(timeline.copies, dtype=np.int32)
        epochs = np.array(timeline.times).astype(np.int8)
        return cls(sweep, score, timeline.doublings, tuple(timeline.flows), copies, epochs)

    def timeline(self) -> Timeline:
        """The inverse of `of`, with evenly spread times."""
        times = self.epochs + np.arange(len(self.flows)) / len(self.flows)
        return Timeline(self.doublings, list(self.flows), self.copies.tolist(), times.tolist())
