"""One tumour's own rates, which the default sampler draws along with its history."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from cnavg_cli.sampler.tumour.prior import Gamma, Prior, Spectrum

PROCESSES = [name for name, value in Prior()._asdict().items() if isinstance(value, Gamma)]
SPECTRA = [name for name, value in Prior()._asdict().items() if isinstance(value, Spectrum)]


@dataclass(frozen=True)
class Rates:
    """The fields are in the order of `Walker.dump`."""

    log_rates: Sequence[float]
    """A molecule's rates of gain and of loss in each epoch, and then the rate of disomy."""
    expected: dict[str, float]
    """By process: its expected number of events."""
    own: dict[str, Sequence[float]]
    """By spectrum: the tumour's own share of each bin."""
    epoch_shares: Sequence[float]
    miss: float
    """The chance that a junction is not called."""

    @classmethod
    def draw(cls, prior: Prior, doublings: int, rng: np.random.Generator) -> "Rates":
        """From the prior."""
        medians = [prior.gain_rate, prior.loss_rate]
        medians += [prior.gain_rate, prior.late_loss_rate] * doublings + [prior.disomy_rate]
        counts = {name: getattr(prior, name) for name in PROCESSES}
        spectra = {name: getattr(prior, name) for name in SPECTRA}
        return cls(
            rng.normal(list(map(math.log, medians)), prior.rate_spread).tolist(),
            {name: rng.gamma(shape, mean / shape) for name, (shape, mean) in counts.items()},
            {
                name: np.maximum(rng.dirichlet(np.multiply(*spectrum)), 1e-300).tolist()
                for name, spectrum in spectra.items()
            },
            rng.dirichlet([prior.epoch_concentration] * (doublings + 1)).tolist(),
            rng.beta(prior.missed_calls, prior.made_calls),
        )

    @classmethod
    def load(cls, prior: Prior, doublings: int, values: Sequence[float]) -> "Rates":
        """The inverse of `dump`."""
        rest = iter(values)
        return cls(
            list(islice(rest, 2 * doublings + 3)),
            {name: next(rest) for name in PROCESSES},
            {name: list(islice(rest, len(getattr(prior, name).shares))) for name in SPECTRA},
            list(islice(rest, doublings + 1)),
            next(rest),
        )

    def dump(self) -> list[float]:
        """As the kernel takes them."""
        shares = (share for spectrum in self.own.values() for share in spectrum)
        return [*self.log_rates, *self.expected.values(), *shares, *self.epoch_shares, self.miss]

    def shares(self, prior: Prior, spectrum: str) -> list[float]:
        """The chance of each bin: partly the tumour's own, and partly the cohort's."""
        pairs = zip(self.own[spectrum], getattr(prior, spectrum).shares, strict=True)
        return [prior.own_share * own + (1 - prior.own_share) * usual for own, usual in pairs]
