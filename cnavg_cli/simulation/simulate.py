"""`simulate`: grow a tumour, call it, and write the callers' files beside the truth."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from random import Random

import yaml

from cnavg_cli.errors import UsageError
from cnavg_cli.simulation.blocks import grow_blocks
from cnavg_cli.simulation.caller_files import segments_text, vcf_text
from cnavg_cli.simulation.callers import Segment, call_junctions, call_segments
from cnavg_cli.simulation.copy_number import HOMOLOGUES, format_alleles, format_change
from cnavg_cli.simulation.human import grow_human, grow_subclone
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.truth import End, Event, Junction, JunctionEnd, Truth, link, truth_text
from cnavg_cli.simulation.tumour import Join, Tumour

_ONLY_FOR = {
    "human": ("chromosomes", "doublings", "catastrophes", "subclonal_events"),
    "paper": ("blocks", "block_length", "mix"),
}


@dataclass(frozen=True)
class Simulation:
    """A true history, which also says what the VCF holds, and the segment table."""

    truth: Truth
    segments: list[Segment]
    options: SimulateOptions

    @property
    def settings(self) -> dict[str, object]:
        """What `build-graph` needs to know of the normal genome."""
        contigs = self.truth.contigs
        if self.options.genome == "paper":
            return {"normal_ploidy": 1, "circular": [contig.name for contig in contigs]}
        return {"sex": "male" if contigs[-1].name == "chrY" else "female"}

    def write(self, directory: Path) -> None:
        """Write the four files into a directory that exists."""
        files = {
            "segments.tsv": segments_text(self.segments),
            "breakpoints.vcf": vcf_text(self.truth),
            "config.yaml": yaml.safe_dump(self.settings),
            "truth.json": truth_text(self.truth, asdict(self.options)),
        }
        for name, text in files.items():
            (directory / name).write_text(text, encoding="utf-8")


def simulate(options: SimulateOptions, directory: Path) -> None:
    """Write a simulated tumour's inputs and its true history."""
    draw(options).write(directory)


def draw(options: SimulateOptions) -> Simulation:
    """A simulation in memory. The callers' noise does not change the history of a seed."""
    _check(options)
    grow = grow_blocks if options.genome == "paper" else grow_human
    return observe(grow(options, Random(f"history {options.seed}")), options)


def observe(tumour: Tumour, options: SimulateOptions) -> Simulation:
    """Call a tumour's segments and junctions, with the noise that the options ask for."""
    subclone = grow_subclone(tumour, options.subclonal_events, Random(f"subclone {options.seed}"))
    segments = call_segments(tumour, subclone, options, Random(f"segments {options.seed}"))
    called = call_junctions(tumour, subclone, options, Random(f"junctions {options.seed}"))
    return Simulation(_truth(tumour, subclone, called), segments, options)


def _check(options: SimulateOptions) -> None:
    for genome, names in _ONLY_FOR.items():
        for name in names:
            changed = getattr(options, name) != getattr(SimulateOptions, name)
            if changed and genome != options.genome:
                flag = "--" + name.replace("_", "-")
                raise UsageError(f"{flag} needs --genome {genome}; add that, or leave it out")
    if options.subclone_share != SimulateOptions.subclone_share and not options.subclonal_events:
        raise UsageError("--subclone-share needs --subclonal-events; add that, or leave it out")
    if (options.catastrophes or 0) > options.events:
        raise UsageError("--catastrophes counts among --events; give more events, or fewer of them")


def _truth(tumour: Tumour, subclone: Tumour, called: set[Join]) -> Truth:
    """Junctions are numbered along the genome, so that an id gives nothing away."""
    ranks = {name: rank for rank, name in enumerate(tumour.contigs)}

    def place(end: End) -> tuple[int, int, str]:
        return ranks[end.chrom], end.pos, end.strand

    def in_order(joins: Iterable[Join]) -> list[Join]:
        return sorted(joins, key=lambda join: sorted(map(place, join)))

    unseen = {join for step in tumour.history for join in step.joins} - called
    ids = {join: f"sv{number}" for number, join in enumerate(in_order(called), 1)}
    ids |= {join: f"unseen{number}" for number, join in enumerate(in_order(unseen), 1)}
    junctions = []
    for join, name in ids.items():
        ends, copies = tuple(sorted(join, key=place)), tumour.joins[join]
        sides = sorted(zip(map(place, join), subclone.homologues.get(join, ()), strict=False))
        homologues = tuple(HOMOLOGUES[side] for _, side in sides)
        subclonal = not copies and subclone.joins[join] > 0
        junctions.append(Junction(name, ends, copies, join in called, homologues, subclonal))
    events, epoch = [], 0
    for step in tumour.history:
        created = tuple(ids[join] for join in in_order(step.created))
        weights = {ids[join]: step.joins[join] for join in in_order(step.joins)}
        runs = sorted(step.runs, key=lambda run: ranks[run.chrom])
        alleles = sorted(step.alleles, key=lambda each: (ranks[each[1].chrom], each[1].left))
        changes = format_change(runs), format_alleles(alleles)
        events.append(Event(step.type, step.copies, epoch, created, weights, *changes))
        epoch += step.type == "wgd"
    links = {link(*(JunctionEnd(ids[join], end) for join, end in ends)) for ends in tumour.links()}
    contigs = tuple(tumour.contigs.values())
    return Truth(contigs, tuple(junctions), tuple(events), tuple(sorted(links)))
