"""What the page opens on: episodes, fusions, and genes lost or amplified."""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from cnavg_cli.inputs.contigs import sex_chromosome
from cnavg_cli.outputs.report import cancer_genes, circles, wording
from cnavg_cli.outputs.report.cancer_genes import known
from cnavg_cli.outputs.report.panels import Panel, where
from cnavg_cli.outputs.report.records import LIKELY, Dosage, Feature, Fusion, Locus, Results
from cnavg_cli.outputs.report.timeline import epoch
from cnavg_cli.outputs.report.windows import around, merge

_PRODUCTIVE = ("in_frame", "promoter_swap", "promoter_swap_truncated")
_WITHIN_A_GENE = {
    "promoter_swap": "protein unchanged",
    "promoter_swap_truncated": "start codon lost",
}
_SAME_PLACE = 2_000_000
_FOCAL = 20_000_000
_SIDES = ("before the doubling", "", "after the doubling")


class Highlight(NamedTuple):
    title: str
    note: str
    probability: float | None
    weight: float
    """How much it matters if true. A large loss or gain with no known effect has about 10."""
    effect: str = ""
    """What its events are said to do."""
    events: tuple[int, ...] = ()
    windows: tuple[Locus, ...] = ()
    anchor: str = ""
    """The part of the page that shows it, if that is not the genome."""
    landmarks: tuple[Feature, ...] = ()
    """Genes to name on the plots at any scale."""


class Card(NamedTuple):
    title: str
    entries: list[Highlight]
    remark: str


def cards(results: Results, panels: Sequence[Panel]) -> list[Card]:
    """One that is empty says whether nothing was found, or nothing was sought."""
    missing = results.summary.missing
    unsought = "Not sought in these results." if "molecules" in missing else ""
    unsought = unsought or ("Not sought: give --genes." if "genes" in missing else "")
    no_exons = "Not sought: the genes have no exons." if "transcripts" in missing else ""
    plain = sum(not _is_episode(results, panel) for panel in panels)
    others = f"fusions.tsv has {wording.counted(results.other_fusions, 'weaker candidate')}."

    def card(title: str, found: Iterator[Highlight], lack: str, more: str = "") -> Card:
        entries = sorted(found, key=lambda entry: -entry.weight * (entry.probability or 1))
        none = "" if entries else lack or "None found."
        return Card(title, entries, f"{none} {more}".strip())

    tangles = f"{wording.counted(plain, 'unlabelled cluster')} of entangled junctions."
    return [
        card("Episodes", _episodes(results, panels), "", tangles * bool(plain)),
        card(
            "Fusions and exon changes",
            _fusions(results),
            unsought or no_exons,
            others * bool(results.other_fusions),
        ),
        card("Genes with no intact copy", _losses(results), unsought),
        card("Amplified genes", _amplifications(results), unsought),
    ]


def digest(cards: Sequence[Card]) -> str:
    """The first few of each card, for a figure's caption."""
    lists = ((card.title, [entry.title for entry in card.entries]) for card in cards)
    return " ".join(
        f"{title}: {'; '.join(names[:3] + ['…'] * bool(names[3:]))}."
        for title, names in lists
        if names
    )


def _side(results: Results, before: float | None) -> str:
    return _SIDES[epoch(before)] if results.summary.doubled else ""


