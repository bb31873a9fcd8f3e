"""Strands that only the copy-number steps can settle: a BEDPE's convention, and missing ones.

Copy number falls just after a `+` end and rises just before a `-` end.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace

from cnavg_cli.balancing.genome import End, Genome
from cnavg_cli.balancing.matching import LEAST_STEP, NEAR, EndIndex
from cnavg_cli.balancing.notes import Notes
from cnavg_cli.balancing.profile import Step
from cnavg_cli.balancing.source import Source
from cnavg_cli.inputs.bedpe import STRAND_CONVENTIONS, reread_strands
from cnavg_cli.inputs.records import Breakend, JunctionCalls

_USUAL = "pcawg"
_REACH = 50_000
_SLACK = 2
"""Bases by which callers differ on where a break is. Both strands at one break say nothing."""


def settle_strands(source: Source, genome: Genome, notes: Notes) -> Source:
    """The file's calls in our convention, with strands for as many ends as the steps allow."""
    if source.calls.strands_settled:
        _check_orientation(source, genome, notes)
        calls = source.calls
    else:
        calls = reread_strands(source.calls, _convention(source, genome, notes))
    return Source(source.path, _fill_missing(calls, genome))


def _votes(source: Source, genome: Genome) -> tuple[int, int]:
    """How many steps have a nearest junction end that fits them, and how many one that does not."""
    index = EndIndex(
        End.beside(contig, end.pos, end.strand)
        for end in source.passing_ends()
        if end.strand and (contig := genome.find(end.chrom)) is not None
    )
    fitting = opposed = 0
    for contig, step in genome.steps:
        right = index.distance(contig, step, step.strand)
        wrong = index.distance(contig, step, "-" if step.strand == "+" else "+")
        if step.size >= LEAST_STEP and min(right, wrong) <= _REACH:
            fitting += right < wrong - _SLACK or right == 0
            opposed += wrong < right - _SLACK and right > 0
    return fitting, opposed


def _convention(source: Source, genome: Genome, notes: Notes) -> str:
    readings = {name: reread_strands(source.calls, name) for name in STRAND_CONVENTIONS}
    votes = {name: _votes(Source(source.path, readings[name]), genome) for name in readings}
    best = max(votes, key=lambda name: (votes[name][0] - votes[name][1], name == _USUAL))
    fitting, opposed = votes[best]
    # A few chance matches of either kind must not turn every junction round.
    if fitting - opposed > max(math.sqrt(fitting + opposed), 2 * math.sqrt(opposed)):
        notes.say(
            f"{source.path.name}: reading strands in the {best} convention, which fits "
            f"{fitting} of {fitting + opposed} copy-number steps"
        )
        return best
    if any(source.passing_ends()):
        notes.warn(
            f"{source.path.name}: the copy-number steps do not show the strand convention, so a "
            f"deletion is taken to be + -; pass --strands {'|'.join(STRAND_CONVENTIONS)}"
        )
    return _USUAL


def _check_orientation(source: Source, genome: Genome, notes: Notes) -> None:
    fitting, opposed = _votes(source, genome)
    if opposed >= 2 and (opposed > 3 * fitting or (opposed >= 10 and opposed > 0.6 * fitting)):
        notes.warn(
            f"{source.path.name}: the strands contradict {opposed} of {fitting + opposed} nearby "
            "copy-number steps; check --strands, and that the files are of the same sample"
        )


def _fill_missing(calls: JunctionCalls, genome: Genome) -> JunctionCalls:
    steps: defaultdict[int | None, list[Step]] = defaultdict(list)
    for contig, step in genome.steps:
        if step.size >= LEAST_STEP:
            steps[contig].append(step)

    def oriented(end: Breakend) -> Breakend:
        if end.strand:
            return end
        along = steps[genome.find(end.chrom)]
        after = bisect_left(along, end.pos, key=lambda step: step.before.end)
        distances = {
            step: step.distance(End.beside(0, end.pos, step.strand).cut)
            for step in along[max(after - 2, 0) : after + 1]
        }
        nearest = min(distances, key=distances.__getitem__, default=None)
        if nearest is None or distances[nearest] > NEAR + end.uncertainty:
            return end
        return replace(end, strand=nearest.strand)

    junctions = tuple(
        replace(call, first=oriented(call.first), second=call.second and oriented(call.second))
        for call in calls.junctions
    )
    return replace(calls, junctions=junctions)
