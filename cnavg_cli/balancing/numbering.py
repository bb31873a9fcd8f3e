"""X and Y under one name in all files, where some give them the numbers after the autosomes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cnavg_cli.balancing.notes import Notes
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.assemblies import assembly_named
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.records import Breakend, SegmentCalls

_HUMAN_AUTOSOMES = 22
_MOUSE_AUTOSOMES = 19


def name_sex_chromosomes(
    table: SegmentCalls, sources: Sequence[Source], options: BuildOptions, notes: Notes
) -> tuple[SegmentCalls, list[Source]]:
    """Rename 23 and 24, or a mouse's 20 and 21, if another file or the assembly shows an X."""
    used = [
        {*(segment.chrom for segment in table.segments), *dict(table.contig_lengths)},
        *map(_contigs, sources),
    ]
    keys = [set(map(contig_key, names)) for names in used]
    if options.assembly.strip().lower() in ("auto", "none"):
        meanings = _meanings(keys)
    else:
        meanings = assembly_named(options.assembly).sex_numbers
    names = {
        name: "chr" * name.startswith("chr") + meanings[contig_key(name)]
        for each, known in zip(used, keys, strict=True)
        for name in each
        if contig_key(name) in meanings and meanings[contig_key(name)] not in known
    }
    if not names:
        return table, list(sources)
    notes.say("Taking " + ", ".join(f"{old} to be {new}" for old, new in sorted(names.items())))
    segments = tuple(replace(s, chrom=names.get(s.chrom, s.chrom)) for s in table.segments)
    lengths = tuple((names.get(name, name), n) for name, n in table.contig_lengths)
    renamed = replace(table, segments=segments, contig_lengths=lengths)
    return renamed, [_renamed(source, names) for source in sources]


def _contigs(source: Source) -> set[str]:
    ends = (end for call in source.calls.junctions for end in (call.first, call.second) if end)
    return {*(end.chrom for end in ends), *dict(source.calls.contig_lengths)}


def _meanings(files: Sequence[set[str]]) -> dict[str, str]:
    """Cattle have a real chromosome 23, which a file would then list beside its X."""
    lettered = [_last_number(keys) for keys in files if keys & {"X", "Y"}]
    highest = max(map(_last_number, files))
    if not lettered:
        return {}
    if max(lettered) == _last_number(files[0]) == _MOUSE_AUTOSOMES and highest <= 21:
        return {"20": "X", "21": "Y"}
    return {"23": "X", "24": "Y"} if max(lettered) <= _HUMAN_AUTOSOMES and highest <= 24 else {}


def _last_number(keys: set[str]) -> int:
    return max((int(key) for key in keys if key.isdecimal() and len(key) < 4), default=0)


def _renamed(source: Source, names: Mapping[str, str]) -> Source:
    def moved(end: Breakend) -> Breakend:
        return replace(end, chrom=names.get(end.chrom, end.chrom))

    junctions = tuple(
        replace(call, first=moved(call.first), second=call.second and moved(call.second))
        for call in source.calls.junctions
    )
    lengths = tuple((names.get(name, name), n) for name, n in source.calls.contig_lengths)
    return Source(source.path, replace(source.calls, junctions=junctions, contig_lengths=lengths))
