"""Tiny backbones, and a prior so flat that their posteriors are spread over many states."""

from dataclasses import dataclass, field
from functools import cached_property

from cnavg_cli.sampler.tumour import _kernel
from cnavg_cli.sampler.tumour.backbone import Contig, Cut, Focal, Slot
from cnavg_cli.sampler.tumour.coordinates import Coordinates
from cnavg_cli.sampler.tumour.prior import Gamma, Prior, Spectrum
from cnavg_cli.sampler.tumour.target import random_words

HEAD, TAIL = True, False


def flat_prior(**changes):
    """Even spectra, and rates at which a few gains and losses are usual."""
    even = {
        name: Spectrum((1 / len(value.shares),) * len(value.shares), 2.0 * len(value.shares))
        for name, value in Prior()._asdict().items()
        if isinstance(value, Spectrum)
    }
    counts = {name: Gamma(2, 2) for name, v in Prior()._asdict().items() if isinstance(v, Gamma)}
    mild = {
        "other_homologue": 0.4,
        "terminal_loss": 0.4,
        "terminal_gain": 0.3,
        "threaded_terminus": 0.3,
        "gain_rate": 0.1,
        "loss_rate": 0.1,
        "late_loss_rate": 0.1,
        "disomy_rate": 0.3,
        "conversion": 3.0,
        "circle": 3.0,
        "circular_contig": 4.0,
        "episode_spacings": (5.0, 20.0),
        "episode_simple": 0.5,
        "tandem_growth": 0.3,
    }
    return Prior()._replace(**(even | counts | mild | changes))


def contig(positions, normal, *, circular=False, centromere=-1, total=(), minor=()):
    cuts = [Cut(at, number, 4.0, 0.1, total, minor) for number, at in enumerate(positions)]
    return Contig(cuts, circular, normal, centromere, sum(normal))


def called(*ends, false_weight, copies=()):
    tandem = [head for _, head in ends] == [TAIL, HEAD]
    return Slot("called", list(ends), 0, 0, copies, false_weight, float(tandem))


def loose(end):
    return Slot("loose", [end], 0)


def recombination(cut):
    return Slot("recombination", [(cut, HEAD), (cut, TAIL)], 0)


def focal(cut, sign, *, missed=False):
    """Its tables favour no one number of copies, and are not symmetric in the homologues."""
    wavy = [0.3 + (7 * n % 5) / 4 for n in range(12)]
    coordinates = [1, 2] if missed else [0]
    return Focal(cut, sign, 4, coordinates, 20.0, 1e-3, wavy, wavy[1:], wavy[3:])


@dataclass(frozen=True)
class Case:
    """It stands in for a `Backbone`. The ceiling is the most of each thing that a state has."""

    contigs: list[Contig]
    slots: list[Slot]
    changes: int
    """The ceiling on the copies that junctions and first edges gain and lose."""
    termini: int = 99
    """The ceiling on the ends that are linked to no other."""
    junctions: int = 99
    doublings: int = 0
    focals: list[Focal] = field(default_factory=list)
    prior: Prior = field(default_factory=flat_prior)
    length: float = 10.0
    coordinates = Coordinates(1, 50, 100, 150, 200)

    @cached_property
    def model(self):
        return _kernel.Model(self, self.prior)

    def walker(self, *seed):
        """With fixed rates, and thinning its moves as if every event were large."""
        walker = _kernel.Walker(self.model, self.doublings, random_words(seed))
        walker.fixed_rates, walker.cheap_junctions = True, 0.9
        return walker


def _rates(mean):
    return {"gain_rate": mean, "loss_rate": mean, "late_loss_rate": mean}


