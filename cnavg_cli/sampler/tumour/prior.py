"""The constants of the prior that docs/method.md states. The kernel reads them by name."""

from collections.abc import Sequence
from typing import NamedTuple

from cnavg_cli.sampler.tumour import cohort


class Gamma(NamedTuple):
    """The prior of a tumour's expected number of events of one kind."""

    shape: float
    mean: float


class Spectrum(NamedTuple):
    """The Dirichlet prior of a tumour's shares of some bins."""

    shares: tuple[float, ...]
    concentration: float


_BINS = len(cohort.DELETION_SIZES)
_MOST_CONCENTRATION = 12.0
"""The cohort has one pipeline, so tumours called by others differ more than its own do."""


def _spectrum(
    shares: Sequence[float], concentration: float, spread: Sequence[float], weight: float
) -> Spectrum:
    """The cohort's shares, with so much weight given to what its callers could not see."""
    mixed = [
        (1 - weight) * s + weight * e / sum(spread) for s, e in zip(shares, spread, strict=True)
    ]
    return Spectrum(tuple(mixed), min(concentration, _MOST_CONCENTRATION))


_ENOUGH_BASES = 1_000_000_000
_SEEN_WITHOUT_ALLELES = 0.1
_EVEN = (1.0,) * _BINS
_SHORT = (1.0,) * 6 + (0.0,) * (_BINS - 6)
"""PCAWG has few calls under 1 kb, which newer callers have."""
_BLUNT_OR_LONG = (
    12.0, *(0.0,) * 10, 1, 1, 0.7, 0.5, 0.3, 0.1, 0,
    *(0.0,) * 11, 0.3, 0.3, 0.15, 0.08, 0.04, 0.02, 0,
)  # fmt: skip
"""Its breaks are not exact to the base, and a long link cannot be told from chance alone."""
_TIGHT_FOLDS = (*_SHORT, *(0.2 * each for each in _SHORT), 0.0)


