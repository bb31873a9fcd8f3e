"""How each caller's VCF differs from the specification. A new caller is a new row of `DIALECTS`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from cnavg_cli.inputs.junctions import (
    DELETION,
    DUPLICATION,
    HEAD_TO_HEAD,
    TAIL_TO_TAIL,
    Orientation,
)

Shifts = Mapping[Orientation, tuple[int, int]]

PADDED: Shifts = {
    DELETION: (0, 1),
    DUPLICATION: (1, 0),
    HEAD_TO_HEAD: (0, 0),
    TAIL_TO_TAIL: (1, 1),
}
"""The specification: POS is the base before the variant, and END is its last base."""
RETAINED: Shifts = dict.fromkeys(PADDED, (0, 0))
"""POS and END are the retained bases themselves."""


@dataclass(frozen=True)
class VcfDialect:
    """A caller, known by a pattern in its header.

    Evidence is given as alternatives, of which the first that is present counts. Each is a sum of
    FORMAT fields, in which `PR[1]` is a field's second value and `INFO/RE` is a field of INFO.
    """

    name: str
    header_pattern: str
    support: tuple[str, ...]
    reference: tuple[str, ...] = ()
    """Reads that support the reference."""
    depth: tuple[str, ...] = ()
    allele_fraction: tuple[str, ...] = ()
    single_support: tuple[str, ...] = ()
    """Goes before `support` for a single breakend."""
    normal_support: tuple[str, ...] = ()
    """Where the normal has no column of its own."""
    shifts: Shifts = field(default_factory=lambda: PADDED)
    """From POS and END of a symbolic allele to the retained bases."""
    minus_shift: int = 0
    """From a position in bracket notation to the retained base, on strand `-`."""
    trusted_ids: str | None = None
    """A pattern of the IDs of records that overrule their mates, and their brackets by STRANDS."""
    strand_keys: tuple[str, ...] = ("STRANDS",)
    """INFO fields that give the orientation, as in `+-`, or a single breakend's as in `+`."""
    mislabelled: tuple[str, ...] = ()
    """Symbolic alleles that the caller gives to junctions of another orientation."""
    claims_depth: bool = True
    """Whether `SVCLAIM=D` means depth, as specified."""
    numbers_mates: bool = False
    """Whether mates are known only by IDs that end in `_1` and `_2`."""
    whole_inversions: bool = False
    """Whether an `<INV>` stands for both junctions, whichever its STRANDS names."""
    lists_normal: bool = True
    """Whether one of two sample columns can be the normal."""
    caution: str | None = None
    """For every file, or if the caller has `mislabelled` alleles, for a file with any."""


# Severus 1.1 swaps the brackets of +- and -+, and gives both mates the first one's STRANDS.
_SEVERUS = VcfDialect(
    "Severus",
    "^##source=Severus",
    ("DV",),
    ("DR",),
    allele_fraction=("VAF",),
    minus_shift=1,
    trusted_ids="_1$",
    lists_normal=False,
)

