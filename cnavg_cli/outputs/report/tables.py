"""Read a directory of results back, refusing one that is damaged or mixed from several runs."""

import json
import math
import re
from collections.abc import Callable, Container
from pathlib import Path
from typing import Any, TypeVar

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.report.records import (
    Cluster,
    Contig,
    End,
    Event,
    Feature,
    Finding,
    Junction,
    Locus,
    Precedence,
    Results,
    Segment,
    Summary,
)
from cnavg_cli.outputs.tables.tsv import read_tsv

NEWEST_FORMAT = 1

_REMEDY = "write the results again with cnavg summarize"
_CHANGE = re.compile(r"(.+?):(\d+)-(\d+):([+-]\d+)(?:;|$)")
_REGION = re.compile(r"(.+?):(\d+)-(\d+)(?:,|$)")
_FINDING = re.compile(r"(\w+) at=(.+?:\d+-\d+)((?: \w+=[^ ;]+)*)(?:; |$)")

_Record = TypeVar("_Record")
_Cells = dict[str, str | None]


def read_results(directory: Path) -> Results:
    """All that the report shows. `genes.tsv` is there only if genes were given."""
    summary = _read_summary(directory / "summary.json")
    parser = _Parser()
    segments = _read(directory / "segments.tsv", parser.segment)
    if not segments:
        raise DataError(f"{directory / 'segments.tsv'} has no rows; {_REMEDY}")
    junctions = _read(directory / "junctions.tsv", parser.junction)
    genes = directory / "genes.tsv"
    return Results(
        summary=summary,
        contigs=[Contig(*item) for item in parser.lengths.items()],
        segments=segments,
        junctions=junctions,
        events=_read(directory / "events.tsv", parser.event),
        clusters=_read(directory / "clusters.tsv", parser.cluster),
        genes=_read(genes, parser.gene) if genes.exists() else [],
        order=_read(directory / "order.tsv", _precedence),
    )


def split_names(cell: str, known: Container[str]) -> list[str]:
    """Split at the commas, except at those inside a known name. An unknown rest comes last."""
    names: list[str] = []
    partial = False
    for piece in cell.split(",") if cell else ():
        names.append(f"{names.pop()},{piece}" if partial else piece)
        partial = names[-1] not in known
    return names


class _Row:
    """A table's row, whose methods raise `ValueError` with the cause."""

    def __init__(self, cells: _Cells) -> None:
        self._cells = cells

    def optional(self, column: str) -> str | None:
        if column not in self._cells:
            raise ValueError(f"no column {column}")
        return self._cells[column]

    def text(self, column: str) -> str:
        if (cell := self.optional(column)) is None:
            raise ValueError(f"no value for {column}")
        return cell

    def number(self, column: str) -> float:
        cell = self.text(column)
        try:
            value = float(cell)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise ValueError(f"{column} is {cell[:40]!r}, not a number")
        return value

    def optional_number(self, column: str) -> float | None:
        return None if self.optional(column) is None else self.number(column)

    def whole(self, column: str) -> int:
        return round(self.number(column))

    def cost(self) -> tuple[int, int]:
        return self.whole("cost_lower"), self.whole("cost_upper")

    def converged(self) -> bool:
        return self.text("converged").lower() == "true"


def _read(path: Path, parse: Callable[[_Row], _Record | None]) -> list[_Record]:
    records = []
    for line, cells in enumerate(read_tsv(path), start=2):
        try:
            record = parse(_Row(cells))
        except ValueError as error:
            raise DataError(f"{path}, line {line}: {error}; {_REMEDY}") from error
        if record is not None:
            records.append(record)
    return records


