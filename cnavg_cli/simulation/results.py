"""The tables of a run, read back as far as they are to be judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.errors import DataError
from cnavg_cli.simulation import cells
from cnavg_cli.simulation.alleles import AlleleCheck, AlleleSegment, AlleleStep, check_alleles
from cnavg_cli.simulation.cells import REMEDY, read_rows
from cnavg_cli.simulation.copy_number import Run, parse_alleles, parse_change
from cnavg_cli.simulation.matching import Call
from cnavg_cli.simulation.measures import LIKELY
from cnavg_cli.simulation.molecules import Molecule
from cnavg_cli.simulation.neutral_losses import Stretch
from cnavg_cli.simulation.truth import End, JunctionEnd, Link, Truth, link
from cnavg_cli.simulation.walks import WalkCheck, check_walks, parse_path


@dataclass(frozen=True)
class Results:
    """What a run says of a tumour. What its release or its score does not give is `None`."""

    calls: list[Call] = field(default_factory=list)
    doublings: int = 0
    """The number of likely doublings."""
    p_before_wgd: dict[str, float] = field(default_factory=dict)
    """By junction, where there is one."""
    clusters: list[tuple[frozenset[str], frozenset[str]]] = field(default_factory=list)
    """The labels and the junctions of each."""
    p_present: dict[str, float] | None = None
    episodes: list[tuple[frozenset[str], float]] | None = None
    neutral_losses: list[tuple[Stretch, float]] | None = None
    phase: dict[Link, float] | None = None
    links: dict[Link, float] | None = None
    alleles: AlleleCheck | None = None
    walks: WalkCheck | None = None


class _Junction(NamedTuple):
    id: str
    inferred: bool
    ends: tuple[End, ...]
    p_before_wgd: float | None
    p_present: float | None


def read_results(directory: Path, truth: Truth) -> Results:
    """Read a directory of results, which must have come from this truth's VCF."""
    if not (directory / "events.tsv").is_file():
        raise DataError(f"{directory} holds no events.tsv; {REMEDY}")
    columns = (
        "type junctions cn_change likelihood carried_junctions copies junction_set_likelihood?"
    )
    events = read_rows(directory / "events.tsv", columns, _event)
    junctions = _read_junctions(directory)
    given = {j.id: {end.pos for end in j.ends} for j in junctions if j.ends and not j.inferred}
    if given != {j.id: {end.pos for end in j.ends} for j in truth.junctions if j.called}:
        raise DataError(
            f"{directory} holds other junctions than the true history; "
            "give the results of the same simulation"
        )
    clusters = read_rows(directory / "clusters.tsv", "labels junctions p_one_episode?", _cluster)
    called = {j.id: j.ends for j in junctions if j.id in given}
    alleles = read_alleles(directory)
    return Results(
        calls=[call for kind, call in events if kind != "wgd"],
        doublings=sum(kind == "wgd" and call.likelihood > LIKELY for kind, call in events),
        p_before_wgd={j.id: j.p_before_wgd for j in junctions if j.p_before_wgd is not None},
        clusters=[(labels, names) for labels, names, _ in clusters],
        p_present={j.id: j.p_present for j in junctions if j.p_present is not None} or None,
        episodes=[(names, p) for _, names, p in clusters if p is not None] or None,
        neutral_losses=_read_neutral_losses(directory) if alleles else None,
        phase=_read_pairs(directory / "phase.tsv", "p_same_homologue", called),
        links=_read_pairs(directory / "links.tsv", "probability", called),
        alleles=alleles,
        walks=read_walks(directory),
    )


def read_alleles(directory: Path) -> AlleleCheck | None:
    """Check the best history's homologues, if it has them."""
    columns = "chrom start end normal_copy_number minor_copy_number copy_number_a? copy_number_b?"
    segments = read_rows(directory / "segments.tsv", columns, _segment)
    if not any(segment.copies for segment in segments):
        return None
    history = read_rows(directory / "history.tsv", "type copies allele_change", _step)
    return check_alleles(segments, history)