DIALECTS = (
    VcfDialect(
        "PURPLE",
        "^##purpleVersion|^##INFO=<ID=PURPLE_",
        ("VF",),
        ("REF+REFPAIR",),
        single_support=("BVF",),
        allele_fraction=("AF",),
    ),
    VcfDialect(
        "ESVEE",
        "^##esveeVersion|^##source=esvee",
        ("VF",),
        ("REF+REFPAIR",),
        allele_fraction=("AF",),
    ),
    VcfDialect(
        "GRIDSS",
        "^##gri[dp]ssVersion|^##INFO=<ID=BEID,",
        ("VF",),
        ("REF+REFPAIR",),
        single_support=("BVF",),
        allele_fraction=("AF",),
    ),
    VcfDialect("DRAGEN", "^##(source=)?DRAGEN", ("VF[1]", "PR[1]+SR[1]"), ("VF[0]", "PR[0]+SR[0]")),
    VcfDialect(
        "Manta",
        "^##source=GenerateSVCandidates|^##cmdline=.*configManta",
        ("PR[1]+SR[1]",),
        ("PR[0]+SR[0]",),
    ),
    VcfDialect(
        "SvABA",
        r"^##source=svaba\S* tovcf",
        ("AD",),
        depth=("DP",),
        shifts=RETAINED,
        mislabelled=("DEL", "INV"),
        claims_depth=False,
        caution="run svaba tovcf with --always-bnd to keep the orientations",
    ),
    VcfDialect("SvABA", "^##source=(svaba|snowman)|^##INFO=<ID=EVDNC,", ("AD",), depth=("DP",)),
    VcfDialect("LUMPY", "^##source=LUMPY|^##smoove", ("SU", "AO"), allele_fraction=("AB",)),
    # TIDDIT gives the second record of an inverted junction the wrong brackets.
    VcfDialect(
        "TIDDIT", r"^##source=TIDDIT-[12]\.", ("DV+RV",), trusted_ids="_1$", numbers_mates=True
    ),
    VcfDialect(
        "TIDDIT",
        "^##source=TIDDIT",
        ("DV+RV", "DR+SR"),
        trusted_ids="_1$",
        numbers_mates=True,
        caution="TIDDIT 3 and later can write inverted BND records as direct, which will not fit",
    ),
    VcfDialect("BRASS", "^##source.*brass|^##INFO=<ID=BKDIST,", ("RC+PS",)),
    VcfDialect(
        "Sniffles",
        "^##source=Sniffles(?!2)",
        ("DV", "INFO/RE"),
        ("DR",),
        trusted_ids="",
    ),
    VcfDialect(
        "Sniffles2",
        r"^##source=Sniffles2_2\.0",
        ("DV", "INFO/SUPPORT"),
        ("DR",),
        caution="Sniffles 2.0 can give BND records the wrong orientation, and these will not fit",
    ),
    VcfDialect("Sniffles2", "^##source=Sniffles2", ("DV", "INFO/SUPPORT"), ("DR",)),
    replace(
        _SEVERUS,
        header_pattern='^##source=Severus(?s:.*)^##ALT=<ID=INV,Description="Reciprocal',
        whole_inversions=True,
    ),
    _SEVERUS,
    VcfDialect(
        "SAVANA",
        "^##source=SAVANA",
        ("INFO/TUMOUR_READ_SUPPORT", "INFO/TUMOUR_SUPPORT"),
        allele_fraction=("INFO/TUMOUR_AF",),
        normal_support=("INFO/NORMAL_READ_SUPPORT", "INFO/NORMAL_SUPPORT"),
        strand_keys=("BP_NOTATION",),
    ),
    VcfDialect(
        "cuteSV",
        "^##source=cuteSV",
        ("DV", "INFO/RE"),
        ("DR",),
        shifts={**RETAINED, DELETION: PADDED[DELETION]},
        strand_keys=("STRAND",),
    ),
    VcfDialect(
        "dysgu",
        "^##source=DYSGU",
        ("SU", "INFO/SU"),
        allele_fraction=("AF",),
        shifts=RETAINED,
    ),
    VcfDialect("nanomonsv", "^##source=nanomonsv", ("VR",), depth=("TR",)),
    VcfDialect(
        "DELLY",
        "^##FORMAT=<ID=RDCN,",
        ("DV+RV",),
        ("DR+RR",),
        shifts={**RETAINED, DELETION: PADDED[DELETION]},
    ),
    VcfDialect("DELLY", "^##INFO=<ID=CT,|^##source=DELLY", ("DV+RV",), ("DR+RR",), shifts=RETAINED),
    VcfDialect(
        "VCF",
        "",
        ("AD[1]", "DV+RV", "PR[1]+SR[1]", "VF", "SU", "INFO/SUPPORT", "INFO/RE", "INFO/PE+INFO/SR"),
        ("AD[0]", "DR+RR", "PR[0]+SR[0]"),
        allele_fraction=("AF", "VAF", "INFO/VAF"),
    ),
)

COPY_NUMBER = ("INFO/PURPLE_JCN", "INFO/PURPLE_PLOIDY", "INFO/JCN")
"""A junction's copy number. `CN` is not: it is that of the segment."""

FORMAT_KEYS = frozenset(
    key
    for d in DIALECTS
    for terms in (*d.support, *d.single_support, *d.reference, *d.depth, *d.allele_fraction)
    for key in re.findall(r"(?<![/\w])[A-Z]+(?![/\w])", terms)
)


def find_dialect(meta: Sequence[str]) -> VcfDialect:
    header = "\n".join(text[:1000] for text in meta if not text.startswith("##contig"))
    return next(d for d in DIALECTS if re.search(d.header_pattern, header, re.M | re.I))
