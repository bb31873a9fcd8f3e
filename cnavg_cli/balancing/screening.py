"""Every input record, placed on the genome or filtered out with a reason."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cnavg_cli.balancing.genome import End, Genome
from cnavg_cli.balancing.notes import Notes, some_of
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.contigs import contig_sort_key
from cnavg_cli.inputs.records import Breakend, JunctionCall

DEFAULT_MIN_SIZE = 30
GERMLINE = "germline"
TOO_SHORT = "shorter than the minimum size"
_NO_STRAND = "an end has no strand, and no copy-number step nearby shows it"
_OUTSIDE = "an end lies outside its contig"


@dataclass(frozen=True)
class Entry:
    """A junction call, with the segment table's contig names and an id that no other has."""

    source: int
    call: JunctionCall
    ends: tuple[End, ...]
    """In genome order. There are none if it is filtered."""
    filtered: str | None


def screen(
    sources: Sequence[Source], genome: Genome, options: BuildOptions, notes: Notes
) -> list[Entry]:
    """An entry for each call, file by file and in genome order, whatever the order of the rows."""
    rules = _Rules(genome, options)
    entries: list[Entry] = []
    taken = {call.id for source in sources for call in source.calls.junctions}
    seen: set[str] = set()
    for number, source in enumerate(sources):
        first = len(entries)
        for call in sorted(source.calls.junctions, key=_place):
            name = call.id
            while name in seen or (name != call.id and name in taken):
                name += f"_{number + 1}"
            seen.add(name)
            entries.append(rules.entry(number, call if name == call.id else replace(call, id=name)))
        _warn_of_losses(source, entries[first:], notes)
    return entries


def kept_filters(options: BuildOptions) -> set[str]:
    """The FILTER values to accept, in lower case."""
    return {value.strip().lower() for value in ",".join(options.keep_filters).split(",")} - {""}


def _place(call: JunctionCall) -> tuple[object, ...]:
    """Evidence goes before the id, which for a row without one depends on its place in the file."""
    ends = [end for end in (call.first, call.second) if end]
    places = sorted((contig_sort_key(e.chrom), e.pos, e.strand or "", e.uncertainty) for e in ends)
    return places, -(call.support or 0), -(call.copy_number or 0), call.id


def _warn_of_losses(source: Source, entries: Sequence[Entry], notes: Notes) -> None:
    if outside := [entry.call.id for entry in entries if entry.filtered == _OUTSIDE]:
        notes.warn(
            f"{source.path.name}: junctions outside their contig are filtered out "
            f"({some_of(outside)}); check that the files are of the same genome build"
        )
    if unoriented := sum(entry.filtered == _NO_STRAND for entry in entries):
        notes.warn(
            f"{source.path.name}: {unoriented} of {len(entries)} junctions are filtered out for "
            "want of an orientation; give a file that has it, or name its columns with "
            "--breakpoint-columns"
        )
    if entries and all(entry.filtered for entry in entries):
        reasons = sorted({entry.filtered or "" for entry in entries})
        notes.warn(
            f"{source.path.name}: every junction is filtered out ({some_of(reasons, 2)}); "
            "see junctions.tsv, --keep-filters and --min-size"
        )


class _Rules:
    def __init__(self, genome: Genome, options: BuildOptions) -> None:
        self._genome = genome
        self._min_size = options.min_size
        self._kept = kept_filters(options)
        self._boundaries = {(contig, step.before.end) for contig, step in genome.steps}

    def entry(self, source: int, call: JunctionCall) -> Entry:
        call = replace(
            call, first=self._spelt(call.first), second=call.second and self._spelt(call.second)
        )
        placed = [self._locate(end) for end in (call.first, call.second) if end]
        ends = tuple(sorted(end for end in placed if isinstance(end, End)))
        reason = (
            call.rejection
            or self._failure(call)
            or next((why for why in placed if isinstance(why, str)), None)
            or self._triviality(ends)
        )
        return Entry(source, call, () if reason else ends, reason)

    def _spelt(self, end: Breakend) -> Breakend:
        spelt = self._genome.spell(end.chrom)
        return end if spelt == end.chrom else replace(end, chrom=spelt)

    def _failure(self, call: JunctionCall) -> str | None:
        if "all" in self._kept:
            return None
        if call.failed_filter and not set(call.failed_filter.lower().split(";")) <= self._kept:
            return f"FILTER is {call.failed_filter}"
        if call.germline and GERMLINE not in self._kept:
            return f"{GERMLINE}: the normal sample supports it too"
        return None

    def _locate(self, end: Breakend) -> End | str:
        """The end, or why there is none."""
        contig = self._genome.find(end.chrom)
        if contig is None:
            return self._genome.why_absent(end.chrom)
        if end.strand is None:
            return _NO_STRAND
        chromosome, position = self._genome.chromosomes[contig], end.pos
        if chromosome.circular and position in (0, chromosome.length + 1):
            position = position % chromosome.length or chromosome.length
        if position < 1 or (chromosome.length_known and position > chromosome.length):
            return _OUTSIDE
        return End.beside(contig, position, end.strand)

    def _triviality(self, ends: Sequence[End]) -> str | None:
        if len(ends) < 2 or ends[0].contig != ends[1].contig:
            return None
        left, right = ends
        size, chromosome = right.cut - left.cut, self._genome.chromosomes[left.contig]
        inverted = left.strand == right.strand
        if not inverted and (size == 0 or (chromosome.circular and size == chromosome.length)):
            return "it joins bases that are neighbours in the reference"
        if self._min_size is not None:
            least = self._min_size
        elif inverted or any((end.contig, end.cut) in self._boundaries for end in ends):
            # A fold-back can be a few bases wide, and a step shows that a short call matters.
            least = 0
        else:
            least = min(DEFAULT_MIN_SIZE, self._genome.length // 10_000)
        return f"{TOO_SHORT} of {least} bases" if size < least else None
