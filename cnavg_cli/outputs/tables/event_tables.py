"""`events.tsv`, with the same events as BED and BEDPE, `history.tsv` and `order.tsv`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cnavg_cli.inputs.records import Breakend
from cnavg_cli.outputs.tables.gene_effects import GeneEffects, GeneIndex
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.outputs.tables.tsv import format_cell, write_tsv
from cnavg_cli.summary.doubling import Doubling
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.events import Event
from cnavg_cli.summary.findings import Findings

Row = dict[str, Any]

EVENT_COLUMNS = (
    *("event_id", "cluster_id", "type", "likelihood", "likelihood_se", "chrom", "start", "end"),
    *("junctions", "cn_change", "copies", "cost_lower", "cost_upper", "p_before_wgd"),
    *("cost_exact", "readings", "loose_ends", "carried_junctions", "converged"),
    *GeneEffects._fields,
    *("junction_set_likelihood", "estimate", "allele_change", "family_id"),
)
HISTORY_COLUMNS = (
    *("step", "event_id", "type", "copies", "junctions", "cn_change", "cost_lower", "cost_upper"),
    *("loose_ends", "carried_junctions", "likelihood", "allele_change", "junction_set_likelihood"),
)
ORDER_COLUMNS = ("event_a", "event_b", "p_a_first")


def write_events(path: Path, findings: Findings, names: Names, genes: GeneIndex) -> None:
    """One row for each listed event and doubling, likeliest first."""
    rows = [*_doubling_rows(findings)]
    rows += (_event_row(event, findings, names, genes) for event in findings.listed)
    write_tsv(path, EVENT_COLUMNS, sorted(rows, key=lambda row: -row["likelihood"]))


def _doubling_rows(findings: Findings) -> Iterator[Row]:
    for doubling in findings.doublings:
        if doubling.likelihood and doubling.likelihood >= findings.min_likelihood:
            yield dict.fromkeys(EVENT_COLUMNS) | {
                "event_id": doubling.id,
                "type": "wgd",
                "likelihood": doubling.likelihood,
                "likelihood_se": doubling.likelihood_se,
                "copies": 1,
                **dict.fromkeys(("cost_lower", "cost_upper", "cost_exact"), 0),
                "converged": doubling.converged,
                "junction_set_likelihood": doubling.likelihood,
                "estimate": _estimate(doubling),
                "family_id": doubling.id,
            }


def _estimate(event: Event | Doubling) -> str:
    return "exact" if event.exact else "sampled" if event.converged else "support"


def _event_row(event: Event, findings: Findings, names: Names, genes: GeneIndex) -> Row:
    cluster, main = findings.cluster_of_event(event), event.loci[0]
    readings = [
        f"{kind}:{format_cell(share * event.likelihood)}" for kind, share in event.readings.items()
    ]
    return {
        "event_id": event.id,
        "cluster_id": cluster.id if cluster else None,
        "type": event.type,
        "likelihood": event.likelihood,
        "likelihood_se": event.likelihood_se,
        "chrom": names.chrom(main),
        "start": main.left + 1,
        "end": main.right,
        "copies": event.copies,
        "cost_lower": event.cost.lower,
        "cost_upper": event.cost.upper,
        "cost_exact": event.cost.exact,
        "p_before_wgd": event.p_before_wgd,
        "readings": readings if len(readings) > 1 else None,
        "converged": event.converged,
        "junction_set_likelihood": event.family_likelihood,
        "estimate": _estimate(event),
        "allele_change": names.allele_change(event.alleles),
        "family_id": event.family_id,
        **_effect_cells(event.effect, names),
        **genes.effects(event.effect)._asdict(),
    }


def _effect_cells(effect: Effect, names: Names) -> Row:
    return {
        "junctions": names.junctions(effect.created),
        "cn_change": names.cn_change(effect),
        "loose_ends": names.loose_ends(effect.created),
        "carried_junctions": names.carried(effect),
    }


def write_history(path: Path, findings: Findings, names: Names) -> None:
    """The best history, step by step."""
    rows = (
        {
            **dict.fromkeys(HISTORY_COLUMNS),
            "step": number,
            "event_id": step.id,
            "type": step.type,
            "copies": step.copies,
            "cost_lower": step.lower,
            "cost_upper": step.upper,
            "likelihood": step.likelihood,
            "allele_change": names.allele_change(step.alleles),
            "junction_set_likelihood": step.family_likelihood,
            **(_effect_cells(step.effect, names) if step.effect else {}),
        }
        for number, step in enumerate(findings.best, start=1)
    )
    write_tsv(path, HISTORY_COLUMNS, rows)


def write_order(path: Path, findings: Findings) -> None:
    """Pairs of likely events, each with the one that is more often the earlier in front."""
    pairs, listed = findings.order, {event.id for event in findings.listed}
    listed |= {each.id for each in findings.doublings if each.likelihood >= findings.min_likelihood}
    rows = [max((p, b, a), (1 - p, a, b)) for a, b, p in pairs if a in listed and b in listed]
    rows.sort(key=lambda row: (-round(row[0], 4), row[2], row[1]))
    write_tsv(
        path, ORDER_COLUMNS, ({"event_a": a, "event_b": b, "p_a_first": p} for p, b, a in rows)
    )


def write_bed(path: Path, findings: Findings, names: Names) -> None:
    """One row for each locus of each event, in the order that `bedtools sort` gives."""
    rows = [
        (names.chrom(locus), locus.left, locus.right, event.id, _score(event), None)
        for event in findings.listed
        for locus in event.loci
    ]
    _write_headless(path, rows)


def write_bedpe(path: Path, findings: Findings, names: Names) -> None:
    """One row for each input junction that each event creates."""
    rows = [
        (
            *_interval(record.first),
            *_interval(record.second),
            event.id,
            _score(event),
            record.first.strand,
            record.second.strand if record.second else None,
            record.id,
            event.type,
        )
        for event in findings.listed
        for record in names.records(event.effect.created)
        if record.status != "inferred"
    ]
    _write_headless(path, rows)


def _score(event: Event) -> int:
    return round(1000 * round(event.likelihood, 4))


def _interval(end: Breakend | None) -> tuple[str, int, int]:
    return (end.chrom, max(end.pos, 1) - 1, max(end.pos, 1)) if end else (".", -1, -1)


def _write_headless(path: Path, rows: list[Any]) -> None:
    columns = [str(number) for number in range(len(rows[0]) if rows else 0)]
    ordered = sorted(rows, key=lambda row: row[:7])
    write_tsv(
        path, columns, (dict(zip(columns, row, strict=True)) for row in ordered), header=False
    )
