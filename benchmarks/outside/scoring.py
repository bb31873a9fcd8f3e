"""Results against an outside truth, which gives an event's junctions and nothing of its extent."""

from collections import Counter

from benchmarks.baseline import clusters_within
from benchmarks.forecast_rows import phase_rows, timing_rows
from benchmarks.trials import accuracy_of
from cnavg_cli.simulation.forecasts import Forecast, calibration_gap, sure_and_true, tally
from cnavg_cli.simulation.measures import LEAST_CALIBRATED, LIKELY, Counts

NEARBY = 10_000


def counts(case, called):
    right = sum(junctions in case.events for junctions in called)
    return Counts(len(called), right, len(case.events), right)


def likely(run):
    return {names: call for names, call in run.junction_sets.items() if call.likelihood > LIKELY}


def timing(case, run):
    """A junction with no date, as when the doubling is missed, counts as 0.5."""
    if case.doublings:
        for name, event in case.creators.items():
            before = float(run.junctions[name]["p_before_wgd"] or 0.5)
            yield Forecast(before, event["order"] < case.doublings[0])


def phase(case, run):
    """The truth has a haplotype only for an event that kept to one."""
    for row in run.table("phase"):
        events = [case.creators.get(row[f"junction_{side}"], {}) for side in "ab"]
        one, other = (event.get("haplotype") for event in events)
        if one is not None and other is not None:
            yield Forecast(float(row["p_same_homologue"]), one == other), events[0] is events[1]


def column(pairs):
    """The figures of some cases, each with its run."""
    ours = sum((counts(case, likely(run)) for case, run in pairs), Counts())
    rival = sum((counts(c, clusters_within(c.junctions, NEARBY)) for c, _ in pairs), Counts())
    calls = [
        Forecast(call.likelihood, names in case.events)
        for case, run in pairs
        for names, call in run.junction_sets.items()
        if call.likelihood >= LEAST_CALIBRATED
    ]
    foldbacks = [
        call.type == "foldback"
        for case, run in pairs
        for names, call in likely(run).items()
        if case.events.get(names, {}).get("type") == "foldback"
    ]
    phased = [each for pair in pairs for each in phase(*pair)]
    apart = [forecast for forecast, one_event in phased if not one_event]
    return {
        **accuracy_of("Junction sets", ours),
        "Junction sets, F by clustering within 10 kb": rival.f,
        "Calls above 0.9 that are right": sure_and_true(calls),
        "Calibration error": calibration_gap(calls),
        "Fold-backs found that are typed as such": tally(foldbacks),
        "Doubling called right": tally(run.doublings == len(c.doublings) for c, run in pairs),
        **timing_rows([forecast for pair in pairs for forecast in timing(*pair)]),
        **phase_rows([forecast for forecast, _ in phased]),
        **phase_rows(apart, "Phase between events"),
        "Cases converged": tally(run.summary["converged"] for _, run in pairs),
    }


def recall_by_type(pairs):
    found = [(e["type"], names in likely(run)) for c, run in pairs for names, e in c.events.items()]
    return {
        f"Recall of {kind}": tally(hit for each, hit in found if each == kind)
        for kind, _ in Counter(kind for kind, _ in found).most_common()
    }


def errors(case, run):
    """A line for each wrong call, missed event, mistyped fold-back and misdated junction."""
    called = likely(run)
    if run.doublings != len(case.doublings):
        yield f"doublings {run.summary['doubling_probabilities']}, truly {len(case.doublings)}"
    for names, call in called.items():
        said = f"{call.type} {listed(names)} at {call.likelihood:.2f}"
        if names not in case.events:
            true = (f"{e['type']} {listed(n)}" for n, e in case.events.items() if n & names)
            yield f"wrong {said}; truly {' + '.join(true)}"
        elif case.events[names]["type"] == "foldback" != call.type:
            yield f"mistyped {said}; truly foldback"
    for names, event in case.events.items():
        if names not in called:
            got = run.junction_sets[names].likelihood if names in run.junction_sets else 0
            places = (
                "~".join(f"{end.chrom}:{end.pos}{end.strand}" for end in case.junctions[name])
                for name in sorted(names)
            )
            yield f"missed {event['type']} {listed(names)} at {got:.2f}: {' '.join(places)}"
    for name, (before, early) in zip(case.creators, timing(case, run), strict=False):
        if abs(before - early) > 0.9:
            truly = f"{'early' if early else 'late'} {case.creators[name]['type']}"
            copies = run.junctions[name]["copy_number"]
            yield f"misdated {name} of {copies} copies at {before:.2f}; truly {truly}"


def listed(names):
    return ",".join(sorted(names))
