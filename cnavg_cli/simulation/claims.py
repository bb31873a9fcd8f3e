"""Each probability in a run's tables, as a forecast of something that the truth knows."""

from collections import Counter
from collections.abc import Iterable, Mapping

from cnavg_cli.simulation.forecasts import Forecast
from cnavg_cli.simulation.measures import LEAST_CALIBRATED
from cnavg_cli.simulation.truth import JunctionEnd, Link, Truth

SMALLEST_EPISODE = 6


def timing_forecasts(truth: Truth, p_before_wgd: Mapping[str, float]) -> list[Forecast]:
    """That a true junction precedes the first doubling. One with no date counts as 0.5."""
    creators = truth.creators if truth.doublings else {}
    return [
        Forecast(p_before_wgd.get(name, 0.5), truth.events[creator].epoch == 0)
        for name, creator in creators.items()
    ]


def presence_forecasts(truth: Truth, p_present: Mapping[str, float]) -> list[Forecast]:
    """That a call is real. A subclonal one is neither false nor in the clone, and is left out."""
    return [
        Forecast(p_present[junction.id], junction.copy_number > 0)
        for junction in truth.junctions
        if junction.id in p_present and not junction.subclonal
    ]


def phase_forecasts(
    truth: Truth, pairs: Mapping[Link, float], between_events: bool = False
) -> list[Forecast]:
    """That two true breaks share a homologue, on the contigs that have two."""
    diploid = {contig.name for contig in truth.contigs if contig.normal_copy_number > 1}
    homologues = {
        JunctionEnd(junction.id, end): homologue
        for junction in truth.junctions
        for end, homologue in zip(junction.ends, junction.homologues, strict=False)
        if junction.id in truth.creators and end.chrom in diploid
    }
    return [
        Forecast(probability, homologues[one] == homologues[other])
        for (one, other), probability in pairs.items()
        if one in homologues and other in homologues
        if not between_events or truth.creators[one.junction] != truth.creators[other.junction]
    ]


def true_links(truth: Truth) -> set[Link]:
    """Those between junctions that the VCF holds."""
    return {ends for ends in truth.links or () if all(e.junction in truth.creators for e in ends)}


def link_forecasts(truth: Truth, links: Mapping[Link, float]) -> list[Forecast]:
    """That a molecule runs from one end to the other, from a probability of 0.05 up."""
    true = true_links(truth)
    return [Forecast(p, ends in true) for ends, p in links.items() if p >= LEAST_CALIBRATED]


def episode_forecasts(
    truth: Truth, clusters: Iterable[tuple[frozenset[str], float]]
) -> list[Forecast]:
    """That one true event made most of a cluster of six junctions or more."""
    forecasts = []
    for junctions, probability in clusters:
        if len(junctions) >= SMALLEST_EPISODE:
            made = Counter(truth.creators[name] for name in junctions if name in truth.creators)
            most = max(made.values(), default=0)
            forecasts.append(Forecast(probability, 2 * most > len(junctions)))
    return forecasts
