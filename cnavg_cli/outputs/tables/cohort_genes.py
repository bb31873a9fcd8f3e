"""`cohort_fusions.tsv` and `cohort_gene_losses.tsv`: what recurs, and how often before doubling."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.errors import DataError
from cnavg_cli.genes.fusions import PRODUCTIVE
from cnavg_cli.outputs.tables.tsv import read_tsv, write_tsv
from cnavg_cli.summary.events import LIKELY

_COUNTS = ("n_samples", "n_tested", "n_doubled", "n_before_wgd", "share_before_wgd", "samples")
FUSION_COLUMNS = ("gene_5p", "gene_3p", *_COUNTS, "n_productive")
LOSS_COLUMNS = ("gene", "chrom", *_COUNTS)


class Sample(NamedTuple):
    """A directory of results, and whether its tumour is likely to have doubled."""

    name: str
    directory: Path
    doubled: bool


class _Finding(NamedTuple):
    sample: Sample
    p_before_wgd: float
    cells: Mapping[str, str | None]


def write_cohort_genes(samples: Sequence[Sample], directory: Path) -> None:
    """A sample counts where a finding is likely, and is tested if its annotation has the genes."""
    fused: dict[tuple[str, ...], list[_Finding]] = defaultdict(list)
    lost: dict[tuple[str, ...], list[_Finding]] = defaultdict(list)
    measured: dict[str, set[str]] = defaultdict(set)
    spliced: dict[str, set[str]] = defaultdict(set)
    for sample in samples:
        genes = _Table(sample, "genes.tsv")
        for row in genes.rows:
            if row.get("p_no_intact_copy") is not None:
                measured[row.get("gene") or ""].add(sample.name)
            if row.get("transcript"):
                spliced[row.get("gene") or ""].add(sample.name)
        for key, finding in genes.likely(("gene",), "p_no_intact_copy", "p_lost_before_wgd"):
            lost[key].append(finding)
        fusions = _Table(sample, "fusions.tsv")
        for key, finding in fusions.likely(FUSION_COLUMNS[:2], "p_gene_pair", "p_before_wgd"):
            fused[key].append(finding)

    fusion_rows = (
        {
            "gene_5p": five,
            "gene_3p": three,
            **_counts(found, len(spliced[five] & spliced[three])),
            "n_productive": sum(finding.cells.get("frame") in PRODUCTIVE for finding in found),
        }
        for (five, three), found in sorted(fused.items(), key=lambda item: -len(item[1]))
    )
    loss_rows = (
        {"gene": gene, "chrom": found[0].cells.get("chrom"), **_counts(found, len(measured[gene]))}
        for (gene,), found in sorted(lost.items(), key=lambda item: -len(item[1]))
    )
    write_tsv(directory / "cohort_fusions.tsv", FUSION_COLUMNS, fusion_rows)
    write_tsv(directory / "cohort_gene_losses.tsv", LOSS_COLUMNS, loss_rows)


def _counts(found: Sequence[_Finding], tested: int) -> dict[str, object]:
    timed = [f.p_before_wgd for f in found if f.sample.doubled and not math.isnan(f.p_before_wgd)]
    return {
        "n_samples": len(found),
        "n_tested": tested,
        "n_doubled": len(timed),
        "n_before_wgd": sum(chance > LIKELY for chance in timed),
        "share_before_wgd": sum(timed) / len(timed) if timed else None,
        "samples": [finding.sample.name for finding in found],
    }


class _Table:
    """Results without genes have no such table, and older ones lack its columns."""

    def __init__(self, sample: Sample, name: str) -> None:
        self.sample, self.path = sample, sample.directory / name
        self.rows = read_tsv(self.path) if self.path.exists() else []

    def likely(
        self, names: Sequence[str], probability: str, before: str
    ) -> Iterator[tuple[tuple[str, ...], _Finding]]:
        """The first likely row under each name. Of a fusion's routes that is the best."""
        seen = set()
        for line, row in enumerate(self.rows, start=2):
            key = tuple(row.get(name) or "" for name in names)
            if self._number(line, row.get(probability)) > LIKELY and key not in seen:
                seen.add(key)
                yield key, _Finding(self.sample, self._number(line, row.get(before)), row)

    def _number(self, line: int, cell: str | None) -> float:
        try:
            return float(cell or "nan")
        except ValueError as error:
            remedy = "write the results again with cnavg summarize"
            raise DataError(f"{self.path}, line {line}: not a probability; {remedy}") from error
