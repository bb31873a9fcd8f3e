"""What became of each input record, and why, with a record for each loose end that was needed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cnavg_cli.balancing.balanced import JunctionRecord, Status
from cnavg_cli.balancing.compaction import Compacted
from cnavg_cli.balancing.evidence import Evidence
from cnavg_cli.balancing.formulation import Measurements
from cnavg_cli.balancing.genome import End
from cnavg_cli.balancing.matching import LEAST_STEP
from cnavg_cli.balancing.screening import Entry
from cnavg_cli.inputs.records import Breakend
from cnavg_cli.model.graph import SequenceGraph


def junction_records(
    entries: Sequence[Entry], measurements: Measurements, compacted: Compacted
) -> tuple[JunctionRecord, ...]:
    """A record for each entry, in the same order, and then the loose ends."""
    weights = dict(compacted.tumour.junctions)
    records = {e.call.id: _record(e, "filtered", e.filtered) for e in entries}
    for candidate, evidence in zip(measurements.candidates, measurements.evidence, strict=True):
        leader, *repeats = candidate.entries
        junction = compacted.numbers.get(candidate.ends)
        copies = 0 if junction is None else weights[junction]
        subclonal = evidence.looks_subclonal(copies)
        status: Status = "used" if copies else "unused"
        reason = None if copies else _why_unused(evidence)
        record = _record(leader, status, reason, junction, copies, subclonal)
        records[leader.call.id] = replace(
            record, unmeasured=copies == 1 and evidence.unmeasured, estimate=_estimate(evidence)
        )
        for entry in repeats:
            reason = f"duplicate of {leader.call.id}"
            records[entry.call.id] = _record(entry, "filtered", reason, junction, 0, subclonal)
    return *records.values(), *_loose_ends(measurements, compacted, set(records))


def _record(
    entry: Entry,
    status: Status,
    reason: str | None,
    junction: int | None = None,
    copies: int = 0,
    subclonal: bool = False,
) -> JunctionRecord:
    call = entry.call
    return JunctionRecord(
        id=call.id,
        first=call.first,
        second=call.second,
        copy_number=copies,
        status=status,
        reason=reason,
        junction=junction,
        subclonal=subclonal,
        source=entry.source,
        record_numbers=call.record_numbers,
    )


def _estimate(evidence: Evidence) -> tuple[float, float, float] | None:
    if evidence.estimate is None:
        return None
    low, high, spread = (round(float(value), 4) for value in evidence.estimate)
    return low, high, spread


def _why_unused(evidence: Evidence) -> str:
    if evidence.looks_subclonal(0):
        return "subclonal: too faint for a whole copy"
    stepped = sum(step >= LEAST_STEP for step in evidence.steps)
    if not stepped:
        return "no copy-number step or other junction balances it"
    if stepped < len(evidence.steps):
        return "only one end has a copy-number step"
    return "the copy-number steps beside it are better explained without it"


def _loose_ends(
    measurements: Measurements, compacted: Compacted, taken: set[str]
) -> Iterator[JunctionRecord]:
    called = {candidate.ends for candidate in measurements.candidates}
    joined = {(end.contig, end.cut) for ends in compacted.numbers if ends in called for end in ends}
    weights = dict(compacted.tumour.junctions)
    for ends, junction in compacted.numbers.items():
        if ends in called:
            continue
        (end,) = ends
        reason = (
            "the junctions at this break do not add up to its copy-number step"
            if (end.contig, end.cut) in joined
            else "a copy-number step with no junction"
        )
        record = loose_end_record(compacted.graph, end, taken, reason)
        yield replace(record, copy_number=weights[junction], junction=junction)


def loose_end_record(
    graph: SequenceGraph, end: End, taken: set[str], reason: str
) -> JunctionRecord:
    """An inferred loose end, with no copies yet. Its id is new to `taken`, and is added to it."""
    chrom = graph.contigs[end.contig].name
    side = "right" if end.strand == "+" else "left"
    name = re.sub(r"[,\s]", "_", f"loose_{chrom}_{end.position}_{side}")
    while name in taken:
        name += "_"
    taken.add(name)
    return JunctionRecord(
        name, Breakend(chrom, end.position, end.strand), None, 0, "inferred", reason
    )
