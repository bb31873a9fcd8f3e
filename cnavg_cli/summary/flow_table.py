"""Many flows as the rows of one sparse matrix, so that sums over them need no loop."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from scipy.sparse import csr_array, hstack

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph


def flow_table(graph: SequenceGraph, flows: Sequence[Flow]) -> csr_array:
    """The columns are the junctions, and then the contigs' offsets."""
    junctions = matrix([flow.junctions for flow in flows], len(graph.junctions))
    offsets = matrix([flow.offsets for flow in flows], len(graph.contigs))
    return csr_array(hstack([junctions, offsets], format="csr"))


def matrix(rows: Sequence[Sequence[tuple[int, int]]], width: int) -> csr_array:
    """Each row is given as pairs of column and value."""
    terms = np.fromiter(chain.from_iterable(chain.from_iterable(rows)), np.int32)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((terms[1::2].copy(), terms[::2].copy(), starts), shape=(len(rows), width))
