"""What the VCF and BEDPE readers share: the shapes of simple variants, and ids."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.records import JunctionCall, Strand

Orientation = tuple[Strand, Strand]

DELETION: Orientation = ("+", "-")
DUPLICATION: Orientation = ("-", "+")
HEAD_TO_HEAD: Orientation = ("+", "+")
TAIL_TO_TAIL: Orientation = ("-", "-")
CONNECTIONS = {"3to5": DELETION, "5to3": DUPLICATION, "3to3": HEAD_TO_HEAD, "5to5": TAIL_TO_TAIL}
"""DELLY's notation, which names the ends of the two retained pieces."""
INSERTION = "an insertion, which joins no two places of the reference"


class Ceiling(NamedTuple):
    """The most junctions that may pass the filters, which leave out those under `min_size`."""

    junctions: int
    min_size: int

    def error(self, path: Path) -> DataError:
        return DataError(
            f"{path} has over {self.junctions:,} junctions that pass the filters, the limit, which "
            "is far more than tumours have; give somatic calls, filter them by quality or with "
            "--min-size and --normal, or raise --max-junctions"
        )


def with_unique_ids(calls: Iterable[JunctionCall]) -> tuple[JunctionCall, ...]:
    """Give each call an id of its own.

    The first call with an id keeps it. Ids are listed with commas, so they cannot hold one.
    """
    calls = list(calls)
    names = [
        re.sub(r"[,\s]", "_", call.id) or f"junction{call.record_numbers[0] + 1}" for call in calls
    ]
    taken = set(names)
    last_suffix: dict[str, int] = {}
    finished = []
    for call, name in zip(calls, names, strict=True):
        unique = name
        while name in last_suffix and unique in taken:
            last_suffix[name] += 1
            unique = f"{name}_{last_suffix[name]}"
        last_suffix.setdefault(name, 1)
        taken.add(unique)
        finished.append(call if unique == call.id else replace(call, id=unique))
    return tuple(finished)


def is_reference_adjacency(call: JunctionCall) -> bool:
    """Whether it joins a base to the next one, as an insertion written with breakends does."""
    if call.second is None or call.first.chrom != call.second.chrom:
        return False
    left, right = sorted((call.first, call.second), key=lambda end: end.pos)
    return (left.strand, right.strand) == DELETION and right.pos == left.pos + 1
