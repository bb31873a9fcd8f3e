"""Every setting that cnavg has. `cnavg --help` imports this, so it imports nothing heavy."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.running.options import JobOptions, SampleOptions
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.summary.options import SummaryOptions


@dataclass(frozen=True)
class OutputOptions:
    """What is written besides the tables."""

    report: bool = field(default=True, metadata={"help": "Write report.html."})


@dataclass(frozen=True)
class FigureOptions:
    """The figures of `report`. Either setting asks for figures in place of the page."""

    format: Literal["svg", "pdf", "png"] | None = field(
        default=None, metadata={"help": "Save figures in this format."}
    )
    region: str | None = field(
        default=None,
        metadata={"help": "Save a figure of this region.", "metavar": "CHROM[:START-END]"},
    )


GROUPS: dict[str, tuple[type, ...]] = {
    "build-graph": (BuildOptions,),
    "sample": (SampleOptions, JobOptions),
    "summarize": (SummaryOptions, OutputOptions),
    "report": (FigureOptions,),
    "simulate": (SimulateOptions,),
}
"""The options dataclasses of each step."""

PIPELINE = ("build-graph", "sample", "summarize")


@dataclass(frozen=True)
class Setting:
    """One field of an options dataclass."""

    name: str
    type: Any
    """Its annotation, less any `| None`."""
    default: Any
    help: str
    metavar: str | None
    bounds: Mapping[str, float]
    """Any of ge, gt, le and lt."""

    @property
    def flag(self) -> str:
        """Its name on the command line."""
        return "--" + self.name.replace("_", "-")

    @property
    def choices(self) -> tuple[Any, ...]:
        """The values that it can take, if they are few."""
        return get_args(self.type) if get_origin(self.type) is Literal else ()

    @property
    def is_list(self) -> bool:
        """Whether it holds several values."""
        return get_origin(self.type) is tuple

    @property
    def is_mapping(self) -> bool:
        """Whether it holds KEY=VALUE pairs."""
        return bool(self.type == tuple[tuple[str, str], ...])

    def arguments(self, value: Any) -> list[str]:
        """The words of a command line that give it this value."""
        if self.type is bool:
            return [self.flag if value else "--no-" + self.flag[2:]]
        if self.is_mapping:
            return [f"{self.flag}={key}={item}" for key, item in value]
        return [f"{self.flag}={as_text(item)}" for item in (value if self.is_list else [value])]


def as_text(value: object) -> str:
    """A single value as a user would write it."""
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.15g}s"
    return str(value).lower() if isinstance(value, bool) else str(value)


@cache
def settings_of(*steps: str) -> dict[str, Setting]:
    """The settings of these steps by name, in the order of their definition."""
    return {
        definition.name: _setting(definition, hints[definition.name])
        for step in steps
        for group in GROUPS[step]
        for hints in [get_type_hints(group)]
        for definition in dataclasses.fields(group)
    }


def _setting(definition: dataclasses.Field[Any], annotation: Any) -> Setting:
    if get_origin(annotation) in (Union, UnionType):
        (annotation,) = (option for option in get_args(annotation) if option is not NoneType)
    metadata = definition.metadata
    return Setting(
        name=definition.name,
        type=annotation,
        default=definition.default,
        help=metadata["help"],
        metavar=metadata.get("metavar"),
        bounds={key: metadata[key] for key in ("ge", "gt", "le", "lt") if key in metadata},
    )
