"""From the contigs that the files name to the genome that is balanced."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from cnavg_cli.balancing.genome import UNCALLED, Chromosome, Genome
from cnavg_cli.balancing.notes import Notes, some_of
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.profile import Span, fit_to_contig, resolve_overlaps
from cnavg_cli.balancing.sex import SexChromosomes, infer_sex, needs_rescaling, rescale_for_male
from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.inputs.contigs import (
    contig_key,
    contig_sort_key,
    is_mitochondrial,
    is_unplaced,
    sex_chromosome,
)
from cnavg_cli.inputs.records import JunctionCalls, SegmentCall, SegmentCalls

_EXCLUDED = "is excluded"
_UNPLACED = "is unplaced or mitochondrial"
_FEMALE_Y = "is absent from a female"
_ABSENT_Y = "is absent from the tumour"
_LEAST_CALLED = 0.5
_FLANK = 10_000_000
"""Bases added after an excerpt, so that its edge does not pass for a telomere."""


def reconcile(
    segments: SegmentCalls,
    files: Sequence[JunctionCalls],
    lengths: Mapping[str, int],
    options: BuildOptions,
    notes: Notes,
) -> Genome:
    """Decide which contigs to balance, and how long they are. `lengths` are by contig name."""
    rows: defaultdict[str, list[SegmentCall]] = defaultdict(list)
    for call in segments.segments:
        rows[contig_key(call.chrom)].append(call)
    baseline = _baseline(segments, options, notes)
    extents = [(call.chrom, call.end) for call in segments.segments]
    if baseline is not None:
        # Such a table does not list a contig that is unaltered throughout.
        ends = (e for file in files for call in file.junctions for e in (call.first, call.second))
        extents += [*lengths.items(), *((end.chrom, end.pos) for end in ends if end)]
    names = _spellings([name for name, _ in extents], {call.chrom for call in segments.segments})
    known = {contig_key(name): length for name, length in lengths.items()}
    sizes = {contig_key(name): end for name, end in sorted(extents, key=lambda e: e[1])} | known

    if segments.excerpt:
        sizes |= {key: size + _FLANK for key, size in sizes.items() if key not in known}

    circular = _circular(options.circular, names)
    left_out = _unwanted(names, circular, options, notes)
    wanted = sorted(names.keys() - left_out.keys(), key=contig_sort_key)
    profiles = _profiles({key: rows.get(key, []) for key in wanted}, notes)
    start = _sex(profiles, sizes, baseline, segments.male, options, notes)
    if segments.from_log2 and options.purity and needs_rescaling(profiles, start):
        profiles |= rescale_for_male(profiles, options.purity, options.normal_ploidy, notes)
    elif segments.relative_x and start.sex == "male":
        profiles |= rescale_for_male(profiles, 1, options.normal_ploidy, notes)

    chromosomes = []
    for key in wanted:
        normal = start.normal_copy_number(key, options.normal_ploidy)
        fill = baseline and math.ceil(baseline * normal / options.normal_ploidy)
        spans = fit_to_contig(profiles[key], sizes[key], fill)
        if normal and spans:
            fixed = key in known or key in circular
            chromosomes.append(
                Chromosome(names[key], sizes[key], fixed, key in circular, normal, spans)
            )
        else:
            left_out[key] = (
                UNCALLED if normal else _FEMALE_Y if start.sex == "female" else _ABSENT_Y
            )
    _report(
        {names[key]: why for key, why in left_out.items() if key in rows}, bool(chromosomes), notes
    )
    _check_coverage(chromosomes, segments, notes)
    return Genome(tuple(chromosomes), start.sex, names, left_out)


def _check_coverage(
    chromosomes: Sequence[Chromosome], segments: SegmentCalls, notes: Notes
) -> None:
    unknown = [chromosome.name for chromosome in chromosomes if not chromosome.length_known]
    if segments.excerpt and not segments.altered_only:
        notes.say(
            "Beyond the amplicon, each chromosome runs on with the copies that reach its edge"
        )
        if unknown:
            notes.warn(
                f"the length of {some_of(unknown)} is unknown, so it ends {_FLANK:,} bases beyond "
                "the amplicon; pass --assembly or --contig-lengths"
            )
        return
    if segments.altered_only and unknown:
        notes.warn(
            f"the segment table lists only altered segments and the length of {some_of(unknown)} "
            "is unknown, so a contig ends at its last change, which may then pass for that of an "
            "arm or a whole chromosome; pass --assembly or --contig-lengths"
        )
    called = sum(span.length for chromosome in chromosomes for span in chromosome.spans)
    if (share := called / sum(chromosome.length for chromosome in chromosomes)) < _LEAST_CALLED:
        notes.warn(
            f"the segments cover {share:.0%} of their contigs, and the gaps take the copy number "
            "of their neighbours; if the table lists only what is altered, pass --altered-only"
        )


def _baseline(segments: SegmentCalls, options: BuildOptions, notes: Notes) -> int | None:
    if not segments.altered_only:
        return None
    if segments.baseline:
        return segments.baseline
    if options.ploidy:
        return max(1, round(options.ploidy))
    notes.warn(
        f"the segment table lists only altered segments, and the rest is taken to have "
        f"{options.normal_ploidy} copies; pass --ploidy if the caller assumed otherwise"
    )
    return options.normal_ploidy


def _spellings(names: Sequence[str], in_table: set[str]) -> dict[str, str]:
    """One name for each contig key: the table's, or another file's with the table's prefix."""
    prefixed = any(name.startswith("chr") for name in in_table)
    spellings = {contig_key(name): name for name in sorted(in_table, reverse=True)}
    for name in sorted(set(names)):
        respelt = "chr" * prefixed + name.removeprefix("chr") if in_table else name
        spellings.setdefault(contig_key(name), respelt)
    return spellings


