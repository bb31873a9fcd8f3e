"""The fusions that the replays make, with their probabilities."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import median_low
from typing import Literal

from cnavg_cli.genes.transcription import NEAR, Site, Splice, Transcriber
from cnavg_cli.molecules.replay import Replays

Frame = Literal[
    "in_frame",
    "promoter_swap",
    "promoter_swap_truncated",
    "unknown",
    "out_of_frame",
    "coding_to_utr",
    "non_coding",
]
PRODUCTIVE = ("in_frame", "promoter_swap", "promoter_swap_truncated")
"""The frames in which the 3' gene can give protein."""


@dataclass(frozen=True)
class Fusion:
    """A splice between two genes, or between exons of one that are not neighbours."""

    splice: Splice
    probability: float
    p_complete: float
    """That a transcript has it, and goes on unbroken to the end of the 3' gene."""
    p_gene_pair: float
    """That these two genes are fused, by whichever junctions."""
    copies: int

    @property
    def kind(self) -> Literal["fusion", "exon_deletion", "exon_duplication"]:
        donor, acceptor, _ = self.splice
        if donor.model is not acceptor.model:
            return "fusion"
        skips = acceptor.needed_before > donor.needed_before
        return "exon_deletion" if skips else "exon_duplication"

    @property
    def frame(self) -> Frame:
        donor, acceptor, _ = self.splice
        if not acceptor.model.is_coding:
            return "non_coding"
        if not donor.model.is_coding or not donor.needed_before:
            return "promoter_swap_truncated" if acceptor.needed_before else "promoter_swap"
        if not acceptor.needed_before:
            return "coding_to_utr"
        if not donor.spliced:
            return "unknown"  # Bases that the repair inserted would count, and are not known.
        return "in_frame" if _phase(donor) == _phase(acceptor) else "out_of_frame"


def find_fusions(replays: Replays, transcriber: Transcriber) -> list[Fusion]:
    """Fusions of two genes come first, then those that can give protein, then the likeliest."""
    copies: dict[Splice, list[int]] = defaultdict(list)
    complete, pairs = Counter[Splice](), Counter[tuple[int, int]]()
    for replay in replays.sampled:
        here, whole = Counter[Splice](), set()
        for molecule, count in replay.karyotype.items():
            for splice, ended in transcriber.products(molecule).splices:
                here[splice] += count
                if ended:
                    whole.add(splice)
        for splice, count in here.items():
            copies[splice].append(count)
        complete.update(whole)
        pairs.update({_pair(splice) for splice in here})
    total = len(replays.sampled)
    fusions = [
        Fusion(s, len(n) / total, complete[s] / total, pairs[_pair(s)] / total, median_low(n))
        for s, n in copies.items()
    ]
    return sorted(fusions, key=_rank)


def _rank(fusion: Fusion) -> tuple[object, ...]:
    return (
        fusion.kind != "fusion",
        fusion.frame not in PRODUCTIVE,
        fusion.splice.acceptor.upstream > NEAR,
        -fusion.probability,
        fusion.frame != "in_frame",
        _pair(fusion.splice),
        fusion.splice.junctions,
    )


def _pair(splice: Splice) -> tuple[int, int]:
    return splice.donor.model.number, splice.acceptor.model.number


def _phase(site: Site) -> int:
    transcript = site.model.gene.transcript
    return (site.needed_before - (transcript.phase if transcript else 0)) % 3
