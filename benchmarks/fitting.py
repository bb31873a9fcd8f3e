"""Fit the weights of the `tumour` score on simulations whose seeds are never reported.

python -m benchmarks.fitting [--rounds 8] [--workers 1]

It minimises the squared error of the likelihoods of events and of their sides of a doubling (the
Brier score). The score is linear in the weights, so the gradient of a likelihood is a covariance
over the sampled histories. Each round draws new simulations and starts from the last weights.
"""

import argparse
import logging
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, replace
from functools import cache, partial
from pathlib import Path

import numpy as np

import cnavg_cli
from benchmarks import genomes, paper, trials
from cnavg_cli.outputs.stored.graph_file import read_graph
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.sampler.packing import unpack
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.parsimony.weights import FITTED, Weights
from cnavg_cli.sampler.problem import ChainSettings, Problem
from cnavg_cli.simulation.matching import Call, Matcher
from cnavg_cli.simulation.simulate import draw
from cnavg_cli.summary.effect import Effect

# The simulations hold too few whole circles, doublings and repeated junctions to fit theirs, and
# no invalid step at all.
SET_BY_HAND = ("circular_contig", "doubling", "recurrence", "amplification", "invalid")
FREE = [name for name in asdict(FITTED) if name not in SET_BY_HAND]

PAPER_CASES, GENOME_CASES = 24, 8
ITERATIONS, HISTORIES = 256, 128
DAMPING = 5


def cases(number):
    """The simulations of one round. Catastrophes are left out, since they are not scored."""
    first = number * PAPER_CASES
    assert first + PAPER_CASES <= trials.FIRST_REPORTED_SEED
    for seed in range(first, first + PAPER_CASES):
        yield from (paper.case(seed, mix) for mix in paper.MIXES)
    for seed in range(first, first + GENOME_CASES):
        yield from (replace(genomes.case(seed, c), catastrophes=0) for c in genomes.CONDITIONS)


def balanced_graph(simulation):
    logging.getLogger("cnavg_cli").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        simulation.write(folder)
        inputs = folder / "segments.tsv", folder / "breakpoints.vcf"
        cnavg_cli.build_graph(*inputs, folder / "graph", config=folder / "config.yaml")
        return read_graph(folder / "graph")


def features(problem, settings, histories):
    """Histories by free weights: how much the score rises with each weight."""
    nothing = dict.fromkeys(asdict(FITTED), 0.0)
    units = [nothing, *(nothing | {name: 1.0} for name in FREE)]
    targets = [Target(problem, settings, Weights(**unit)) for unit in units]
    scores = np.array([[t.walker(h.timeline(), ()).score() for t in targets] for h in histories])
    return scores[:, 1:] - scores[:, :1]


def claims(balanced, truth, measure, histories):
    """Which histories make each claim, and whether it is true.

    A history claims its events, and for each of its junctions whether it precedes the doubling.
    """
    matcher, names = Matcher(truth), Names(balanced)
    flow_of = cache(partial(unpack, balanced.graph))
    makers = defaultdict(partial(np.zeros, len(histories)))
    early = np.zeros((len(balanced.graph.junctions), len(histories)))
    for row, history in enumerate(histories):
        seen = set()
        for packed, epoch in zip(history.flows, history.epochs.tolist(), strict=True):
            created = frozenset(j for j, weight in flow_of(packed).junctions if weight > 0) - seen
            seen |= created
            early[list(created), row] = epoch == 0
            if ids := frozenset(names.junctions(created)):
                change = names.cn_change(Effect(balanced.graph, flow_of(packed), created))
                makers[Call(ids, change, 1.0)][row] = 1
    for call, made in makers.items():
        yield made, bool(matcher.match(call, measure))
    for name, made in zip(balanced.junction_ids, early, strict=True):
        if truth.doublings and name in truth.creators:
            yield made, truth.events[truth.creators[name]].epoch == 0


def measure_case(weights, options):
    """Half the gradient of the squared error, and of its Gauss-Newton curvature."""
    simulation = draw(options)
    balanced = balanced_graph(simulation)
    problem = Problem(balanced.graph, balanced.normal, balanced.tumour)
    settings = ChainSettings(wgd=str(options.doublings), histories=HISTORIES)
    chain = Chain(problem, settings, 0, weights).run(ITERATIONS)
    histories = [history for reservoir in chain.reservoirs for history in reservoir.kept]

    measure = "junction_sets" if options.boundary_noise else "strict"
    judged = list(claims(balanced, simulation.truth, measure, histories))
    made = np.array([made for made, _ in judged]).reshape(-1, len(histories))
    errors = made.mean(axis=1) - [true for _, true in judged]
    centred = features(problem, settings, histories)
    centred -= centred.mean(axis=0)
    slopes = -made @ centred / len(histories)
    return errors @ slopes, slopes.T @ slopes


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=trials.positive, default=8)
    parser.add_argument("--first-round", type=int, default=0)
    parser.add_argument("--workers", type=trials.positive, default=1)
    arguments = parser.parse_args()
    weights, path = FITTED, []
    with ProcessPoolExecutor(arguments.workers) as pool:
        for number in range(arguments.first_round, arguments.first_round + arguments.rounds):
            parts = pool.map(partial(measure_case, weights), cases(number))
            gradient, curvature = map(sum, zip(*parts, strict=True))
            step = -np.linalg.solve(curvature + DAMPING * np.eye(len(FREE)), gradient)
            path.append(np.array([getattr(weights, name) for name in FREE]) + step)
            weights = replace(weights, **dict(zip(FREE, path[-1].round(2).tolist(), strict=True)))
            print(weights, flush=True)
    mean = np.mean(path[len(path) // 2 :], axis=0)
    trials.print_table({"Mean of the later rounds": dict(zip(FREE, mean.tolist(), strict=True))})


if __name__ == "__main__":
    main()