class Prior(NamedTuple):
    """Counts and spectra come from PCAWG where it has them. The rest are set by judgement."""

    deletion: Gamma = Gamma(*cohort.DELETION_COUNT)
    duplication: Gamma = Gamma(*cohort.DUPLICATION_COUNT)
    closed_chain: Gamma = Gamma(*cohort.CLOSED_COUNT)
    open_chain: Gamma = Gamma(*cohort.OPEN_COUNT)
    arm: Gamma = Gamma(1.0, 6.0)
    """Breaks that are joined to nothing known."""
    recombination: Gamma = Gamma(0.7, 1.0)
    swap: Gamma = Gamma(0.5, 0.6)
    """Exchanges of two stretches."""
    episode: Gamma = Gamma(0.7, 0.7)
    false_call: Gamma = Gamma(0.5, 2.0)
    """Calls that are artefacts, or that most cells lack."""

    deletion_sizes: Spectrum = _spectrum(
        cohort.DELETION_SIZES, cohort.DELETION_SIZES_CONCENTRATION, _SHORT, 0.1
    )
    duplication_sizes: Spectrum = _spectrum(
        cohort.DUPLICATION_SIZES, cohort.DUPLICATION_SIZES_CONCENTRATION, _SHORT, 0.1
    )
    link_lengths: Spectrum = _spectrum(
        cohort.LINK_LENGTHS, cohort.LINK_LENGTHS_CONCENTRATION, _BLUNT_OR_LONG, 0.25
    )
    closed_jumps: Spectrum = _spectrum(
        cohort.CLOSED_JUMPS, cohort.CLOSED_JUMPS_CONCENTRATION, _TIGHT_FOLDS, 0.05
    )
    open_jumps: Spectrum = _spectrum(
        cohort.OPEN_JUMPS, cohort.OPEN_JUMPS_CONCENTRATION, _TIGHT_FOLDS, 0.08
    )
    closed_lengths: Spectrum = _spectrum(
        cohort.CLOSED_LENGTHS, cohort.CLOSED_LENGTHS_CONCENTRATION, (1e-6, *(1,) * 7), 0.05
    )
    open_lengths: Spectrum = _spectrum(
        cohort.OPEN_LENGTHS, cohort.OPEN_LENGTHS_CONCENTRATION, (1,) * 8, 0.01
    )
    own_share: float = 0.8
    """Of a spectrum, the part that is the tumour's own. The rest is the cohort's."""
    longer_chain: float = 0.75
    """The chance that a chain of eight or more junctions has another."""
    other_homologue: float = 0.03
    """The chance that a jump within a chromosome lands on its other homologue."""
    epoch_concentration: float = 2.0
    """Of the Dirichlet prior on the epochs' shares of the events."""
    missed_calls: float = 1.0
    made_calls: float = 9.0
    """The two shapes of the beta prior on the chance that a junction is not called."""

    terminal_loss: float = 0.42
    terminal_gain: float = 0.33
    threaded_terminus: float = 0.5
    loose_terminus: float = 0.15
    """The four ways in which an open chain can end."""
    derived_molecule: float = 0.5
    """The chance that the junctions which a deletion or duplication could span were there."""
    long_link: float = 5e5
    long_open_link: float = 0.05
    """The weight of a longer link in an open chain. Most that seem so are two arm changes."""
    foldback_span: float = 30_000
    """An inverted junction whose ends are this close is a fold-back."""
    chained_foldback: float = 0.1
    """The weight of one in a longer open chain, since most are fusions of sisters."""
    further_foldback: float = 0.5
    """The chance that one lies near another, as the next cycle of a bridge does."""
    excised_circle: float = 0.1
    """The chance that a circle which is cut out lasts."""
    pericentric_arms: float = 0.6
    """The share of the breaks joined to nothing known that lie at a centromere."""
    centromere_error: float = 0.05
    """The chance that a cell survives an event for each centromere too many or too few."""
    hidden_centromere: float = 0.5
    """The same, where a loose end may lead to one."""
    interstitial_exchange: float = 0.2
    """The share of the recombinations that come in pairs, and so stop short of the telomere."""

    episode_spacings: tuple[float, ...] = (6e4, 8e5, 6e6)
    """An episode has one of these mean distances between its breaks."""
    episode_new_regions: tuple[float, ...] = (0.05, 0.25)
    """And one of these chances that a break lies anywhere, and not near the one before."""
    episode_fragment: float = 0.45
    """The chance that a break of an episode loses or copies a whole fragment."""
    episode_gain: float = 0.04
    """The share of those fragments that are copied."""
    episode_simple: float = 0.02
    """The weight of a junction that only rejoins its own break, as fragile sites' deletions do."""
    episode_terminus: float = 0.3
    """The weight of a break of which an episode rejoins only one side."""

    gain_rate: float = 0.04
    loss_rate: float = 0.06
    late_loss_rate: float = 0.2
    """A molecule's median rates per epoch: of gain, and of loss before and after doubling."""
    disomy_rate: float = 0.015
    """The median rate at which a chromosome replaces its homologue, over the whole history."""
    rate_spread: float = 0.7
    """The standard deviation of the log of each. With it, ploidies spread as PCAWG's do."""
    single_gain: float = 0.85
    """The chance that a molecule that multiplies makes only one more copy."""
    one_parent: float = 0.6
    """The chance that several copies gained in one stage all come from one molecule."""
    conversion: float = 8.0
    """Nats, for a stage that gains one route through a place and loses another."""
    circle: float = 4.5
    """Nats, for gaining or losing one copy of a circle."""
    junction_copies: float = 0.8
    """Nats, times the log of the copies of a junction that one stage gains or loses."""
    circular_contig: float = 10.0
    """Nats, for gaining or losing a whole circular contig."""
    tandem_growth: float = 0.02
    """The chance that a focal duplication grows further tandem copies."""
    doublings: tuple[float, ...] = (0.68, 0.29, 0.03)
    """The chances of none, one and two."""

    def given(self, length: int, has_alleles: bool) -> "Prior":
        """For an input of so many bases. These events are too few for it to show their rates.

        Part of a genome holds only part of the episodes, and can hardly show that all of it
        doubled. Without minor alleles, most copy-neutral losses leave no trace to report.
        """
        share, seen = min(length / _ENOUGH_BASES, 1), 1 if has_alleles else _SEEN_WITHOUT_ALLELES
        none, *some = self.doublings
        return self._replace(
            episode=Gamma(self.episode.shape, self.episode.mean * share),
            swap=Gamma(self.swap.shape, self.swap.mean * share),
            recombination=Gamma(self.recombination.shape, self.recombination.mean * seen),
            disomy_rate=self.disomy_rate * seen,
            doublings=(none + (1 - share) * sum(some), *(share * chance for chance in some)),
        )

    def without_telomeres(self) -> "Prior":
        """For an input whose contigs are all circular.

        An open chain has nowhere to end but at a loose end, and `circular_contig` already prices
        what is gained and lost. Most junctions there could span others, and few do.
        """
        return self._replace(open_chain=Gamma(1.0, 0.05), circle=0.5, derived_molecule=0.1)
