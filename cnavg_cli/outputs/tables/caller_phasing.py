"""The junction ends that a caller has assembled or phased together, from the input VCFs."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from cnavg_cli.balancing.balanced import BalancedGraph, JunctionRecord
from cnavg_cli.errors import DataError
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.phase_tags import Tag, read_phase_tags
from cnavg_cli.inputs.vcf_file import open_calls
from cnavg_cli.model.graph import is_head
from cnavg_cli.molecules.replay import PhasedPair, Relation
from cnavg_cli.outputs.tables.spelling import end_vertices

_Member = tuple[int, int, str | None]
"""A vertex, its junction, and its haplotype. An assembly has none."""


def read_phased_pairs(balanced: BalancedGraph) -> tuple[list[PhasedPair], list[str]]:
    """The neighbours in an assembly or phase set that face each other, and any warnings."""
    inputs = [e for e in balanced.provenance.get("inputs", ()) if e["role"] == "breakpoints"]
    groups: dict[tuple[int, int, str], set[_Member]] = defaultdict(set)
    warnings = []
    for source, entry in enumerate(inputs):
        if entry.get("format") != "vcf":
            continue
        tags = _tags(Path(entry["path"]), entry["sha256"])
        if tags is None:
            name = Path(entry["path"]).name
            warnings.append(f"{name} has moved or changed, so links do without any phasing in it")
            continue
        for record in balanced.records:
            if record.source != source or record.junction is None:
                continue
            for tag in (tag for number in record.record_numbers for tag in tags.get(number, ())):
                for vertex in _tagged(balanced, record, tag):
                    key = (source, balanced.graph.contig_of(vertex), tag.group)
                    groups[key].add((vertex, record.junction, tag.haplotype))
    pairs = {pair for members in groups.values() for pair in _facing(members)}
    # Assemblies are the stronger evidence, so they come last and prevail.
    return sorted(pairs, key=lambda pair: (-pair.relation, pair)), warnings


def _tags(path: Path, digest: str | None) -> dict[int, list[Tag]] | None:
    """None unless it is still the file that the graph was built from. A pipe has no digest."""
    try:
        if digest and path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == digest:
            return read_phase_tags(
                text for line in open_calls(path)[1] if (text := line.text.strip())
            )
    except (OSError, DataError):
        pass
    return None


def _tagged(balanced: BalancedGraph, record: JunctionRecord, tag: Tag) -> list[int]:
    """The vertex nearest to the tag's position, or all on its contig if it gives none."""
    ends = zip((record.first, record.second), end_vertices(balanced.graph, record), strict=False)
    near = [
        (abs(end.pos - (tag.position or 0)), vertex)
        for end, vertex in ends
        if end and contig_key(end.chrom) == contig_key(tag.chrom)
    ]
    return [vertex for _, vertex in sorted(near)[: 1 if tag.position else None]]


def _facing(members: set[_Member]) -> Iterator[PhasedPair]:
    ordered = sorted(members, key=lambda member: (*member[:2], member[2] or ""))
    haplotypes = dict.fromkeys(member[2] for member in ordered)
    runs = [ordered, *([m for m in ordered if m[2] == haplotype] for haplotype in haplotypes)]
    for run in runs:
        for (tail, left, first), (head, right, second) in pairwise(run):
            if left != right and is_head(head) and not is_head(tail):
                phased = Relation.SAME_HOMOLOGUE if first == second else Relation.OTHER_HOMOLOGUE
                yield PhasedPair(
                    left, tail, right, head, phased if first else Relation.SAME_MOLECULE
                )
