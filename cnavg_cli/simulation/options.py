"""The settings of `simulate`. Each field is the flag and the config key of the same name."""

from dataclasses import dataclass, field
from typing import Literal

Mix = Literal["deletions", "thirds", "inversions"]


@dataclass(frozen=True)
class SimulateOptions:
    """Which tumour to grow, and how badly the callers see it."""

    seed: int = field(
        default=1, metadata={"help": "Seed of the random numbers.", "ge": 0, "lt": 2**63}
    )
    genome: Literal["human", "paper"] = field(
        default="human",
        metadata={
            "help": "human is a diploid genome with every type of event. paper is one haploid "
            "circle of blocks, with deletions, duplications and inversions."
        },
    )
    events: int = field(
        default=60,
        metadata={"help": "The steps of the history, besides doublings.", "ge": 0, "le": 20_000},
    )
    blocks: int = field(
        default=150, metadata={"help": "The blocks of a paper genome.", "ge": 2, "le": 2_000}
    )
    block_length: int = field(
        default=10_000,
        metadata={"help": "The length of a block.", "metavar": "BASES", "ge": 100, "le": 1_000_000},
    )
    mix: Mix = field(
        default="deletions",
        metadata={
            "help": "The events of a paper genome: 70% deletions, equal thirds, or 70% inversions."
        },
    )
    chromosomes: int = field(
        default=23,
        metadata={
            "help": "The pairs of chromosomes of a human genome. The 23rd is XX or XY.",
            "ge": 2,
            "le": 23,
        },
    )
    doublings: int = field(
        default=0,
        metadata={"help": "The whole-genome doublings of a human genome.", "ge": 0, "le": 2},
    )
    catastrophes: int | None = field(
        default=None,
        metadata={
            "help": "How many steps are chromothripsis, BFB or ecDNA. By default one in 50, "
            "and two or three in a long history.",
            "ge": 0,
            "le": 50,
        },
    )
    minor_allele: bool = field(
        default=True, metadata={"help": "Give the minor allele's copy number in a human genome."}
    )
    copy_noise: float = field(
        default=0.0,
        metadata={
            "help": "The standard deviation of a segment's copy number.",
            "metavar": "COPIES",
            "ge": 0,
            "le": 10,
        },
    )
    boundary_noise: int = field(
        default=0,
        metadata={
            "help": "The standard deviation of a segment's boundaries.",
            "metavar": "BASES",
            "ge": 0,
            "le": 1_000_000,
        },
    )
    shortest_segment: int = field(
        default=0,
        metadata={
            "help": "The copy-number caller does not see shorter segments.",
            "metavar": "BASES",
            "ge": 0,
            "le": 10_000_000,
        },
    )
    missed_junctions: float = field(
        default=0.0,
        metadata={
            "help": "The share of the junctions that are not called.",
            "metavar": "FRACTION",
            "ge": 0,
            "le": 1,
        },
    )
    false_junctions: float = field(
        default=0.0,
        metadata={
            "help": "False calls, as a share of the true junctions.",
            "metavar": "FRACTION",
            "ge": 0,
            "le": 1,
        },
    )
    bin_size: int = field(
        default=0,
        metadata={
            "help": "Copy number is the mean over bins of this size. 0 is for no bins.",
            "metavar": "BASES",
            "ge": 0,
            "le": 10_000_000,
        },
    )
    false_segments: int = field(
        default=0,
        metadata={
            "help": "So many lone bins, or short segments, are one copy off.",
            "ge": 0,
            "le": 10_000,
        },
    )
    subclonal_events: int = field(
        default=0,
        metadata={
            "help": "Further events that only a subclone has. The callers see them too.",
            "ge": 0,
            "le": 1_000,
        },
    )
    subclone_share: float = field(
        default=0.3,
        metadata={
            "help": "The share of the tumour's cells in that subclone.",
            "metavar": "FRACTION",
            "ge": 0,
            "le": 0.5,
        },
    )
