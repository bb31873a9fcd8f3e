"""Read a directory of results back, refusing one that is damaged or mixed from several runs."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.assemblies import assemblies
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.outputs.report import junction_sets
from cnavg_cli.outputs.report.records import (
    LIKELY,
    Circle,
    Cluster,
    Contig,
    Dosage,
    End,
    Event,
    Feature,
    Finding,
    Fusion,
    Junction,
    Locus,
    Molecule,
    Piece,
    Precedence,
    Results,
    Segment,
    Summary,
)
from cnavg_cli.outputs.report.rows import REMEDY, Row, read_rows, split_names
from cnavg_cli.outputs.report.summary import read_summary

_CHANGE = re.compile(r"(.+?):(\d+)-(\d+):([+-]\d+)(?:;|$)")
_REGION = re.compile(r"(.+?):(\d+)-(\d+)(?:,|$)")
_PIECE = re.compile(r"(.+?):(\d+)-(\d+):([+-])(?:,|$)")
_FINDING = re.compile(r"(\w+) at=(.+?:\d+-\d+)((?: \w+=[^ ;]+)*)(?:; |$)")

_Record = TypeVar("_Record")


def read_results(directory: Path) -> Results:
    """All that the report shows. Some tables need `--genes`, and earlier releases had fewer."""

    def optional(name: str, parse: Callable[[Row], _Record]) -> list[_Record]:
        return read_rows(directory / name, parse) if (directory / name).exists() else []

    summary = read_summary(directory / "summary.json")
    parser = _Parser()
    segments = read_rows(directory / "segments.tsv", parser.segment)
    if not segments:
        raise DataError(f"{directory / 'segments.tsv'} has no rows; {REMEDY}")
    junctions = read_rows(directory / "junctions.tsv", parser.junction)
    events = junction_sets.gather(read_rows(directory / "events.tsv", parser.event))
    genes = optional("genes.tsv", parser.gene)
    fusions = optional("fusions.tsv", parser.fusion)
    telling = _telling(fusions, summary)
    return Results(
        summary=summary,
        contigs=_contigs(parser.lengths, summary),
        segments=segments,
        junctions=junction_sets.credit(junctions, events),
        events=events,
        clusters=read_rows(directory / "clusters.tsv", parser.cluster),
        genes=genes,
        order=read_rows(directory / "order.tsv", _precedence),
        unsettled=parser.regions(summary.unsettled),
        dosages=parser.dosages,
        fusions=telling,
        other_fusions=len(fusions) - len(telling),
        molecules=optional("molecules.tsv", parser.molecule),
        circles=optional("circles.tsv", parser.circle),
    )


def _telling(fusions: list[Fusion], summary: Summary) -> list[Fusion]:
    """The first row of each that the summary repeats."""
    found: dict[tuple[str, ...], Fusion] = {}
    for fusion in fusions:
        if (key := (*fusion.genes, *map(str, fusion.exons))) in summary.fusions:
            found.setdefault(key, fusion)
    return list(found.values())


def _contigs(lengths: dict[str, int], summary: Summary) -> list[Contig]:
    """No table has the centromeres, but a chromosome's exact length names its assembly."""
    known = {
        (key, assembly.lengths[key]): (start + end) // 2
        for assembly in assemblies()
        for key, (start, end) in assembly.centromeres.items()
        if "assembly" not in summary.missing and "centromeres" not in summary.settings
    }
    return [Contig(name, end, known.get((contig_key(name), end))) for name, end in lengths.items()]


def _ids(cell: str | None) -> list[str]:
    return cell.split(",") if cell else []


