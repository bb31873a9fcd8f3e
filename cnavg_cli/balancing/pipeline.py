"""`build-graph`: from a segment table and breakpoint files to a balanced graph."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cnavg_cli.balancing import accounting, idle_options, mismatch
from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.balancing.candidates import Candidate, merge_calls
from cnavg_cli.balancing.compaction import compact
from cnavg_cli.balancing.costs import Precision
from cnavg_cli.balancing.cutting import cut_genome
from cnavg_cli.balancing.evidence import weigh
from cnavg_cli.balancing.fates import junction_records
from cnavg_cli.balancing.formulation import Measurements, balance
from cnavg_cli.balancing.genome import Genome
from cnavg_cli.balancing.matching import EndIndex
from cnavg_cli.balancing.notes import Notes
from cnavg_cli.balancing.numbering import name_sex_chromosomes
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.provenance import provenance
from cnavg_cli.balancing.reconciling import reconcile
from cnavg_cli.balancing.reference import find_reference, place_centromeres
from cnavg_cli.balancing.screening import DEFAULT_MIN_SIZE, Entry, screen
from cnavg_cli.balancing.source import Source
from cnavg_cli.balancing.strands import settle_strands
from cnavg_cli.errors import DataError
from cnavg_cli.inputs.breakpoints import read_breakpoints
from cnavg_cli.inputs.junctions import Ceiling
from cnavg_cli.inputs.records import SegmentCalls
from cnavg_cli.inputs.segments import read_segments

_STEPS_PER_JUNCTION = 5


def build_graph(
    segments: Path, breakpoints: Sequence[Path], options: BuildOptions
) -> BalancedGraph:
    """Read one sample's files, and find the integer flow that fits them best."""
    notes = Notes(options.allow_mismatch)
    table = _read_table(segments, options, notes)
    sources = [_read_source(path, options, notes) for path in breakpoints]
    table, sources = name_sex_chromosomes(table, sources, options, notes)
    reference = find_reference(table, sources, options, notes)
    lengths = reference.lengths
    mismatch.check_segments_fit(segments, table, lengths, notes)
    genome = reconcile(table, [source.calls for source in sources], lengths, options, notes)
    centromeres = place_centromeres(genome, reference.assembly, options, notes)
    for source in sources:
        mismatch.check_source_fits(source, genome, table.sample, notes)
    sources = [settle_strands(source, genome, notes) for source in sources]

    entries = screen(sources, genome, options, notes)
    _check_size(segments, genome, sources, entries, _ceiling(options))
    idle_options.check_segment_options(segments, table, genome, options, notes)
    idle_options.check_breakpoint_options(sources, entries, options, notes)
    measurements = _measure(genome, merge_calls(entries), options, notes)
    notes.flush()
    solved = balance(measurements, options.solver_nodes)
    compacted = compact(genome, measurements, solved)
    records = junction_records(entries, measurements, compacted)
    statistics = accounting.tally(genome, measurements.pieces, solved, compacted, records)
    accounting.report(statistics, notes)

    notes.flush()
    return BalancedGraph(
        graph=compacted.graph,
        normal=compacted.normal,
        tumour=compacted.tumour,
        input_copy_number=tuple(stretch.input_copy_number for stretch in compacted.stretches),
        minor_copy_number=tuple(stretch.minor for stretch in compacted.stretches),
        subclonal=tuple(stretch.subclonal for stretch in compacted.stretches),
        records=records,
        sample=options.sample or table.sample,
        statistics=statistics,
        warnings=tuple(notes.warnings),
        provenance=provenance(segments, table, sources, options),
        assembly=reference.assembly.name if reference.assembly else None,
        centromeres=centromeres,
        resolution=float(measurements.precision.resolution),
        noise=round(measurements.precision.noise, 4),
    )


def _read_table(path: Path, options: BuildOptions, notes: Notes) -> SegmentCalls:
    table = read_segments(
        path,
        sample=options.sample,
        purity=options.purity,
        ploidy=options.ploidy,
        columns=dict(options.columns),
        normal_ploidy=options.normal_ploidy,
        normal=options.normal,
        sheet=options.segments_sheet,
    )
    notes.say(f"Segments in {path} ({table.dialect}): {len(table.segments)}")
    notes.pass_on(table.remarks, table.warnings)
    return replace(table, altered_only=True) if options.altered_only else table


def _read_source(path: Path, options: BuildOptions, notes: Notes) -> Source:
    calls = read_breakpoints(
        path,
        sample=options.sample,
        strands=options.strands,
        normal=options.normal,
        columns=dict(options.breakpoint_columns),
        sheet=options.breakpoints_sheet,
        ceiling=_ceiling(options),
    )
    notes.say(f"Junctions in {path} ({calls.dialect}): {len(calls.junctions)}")
    notes.pass_on(calls.remarks, calls.warnings)
    return Source(path, calls)


def _ceiling(options: BuildOptions) -> Ceiling:
    return Ceiling(options.max_junctions, max(options.min_size or 0, DEFAULT_MIN_SIZE))


def _check_size(
    segments: Path,
    genome: Genome,
    sources: Sequence[Source],
    entries: Sequence[Entry],
    ceiling: Ceiling,
) -> None:
    """Crowded breaks join the programme's parts, and its cost then grows far faster than it."""
    for source, passing in Counter(entry.source for entry in entries if entry.ends).items():
        if passing > ceiling.junctions:
            raise ceiling.error(sources[source].path)
    if len(genome.steps) > (limit := _STEPS_PER_JUNCTION * ceiling.junctions):
        raise DataError(
            f"{segments} has {len(genome.steps):,} copy-number steps, over the limit of "
            f"{limit:,}; give segments and not bins, or raise --max-junctions"
        )


def _measure(
    genome: Genome, candidates: Sequence[Candidate], options: BuildOptions, notes: Notes
) -> Measurements:
    ends = [end for candidate in candidates for end in candidate.ends]
    mismatch.check_breaks_agree(genome, ends, notes)
    index = EndIndex(ends)
    return Measurements(
        pieces=cut_genome(genome, ends),
        candidates=candidates,
        evidence=weigh(candidates, index.surroundings(genome), bare=options.bare_junctions),
        precision=Precision.of(genome, index.typical_offset(genome) or 0),
        moves=index.possible_moves(genome),
    )
