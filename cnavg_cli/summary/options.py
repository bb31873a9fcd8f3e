"""The settings of `summarize`."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class SummaryOptions:
    """What the tables hold. None of it changes a likelihood."""

    min_likelihood: float = field(
        default=0.01,
        metadata={
            "help": "List the events, links and fusions that have at least this likelihood.",
            "metavar": "P",
            "ge": 0,
            "le": 1,
        },
    )
    genes: Path | None = field(
        default=None,
        metadata={
            "help": "A GTF, GFF3, genePred or BED file, for fusions and the genes lost or gained.",
            "metavar": "FILE",
        },
    )