class _Parser:
    """Turns rows into records. It must see the segments first, and then the junctions."""

    def __init__(self) -> None:
        self.lengths: dict[str, int] = {}
        self._contigs: dict[str, int] = {}
        self._junctions: dict[str, int] = {}
        self._genes: set[str] = set()
        self._rows_of_genes = 0
        self.dosages: list[Dosage] = []

    def segment(self, row: Row) -> Segment:
        name = row.text("chrom")
        self._contigs.setdefault(name, len(self._contigs))
        locus = self._locus_of(row)
        self.lengths[name] = max(self.lengths.get(name, 0), locus.end)
        a, b = (row.newer_number(f"copy_number_{homologue}") for homologue in "ab")
        return Segment(
            locus,
            row.optional_number("input_copy_number"),
            row.whole("copy_number"),
            row.optional_number("minor_copy_number"),
            None if a is None or b is None else (round(a), round(b)),
        )

    def junction(self, row: Row) -> Junction | None:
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
            present=row.newer_number("p_present"),
        )

    def event(self, row: Row) -> Event:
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
            converged=row.flag("converged"),
            genes=[row.optional(f"genes_{how}") or "" for how in ("deleted", "gained", "broken")],
            set_likelihood=row.newer_number("junction_set_likelihood"),
            family=row.newer("family_id"),
            estimate=row.newer("estimate"),
        )

    def cluster(self, row: Row) -> Cluster:
        findings = [
            Finding(
                label,
                [self._locus(*at) for at in _REGION.findall(regions)],
                re.findall(r"(\w+)=(\S+)", figures),
            )
            for label, regions, figures in _FINDING.findall(row.optional("evidence") or "")
        ]
        return Cluster(
            id=row.text("cluster_id"),
            junctions=self._members(row),
            findings=findings,
            cost=row.cost(),
            converged=row.flag("converged"),
            one_episode=row.newer_number("p_one_episode"),
        )

    def gene(self, row: Row) -> Feature:
        """Also adds to `dosages`."""
        lost = row.newer_number("p_no_intact_copy") or 0
        if (lost > LIKELY or row.newer("amplified") == "true") and row.newer("coding") != "false":
            dosage = Dosage(
                gene=self._rows_of_genes,
                copies=row.whole("copy_number" if lost > LIKELY else "max_copy_number"),
                lost=lost if lost > LIKELY else None,
                before=row.optional_number("p_lost_before_wgd"),
                events=_ids(row.optional("loss_events")),
                ecdna=row.optional("ecdna_id"),
            )
            self.dosages.append(dosage)
        self._rows_of_genes += 1
        self._genes.add(name := row.text("gene"))
        return Feature(name, self._locus_of(row))

    def fusion(self, row: Row) -> Fusion:
        return Fusion(
            genes=(row.text("gene_5p"), row.text("gene_3p")),
            exons=(row.whole("exon_5p"), row.whole("exon_3p")),
            kind=row.text("kind"),
            frame=row.text("frame"),
            probability=row.number("p_gene_pair"),
            before=row.optional_number("p_before_wgd"),
            junctions=self._listed(row.optional("junctions")),
            event=row.optional("event_id"),
        )

    def molecule(self, row: Row) -> Molecule:
        return Molecule(
            id=row.text("molecule_id"),
            name=row.text("name"),
            contig=self._contig(row.text("chrom")),
            copies=row.whole("copies"),
            circular=row.flag("circular"),
            centromeres=row.whole("centromeres") if row.optional("centromeres") else None,
            pieces=self._path(row),
            junctions=self._listed(row.optional("junctions")),
            probability=row.number("probability"),
            events=_ids(row.optional("events")),
        )

    def circle(self, row: Row) -> Circle:
        return Circle(
            ecdna=row.text("ecdna_id"),
            p_ecdna=row.number("p_ecdna"),
            cycle=row.whole("cycle"),
            probability=row.number("probability"),
            copies=row.whole("copies"),
            pieces=self._path(row),
            junctions=self._listed(row.optional("junctions")),
            genes=split_names(row.optional("genes") or "", self._genes),
            broken_genes=split_names(row.optional("genes_partial") or "", self._genes),
        )

    def regions(self, texts: Iterable[str]) -> list[Locus]:
        """Those of them that lie on the tumour's contigs."""
        found = (at for text in texts for at in _REGION.findall(text))
        return [self._locus(*at) for at in found if at[0] in self._contigs]

    def _path(self, row: Row) -> list[Piece]:
        if not (pieces := _PIECE.findall(row.text("path"))):
            raise ValueError(f"path is {row.text('path')[:40]!r}, not a list of pieces")
        return [Piece(self._locus(*at), strand == "+") for *at, strand in pieces]

    def _members(self, row: Row) -> list[int]:
        cells = (row.optional(column) for column in ("junctions", "loose_ends"))
        return sorted({junction for cell in cells for junction in self._listed(cell)})

    def _listed(self, cell: str | None) -> list[int]:
        names = split_names(cell or "", self._junctions)
        for name in names:
            if name not in self._junctions:
                raise ValueError(f"junction {name.partition(',')[0]!r} is not in junctions.tsv")
        return [self._junctions[name] for name in names]

    def _end(self, row: Row, side: str) -> End:
        if (strand := row.text(f"strand{side}")) not in ("+", "-"):
            raise ValueError(f"strand{side} is {strand[:40]!r}, not + or -")
        return End(self._contig(row.text(f"chrom{side}")), row.whole(f"pos{side}"), strand)

    def _contig(self, name: str) -> int:
        if name not in self._contigs:
            raise ValueError(f"contig {name!r} is not in segments.tsv")
        return self._contigs[name]

    def _locus_of(self, row: Row) -> Locus:
        return self._locus(row.text("chrom"), row.whole("start"), row.whole("end"))

    def _locus(self, chrom: str, start: str | int, end: str | int) -> Locus:
        locus = Locus(self._contig(chrom), int(start), int(end))
        if locus.length < 1:
            raise ValueError(f"{chrom}:{start}-{end} ends before it starts")
        return locus


def _precedence(row: Row) -> Precedence:
    return Precedence(row.text("event_a"), row.text("event_b"), row.number("p_a_first"))
