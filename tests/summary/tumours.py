"""Small tumours written by hand, and posteriors made from their histories."""

import re

import numpy as np

from cnavg_cli.balancing.balanced import BalancedGraph, JunctionRecord
from cnavg_cli.inputs.records import Breakend
from cnavg_cli.model.flow import Flow, segment_weights
from cnavg_cli.model.graph import OMEGA, Contig, SequenceGraph, is_head
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem

MB = 1_000_000
CONTIGS = ("chr1", "chr2", "chr3", "chr4")


class Genome:
    """Junctions are named, and written as `chr1:1000+ chr1:5000-`, with the cut's position."""

    def __init__(self, junctions, *, length=100 * MB, ploidy=2, circular=False, extra_cuts=()):
        self.names = list(junctions)
        ends = [re.findall(r"(\w+):([\d.e]+)([+-])", text) for text in junctions.values()]
        ends = [[(name, round(float(cut)), strand) for name, cut, strand in e] for e in ends]
        names = CONTIGS[:1] if circular else CONTIGS
        cuts = {name: {0, length, *extra_cuts} for name in names}
        for name, cut, _ in (end for pair in ends for end in pair):
            cuts[name].add(cut)
        contigs = tuple(Contig(name, tuple(sorted(cuts[name])), circular) for name in names)
        bare = SequenceGraph(contigs)

        def vertex(name, cut, strand):
            contig = names.index(name)
            left = bare.segments_of(contig).start + contigs[contig].cuts.index(cut)
            return 2 * left - (strand == "+")

        pairs = (
            sorted([vertex(*end) for end in pair] + [OMEGA] * (2 - len(pair))) for pair in ends
        )
        self.graph = SequenceGraph(contigs, tuple(map(tuple, pairs)))
        self.start = Flow.of(offsets=dict.fromkeys(range(len(names)), ploidy))

    def numbers(self, text):
        return frozenset(map(self.names.index, text.split()))

    def flow(self, text):
        """`a -b 2*chr1` has weight 1 on junction a, -1 on b, and the offset 2 on chr1."""
        junctions, offsets = {}, {}
        for sign, factor, name in re.findall(r"(-?)(?:(\d+)\*)?(\w+)", text):
            weight = int(sign + (factor or "1"))
            if name in CONTIGS:
                offsets[CONTIGS.index(name)] = weight
            else:
                junctions[self.names.index(name)] = weight
        return Flow.of(junctions, offsets)

    def history(self, text):
        """Steps end at `;` and epochs at `|`. `a @3` applies the flow three times."""
        epochs = (
            [s.split("@") for s in epoch.split(";") if s.strip()] for epoch in text.split("|")
        )
        return History(
            tuple(tuple(Step(self.flow(f), *map(int, n)) for f, *n in epoch) for epoch in epochs)
        )

    def problem(self, text):
        return Problem(self.graph, self.start, self.history(text).end(self.start))

    def posterior(self, *texts, repeats=8):
        """Two walkers, which each hold every one of these histories equally often."""
        histories = [self.history(text) for text in texts]
        assert len({history.end(self.start) for history in histories}) == 1
        return posterior_of(self.graph, [histories * repeats] * 2)

    def balanced(self, text, **fields):
        """Junctions whose name starts with `loose` count as inferred."""
        graph, end = self.graph, self.problem(text).end
        records = []
        for junction, name in enumerate(self.names):
            first, second, *_ = [*map(self._breakend, graph.ends(junction)), None]
            status = "inferred" if name.startswith("loose") else "used"
            copies = dict(end.junctions)[junction]
            records.append(JunctionRecord(name, first, second, copies, status, junction=junction))
        count = len(graph.segments)
        defaults = {
            "input_copy_number": tuple(map(float, segment_weights(graph, end))),
            "minor_copy_number": (None,) * count,
            "subclonal": (False,) * count,
            "records": tuple(records),
            "sample": "T1",
            "statistics": {},
            "warnings": (),
            "provenance": {"inputs": []},
        }
        return BalancedGraph(graph, self.start, end, **defaults | fields)

    def _breakend(self, vertex):
        name = self.graph.contigs[self.graph.contig_of(vertex)].name
        return Breakend(name, self.graph.position(vertex), "-+"[is_head(vertex)])


def posterior_of(graph, walkers):
    """The posterior that holds each walker's list of histories. The first history is the best."""
    histories = [history for walker in walkers for history in walker]
    events, steps, bounds = {}, [], [0]
    creator = np.full((len(histories), len(graph.junctions)), -1, dtype=np.int32)
    for row, history in enumerate(histories):
        for place, made in enumerate(history.created(), start=len(steps)):
            creator[row, list(made)] = place
        for number, epoch in enumerate(history.epochs):
            steps += [(events.setdefault(f, len(events)), copies, number) for f, copies in epoch]
        bounds.append(len(steps))
    event, copies, epoch = np.array(steps, dtype=np.int32).reshape(-1, 3).T
    return Posterior(
        graph=graph,
        events=tuple(events),
        bounds=np.array(bounds),
        step_event=event,
        step_copies=copies,
        step_epoch=epoch.astype(np.int8),
        creator=creator,
        doublings=np.array([history.doublings for history in histories], dtype=np.int8),
        score=np.zeros(len(histories)),
        walker=np.repeat(np.arange(len(walkers), dtype=np.int32), list(map(len, walkers))),
        best=histories[0],
        best_events=event[: bounds[1]],
        proposals=1234,
    )
