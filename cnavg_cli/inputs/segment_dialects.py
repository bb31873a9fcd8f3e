"""What each copy-number caller names its columns. A new caller is a new row of `DIALECTS`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cnavg_cli.inputs.samples import SAMPLE_COLUMNS

Names = Mapping[str, tuple[str, ...]]

COMMON_NAMES: Names = {
    "chrom": ("chrom", "chromosome", "chr", "contig", "seqnames", "seqname", "chr_name"),
    "start": (
        *("start", "start.pos", "loc.start", "start.bp", "start_position", "start_position.bp"),
        *("chromStart", "seg.start", "segment_start", "chr_start", "begin", "from"),
    ),
    "end": (
        *("end", "end.pos", "loc.end", "end.bp", "end_position", "end_position.bp"),
        *("chromEnd", "seg.end", "segment_end", "chr_end", "chr_stop", "stop", "to"),
    ),
    "copy_number": (
        *("copy_number", "total_copy_number", "total_cn", "cn_total", "tcn", "cn", "CNt"),
        *("absolute_copy_number", "absolute_cn", "nTot", "nTotal", "copies", "segVal"),
    ),
    "major": ("major_copy_number", "major_cn", "nMajor", "nMaj", "major", "majorAlleleCopyNumber"),
    "minor": ("minor_copy_number", "minor_cn", "nMinor", "nMin", "minor", "minorAlleleCopyNumber"),
    "log2": (
        *("log2", "log2_ratio", "log2_copy_ratio", "log2r", "logR", "log_ratio"),
        *("seg.mean", "segment_mean"),
    ),
    "sample": SAMPLE_COLUMNS,
}
"""The roles that a user can give to columns, and the names that any table may have for them."""

_NO_PLACE = {
    "gene",
    "band",
    "cytoband",
    "arm",
    "probe",
    "snp",
    "index",
    "support",
    "length",
    "size",
}
_NO_COPIES = {
    *("fraction", "frac", "frequency", "freq", "af", "baf", "ccf", "depth", "reads", "count"),
    *("sd", "se", "error", "variance", "ci", "min", "max", "low", "high", "lower", "upper"),
    *("p", "prob", "probability", "quality", "confidence", "score", "status", "type", "event"),
    *("change", "diff", "length", "size", "id", "method", "subclonal", "relative"),
}
OTHER_MEANINGS = {
    **dict.fromkeys(("start", "end"), _NO_PLACE | {"min", "max", "ci", "range"}),
    "chrom": _NO_PLACE | {"start", "end", "stop", "pos", "position"},
    **dict.fromkeys(("major", "minor"), _NO_COPIES | {"log", "ratio"}),
    "copy_number": _NO_COPIES | {"log", "ratio", "major", "minor", "allele", "a", "b", "hp"},
    "log2": _NO_COPIES | {"odds"},
}
"""For each role, words that give a heading another meaning than the known name within it."""


@dataclass(frozen=True)
class SegmentDialect:
    """A caller's table, known by having all the columns of `signature`.

    `names` adds to `COMMON_NAMES` and goes before it. It may also name columns in these roles:

    - `baf`: the major allele's share of the copies;
    - `major2`, `minor2`: a second state; `fraction1`, `fraction2`: the tumour cells with each;
    - `subclonal`, `subclonal2`: flags; `whole_or_sub`: a copy number, or the word sub;
    - `cell_fraction`: the share of tumour cells with the state; `sample_fraction`: of all cells;
    - `clone_fraction`: the first of several clones' shares; `normal`: the normal's copy number;
    - `capped`: a flag; `uncapped`: the copies then; `depth`: anything linear in the copies;
    - `state`, `by_ratio`: the copies as first called, and as the depth gives them;
    - `origin`: somatic or germline; `direction`: gain or loss.
    """

    name: str
    signature: tuple[str, ...]
    names: Names = field(default_factory=dict)
    zero_based: bool | None = False
    """`None` where only the rows can tell."""
    altered_only: bool = False
    numbers_x: bool = False
    negative_copies: bool = False
    caps: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """By column, the highest states that the caller usually fits."""
    relative_x: bool = False
    """Whether a male's X is called against two copies."""
    caution: str | None = None