class _Parser:
    """Turns rows into records. It must see the segments first, and then the junctions."""

    def __init__(self) -> None:
        self.lengths: dict[str, int] = {}
        self._contigs: dict[str, int] = {}
        self._junctions: dict[str, int] = {}

    def segment(self, row: _Row) -> Segment:
        name = row.text("chrom")
        self._contigs.setdefault(name, len(self._contigs))
        locus = self._locus_of(row)
        self.lengths[name] = max(self.lengths.get(name, 0), locus.end)
        return Segment(
            locus,
            row.optional_number("input_copy_number"),
            row.whole("copy_number"),
            row.optional_number("minor_copy_number"),
        )

    def junction(self, row: _Row) -> Junction | None:
        """`None` for a call that was filtered out, and may lie on no contig of the graph."""
        if row.text("status") not in ("used", "inferred", "unused"):
            return None
        name = row.text("junction_id")
        if name in self._junctions:
            raise ValueError(f"a second junction {name!r}")
        self._junctions[name] = len(self._junctions)
        sides = "12" if row.optional("chrom2") else "1"
        return Junction(
            id=name,
            ends=sorted(self._end(row, side) for side in sides),
            copies=round(row.optional_number("copy_number") or 0),
            status=row.text("status"),
            reason=row.optional("reason"),
            event=row.optional("event_id"),
            likelihood=row.optional_number("likelihood") or 0.0,
            before=row.optional_number("p_before_wgd"),
        )

    def event(self, row: _Row) -> Event:
        changes = _CHANGE.findall(row.optional("cn_change") or "")
        readings = re.findall(r"(\w+):([\d.]+)", row.optional("readings") or "")
        return Event(
            id=row.text("event_id"),
            type=row.text("type"),
            likelihood=row.number("likelihood"),
            error=row.optional_number("likelihood_se"),
            locus=self._locus_of(row) if row.optional("chrom") else None,
            junctions=self._members(row),
            changes=[(self._locus(*at), int(step)) for *at, step in changes],
            copies=row.whole("copies"),
            cost=row.cost(),
            before=row.optional_number("p_before_wgd"),
            readings=[(kind, float(share)) for kind, share in readings],
            cluster=row.optional("cluster_id"),
            converged=row.converged(),
            genes=[row.optional(f"genes_{how}") or "" for how in ("deleted", "gained", "broken")],
        )

    def cluster(self, row: _Row) -> Cluster:
        findings = [
            Finding(
                label,
                [self._locus(*at) for at in _REGION.findall(regions)],
                re.findall(r"(\w+)=(\S+)", figures),
            )
            for label, regions, figures in _FINDING.findall(row.optional("evidence") or "")
        ]
        members = self._members(row)
        return Cluster(row.text("cluster_id"), members, findings, row.cost(), row.converged())

    def gene(self, row: _Row) -> Feature:
        return Feature(row.text("gene"), self._locus_of(row))

    def _members(self, row: _Row) -> list[int]:
        cells = (row.optional(column) or "" for column in ("junctions", "loose_ends"))
        names = [name for cell in cells for name in split_names(cell, self._junctions)]
        for name in names:
            if name not in self._junctions:
                raise ValueError(f"junction {name.partition(',')[0]!r} is not in junctions.tsv")
        return sorted({self._junctions[name] for name in names})

    def _end(self, row: _Row, side: str) -> End:
        if (strand := row.text(f"strand{side}")) not in ("+", "-"):
            raise ValueError(f"strand{side} is {strand[:40]!r}, not + or -")
        return End(self._contig(row.text(f"chrom{side}")), row.whole(f"pos{side}"), strand)

    def _contig(self, name: str) -> int:
        if name not in self._contigs:
            raise ValueError(f"contig {name!r} is not in segments.tsv")
        return self._contigs[name]

    def _locus_of(self, row: _Row) -> Locus:
        return self._locus(row.text("chrom"), row.whole("start"), row.whole("end"))

    def _locus(self, chrom: str, start: str | int, end: str | int) -> Locus:
        locus = Locus(self._contig(chrom), int(start), int(end))
        if locus.length < 1:
            raise ValueError(f"{chrom}:{start}-{end} ends before it starts")
        return locus


def _precedence(row: _Row) -> Precedence:
    return Precedence(row.text("event_a"), row.text("event_b"), row.number("p_a_first"))


def _read_summary(path: Path) -> Summary:
    try:
        content = json.loads(path.read_bytes())
        if content["format_version"] > NEWEST_FORMAT:
            raise DataError(f"{path} is in a newer format than this cnavg reads; upgrade cnavg")
        return _summary(content)
    except OSError as error:
        raise DataError(
            f"cannot read {path}: {error.strerror}; give the directory that cnavg run or "
            "cnavg summarize wrote"
        ) from error
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise DataError(f"{path} is damaged, or is not cnavg's; {_REMEDY}") from error


def _summary(content: dict[str, Any]) -> Summary:
    diagnostics, provenance = content["diagnostics"], content["provenance"]
    inputs = [
        (Path(*Path(entry["path"]).parts[-2:]).as_posix(), str(entry["sha256"] or ""))
        for entry in provenance.get("inputs", ())
    ]
    none, one, two = map(float, content["doubling_probabilities"])
    rhat, size = diagnostics["score_rhat"], diagnostics["score_ess"]
    settings = provenance.get("settings", {})
    return Summary(
        sample=str(content["sample"] or (inputs[0][0] if inputs else "Tumour")),
        ploidy=float(content["ploidy"]),
        doublings=[none, one, two],
        doublings_fixed=settings.get("wgd", "auto") != "auto",
        min_likelihood=float(settings.get("min_likelihood", 0)),
        converged=bool(content["converged"]),
        warnings=[str(warning) for warning in content["warnings"]],
        bases_changed=int(content["balancing"]["bases_changed"]),
        proposals=int(content["proposals"]),
        rhat=None if rhat is None else float(rhat),
        effective_size=None if size is None else float(size),
        traces=[[*map(float, trace)] for trace in diagnostics["score_traces"]],
        by_walker={k: [*map(float, v)] for k, v in diagnostics["walker_likelihoods"].items()},
        version=str(provenance.get("version", "")),
        settings={key: str(value) for key, value in settings.items() if value not in (None, [])},
        inputs=inputs,
    )