def _circular(requested: Sequence[str], names: Mapping[str, str]) -> set[str]:
    for name in requested:
        if contig_key(name) not in names:
            listed = some_of(sorted(names.values(), key=contig_sort_key))
            raise UsageError(
                f"--circular {name} is no contig of the segment table; it has {listed}"
            )
    return set(map(contig_key, requested))


def _unwanted(
    names: Mapping[str, str], circular: set[str], options: BuildOptions, notes: Notes
) -> dict[str, str]:
    minor = {key for key in names if is_unplaced(key) or is_mitochondrial(key)}
    keep_minor = options.keep_unplaced or len(minor) == len(names)
    left_out = {} if keep_minor else dict.fromkeys(sorted(minor - circular), _UNPLACED)
    for name in options.exclude_contigs:
        left_out[contig_key(name)] = _EXCLUDED
        if contig_key(name) not in names:
            notes.warn(f"--exclude-contigs {name} is no contig of the segment table")
    return left_out


def _profiles(rows: Mapping[str, list[SegmentCall]], notes: Notes) -> dict[str, list[Span]]:
    profiles, disputed = {}, {}
    for key, calls in rows.items():
        profiles[key], bases = resolve_overlaps(calls)
        if bases:
            disputed[min(call.chrom for call in calls)] = bases
    if disputed:
        notes.warn(
            f"segments overlap and disagree on {sum(disputed.values()):,} bases of "
            f"{some_of(disputed)}, where the shorter one is taken; check that the table holds "
            "one sample"
        )
    return profiles


def _sex(
    profiles: Mapping[str, list[Span]],
    sizes: Mapping[str, int],
    baseline: int | None,
    stated_male: bool,
    options: BuildOptions,
    notes: Notes,
) -> SexChromosomes:
    if options.sex != "auto":
        if stated_male and options.sex == "female":
            notes.warn("the copy-number caller took the patient for a male, unlike --sex female")
        return SexChromosomes.of(options.sex)
    if stated_male:
        return SexChromosomes.of("male")
    if options.normal_ploidy == 1:
        return SexChromosomes.of("male" if "Y" in profiles else None)
    # A Y that a table of altered segments does not list is more likely absent than unaltered.
    filled = {
        key: fit_to_contig(spans, sizes[key], None if sex_chromosome(key) == "Y" else baseline)
        for key, spans in profiles.items()
    }
    return infer_sex(filled, options.normal_ploidy, notes)


def _report(left_out: Mapping[str, str], any_kept: bool, notes: Notes) -> None:
    by_reason: defaultdict[str, list[str]] = defaultdict(list)
    for name in sorted(left_out, key=contig_sort_key):
        by_reason[left_out[name]].append(name)
    lines = [
        f"{some_of(names)}{', each of' * (len(names) > 1) or ','} which {reason}"
        for reason, names in by_reason.items()
    ]
    if not any_kept:
        cause = f"leaving out {'; '.join(lines)}" if lines else "the files name none"
        raise DataError(
            f"no contig is left to balance ({cause}); check --sex, --exclude-contigs and "
            "--contig-lengths"
        )
    for line in lines:
        notes.say(f"Leaving out {line}")
