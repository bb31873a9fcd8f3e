"""Genes and transcripts from a GTF or GFF3 file.

An exon's numbers are read only if its transcript is a candidate to stand for the gene.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import unquote

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.gene_models import Gene, Span, Transcript, merged
from cnavg_cli.inputs.limits import MAX_POSITION
from cnavg_cli.inputs.numbers import looks_numeric
from cnavg_cli.inputs.text import Line, line_error

_GENES = frozenset(("gene", "ncRNA_gene", "pseudogene"))
_PARTS = frozenset(("exon", "CDS"))
_GENE_KEYS = ("gene_name", "gene", "gene_id")
_NAME_KEYS = ("gene_name", "gene", "Name", "gene_id", "ID")
_ATTRIBUTES = {
    key: re.compile(rf'{key}(?<![^;\s"]{key})[ =]([^;]+)')
    for key in (*_NAME_KEYS, "Parent", "transcript_id")
}
PREFERRED_TAGS = (
    ("MANE_Select", "MANE Select"),
    ("Ensembl_canonical", "RefSeq Select"),
    ("appris_principal",),
)

_Part = tuple[int, str, str, str]
"""A line's number, start, end and phase."""


@dataclass(slots=True)
class _Draft:
    """A transcript as its lines gave it. `attributes` are those of the first."""

    attributes: str
    strand: str
    parent: str | None
    parts: dict[str, list[_Part]] = field(default_factory=lambda: {"exon": [], "CDS": []})

    @property
    def rank(self) -> list[bool]:
        return [any(tag in self.attributes for tag in tags) for tags in PREFERRED_TAGS]


def is_feature(fields: Sequence[str]) -> bool:
    """Whether a line has the nine fields of a feature."""
    return (
        len(fields) >= 9
        and not looks_numeric(fields[2])
        and all(re.fullmatch("[0-9]{1,12}", cell) for cell in fields[3:5])
    )


def gff_genes(path: Path, lines: Iterable[Line]) -> list[Gene]:
    """The gene features. Older GTFs have none, and there the parts of each gene stand in."""
    genes: list[tuple[str | None, Gene]] = []
    pieces: list[Gene] = []
    drafts: dict[tuple[str, str], _Draft] = {}
    for number, text, _ in lines:
        fields = text.split("\t", 8)
        if len(fields) < 9 or text[0] == "#":
            if text.startswith("##FASTA"):
                break
            if text.strip() and not text.startswith(("#", "track ", "browser ")):
                raise _damaged(path, number)
            continue
        chrom, _source, kind, start, end, _score, strand, phase, attributes = fields
        if kind in _PARTS and (owners := _value(attributes, "Parent", "transcript_id")):
            for owner in owners.split(","):
                if (draft := drafts.get((chrom, owner))) is None:
                    draft = drafts[chrom, owner] = _Draft(attributes, strand, None)
                draft.parts[kind].append((number, start, end, phase))
        elif kind in _GENES:
            span = _span(path, number, start, end)
            if name := _value(attributes, *_NAME_KEYS):
                genes.append(
                    (_value(attributes, "ID", "gene_id"), Gene(unquote(name), chrom, *span))
                )
        elif kind:
            is_transcript = kind.endswith(("transcript", "RNA", "gene_segment"))
            if is_transcript and (own := _value(attributes, "ID", "transcript_id")):
                draft = drafts.setdefault((chrom, own), _Draft(attributes, strand, None))
                draft.attributes, draft.parent = attributes, _value(attributes, "Parent")
            if not genes:
                span = _span(path, number, start, end)
                if name := _value(attributes, *_GENE_KEYS):
                    pieces.append(Gene(unquote(name), chrom, *span))
    return _with_transcripts(path, genes, drafts) if genes else _from_parts(path, pieces, drafts)


def _from_parts(
    path: Path, pieces: list[Gene], drafts: dict[tuple[str, str], _Draft]
) -> list[Gene]:
    named = [
        (key, d, name) for key, d in drafts.items() if (name := _value(d.attributes, *_GENE_KEYS))
    ]
    top: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for (chrom, _), draft, name in named:
        top[chrom, name] = max(top[chrom, name], draft.rank)
    for (chrom, own), draft, name in named:
        if spans := [_span(path, *part[:3]) for parts in draft.parts.values() for part in parts]:
            transcript = _transcript(path, own, draft) if draft.rank == top[chrom, name] else None
            last = max(end for _, end in spans)
            pieces.append(Gene(unquote(name), chrom, min(spans)[0], last, transcript))
    return merged(pieces)


def _with_transcripts(
    path: Path, genes: list[tuple[str | None, Gene]], drafts: dict[tuple[str, str], _Draft]
) -> list[Gene]:
    """Each gene takes the transcript of the best tag, and then of the longest coding sequence."""
    by_gene: dict[tuple[str, str | None], list[tuple[str, _Draft]]] = defaultdict(list)
    for (chrom, own), draft in drafts.items():
        parent = draft.parent or _value(draft.attributes, "gene_id") or own
        by_gene[chrom, parent].append((own, draft))
    found = []
    for key, gene in genes:
        rivals = by_gene.get((gene.chrom, key), [])
        ranks = [draft.rank for _, draft in rivals]
        top = max(ranks, default=None)
        best = (rival for rival, rank in zip(rivals, ranks, strict=True) if rank == top)
        built = [t for own, draft in best if (t := _transcript(path, own, draft))]
        if len(built) > 1:
            built.sort(key=lambda transcript: transcript.size, reverse=True)
        found.append(replace(gene, transcript=built[0]) if built else gene)
    return found


def _transcript(path: Path, own: str, draft: _Draft) -> Transcript | None:
    coding = sorted((_span(path, *part[:3]), part[3]) for part in draft.parts["CDS"])
    exons = sorted({_span(path, *part[:3]) for part in draft.parts["exon"]})
    exons = exons or [span for span, _ in coding]
    if not exons or draft.strand not in ("+", "-"):
        return None
    name, forward = _value(draft.attributes, "transcript_id") or own, draft.strand == "+"
    if not coding:
        return Transcript(name, forward, tuple(exons), None)
    phase = {"1": 1, "2": 2}.get(coding[0 if forward else -1][1], 0)
    return Transcript(name, forward, tuple(exons), (coding[0][0][0], coding[-1][0][1]), phase)


def _value(attributes: str, *keys: str) -> str | None:
    for key in keys:
        found = key in attributes and _ATTRIBUTES[key].search(attributes)
        if found and (value := found[1].strip(' "\t')):
            return value
    return None


def _span(path: Path, number: int, start: str, end: str) -> Span:
    try:
        first, last = int(start), int(end)
    except ValueError:
        raise _damaged(path, number) from None
    if not 0 < first <= last <= MAX_POSITION:
        raise _damaged(path, number)
    return first, last


def _damaged(path: Path, number: int) -> DataError:
    return line_error(path, number, "not a GTF or GFF feature; the file may be truncated")
