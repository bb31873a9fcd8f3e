"""What is known of the reference genome: from the options, the files' headers and the assembly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cnavg_cli.balancing import mismatch
from cnavg_cli.balancing.genome import Genome
from cnavg_cli.balancing.notes import Notes, some_of
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.assemblies import Assembly, Interval, assembly_named, recognise
from cnavg_cli.inputs.centromeres import read_centromeres
from cnavg_cli.inputs.contigs import contig_key, read_contig_lengths
from cnavg_cli.inputs.records import SegmentCalls


@dataclass(frozen=True)
class Reference:
    """The assembly if it is known, and contig lengths by name from wherever they are."""

    assembly: Assembly | None
    lengths: Mapping[str, int]


def find_reference(
    table: SegmentCalls, sources: Sequence[Source], options: BuildOptions, notes: Notes
) -> Reference:
    """Gather the lengths that the files state, and complete them from the assembly."""
    claims = [(source.path.name, dict(source.calls.contig_lengths)) for source in sources]
    claims.append(("the segments' header", dict(table.contig_lengths)))
    if options.contig_lengths:
        given = read_contig_lengths(options.contig_lengths)
        claims.insert(0, (options.contig_lengths.name, given))
        listed = {contig_key(segment.chrom) for segment in table.segments}
        if listed and listed.isdisjoint(map(contig_key, given)):
            notes.warn(
                f"--contig-lengths has no effect on the segments, since "
                f"{options.contig_lengths.name} names other contigs ({some_of(given)})"
            )
    choice = options.assembly.strip().lower()
    if choice not in ("auto", "none"):
        named = assembly_named(options.assembly)
        claims.append((named.name, {f"chr{key}": n for key, n in named.lengths.items()}))
        return Reference(named, mismatch.agreed_lengths(claims, notes))

    lengths = mismatch.agreed_lengths(claims, notes)
    if choice == "none":
        return Reference(None, lengths)
    declared = {contig_key(name): length for name, length in lengths.items()}
    extents = {contig_key(s.chrom): s.end for s in sorted(table.segments, key=lambda s: s.end)}
    assembly = recognise(declared, extents)
    if assembly is None:
        return Reference(None, lengths)
    notes.say(f"Assembly: {assembly.name}, by the lengths of the chromosomes")
    # A header that lists only some chromosomes is of a run on only those.
    wanted = (extents if declared else assembly.lengths).keys() - declared.keys()
    added = {f"chr{key}": length for key, length in assembly.lengths.items() if key in wanted}
    return Reference(assembly, lengths | added)


def place_centromeres(
    genome: Genome, assembly: Assembly | None, options: BuildOptions, notes: Notes
) -> tuple[Interval | None, ...]:
    """Each chromosome's centromere, or nothing if none is known."""
    known = dict(assembly.centromeres) if assembly else {}
    if options.centromeres:
        given = read_centromeres(options.centromeres)
        if all(genome.find(key) is None for key in given):
            notes.warn(
                f"--centromeres has no effect, since {options.centromeres.name} names "
                f"{some_of(given)} and the segments are on other contigs"
            )
        known |= given
    placed, outside = [], []
    for chromosome in genome.chromosomes:
        centromere = None if chromosome.circular else known.get(contig_key(chromosome.name))
        if centromere and centromere[0] > chromosome.length:
            outside.append(chromosome.name)
            centromere = None
        placed.append(centromere and (centromere[0], min(centromere[1], chromosome.length)))
    if outside:
        notes.warn(
            f"the centromere of {some_of(outside)} lies beyond the contig's end, and is left out; "
            "check --centromeres and --contig-lengths"
        )
    return tuple(placed) if any(placed) else ()