def _note(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _is_episode(results: Results, panel: Panel) -> bool:
    cluster = next(each for each in results.clusters if each.id == panel.cluster)
    return panel.labelled or (cluster.one_episode or 0) > LIKELY


def _creators(results: Results, junctions: Sequence[int]) -> tuple[int, ...]:
    ids = (results.junctions[junction].event or "" for junction in junctions)
    return _events(results, list(ids))


def _events(results: Results, ids: Sequence[str]) -> tuple[int, ...]:
    """The likeliest first, and of those about as likely the most focal."""
    places = results.event_places

    def rank(place: int) -> tuple[float, int]:
        event = results.events[place]
        return -round(event.likelihood, 1), sum(locus.length for locus, _ in event.changes)

    return tuple(sorted(dict.fromkeys(places[name] for name in ids if name in places), key=rank))


def _episodes(results: Results, panels: Sequence[Panel]) -> Iterator[Highlight]:
    drawn: list[Locus] = []
    for number, structures in enumerate(results.ecdnas.values()):
        first, likely, genes = structures[0], circles.likely(structures), circles.cargo(structures)
        if first.p_ecdna > LIKELY:
            drawn += (piece.locus for circle in likely for piece in circle.pieces)
            size = f"{wording.counted(first.copies, 'copy')} of {wording.size(first.length)}"
            if len(likely) > 1:
                size = f"{len(likely)} structures, {sum(c.copies for c in likely):,} copies"
            yield Highlight(
                title=circles.origins(results, structures),
                note=_note(size, wording.some(genes, 2)),
                probability=first.p_ecdna,
                weight=30
                + 20 * any(known(g) for c in likely for g in (*c.genes, *c.broken_genes))
                + min(first.copies / 10, 9),
                effect="Builds an ecDNA",
                events=_creators(results, [j for circle in likely for j in circle.junctions]),
                anchor=f"ecdna-{number}",
            )
    clusters = {cluster.id: cluster for cluster in results.clusters}
    for number, panel in enumerate(panels):
        cluster = clusters[panel.cluster]
        findings = [
            finding
            for finding in cluster.findings
            if finding.label != "ecdna" or not any(_overlaps(at, drawn) for at in finding.loci)
        ]
        if not findings and (cluster.findings or not _is_episode(results, panel)):
            continue
        times = [results.junctions[j].before for j in cluster.junctions]
        side = _side(results, median([time for time in times if time is not None] or [0.5]))
        once = cluster.one_episode or 0
        note = _note(
            "in a cluster of " * (len({finding.label for finding in findings}) > 1)
            + wording.counted(len(cluster.junctions), "junction"),
            side and f"mostly {side}",
            f"one catastrophe ({wording.probability(once)})" * (once > LIKELY),
        )
        titles = where(findings, results.contigs).values() if findings else [panel.title]
        for title in titles:
            weight = (10 if title.startswith("possible") else 20) + min(len(times) / 20, 9)
            yield Highlight(wording.capital(title), note, None, weight, anchor=f"panel-{number}")


def _overlaps(locus: Locus, others: Sequence[Locus]) -> bool:
    return any(
        other.contig == locus.contig and other.start <= locus.end and locus.start <= other.end
        for other in others
    )


def _fusions(results: Results) -> Iterator[Highlight]:
    named = {name for fusion in results.fusions for name in fusion.genes}
    genes = [gene for gene in results.genes if gene.name in named]
    for fusion in results.fusions:
        title, note, effect = _fusion_words(fusion)
        between, famous = fusion.kind == "fusion", sum(map(known, set(fusion.genes)))
        weight = ((20 if between else 6) + 25 * famous) * (
            1 if fusion.frame in _PRODUCTIVE else 0.4
        )
        own = tuple(gene for gene in genes if gene.name in fusion.genes)
        yield Highlight(
            title=title,
            note=_note(note, _side(results, fusion.before)),
            probability=fusion.probability,
            weight=weight,
            effect=effect,
            events=_creators(results, fusion.junctions),
            windows=tuple(around([gene.locus for gene in own], results.contigs)),
            landmarks=own if weight >= 20 else (),
        )


def _fusion_words(fusion: Fusion) -> tuple[str, str, str]:
    """Its title, its exons and frame, and what its event does."""
    (donor, acceptor), frame = fusion.exons, wording.name(fusion.frame)
    if fusion.kind == "fusion":
        title = "::".join(fusion.genes)
        return title, _note(f"exon {donor} to exon {acceptor}", frame), f"Fuses {title}"
    gene, lost = fusion.genes[0], fusion.kind == "exon_deletion"
    first, last = (donor + 1, acceptor - 1) if lost else (acceptor, donor)
    exons = f"exon {first}" if first == last else f"exons {first} to {last}"
    done, does = ("deleted", "Deletes") if lost else ("duplicated", "Duplicates")
    return (
        f"{gene}, {exons} {done}",
        _WITHIN_A_GENE.get(fusion.frame, frame),
        f"{does} {exons} of {gene}",
    )


def _neighbours(results: Results, dosages: Sequence[Dosage]) -> list[list[Dosage]]:
    """Genes that lie together are one finding, and so are all those of a Y."""
    groups: list[list[Dosage]] = []
    reach = (-1, 0)
    for dosage in sorted(dosages, key=lambda dosage: results.genes[dosage.gene].locus):
        contig, start, end = results.genes[dosage.gene].locus
        if contig != reach[0] or (start > reach[1] + _SAME_PLACE and not _is_y(results, contig)):
            groups.append([])
            reach = (contig, end)
        groups[-1].append(dosage)
        reach = (contig, max(reach[1], end))
    return groups


def _is_y(results: Results, contig: int) -> bool:
    return sex_chromosome(results.contigs[contig].name) == "Y"


def _span(results: Results, group: Sequence[Dosage]) -> Locus:
    return merge((results.genes[dosage.gene].locus for dosage in group), float("inf"))[0]


def _losses(results: Results) -> Iterator[Highlight]:
    for group in _neighbours(results, [each for each in results.dosages if each.lost]):
        group.sort(
            key=lambda each: (
                not known(results.genes[each.gene].name, cancer_genes.LOST),
                -(each.lost or 0),
            )
        )
        first, span = group[0], _span(results, group)
        gene, on_y = results.genes[first.gene], _is_y(results, span.contig)
        title = wording.some([results.genes[each.gene].name for each in group], 2)
        title = f"{len(group):,} genes of Y" if on_y and len(group) > 3 else title
        events = _events(results, first.events)
        causes = dict.fromkeys(wording.name(results.events[event].type) for event in events)
        side = _side(results, first.before)
        yield Highlight(
            title=title,
            note=_note(
                wording.chromosome(results.contigs[span.contig]),
                wording.listed(list(causes)[:3]),
                side and f"last copy gone {side}",
            ),
            probability=first.lost,
            weight=2 if on_y else 60 if known(gene.name, cancer_genes.LOST) else 18,
            effect=f"Helps to knock out {title}" if len(events) > 1 else f"Knocks out {title}",
            events=events,
            windows=tuple(around([span], results.contigs)),
            landmarks=() if on_y else (gene,),
        )


def _amplifications(results: Results) -> Iterator[Highlight]:
    def focal_gains(gene: Locus) -> Iterator[str]:
        """Those that copy both its ends."""
        ends = gene._replace(end=gene.start), gene._replace(start=gene.end)
        for name, loci in gains:
            if all(_overlaps(end, loci) for end in ends):
                yield name

    gains = [
        (event.id, [at for at, step in event.changes if step > 0 and at.length < _FOCAL])
        for event in results.events
        if event.likelihood > 0.2
    ]
    for group in _neighbours(results, [each for each in results.dosages if not each.lost]):
        group.sort(
            key=lambda each: (
                not known(results.genes[each.gene].name, cancer_genes.ACTIVATED),
                -each.copies,
            )
        )
        first, span = group[0], _span(results, group)
        gene = results.genes[first.gene]
        title = wording.some([results.genes[each.gene].name for each in group], 2)
        yield Highlight(
            title=title,
            note=_note(
                f"{first.copies:,} copies" + f" of {gene.name}" * (len(group) > 1),
                wording.place(span, results.contigs),
                "on ecDNA" * bool(first.ecdna),
            ),
            probability=None,
            weight=18 + 35 * known(gene.name, cancer_genes.ACTIVATED) + min(first.copies / 10, 9),
            effect=f"Amplifies {gene.name}",
            events=_events(results, [*focal_gains(gene.locus)]),
            windows=tuple(around([span], results.contigs)),
            landmarks=(gene,),
        )
