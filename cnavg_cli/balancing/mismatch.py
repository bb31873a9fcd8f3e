"""Signs that the files are of different genome builds or different samples."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from cnavg_cli.balancing.genome import End, Genome
from cnavg_cli.balancing.matching import LEAST_STEP, EndIndex
from cnavg_cli.balancing.notes import Notes, some_of
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.assemblies import overshoots
from cnavg_cli.inputs.contigs import contig_key, is_mitochondrial, is_unplaced
from cnavg_cli.inputs.records import SegmentCalls
from cnavg_cli.inputs.samples import could_be_same

_SAME_BUILD = "give files of one genome build"
_WINDOWS = (10_000, 100_000)
_FEWEST_BREAKS = 15
_LEAST_SHARE = 0.1


def agreed_lengths(claims: Sequence[tuple[str, Mapping[str, int]]], notes: Notes) -> dict[str, int]:
    """Contig lengths by name, from the first file that gives each."""
    first: dict[str, tuple[str, str, int]] = {}
    for origin, lengths in claims:
        for name, length in lengths.items():
            other, _, earlier = first.setdefault(contig_key(name), (origin, name, length))
            if earlier != length and _is_primary(name):
                notes.mismatch(
                    f"contig {name} has {length:,} bases in {origin} and {earlier:,} in "
                    f"{other}; {_SAME_BUILD}"
                )
                break
    return {name: length for _, name, length in first.values()}


def check_segments_fit(
    path: Path, segments: SegmentCalls, lengths: Mapping[str, int], notes: Notes
) -> None:
    """Segments must end within their contigs, but for a last bin that the caller did not trim."""
    known = {contig_key(name): length for name, length in lengths.items() if _is_primary(name)}
    beyond = {
        contig_key(call.chrom): call
        for call in sorted(segments.segments, key=lambda call: call.end)
        if overshoots(call.end, known.get(contig_key(call.chrom), math.inf))
    }
    if beyond:
        key = max(beyond, key=lambda key: (beyond[key].end - known[key], key))
        notes.mismatch(
            f"{path.name} has segments beyond the end of {len(beyond)} of the contigs "
            f"({beyond[key].chrom} runs to {beyond[key].end:,} but has {known[key]:,} bases); "
            f"{_SAME_BUILD}"
        )


def check_source_fits(source: Source, genome: Genome, sample: str | None, notes: Notes) -> None:
    """Compare a breakpoint file's contigs and sample names with the segment table's."""
    named = {end.chrom for end in source.passing_ends() if _is_primary(end.chrom)}
    unknown = sorted(name for name in named if contig_key(name) not in genome.spellings)
    declared = [*named, *(name for name, _ in source.calls.contig_lengths)]
    if unknown and not any(contig_key(name) in genome.spellings for name in declared):
        notes.mismatch(
            f"{source.path.name} has junctions on {some_of(unknown)}, but the segments are on "
            f"{some_of(chromosome.name for chromosome in genome.chromosomes)}; "
            "give files that name the same contigs"
        )
    elif unknown:
        notes.warn(
            f"{source.path.name}: junctions on {some_of(unknown)} are filtered out, since the "
            "segment table has no rows there"
        )

    names = source.calls.samples
    if sample and names and not any(could_be_same(sample, name) for name in names):
        notes.warn(
            f"the segments are of sample {sample}, but {source.path.name} names "
            f"{some_of(names)}; check that both files are of the same tumour"
        )


def check_breaks_agree(genome: Genome, ends: Sequence[End], notes: Notes) -> None:
    """In one tumour, many more steps have a junction end nearby than chance would give."""
    steps = [(contig, step) for contig, step in genome.steps if step.size >= LEAST_STEP]
    breaks = min(len(steps), len(ends))
    if breaks < _FEWEST_BREAKS:
        return
    index = EndIndex(ends)
    distances = [min(index.distance(*step, "+"), index.distance(*step, "-")) for step in steps]
    for window in _WINDOWS:
        by_chance = -math.expm1(-2 * window * len(ends) / genome.length)
        close = sum(distance <= window for distance in distances)
        if by_chance > 0.5 or close > max(2 * by_chance * len(steps), _LEAST_SHARE * breaks):
            return
    notes.warn(
        f"only {close} of {len(steps)} copy-number steps are within {window // 1000} kb of a "
        "junction end; check that the files are of the same sample and genome build"
    )


def _is_primary(name: str) -> bool:
    """Other contigs differ between releases of one build."""
    return not is_unplaced(name) and not is_mitochondrial(name)
