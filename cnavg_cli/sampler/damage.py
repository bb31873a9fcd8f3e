"""Checks of what graphs and checkpoints hold. A checksum shows only that a file is as written."""

import json
from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, ValidationError

from cnavg_cli.model.weighting import is_genome
from cnavg_cli.sampler.problem import Problem

MOST_COPIES = 2**22
"""Far above any input, and within the kernels' integers even when doubled twice."""

Arrays = dict[str, NDArray[Any]]
Count = Annotated[int, Field(ge=0, lt=2**63)]

_Header = TypeVar("_Header", bound=BaseModel)


class Damage(ValueError):
    """Content that cnavg cannot have written. The message says what, and the caller says where."""


def require(holds: object, fault: str) -> None:
    """Raise `Damage` unless the condition holds, in every entry if it is an array."""
    if not np.all(np.asarray(holds)):
        raise Damage(fault)


def stored_header(model: type[_Header], stored: Mapping[str, Any]) -> _Header:
    """Raises `Damage` for a value that is missing or of the wrong kind."""
    try:
        # As JSON, since only then does strict validation make a tuple of a list.
        return model.model_validate_json(json.dumps(stored))
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"][:1]))
        raise Damage(f"{place or 'its header'} is missing or not valid") from error


def stored_array(
    arrays: Mapping[str, NDArray[Any]], name: str, dtype: type, *shape: int | None
) -> NDArray[Any]:
    """The array of this name, type and shape. A size of `None` may be any."""
    require(name in arrays, f"{name} is missing")
    array = arrays[name]
    require(array.dtype == dtype, f"{name} has the wrong type")
    fits = [size in (None, found) for size, found in zip(shape, array.shape, strict=False)]
    require(array.ndim == len(shape) and all(fits), f"{name} has the wrong shape")
    return array


def stored_counts(
    arrays: Mapping[str, NDArray[Any]], name: str, length: int | None = None
) -> NDArray[np.int32]:
    """An array that says how many rows of another belong to each of its entries."""
    counts = stored_array(arrays, name, np.int32, length)
    require(counts >= 0, f"{name} is negative")
    return counts


def check_problem(problem: Problem) -> None:
    """Both flows are genomes on the graph, whose junctions are those of the tumour."""
    graph = problem.graph
    for genome in (problem.start, problem.end):
        for terms, count in ((genome.junctions, graph.junctions), (genome.offsets, graph.contigs)):
            fits = all(
                type(index) is type(copies) is int
                and 0 <= index < len(count)
                and 0 < copies <= MOST_COPIES
                for index, copies in terms
            )
            require(fits, "a copy number is out of range")
        require(is_genome(graph, genome), "its copy numbers do not balance")
    made = (len(problem.start.junctions), len(problem.end.junctions))
    require(made == (0, len(graph.junctions)), "its junctions are not the tumour's")
    minors = len(problem.minor_copy_number)
    require(minors in (0, len(graph.segments)), "its minor copy numbers do not fit its segments")
