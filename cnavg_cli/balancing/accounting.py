"""How far the balanced graph is from the input, in figures and in words."""

from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

from cnavg_cli.balancing.balanced import JunctionRecord
from cnavg_cli.balancing.compaction import Compacted
from cnavg_cli.balancing.costs import nearest_whole
from cnavg_cli.balancing.cutting import Pieces
from cnavg_cli.balancing.formulation import Balance
from cnavg_cli.balancing.genome import Genome
from cnavg_cli.balancing.notes import Notes

_NOTABLE_BASES = 2_000_000
_NOTABLE_SHARE = 0.01
_MUCH_SUBCLONAL = 0.3


def tally(
    genome: Genome,
    pieces: Pieces,
    balance: Balance,
    compacted: Compacted,
    records: Sequence[JunctionRecord],
) -> dict[str, Any]:
    """The statistics of the graph file and `summary.json`. Bases in gaps are not counted."""
    called = [
        (segment.length, copies, span.copy_number)
        for segment, copies, span, is_called in zip(
            pieces.graph.segments, balance.copies, pieces.spans, pieces.called, strict=True
        )
        if is_called
    ]
    lengths, balanced, _ = zip(*called, strict=True)
    statuses = Counter(record.status for record in records)
    stretches = zip(compacted.graph.segments, compacted.stretches, strict=True)
    return {
        "sex": genome.sex,
        "ploidy": round(fmean(balanced, lengths), 4),
        "segments": len(compacted.stretches),
        "bases_called": sum(lengths),
        "bases_changed": sum(n for n, copies, given in called if copies != nearest_whole(given)),
        "bases_subclonal": sum(segment.length for segment, each in stretches if each.subclonal),
        "junctions_called": len(records) - statuses["inferred"],
        "junctions_used": statuses["used"],
        "junctions_unused": statuses["unused"],
        "junctions_filtered": statuses["filtered"],
        "junctions_subclonal": sum(r.subclonal for r in records if r.status != "filtered"),
        "loose_ends": statuses["inferred"],
        "contigs_left_out": {
            genome.spellings[key]: reason
            for key, reason in sorted(genome.left_out.items())
            if key in genome.spellings
        },
        "solver_limit_reached": balance.limit_reached,
    }


def report(statistics: Mapping[str, Any], notes: Notes) -> None:
    """Log the statistics, and warn of those that call the result into question."""
    changed, called = statistics["bases_changed"], statistics["bases_called"]
    rewritten = f"{changed:,} of {called:,} bases ({changed / called:.2%})"
    notes.say(
        "Junctions: {junctions_used} used, {junctions_unused} unused, {junctions_filtered} "
        "filtered; loose ends: {loose_ends}".format_map(statistics)
    )
    sex = f", sex {statistics['sex']}" if statistics["sex"] else ""
    notes.say(f"Copy number changed on {rewritten}; ploidy {statistics['ploidy']:.2f}{sex}")
    if changed >= _NOTABLE_BASES or changed > _NOTABLE_SHARE * called:
        notes.warn(
            f"balancing changed the copy number of {rewritten} by more than rounding; compare "
            "input_copy_number with copy_number in segments.tsv"
        )
    if (share := statistics["bases_subclonal"] / called) > _MUCH_SUBCLONAL:
        notes.warn(
            f"{share:.0%} of the genome looks subclonal, and is rounded to whole copies; "
            "check the purity and ploidy that the copy numbers rest on"
        )
    if statistics["solver_limit_reached"]:
        notes.warn(
            "the solver reached its limit, so the graph is balanced but may not be the closest "
            "to the input; raise --solver-nodes to search further"
        )
