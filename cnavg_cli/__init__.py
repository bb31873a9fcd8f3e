"""Rearrangement histories of a tumour, with a likelihood for every event."""

from typing import TYPE_CHECKING

from cnavg_cli.errors import CnavgError, DataError, Unfinished, UsageError

if TYPE_CHECKING:
    from cnavg_cli.api import (
        build_graph,
        cohort,
        evaluate,
        report,
        run,
        sample,
        simulate,
        summarize,
    )
    from cnavg_cli.outputs.tables.loading import load

__version__ = "0.1.0"

__all__ = [
    "CnavgError",
    "DataError",
    "Unfinished",
    "UsageError",
    "build_graph",
    "cohort",
    "evaluate",
    "load",
    "report",
    "run",
    "sample",
    "simulate",
    "summarize",
]


def __getattr__(name: str) -> object:
    """Import the functions on first use, so that importing any one module stays cheap."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "load":
        from cnavg_cli.outputs.tables.loading import load

        return load
    from cnavg_cli import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
