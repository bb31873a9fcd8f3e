"""What a VCF's records say of the assemblies and phase sets that they belong to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

_ANY_TAG = re.compile(r"BEID=|LINKED_BY=|ASMLNKS=|PHASESETID=|PHASE=|TUMOUR_PS=|[\s:]PS[\s:]")
_MATE = re.compile(r"[\[\]](\S+):(\d{1,12})[\[\]]")
_UNPHASED = ("", ".", "0", "NULL", "NA", "None")
_LEAST_READS = 2
_MOST_DISSENT = 0.1


class Tag(NamedTuple):
    """One break's membership of a group. With no position, it holds for all the record's breaks."""

    chrom: str
    position: int | None
    group: str
    haplotype: str | None = None
    """Within a phase set. An assembly is one molecule, and has none."""


def read_phase_tags(lines: Iterable[str]) -> dict[int, list[Tag]]:
    """By record, counted from 0. A tag that cannot be understood is no evidence, and no error."""
    tags: dict[int, list[Tag]] = defaultdict(list)
    for number, line in enumerate(line for line in lines if not line.startswith("#")):
        fields = line.split("\t") if "\t" in line else line.split()
        if len(fields) < 8 or not _ANY_TAG.search(line) or not _is_count(fields[1]):
            continue
        info = dict(item.partition("=")[::2] for item in fields[7].split(";"))
        chrom, position, mate = fields[0], int(fields[1]), _MATE.search(fields[4])
        tags[number] += (Tag(chrom, position, name) for name in _assemblies(fields[2], info))
        phases = [*_called_phases(info)] or [*_genotype_phases(fields[8:])]
        places = [(chrom, position if mate else None)]
        if len(phases) == 2:
            end = int(info["END"]) if _is_count(info.get("END", "")) else position
            places = [(chrom, position), (mate[1], int(mate[2])) if mate else (chrom, end)]
            # In the second record of a pair Severus swaps the haplotypes, but not their sets.
            places = places if info.get("MATE_ID", "").endswith("_2") or not mate else []
        for place, (group, haplotype) in zip(places, phases, strict=False):
            if group not in _UNPHASED and haplotype not in _UNPHASED:
                tags[number].append(Tag(*place, f"phase set {group}", haplotype))
    return tags


def _assemblies(own: str, info: Mapping[str, str]) -> Iterator[str]:
    """GRIPSS and ESVEE name the links. Unfiltered GRIDSS names the contigs that cross a break."""
    if "LOCAL_LINKED_BY" in info:
        yield from (n for n in info["LOCAL_LINKED_BY"].split(",") if n.startswith("asm"))
    else:
        yield from (name for name in info.get("BEID", "").split(",") if name not in _UNPHASED)
    for other in info.get("ASMLNKS", "").split(","):
        if other not in ("", "."):
            yield " with ".join(sorted((own, other)))


def _called_phases(info: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Severus, Sniffles2 and SAVANA, in that order. Severus can give one for each break."""
    if "PHASESETID" in info:
        sets, haplotypes = info["PHASESETID"].split("|"), info.get("HP", "").split("|")
        yield from zip(sets, haplotypes * (len(sets) // len(haplotypes)), strict=False)
    elif len(parts := info.get("PHASE", "").split(",")) == 6:
        if parts[4:] == ["PASS", "PASS"]:
            yield parts[1], parts[0]
    elif "," not in info.get("TUMOUR_PS", ","):
        reads = [int(n) for n in info.get("TUMOUR_ALT_HP", "").split(",")[:2] if _is_count(n)]
        if len(reads) == 2 and max(reads) >= max(_LEAST_READS, min(reads) / _MOST_DISSENT):
            yield info["TUMOUR_PS"], str(1 + reads.index(max(reads)))


def _genotype_phases(columns: list[str]) -> Iterator[tuple[str, str]]:
    """`GT` and `PS`, where just one sample has the variant phased."""
    keys = columns[0].split(":") if columns else []
    samples = (dict(zip(keys, column.split(":"), strict=False)) for column in columns[1:])
    phased = [sample for sample in samples if sample.get("GT") in ("0|1", "1|0")]
    if len(phased) == 1:
        yield phased[0].get("PS", ""), "1" if phased[0]["GT"] == "1|0" else "2"


def _is_count(text: str) -> bool:
    return re.fullmatch("[0-9]{1,12}", text) is not None
