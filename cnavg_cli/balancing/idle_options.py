"""Options that were given and had no effect.

One that suggests that a file was misread gets a warning. One that merely found nothing to act on,
as a cohort's settings will in some samples, gets a line in the log.
"""

from collections.abc import Sequence
from pathlib import Path

from cnavg_cli.balancing.genome import Genome
from cnavg_cli.balancing.notes import Notes, some_of
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.screening import GERMLINE, TOO_SHORT, Entry, kept_filters
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.contigs import is_mitochondrial, is_unplaced, sex_chromosome
from cnavg_cli.inputs.records import SegmentCalls
from cnavg_cli.inputs.samples import could_be_same


def check_segment_options(
    path: Path, table: SegmentCalls, genome: Genome, options: BuildOptions, notes: Notes
) -> None:
    """Those of the segment table and the genome."""
    sets_baseline = table.altered_only and not table.baseline
    given = {"--purity": options.purity, "--ploidy": None if sets_baseline else options.ploidy}
    if not table.from_log2 and (idle := [flag for flag, value in given.items() if value]):
        remedy = (
            "give the .cns that it was exported from"
            if table.dialect == "CNVkit VCF"
            else "name their column with --columns log2=NAME"
        )
        notes.warn(
            f"{' and '.join(idle)} {'have' if idle[1:] else 'has'} no effect on {path.name}, "
            f"which holds copy numbers; to convert log2 ratios instead, {remedy}"
        )
    _check_sample(path, [table.sample] if table.sample else [], options, notes)
    if options.sex != "auto" and not any(map(sex_chromosome, genome.spellings)):
        notes.say(f"--sex has no effect, since {path.name} has neither X nor Y")
    if options.keep_unplaced and not any(
        is_unplaced(key) or is_mitochondrial(key) for key in genome.spellings
    ):
        notes.say(f"--keep-unplaced has no effect, since {path.name} has no such contigs")


def check_breakpoint_options(
    sources: Sequence[Source], entries: Sequence[Entry], options: BuildOptions, notes: Notes
) -> None:
    """Those of the breakpoint files. An option may be meant for only some of them."""
    vcfs = [source.calls.from_vcf for source in sources]
    no_tables = [not source.calls.dialect.startswith("BEDPE") for source in sources]
    unstranded = [
        no_table
        or all(call.strands_certain or not call.first.strand for call in source.calls.junctions)
        for source, no_table in zip(sources, no_tables, strict=True)
    ]
    for flag, is_given, idle, reason in (
        (
            "--strands",
            options.strands != "auto",
            unstranded,
            "has no strands that need a convention",
        ),
        ("--breakpoint-columns", options.breakpoint_columns, no_tables, "is no table"),
        ("--normal", options.normal, [not vcf for vcf in vcfs], "is no VCF"),
    ):
        for source, is_idle in zip(sources, idle, strict=True):
            if is_given and is_idle:
                tell = notes.warn if all(idle) else notes.say
                tell(f"{flag} has no effect on {source.path.name}, which {reason}")
    for source in sources:
        if len(source.calls.samples) < 2:
            _check_sample(source.path, source.calls.samples, options, notes)

    calls = [entry.call for entry in entries]
    seen = {
        name for call in calls for name in (call.failed_filter or "").lower().split(";") if name
    }
    seen |= {GERMLINE for call in calls if call.germline}
    if unseen := sorted(kept_filters(options) - seen - ({"all"} if seen else set())):
        others = f"; the files have {some_of(sorted(seen))}" if seen else ""
        tell = notes.warn if seen else notes.say
        tell(f"--keep-filters {some_of(unseen)} has no effect, as no junction fails so{others}")
    if options.min_size and not any((e.filtered or "").startswith(TOO_SHORT) for e in entries):
        notes.say("--min-size has no effect, since no junction is that short")
    if options.bare_junctions and not any(c.support or c.copy_number is not None for c in calls):
        notes.say("--bare-junctions has no effect, since no junction has reads or a copy number")


def _check_sample(path: Path, names: Sequence[str], options: BuildOptions, notes: Notes) -> None:
    if options.sample is None:
        return
    if not names:
        notes.say(f"--sample has no effect on {path.name}, which names no samples")
    elif options.sample != names[0]:
        tell = notes.say if could_be_same(options.sample, names[0]) else notes.warn
        tell(f"{path.name}: taking {names[0]}, its only tumour, for --sample {options.sample}")
