"""The reference genomes that cnavg knows, and how to tell which one a sample's files are of."""

import csv
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from cnavg_cli.errors import UsageError
from cnavg_cli.inputs.contigs import contig_key

Interval = tuple[int, int]

_ALIASES = {
    "GRCh37": ("hg19", "b37", "hs37d5", "37"),
    "GRCh38": ("hg38", "b38", "hs38", "hs38dh", "38"),
    "T2T-CHM13": ("chm13", "t2t", "hs1", "chm13v2", "t2tchm13v2"),
    "GRCm38": ("mm10",),
    "GRCm39": ("mm39",),
}
_ROUNDING = 100
_LARGEST_BIN = 1_000_000
_NEAR_THE_END = 1_000_000
"""Arrays, exomes and mappable bins reach this close to most telomeres."""
_FEWEST_NEAR = 4


@dataclass(frozen=True)
class Assembly:
    """A reference genome's chromosomes, by contig key."""

    name: str
    lengths: Mapping[str, int]
    centromeres: Mapping[str, Interval]

    @property
    def sex_numbers(self) -> dict[str, str]:
        """What the two numbers after the last autosome stand for."""
        autosomes = sum(key.isdigit() for key in self.lengths)
        return {str(autosomes + 1): "X", str(autosomes + 2): "Y"}


@cache
def assemblies() -> tuple[Assembly, ...]:
    """All that `assemblies.tsv` lists."""
    lines = files("cnavg_cli.inputs").joinpath("assemblies.tsv").read_text().splitlines()
    lengths: defaultdict[str, dict[str, int]] = defaultdict(dict)
    centromeres: defaultdict[str, dict[str, Interval]] = defaultdict(dict)
    for row in csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t"):
        name, key = row["assembly"], contig_key(row["chrom"])
        lengths[name][key] = int(row["length"])
        if row["centromere_start"] != "NA":
            centromeres[name][key] = int(row["centromere_start"]), int(row["centromere_end"])
    return tuple(Assembly(name, lengths[name], centromeres[name]) for name in lengths)


def assembly_named(name: str) -> Assembly:
    """The assembly with this name or one of its usual aliases, at any patch level."""
    for assembly in assemblies():
        if _plain(name) in (_plain(assembly.name), *_ALIASES[assembly.name]):
            return assembly
    raise UsageError(
        f"--assembly {name} is unknown; give auto, none or one of "
        f"{', '.join(each.name for each in assemblies())}, or use --contig-lengths and "
        "--centromeres"
    )


def _plain(name: str) -> str:
    return re.sub(r"\.p?\d+$|[-_ ]", "", name.lower())


def recognise(declared: Mapping[str, int], extents: Mapping[str, int]) -> Assembly | None:
    """The one assembly that fits, if there is no doubt.

    `declared` holds the lengths that a file states, and `extents` the last position that the
    segment table reaches, both by contig key.
    """
    if any(key in each.lengths for key in declared for each in assemblies()):
        fitting = [each for each in assemblies() if _has_lengths(each, declared)]
    else:
        fitting = [each for each in assemblies() if _is_spanned(each, extents)]
        if len(fitting) > 1:
            fitting = [each for each in fitting if _exact_ends(each, extents)]
    return fitting[0] if len(fitting) == 1 else None


def overshoots(end: int, length: float) -> bool:
    """Whether a segment ends beyond its contig, but for a last bin that was not trimmed."""
    is_bin_edge = end % 1000 in (0, 1, 999)
    return end - length > (_LARGEST_BIN if is_bin_edge else _ROUNDING)


def _has_lengths(assembly: Assembly, declared: Mapping[str, int]) -> bool:
    # Y is often masked, or taken from another release.
    shared = declared.keys() & assembly.lengths.keys() - {"Y"}
    return bool(shared) and all(declared[key] == assembly.lengths[key] for key in shared)


def _is_spanned(assembly: Assembly, extents: Mapping[str, int]) -> bool:
    ends = {assembly.sex_numbers.get(key, key): end for key, end in extents.items()}
    if any(key.isdigit() and key not in assembly.lengths for key in ends):
        return False
    pairs = [(end, assembly.lengths[key]) for key, end in ends.items() if key in assembly.lengths]
    if any(overshoots(end, length) for end, length in pairs):
        return False
    near = sum(length - end <= _NEAR_THE_END for end, length in pairs)
    return 2 * near >= len(pairs) and (near >= _FEWEST_NEAR or _exact_ends(assembly, ends))


def _exact_ends(assembly: Assembly, extents: Mapping[str, int]) -> bool:
    return any(abs(extents.get(key, 0) - length) <= 1 for key, length in assembly.lengths.items())
