"""The settings of `build-graph`. Each field is the flag and the config key of the same name."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class BuildOptions:
    """How to read one sample's files, and which of their records to balance."""

    sample: str | None = field(
        default=None,
        metadata={"help": "The tumour sample, in files that hold several.", "metavar": "NAME"},
    )
    purity: float | None = field(
        default=None,
        metadata={
            "help": "The tumour's share of the cells, to convert log2 ratios.",
            "metavar": "FRACTION",
            "gt": 0,
            "le": 1,
        },
    )
    ploidy: float | None = field(
        default=None,
        metadata={
            "help": "The tumour's mean copy number, to convert log2 ratios.",
            "metavar": "COPIES",
            "gt": 0,
            "le": 100,
        },
    )
    columns: tuple[tuple[str, str], ...] = field(
        default=(),
        metadata={
            "help": "The segment table's column for a role: chrom, start, end, copy_number, "
            "minor, major, log2 or sample.",
            "metavar": "ROLE=COLUMN",
        },
    )
    strands: Literal["auto", "pcawg", "brass", "jabba"] = field(
        default="auto",
        metadata={
            "help": "The strand convention of BEDPE files. A deletion is + - in pcawg, + + in "
            "brass and - + in jabba."
        },
    )
    normal_ploidy: int = field(
        default=2,
        metadata={
            "help": "The copies of each autosome in a normal cell.",
            "metavar": "N",
            "ge": 1,
            "le": 16,
        },
    )
    sex: Literal["auto", "female", "male"] = field(
        default="auto", metadata={"help": "Sets the normal copy number of X and Y."}
    )
    circular: tuple[str, ...] = field(
        default=(),
        metadata={
            "help": "A contig whose last base is followed by its first.",
            "metavar": "CONTIG",
        },
    )
    contig_lengths: Path | None = field(
        default=None,
        metadata={
            "help": "A .fai, .dict or chrom.sizes file, in place of the VCF header's lengths.",
            "metavar": "FILE",
        },
    )
    exclude_contigs: tuple[str, ...] = field(
        default=(),
        metadata={"help": "A contig to leave out, with its junctions.", "metavar": "CONTIG"},
    )
    keep_unplaced: bool = field(
        default=False,
        metadata={"help": "Keep unplaced, alternate, decoy and mitochondrial contigs."},
    )
    keep_filters: tuple[str, ...] = field(
        default=(),
        metadata={"help": "A FILTER value to accept besides PASS, or 'all'.", "metavar": "VALUE"},
    )
    min_size: int | None = field(
        default=None,
        metadata={
            "help": "Filter out shorter deletions, duplications and inversions. By default, "
            "deletions and duplications under 30 bases that the segment table does not show.",
            "metavar": "BASES",
            "ge": 0,
        },
    )
    bare_junctions: bool = field(
        default=False,
        metadata={"help": "Ignore the caller's junction copy numbers and read support."},
    )
    allow_mismatch: bool = field(
        default=False,
        metadata={"help": "Warn, and carry on, when the files seem to be of different genomes."},
    )
    solver_nodes: int = field(
        default=200,
        metadata={
            "help": "The most branch-and-bound nodes for each part of the integer programme.",
            "metavar": "N",
            "ge": 1,
            "le": 1_000_000_000,
        },
    )
    assembly: str = field(
        default="auto",
        metadata={
            "help": "Gives contig lengths and centromeres: GRCh37, GRCh38, T2T-CHM13, GRCm38 or "
            "GRCm39. auto recognises one by its lengths, and takes none when unsure.",
            "metavar": "auto|none|NAME",
        },
    )
    centromeres: Path | None = field(
        default=None,
        metadata={
            "help": "A BED or UCSC cytoband file of centromeres, for any other genome.",
            "metavar": "FILE",
        },
    )
    normal: str | None = field(
        default=None,
        metadata={
            "help": "The normal sample's column in a VCF, or 'none' if all are tumours.",
            "metavar": "NAME",
        },
    )
    breakpoint_columns: tuple[tuple[str, str], ...] = field(
        default=(),
        metadata={
            "help": "A breakpoint table's column for a role: chrom1, pos1, strand1, the same with "
            "2, connection, class, name, sample, support and others.",
            "metavar": "ROLE=COLUMN",
        },
    )
    segments_sheet: str | None = field(
        default=None,
        metadata={"help": "The sheet of a workbook that holds the segments.", "metavar": "NAME"},
    )
    breakpoints_sheet: str | None = field(
        default=None,
        metadata={"help": "The sheet of a workbook that holds the breakpoints.", "metavar": "NAME"},
    )
    altered_only: bool = field(
        default=False,
        metadata={"help": "The segment table leaves out what has the baseline copy number."},
    )
    max_junctions: int = field(
        default=20_000,
        metadata={
            "help": "Refuse a file with more passing junctions, or five times as many steps. "
            "Balancing slows down sharply beyond the default.",
            "metavar": "N",
            "ge": 1,
        },
    )
