"""A directory of results, as the benchmarks on others' data read it."""

import json
from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple

from cnavg_cli.outputs.tables.tsv import read_tsv
from cnavg_cli.simulation.measures import LIKELY
from cnavg_cli.simulation.results import read_alleles, read_walks

TABLES = ("events", "junctions", "clusters", "phase")


def items(cell):
    return cell.split(",") if cell else []


class JunctionSet(NamedTuple):
    """The rows of events.tsv that create the same junctions, pooled."""

    likelihood: float
    type: str


class Run:
    """Read whole, so that the directory may go."""

    def __init__(self, directory):
        self.summary = json.loads((directory / "summary.json").read_text())
        paths = (directory / f"{name}.tsv" for name in TABLES)
        self._tables = {path.stem: read_tsv(path) for path in paths if path.is_file()}
        self.junctions = {row["junction_id"]: row for row in self.table("junctions")}
        self.alleles, self.walks = read_alleles(directory), read_walks(directory)

    def table(self, name):
        """No rows if the run wrote no such table."""
        return self._tables.get(name, [])

    @property
    def doublings(self):
        events = self.table("events")
        return sum(row["type"] == "wgd" and float(row["likelihood"]) > LIKELY for row in events)

    @cached_property
    def junction_sets(self):
        """By the input junctions that they create."""
        types, stated = defaultdict(Counter), {}
        for row in self.table("events"):
            if names := frozenset(items(row["junctions"])):
                types[names][row["type"]] += float(row["likelihood"])
                if likelihood := row.get("junction_set_likelihood"):
                    stated[names] = float(likelihood)
        return {
            names: JunctionSet(stated.get(names, min(1.0, each.total())), max(each, key=each.get))
            for names, each in types.items()
        }