CASES = {
    "doubled-deletion": Case(
        [contig((0, 10, 14, 30), (1, 0), centromere=20)],
        [called((1, HEAD), (2, TAIL), false_weight=2e-4, copies=(0, 1, 0, 1))],
        changes=3,
        doublings=1,
        focals=[focal(0, 1), focal(2, -1)],
    ),
    "two-homologues": Case(
        [contig((0, 10, 14, 30), (2, 1), total=(3, 2, 0.7, 0, 0.3, 1), minor=(0.7, 0, 1.2))],
        [called((1, TAIL), (2, HEAD), false_weight=2e-4, copies=(0, 0.5, 0, 1))],
        changes=2,
    ),
    "inversion": Case(
        [contig((0, 10, 12, 16, 19, 30), (2, 0))],
        [
            called((1, HEAD), (3, HEAD), false_weight=2e-5, copies=(0, 1, 0)),
            called((2, TAIL), (4, TAIL), false_weight=2e-5),
        ],
        changes=1,
        doublings=1,
        prior=flat_prior(**_rates(0.01), open_chain=Gamma(2, 6), closed_chain=Gamma(2, 6)),
    ),
    "translocation": Case(
        [contig((0, 10, 12, 30), (2, 1), minor=(0.6, 0)), contig((0, 10, 20), (1, 0))],
        [
            called((1, HEAD), (5, TAIL), false_weight=2e-5),
            called((2, TAIL), (5, HEAD), false_weight=2e-5),
        ],
        changes=0,
        prior=flat_prior(**_rates(0.005), disomy_rate=0.005, open_chain=Gamma(2, 6)),
    ),
    "loose-ends": Case(
        [contig((0, 10, 12, 16, 30), (2, 0))],
        [
            called((1, HEAD), (3, TAIL), false_weight=5e-5),
            loose((2, HEAD)),
            loose((3, HEAD)),
            loose((1, TAIL)),
        ],
        changes=0,
        junctions=3,
        prior=flat_prior(**_rates(0.005), arm=Gamma(2, 2), loose_terminus=2.0),
    ),
    "breakend": Case(
        [contig((0, 10, 14, 30), (1, 1))],
        [
            called((1, HEAD), false_weight=0.02),
            loose((2, HEAD)),
            loose((2, HEAD)),
            loose((2, TAIL)),
        ],
        changes=0,
        junctions=2,
        prior=flat_prior(**_rates(0.005), disomy_rate=0.005, arm=Gamma(2, 1), missed_calls=9.0),
    ),
    "recombinations": Case(
        [contig((0, 10, 14, 30), (2, 1))],
        [recombination(1), recombination(2)],
        changes=2,
        termini=2,
        prior=flat_prior(**_rates(0.02), recombination=Gamma(2, 10), interstitial_exchange=0.9),
    ),
    "circle": Case(
        [contig((0, 5, 9, 14, 20), (1, 1), circular=True, total=(1, 0, 0, 0.5, 2))],
        [
            called((0, TAIL), (2, HEAD), false_weight=3e-3, copies=(0, 0, 3, 6)),
            called((1, HEAD), (3, TAIL), false_weight=3e-3, copies=(0, 0, 3, 6)),
        ],
        changes=1,
        termini=2,
        prior=flat_prior(circular_contig=3.0),
    ),
    "swap": Case(
        [contig((0, 10, 20, 40), (1, 0)), contig((0, 8, 15, 30), (1, 0))],
        [
            called((cut, side), (cut + 4, not side), false_weight=1e-6)
            for cut in (1, 2)
            for side in (HEAD, TAIL)
        ],
        changes=0,
        termini=2,
        prior=flat_prior(
            **_rates(0.005), terminal_loss=0.1, terminal_gain=0.1, threaded_terminus=0.1
        )._replace(episode=Gamma(2, 1e-5), swap=Gamma(2, 20), closed_chain=Gamma(2, 0.5)),
    ),
    "episode": Case(
        [contig((0, 4, 6, 10, 13, 16, 20), (2, 0), circular=True)],
        [
            called((1, HEAD), (3, HEAD), false_weight=1e-5, copies=(0, 0, 2, 4)),
            called((2, TAIL), (4, TAIL), false_weight=1e-5),
            called((4, HEAD), (5, TAIL), false_weight=1e-5),
        ],
        changes=1,
        termini=2,
        prior=flat_prior(episode=Gamma(2, 0.3), circle=4.0, circular_contig=5.0),
    ),
}