DIALECTS = (
    SegmentDialect(
        "PURPLE",
        ("copyNumber", "segmentStartSupport"),
        {"minor": ("minorAllelePloidy",), "baf": ("baf", "actualBAF")},
        negative_copies=True,
    ),
    SegmentDialect(
        "Battenberg",
        ("nMaj1_A", "nMin1_A"),
        {
            "copy_number": (),
            "major": ("nMaj1_A",),
            "minor": ("nMin1_A",),
            "major2": ("nMaj2_A",),
            "minor2": ("nMin2_A",),
            "fraction1": ("frac1_A",),
            "fraction2": ("frac2_A",),
        },
        negative_copies=True,
    ),
    SegmentDialect("ASCAT", ("startpos", "nMajor", "nMinor"), numbers_x=True),
    SegmentDialect(
        "FACETS",
        ("tcn.em",),
        {
            "copy_number": ("tcn.em",),
            "minor": ("lcn.em",),
            "sample_fraction": ("cf.em",),
            "sample": ("ID",),
        },
        numbers_x=True,
    ),
    SegmentDialect(
        "Sequenza",
        ("start.pos", "CNt"),
        {"major": ("A",), "minor": ("B",), "depth": ("depth.ratio",)},
        caps={"CNt": (20,)},
    ),
    SegmentDialect(
        "ACEseq",
        ("tcnMean",),
        {
            "copy_number": ("tcnMean",),
            "major": ("c2Mean",),
            "minor": ("c1Mean",),
            "whole_or_sub": ("TCN",),
        },
        numbers_x=True,
    ),
    SegmentDialect(
        "PureCN", ("loc.start", "seg.mean", "C"), {"copy_number": ("C",), "sample": ("ID",)}
    ),
    SegmentDialect("PureCN", ("arm", "C", "M"), {"copy_number": ("C",), "minor": ("M",)}),
    SegmentDialect(
        "HATCHet",
        ("cn_clone1", "u_clone1"),
        {"copy_number": ("cn_clone1",), "clone_fraction": ("u_clone1",)},
        zero_based=None,
    ),
    SegmentDialect(
        "Wakhan",
        ("hp1_copynumber_state", "hp2_copynumber_state"),
        {
            "major": ("hp1_copynumber_state",),
            "minor": ("hp2_copynumber_state",),
            "subclonal": ("hp1_is_subclonal",),
            "subclonal2": ("hp2_is_subclonal",),
        },
    ),
    SegmentDialect(
        "Wakhan",
        ("coverage", "copynumber_state"),
        {"copy_number": ("copynumber_state",)},
        caution="if it is one of Wakhan's HP_1 and HP_2 files, it holds one haplotype's copies "
        "and not the total; give Wakhan's VCF then",
    ),
    SegmentDialect(
        "CNVkit",
        ("chromosome", "gene", "log2"),
        {"major": ("cn1",), "minor": ("cn2",)},
        zero_based=True,
    ),
    SegmentDialect(
        "GATK",
        ("CONTIG", "NUM_POINTS_COPY_RATIO"),
        {"log2": ("MEAN_LOG2_COPY_RATIO", "LOG2_COPY_RATIO_POSTERIOR_50")},
    ),
    SegmentDialect(
        "TITAN",
        ("TITAN_call",),
        {
            "copy_number": ("Corrected_Copy_Number",),
            "minor": ("Corrected_MinorCN",),
            "cell_fraction": ("Cellular_Prevalence", "Cellular_Frequency"),
        },
        caps={"Copy_Number": (8,)},
        numbers_x=True,
    ),
    SegmentDialect(
        "ichorCNA",
        ("*subclone.status",),
        {
            "copy_number": ("*Corrected_Copy_Number", "copy.number", "*.copy.number"),
            "subclonal": ("*subclone.status",),
            "sample": ("ID",),
            "state": ("copy.number",),
            "by_ratio": ("logR_Copy_Number",),
        },
        caps={"copy.number": (5, 7)},
        relative_x=True,
    ),
    SegmentDialect(
        "ichorCNA",
        ("event", "copy.number", "bins", "median"),
        caps={"copy.number": (5, 7)},
        relative_x=True,
    ),
    SegmentDialect(
        "Control-FREEC",
        ("chr", "copy number", "status"),
        {"origin": ("somatic/germline",), "direction": ("status",)},
        zero_based=True,
        altered_only=True,
    ),
    SegmentDialect(
        "ABSOLUTE",
        ("modal_cn",),
        {
            "copy_number": ("modal_cn",),
            "subclonal": ("subclonal",),
            "uncapped": ("corrected_total_cn",),
            "depth": ("copy_ratio",),
        },
        caps={"modal_cn": (14,)},
        numbers_x=True,
    ),
    SegmentDialect(
        "ABSOLUTE",
        ("modal.a1", "modal.a2"),
        {
            "copy_number": ("modal_total_cn",),
            "major": ("modal.a2",),
            "minor": ("modal.a1",),
            "subclonal": ("subclonal.a1",),
            "subclonal2": ("subclonal.a2",),
            "capped": ("total_amp",),
            "uncapped": ("corrected_total_cn", "rescaled_total_cn"),
            "depth": ("total_copy_ratio", "copy.ratio"),
        },
        caps={"modal.a2": (7,)},
        numbers_x=True,
    ),
    SegmentDialect(
        "ABSOLUTE",
        ("Modal_HSCN_1", "Modal_HSCN_2"),
        {
            "copy_number": ("Modal_Total_CN",),
            "major": ("Modal_HSCN_2",),
            "minor": ("Modal_HSCN_1",),
            "subclonal": ("Subclonal_HSCN_a1",),
            "subclonal2": ("Subclonal_HSCN_a2",),
        },
        caps={"Modal_HSCN_2": (7,)},
        numbers_x=True,
    ),
    SegmentDialect("PCAWG", ("total_cn", "star"), {"sample": ("sampleID", "samplename")}),
    SegmentDialect("GDC", ("GDC_Aliquot",)),
    SegmentDialect("JaBbA", ("cn", "eslack.in")),
    SegmentDialect("IGV seg", ("loc.start", "seg.mean"), {"sample": ("ID",)}, zero_based=None),
    SegmentDialect("IGV seg", ("Segment_Mean",), {"sample": ("ID",)}, zero_based=None),
    SegmentDialect("IGV seg", ("nbrOfLoci", "mean"), {"log2": ("mean",)}, zero_based=None),
    SegmentDialect(
        "ascatNgs",
        ("tumour total", "tumour minor"),
        {"copy_number": ("tumour total",), "minor": ("tumour minor",), "normal": ("normal total",)},
        numbers_x=True,
    ),
    SegmentDialect("table", ("chromStart",), zero_based=True),
    SegmentDialect("table", (), zero_based=None),
)

HEADERLESS = (
    (
        "name number number number direction( .*)?",
        (
            "chr",
            "start",
            "end",
            "copy number",
            "status",
            "genotype",
            "uncertainty",
            "somatic/germline",
        ),
    ),
    (
        "number name number number number number number number",
        (
            "segment",
            "chr",
            "start",
            "end",
            "normal total",
            "normal minor",
            "tumour total",
            "tumour minor",
        ),
    ),
    ("name number number number", ("chrom", "start", "end", "copy_number")),
)
"""Tables without a header: the kinds of cell in a row, and the header that they would have."""
