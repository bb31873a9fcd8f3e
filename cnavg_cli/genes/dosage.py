"""Each gene's copies, how many of them are intact, and which steps took the others."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cnavg_cli.genes.models import Annotation, Model
from cnavg_cli.genes.transcription import Transcriber
from cnavg_cli.model.flow import segment_runs, segment_weights
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.molecules.molecule import Karyotype
from cnavg_cli.molecules.replay import Replays
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.summary.tally import Floats, Integers


@dataclass(frozen=True)
class Dosage:
    """Arrays by gene. Counts are the best history's."""

    covered: Integers
    """The genes that the graph reaches and the normal genome has. Only these have values."""
    least: Integers
    most: Integers
    """Copies of its least and its most frequent segment."""
    at_ends: Integers
    """Copies of the rarer of its promoter and its end, so that EGFRvIII counts as amplified."""
    intact: Integers
    p_lost: Floats
    p_lost_before_doubling: Floats
    """In the replays that have both a doubling and no intact copy. NaN if none has."""


def find_dosage(replays: Replays, transcriber: Transcriber) -> Dosage:
    """A copy is intact if its promoter leads through all its coding exons and no others."""
    graph, models = transcriber.annotation.graph, transcriber.annotation.models
    spans = [_segments(graph, model) for model in models]
    promoters = [s[0 if m.forward else -1] for m, s in zip(models, spans, strict=True)]
    promoter = np.array(promoters, dtype=np.int64)

    def intact(karyotype: Karyotype) -> Integers:
        copies = _copy_number(graph, karyotype)[promoter]
        for molecule, count in karyotype.items():
            if broken := transcriber.products(molecule).broken:
                np.subtract.at(copies, broken, count)
        return copies

    lost, lost_if_doubled, lost_early = np.zeros((3, len(models)))
    for replay in replays.sampled:
        gone = intact(replay.karyotype) == 0
        lost += gone
        if replay.before_doubling is not None:
            lost_if_doubled += gone
            lost_early += gone & (intact(replay.before_doubling) == 0)

    phased = replays.best_history
    by_homologue = np.reshape(segment_weights(phased.graph, phased.start), (phased.homologues, -1))
    normal = by_homologue.sum(axis=0)[promoter]
    levels = _copy_number(graph, replays.best.karyotype).tolist()
    reached = np.array([_is_reached(graph, model) for model in models], dtype=bool)
    return Dosage(
        covered=np.flatnonzero(reached & (normal > 0)),
        least=np.array([min(levels[span.start : span.stop]) for span in spans]),
        most=np.array([max(levels[span.start : span.stop]) for span in spans]),
        at_ends=np.array([min(levels[span[0]], levels[span[-1]]) for span in spans]),
        intact=intact(replays.best.karyotype),
        p_lost=lost / len(replays.sampled),
        p_lost_before_doubling=lost_early / np.where(lost_if_doubled, lost_if_doubled, np.nan),
    )


def harmful_steps(
    phased: PhasedHistory, annotation: Annotation, genes: Iterable[int]
) -> dict[int, list[int]]:
    """By gene, the steps that take some of it from a homologue, or make a junction within it.

    A step that stays within one intron does no harm.
    """
    graph = annotation.graph
    by_contig: dict[int, list[Model]] = defaultdict(list)
    for gene in genes:
        by_contig[annotation.models[gene].contig].append(annotation.models[gene])
    bounds = {contig: np.array([m.span for m in models]).T for contig, models in by_contig.items()}

    def hit(contig: int, start: int, end: int) -> list[Model]:
        if contig not in bounds:
            return []
        found = np.flatnonzero((bounds[contig][0] <= end) & (start <= bounds[contig][1]))
        return [by_contig[contig][index] for index in found.tolist()]

    found: dict[int, list[int]] = defaultdict(list)
    steps = zip(phased.history.steps, phased.history.created(), strict=True)
    for number, (step, created) in enumerate(steps):
        harmed: set[Model] = set()
        for first, last, weight in segment_runs(phased.graph, step.event):
            left, right = (graph.segments[s % len(graph.segments)] for s in (first, last))
            if weight < 0:
                near = hit(left.contig, left.start, right.end)
                harmed.update(m for m in near if not _is_intronic(m, left.start, right.end))
        for junction in (phased.junctions[j] for j in created):
            ends = graph.ends(junction) if junction is not None else ()
            places = [(graph.contig_of(vertex), graph.position(vertex)) for vertex in ends]
            local = len(places) == 2 and places[0][0] == places[1][0]
            for contig, position in places:
                harmed.update(
                    model
                    for model in hit(contig, position, position)
                    if not (local and _is_intronic(model, places[0][1], places[1][1]))
                )
        for model in harmed:
            found[model.number].append(number)
    return found


def _is_intronic(model: Model, start: int, end: int) -> bool:
    first, last = (start, end) if model.forward else (-end, -start)
    inside = model.start < first and last < model.end
    return inside and all(right < first or last < left for left, right in model.exons)


def _is_reached(graph: SequenceGraph, model: Model) -> bool:
    cuts = graph.contigs[model.contig].cuts
    return cuts[0] < model.span[1] and model.span[0] <= cuts[-1]


def _segments(graph: SequenceGraph, model: Model) -> range:
    cuts, segments = graph.contigs[model.contig].cuts, graph.segments_of(model.contig)
    first, last = (bisect_left(cuts, place, 1, len(cuts) - 1) - 1 for place in model.span)
    return segments[first : last + 1]


def _copy_number(graph: SequenceGraph, karyotype: Karyotype) -> Integers:
    entries = np.array([v for molecule in karyotype for v in molecule.walk[1::3]], dtype=np.int64)
    exits = np.array([v for molecule in karyotype for v in molecule.walk[2::3]], dtype=np.int64)
    copies = np.repeat(list(karyotype.values()), [len(m.walk) // 3 for m in karyotype])
    size = len(graph.segments) + 1
    rises = np.bincount(np.minimum(entries, exits) // 2, copies, size)
    falls = np.bincount(np.maximum(entries, exits) // 2 + 1, copies, size)
    return np.cumsum(rises - falls).astype(np.int64)
