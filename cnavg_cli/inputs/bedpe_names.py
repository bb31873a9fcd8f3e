"""What tables of breakpoints call their columns and classes. A new table is a new row or name."""

from cnavg_cli.inputs.junctions import (
    DELETION,
    DUPLICATION,
    HEAD_TO_HEAD,
    TAIL_TO_TAIL,
    Orientation,
)
from cnavg_cli.inputs.samples import SAMPLE_COLUMNS

CLASSES: dict[str, tuple[Orientation, ...]] = {
    **dict.fromkeys(("del", "deletion", "dellike", "deletionlike"), (DELETION,)),
    **dict.fromkeys(
        ("dup", "duplication", "tandemduplication", "tandemdup", "duptandem", "td", "duplike"),
        (DUPLICATION,),
    ),
    **dict.fromkeys(("inv", "inversion", "invlike"), (HEAD_TO_HEAD, TAIL_TO_TAIL)),
    **dict.fromkeys(("h2hinv", "inv3"), (HEAD_TO_HEAD,)),
    **dict.fromkeys(("t2tinv", "inv5"), (TAIL_TO_TAIL,)),
    **dict.fromkeys(("tra", "translocation", "ctx", "bnd", "interchr", "ins", "insertion"), ()),
}
"""The orientations that each class allows on one contig, from left to right."""

SIDED = {
    "chrom": ("chrom", "chr", "chromosome", "seqnames", "contig"),
    "start": ("start", "pos", "position", "break", "breakpoint", "bkpt", "coordinate"),
    "end": ("end", "stop"),
    "strand": ("strand", "str", "dir", "orientation", "orient", "direction"),
}
SIDES = {
    "1": ("1", "A", "from", "left", "first", "lower"),
    "2": ("2", "B", "to", "right", "second", "higher", "partner", "mate"),
}
"""A column of one end is named for its role and its side."""
OTHER_MEANINGS = {"gene", "exon", "transcript", "band", "range", "ci", "seq", "sequence", "context"}

_OWN_ROLES = ("chrom1", "start1", "strand1", "chrom2", "start2", "strand2")
_OWN_NAMES = {
    "cBioPortal": "Site1_Chromosome Site1_Position - Site2_Chromosome Site2_Position -",
    "ICGC": "chr_from chr_from_bkpt chr_from_strand chr_to chr_to_bkpt chr_to_strand",
    "LINX": "ChrStart PosStart OrientStart ChrEnd PosEnd OrientEnd",
    "DELLY": "chr pos - chr2 pos2 -",
}

NAMES: dict[str, tuple[str, ...]] = {
    **{
        role + side: tuple(name + suffix for name in names for suffix in words[:2])
        for side, words in SIDES.items()
        for role, names in SIDED.items()
    },
    "strands": ("strands", "orientation"),
    "connection": ("CT", "connection_type", "connection"),
    "name": ("name", "sv_id", "id", "id/name", "junction_id", "junction"),
    "class": ("svclass", "svtype", "class", "variant_type", "type"),
    "sample": SAMPLE_COLUMNS,
    "filter": ("filter", "Is_Filter", "Pass filter"),
    "origin": ("SV_Status",),
    "support": (
        *("support", "pe_support", "readpair count"),
        *("Supporting_Read_Num_Tumor", "Tumor_Variant_Count"),
    ),
    "normal_support": ("normal_support", "Supporting_Read_Num_Control", "Normal_Variant_Count"),
    "copy_number": ("junction_copy_number", "jcn", "copy_number", "cn"),
    "allele_fraction": ("allele_fraction", "vaf", "af"),
}
"""The roles that a user can give to columns, and the names that any table may have for them."""

LAYOUTS = [
    {role: name for role, name in zip(_OWN_ROLES, names.split(), strict=True) if name != "-"}
    for names in _OWN_NAMES.values()
]
"""Names that hold only together."""
