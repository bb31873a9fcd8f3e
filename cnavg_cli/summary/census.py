"""The likelihood of every event and family, before any of them is described."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.sampler.diagnostics import Diagnostics, Judge, Verdict, diagnose
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary import tally
from cnavg_cli.summary.episodes import shattering_shares
from cnavg_cli.summary.families import Families, find_families
from cnavg_cli.summary.flow_table import flow_table
from cnavg_cli.summary.landscape import Landscape


@dataclass(frozen=True)
class Census:
    """Arrays follow the posterior's events."""

    flows: csr_array
    diagnostics: Diagnostics
    creators: tally.Creators
    families: Families
    pooled: Verdict
    """By family."""
    converged: NDArray[np.bool_]
    """Whether its likelihood, its family's and the timing of both are settled."""
    shattered: tally.Floats | None
    """The share of its histories in which it is part of a shattering, if they have episodes."""

    @property
    def likelihood(self) -> tally.Floats:
        """Its own."""
        return self.diagnostics.likelihood

    @property
    def family_likelihood(self) -> tally.Floats:
        """That of its family."""
        return self.pooled.mean[self.families.of_event]

    @property
    def leads(self) -> NDArray[np.bool_]:
        """Whether it is the likeliest of its family."""
        families = self.families
        return np.asarray(families.leaders[families.of_event] == np.arange(len(families.of_event)))


def _family_table(posterior: Posterior, families: Families, creators: tally.Creators) -> csr_array:
    """An event that usually creates nothing counts for its family even where it does create."""
    count, events = len(families.leaders), families.of_event
    idle = np.where(np.diff(creators.usual.indptr) == 0, events, -1).astype(np.int32)
    by_creation = tally.table(posterior, families.of_step, count)
    return csr_array(by_creation.maximum(tally.table(posterior, idle[posterior.step_event], count)))


def take_census(land: Landscape, posterior: Posterior) -> Census:
    """Count events and families, and compare the walkers on each."""
    diagnostics, creators, judge = diagnose(posterior), tally.creators(posterior), Judge(posterior)
    flows = flow_table(land.graph, posterior.events)
    called = np.array(land.called, bool)
    families = find_families(posterior, flows, creators.usual, called, diagnostics.likelihood)
    count = len(families.leaders)
    pooled = judge(_family_table(posterior, families, creators))

    # A summed-out event has no rival extent, so it is all of its family.
    alone = np.flatnonzero(diagnostics.summed_out)
    own = (diagnostics.likelihood, diagnostics.likelihood_se, diagnostics.event_converged)
    for values, given in zip(pooled, (*own, diagnostics.drift), strict=True):
        values[families.of_event[alone]] = given[alone]

    converged = diagnostics.event_converged.copy()
    if posterior.phasing:
        early, events = tally.before_doubling(posterior), len(posterior.events)
        timed = judge(tally.table(posterior, np.where(early, families.of_step, -1), count))
        converged &= (pooled.converged & timed.converged)[families.of_event]
        timed = judge(tally.table(posterior, np.where(early, posterior.step_event, -1), events))
        converged &= timed.converged
    shattered = shattering_shares(land, posterior) if posterior.phasing else None
    return Census(flows, diagnostics, creators, families, pooled, converged, shattered)
