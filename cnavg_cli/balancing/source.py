"""A breakpoint file that has been read."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.inputs.records import Breakend, JunctionCalls


class Source(NamedTuple):
    """A breakpoint file and its calls."""

    path: Path
    calls: JunctionCalls

    def passing_ends(self) -> Iterator[Breakend]:
        """The breakends of the junctions that the caller stands by."""
        for call in self.calls.junctions:
            if not call.rejection and not call.failed_filter:
                yield from (end for end in (call.first, call.second) if end)
