"""What really happened to a simulated tumour, and its file `truth.json`."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, TypeAdapter, ValidationError

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.text import read_lines
from cnavg_cli.simulation.copy_number import parse_alleles, parse_change

FORMAT = "cnavg-truth"
FORMAT_VERSION = 1


class End(NamedTuple):
    """The retained base next to a join. Strand `+` keeps the sequence to its left."""

    chrom: str
    pos: int
    strand: Literal["+", "-"]

    @property
    def cut(self) -> int:
        """The number of bases to the left of the break."""
        return self.pos - (self.strand == "-")


@dataclass(frozen=True)
class Contig:
    """A contig of the reference, with its copies in a normal cell."""

    name: str
    length: int
    normal_copy_number: int
    circular: bool = False


@dataclass(frozen=True)
class Junction:
    """A junction that ever existed, or a false call. A loose end has one end."""

    id: str
    ends: tuple[End, ...]
    copy_number: int
    """In the final genome: 0 if it was erased, or is a false call."""
    called: bool
    """Whether the VCF holds it."""
    homologues: tuple[str, ...] = ()
    """`A` or `B` for each end. A false call has none, and neither has a file of release 0.1."""
    subclonal: bool = False
    """Whether only the subclone has it. The history is that of the clone, so it has no copies."""


class JunctionEnd(NamedTuple):
    """One end of a junction, by its place, since files may number the two ends differently."""

    junction: str
    end: End


Link = tuple[JunctionEnd, JunctionEnd]
"""In sorted order."""


def link(one: JunctionEnd, other: JunctionEnd) -> Link:
    """The same link whichever way it is read."""
    return min(one, other), max(one, other)


@dataclass(frozen=True)
class Event:
    """A step of the history. Its changes are those of one application, and a `wgd` has none."""

    type: str
    copies: Annotated[int, Field(ge=1, le=10**9)]
    epoch: int
    """The number of doublings before it."""
    created: tuple[str, ...]
    """The junctions that the genome did not have just before."""
    junction_change: dict[str, int]
    cn_change: str
    allele_change: str = ""


@dataclass(frozen=True)
class Truth:
    """A history in order of time, and the junctions that it refers to."""

    contigs: tuple[Contig, ...]
    junctions: tuple[Junction, ...]
    events: tuple[Event, ...]
    links: tuple[Link, ...] | None = None
    """The ends between which some final molecule has no junction. Release 0.1 did not say."""

    def __post_init__(self) -> None:
        known = {junction.id for junction in self.junctions}
        for event in self.events:
            list(parse_change(event.cn_change))
            list(parse_alleles(event.allele_change))
            if unknown := {*event.created, *event.junction_change} - known:
                raise ValueError(f"an event refers to the unknown junction {min(unknown)!r}")

    @property
    def doublings(self) -> int:
        """The number of whole-genome doublings."""
        return sum(event.type == "wgd" for event in self.events)

    @cached_property
    def creators(self) -> dict[str, int]:
        """For each surviving junction in the VCF, the index of the event that last created it."""
        seen = {j.id for j in self.junctions if j.called and j.copy_number}
        events = enumerate(self.events)
        return {name: index for index, event in events for name in event.created if name in seen}

    @cached_property
    def traces(self) -> dict[int, frozenset[str]]:
        """The inverse of `creators`: the events that left junctions in the VCF, and those."""
        left: dict[int, set[str]] = {}
        for name, index in self.creators.items():
            left.setdefault(index, set()).add(name)
        return {index: frozenset(left[index]) for index in sorted(left)}


def truth_text(truth: Truth, settings: dict[str, Any]) -> str:
    """The content of `truth.json`, with a line for each contig, junction, event and link."""
    head = {"format": FORMAT, "format_version": FORMAT_VERSION, "settings": settings}
    entries = [f'"{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, rows in TypeAdapter(Truth).dump_python(truth, mode="json", exclude_none=True).items():
        entries.append(f'"{key}": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def read_truth(path: Path) -> Truth:
    """Read and check a `truth.json`."""
    remedy = "give the truth.json that cnavg simulate wrote"
    try:
        content = json.loads("\n".join(line.text for line in read_lines(path)))
    except (ValueError, RecursionError) as error:
        raise DataError(f"{path} is truncated or is not JSON; {remedy}") from error
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise DataError(f"{path} is not a true history; {remedy}")
    if content.get("format_version") != FORMAT_VERSION:
        raise DataError(
            f"{path} is not in version {FORMAT_VERSION} of the format; "
            "upgrade cnavg, or simulate again"
        )
    try:
        return TypeAdapter(Truth).validate_python(content)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "its events"
        raise DataError(f"{path} is damaged in {place} ({first['msg']}); {remedy}") from error