def read_walks(directory: Path) -> WalkCheck | None:
    """Check the best history's molecules, if it has them."""
    path = directory / "molecules.tsv"
    molecules = read_rows(path, "path circular copies", _molecule) if path.is_file() else []
    if not molecules:
        return None
    segments = read_rows(directory / "segments.tsv", "chrom start end copy_number", _run)
    return check_walks(molecules, segments, [j.ends for j in _read_junctions(directory)])


def _read_junctions(directory: Path) -> list[_Junction]:
    columns = "junction_id status p_before_wgd p_present? chrom1 pos1 strand1 chrom2 pos2 strand2"
    return read_rows(directory / "junctions.tsv", columns, _junction)


def _read_neutral_losses(directory: Path) -> list[tuple[Stretch, float]]:
    def parse(kind: str, likelihood: str, *place: str) -> tuple[Stretch, float] | None:
        if kind != "copy_neutral_loh":
            return None
        chrom, start, end = place
        return Stretch(chrom, cells.whole(start) - 1, cells.whole(end)), cells.probability(
            likelihood
        )

    rows = read_rows(directory / "events.tsv", "type likelihood chrom start end", parse)
    return list(filter(None, rows))


def _read_pairs(
    path: Path, column: str, called: Mapping[str, tuple[End, ...]]
) -> dict[Link, float] | None:
    """Without the rows on loose ends, which have no id in common with the truth."""

    def end(name: str, number: str) -> JunctionEnd:
        if cells.whole(number) not in range(1, len(called[name]) + 1):
            raise ValueError(f"junction {name} has no end {number}")
        return JunctionEnd(name, called[name][cells.whole(number) - 1])

    def parse(one: str, first: str, other: str, second: str, p: str) -> tuple[Link, float] | None:
        if one not in called or other not in called:
            return None
        return link(end(one, first), end(other, second)), cells.probability(p)

    if not path.is_file():
        return None
    rows = read_rows(path, f"junction_a end_a junction_b end_b {column}", parse)
    # A fold-back's two ends may be one place, and then two rows are the same pair.
    return dict(sorted(filter(None, rows)))


def _event(
    kind: str, created: str, change: str, likelihood: str, carried: str, copies: str, of_set: str
) -> tuple[str, Call]:
    list(parse_change(change))
    terms = (term.rpartition(":") for term in sorted(cells.items(carried)))
    return kind.lower(), Call(
        cells.items(created),
        change,
        cells.probability(likelihood),
        tuple((name, cells.whole(weight)) for name, _, weight in terms),
        cells.whole(copies),
        cells.optional_probability(of_set),
    )


def _junction(name: str, status: str, before: str, present: str, *places: str) -> _Junction:
    ends = tuple(
        End(chrom, cells.whole(pos), "+" if strand == "+" else "-")
        for chrom, pos, strand in (places[:3], places[3:])
        if pos
    )
    return _Junction(
        name, status == "inferred", ends, *map(cells.optional_probability, (before, present))
    )


def _cluster(
    labels: str, junctions: str, episode: str
) -> tuple[frozenset[str], frozenset[str], float | None]:
    return cells.items(labels.lower()), cells.items(junctions), cells.optional_probability(episode)


def _run(chrom: str, start: str, end: str, level: str) -> Run:
    return Run(chrom, cells.whole(start) - 1, cells.whole(end), cells.whole(level))


def _segment(
    chrom: str, start: str, end: str, normal: str, minor: str, a: str, b: str
) -> AlleleSegment:
    return AlleleSegment(
        _run(chrom, start, end, normal),
        cells.number(minor) if minor else None,
        (cells.whole(a), cells.whole(b)) if a and b else None,
    )


def _step(kind: str, copies: str, change: str) -> AlleleStep:
    list(parse_alleles(change))
    return AlleleStep(kind, cells.whole(copies), change)


def _molecule(path: str, circular: str, copies: str) -> tuple[Molecule, int]:
    return parse_path(path, circular.lower() == "true"), cells.whole(copies)
