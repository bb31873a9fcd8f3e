"""The settings of `sample`. Each field is the flag of the same name."""

from dataclasses import dataclass, field
from datetime import timedelta
from typing import Literal

_MAX_CHAINS = 1024


@dataclass(frozen=True)
class SampleOptions:
    """What to sample. With the graph, these decide the results."""

    seed: int = field(
        default=1, metadata={"help": "Seed of the random numbers.", "ge": 0, "lt": 2**63}
    )
    score: Literal["tumour", "parsimony"] = field(
        default="tumour",
        metadata={"help": "How histories are weighed. parsimony is the score of the paper."},
    )
    wgd: Literal["auto", "0", "1", "2"] = field(
        default="auto", metadata={"help": "The number of whole-genome doublings."}
    )
    chains: int = field(
        default=4,
        metadata={"help": "The number of independent chains.", "ge": 1, "le": _MAX_CHAINS},
    )
    iterations: int | None = field(
        default=None,
        metadata={
            "help": "Iterations per chain after burn-in, each a sweep of the graph by one walker. "
            "By default a chain runs until its walkers agree, or until it has spent a budget that "
            "grows with the graph.",
            "ge": 1,
            "le": 10**12,
        },
    )
    histories: int = field(
        default=512,
        metadata={
            "help": "How many histories each chain keeps, however long it runs.",
            "ge": 20,
            "le": 100_000,
        },
    )


@dataclass(frozen=True)
class JobOptions:
    """How to use the machine. These never change the results."""

    threads: int | None = field(
        default=None,
        metadata={
            "help": "How many cores to use. By default, all that the job was given.",
            "ge": 1,
        },
    )
    max_time: timedelta | None = field(
        default=None,
        metadata={
            "help": "Save the checkpoint and exit with status 75 after this long: seconds, or "
            "such as 30m, 2h or 1:30:00."
        },
    )
    checkpoint_interval: timedelta = field(
        default=timedelta(seconds=60), metadata={"help": "The time between checkpoints."}
    )
