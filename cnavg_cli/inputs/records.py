"""What the readers return, whichever caller wrote the file. Coordinates are 1-based and closed."""

from dataclasses import dataclass, field
from typing import Literal

Strand = Literal["+", "-"]


@dataclass(frozen=True)
class SegmentCall:
    """A row of a segment table, in absolute copies. `None` marks a missing value."""

    chrom: str
    start: int
    end: int
    copy_number: float | None
    minor_copy_number: float | None = None
    subclonal: bool = False


@dataclass(frozen=True)
class SegmentCalls:
    """One sample's segments, in file order and with the file's contig names."""

    segments: tuple[SegmentCall, ...]
    dialect: str
    sample: str | None = None
    altered_only: bool = False
    """The caller leaves out what has the baseline copy number, so a gap is not missing data."""
    from_log2: bool = False
    warnings: tuple[str, ...] = ()
    baseline: int | None = None
    """The copy number of what is left out under `altered_only`, where the file shows it."""
    contig_lengths: tuple[tuple[str, int], ...] = ()
    excerpt: bool = False
    """It covers a few intervals, and the chromosomes run on beyond them."""
    male: bool = False
    """The file shows that the caller took the patient for a male."""
    relative_x: bool = False
    """A male's X may be called as if his normal cells had two."""
    remarks: tuple[str, ...] = field(default=(), compare=False)
    """How the file was read, for the log."""


@dataclass(frozen=True)
class Breakend:
    """The retained base next to a join. Strand `+` keeps the sequence to its left."""

    chrom: str
    pos: int
    strand: Strand | None
    uncertainty: int = 0
    """Half the width of the caller's confidence interval."""


@dataclass(frozen=True)
class JunctionCall:
    """A called junction. A single breakend has no `second`."""

    id: str
    first: Breakend
    second: Breakend | None
    rejection: str | None = None
    """Why the record is no junction to use, whatever the options: an insertion, say."""
    failed_filter: str | None = None
    """The caller's FILTER value, unless it passed."""
    copy_number: float | None = None
    """The caller's own estimate of the junction's copy number."""
    allele_fraction: float | None = None
    support: int | None = None
    """Reads or fragments of the tumour that support it."""
    record_ids: tuple[str, ...] = ()
    """The IDs of all the VCF records behind it."""
    record_numbers: tuple[int, ...] = ()
    """Which records of the file those are, counted from 0, since IDs can repeat or be missing."""
    germline: bool = False
    """The matched normal supports it too."""
    strands_certain: bool = False
    """A table gives them by a class or as in `3to5`, so they hold under any convention."""


@dataclass(frozen=True)
class JunctionCalls:
    """The junctions of one file, in file order and with the file's contig names."""

    junctions: tuple[JunctionCall, ...]
    dialect: str
    contig_lengths: tuple[tuple[str, int], ...] = ()
    samples: tuple[str, ...] = ()
    """All that the file names, the normal included."""
    strands_settled: bool = True
    """False for a BEDPE whose strand convention only the copy-number steps can tell."""
    warnings: tuple[str, ...] = ()
    from_vcf: bool = False
    remarks: tuple[str, ...] = field(default=(), compare=False)
    """How the file was read, for the log."""
