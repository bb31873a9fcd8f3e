"""The answer in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cnavg_cli.outputs.report.records import LIKELY, Results, Summary
from cnavg_cli.outputs.report.timeline import Band
from cnavg_cli.outputs.report.wording import capital, counted, probability, size


def headline(summary: Summary) -> str:
    """Ploidy and doubling."""
    none, one, two = summary.doublings
    if not summary.doubled:
        verdict, chance = "did not double", none
    elif max(one, two) <= LIKELY:
        verdict, chance = "doubled at least once", one + two
    else:
        verdict, chance = ("doubled once", one) if one >= two else ("doubled twice", two)
    if summary.doublings_fixed:
        verdict += " (assumed, not inferred)"
    else:
        hedge = "probably " if chance < 0.9 else ""
        verdict = f"{hedge}{verdict} (probability {probability(chance)})"
    return f"The genome {verdict}, and has a ploidy of {summary.ploidy:.2f}."


def event_counts(results: Results) -> list[tuple[str, int]]:
    """The likely events by type, the commonest first."""
    return Counter(sorted(results.events[index].type for index in results.likely)).most_common()


def events(results: Results, bands: Sequence[Band]) -> str:
    """How many events are likely, when they happened, and what they leave unexplained."""
    return " ".join(_about_events(results, bands))


def _about_events(results: Results, bands: Sequence[Band]) -> Iterator[str]:
    junctions = [junction for junction in results.junctions if junction.in_tumour]
    if (least := results.summary.min_likelihood) > LIKELY:
        yield f"Events with a likelihood below {least:g} are left out."
    elif not junctions and sum(e.likelihood for e in results.events if e.locus) <= LIKELY:
        # A few histories of a normal genome gain a chromosome and lose it again.
        yield "No rearrangement, gain or loss was found."
        return
    likely = len(results.likely)
    opening = f"{capital(counted(likely, 'event'))} {'is' if likely == 1 else 'are'} likely"
    if likely and results.summary.doubled:
        before, unclear, after = (f"{band.events:,}" for band in bands)
        first = "first " if results.summary.doublings[2] > LIKELY else ""
        yield f"{opening}: {before} before the {first}doubling, {after} after it"
        yield f"and {unclear} of unclear timing."
    else:
        yield f"{opening}."
    if unsure := sum(junction.likelihood <= LIKELY for junction in junctions):
        yield f"For {unsure:,} of the {len(junctions):,} junctions and loose ends,"
        yield "no one explanation is likely."


def balancing(results: Results) -> str:
    """How far the graph is from the input."""
    statuses = Counter(junction.status for junction in results.junctions)
    passed = statuses["used"] + statuses["unused"]
    used = f"used {statuses['used']:,} of the {counted(passed, 'junction')} that passed the filters"
    bases, ends = results.summary.bases_changed, results.summary.loose_ends
    changed = f"the copy number of {size(bases)}" if bases else "no copy number"
    return (
        f"Balancing {used if passed else 'had no junctions to use'}, inferred "
        f"{counted(ends, 'loose end')}, and changed {changed} beyond rounding."
    )


def chains(summary: Summary) -> str:
    """Whether the sampler converged, with its figures."""
    state = "converged" if summary.converged else "have not converged"
    rhat = "undefined" if summary.rhat is None else f"{summary.rhat:.2f}"
    return (
        f"The chains {state} after {counted(summary.proposals, 'proposal')} "
        f"(score R-hat {rhat}, effective size {summary.effective_size or 0:,.0f})."
    )


def warnings(summary: Summary) -> Iterator[str]:
    """The plots mark the unsettled regions, so the first release's list of them gives way."""
    for warning in summary.warnings:
        if summary.unsettled and warning.startswith("the chains disagree"):
            opening, listed, _ = warning.partition(summary.unsettled[0])
            if listed:
                regions = counted(len(summary.unsettled), "region")
                warning = f"{opening}{regions}; {warning.rpartition('; ')[2]}"
            warning += ". The plots mark these places as unsettled."
        yield warning
