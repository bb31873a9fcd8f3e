"""The cases of three other simulators, and their fixed division into halves."""

import json
from itertools import groupby
from string import digits

from benchmarks.common import needed
from cnavg_cli.simulation.truth import End

SOURCES = ("karsimulator", "cin_sv", "ecsimulator")
HALVES = ("tuning", "report", "all")


class Case:
    """A folder of inputs with their true history."""

    def __init__(self, folder):
        self.folder, self.name = folder, f"{folder.parent.name}/{folder.name}"
        events = json.loads((folder / "truth.json").read_text())["events"]
        self.events = {frozenset(e["junctions"]): e for e in events if e["junctions"]}
        """Those that left junctions, by those junctions."""
        self.creators = {name: e for names, e in self.events.items() for name in names}
        self.doublings = sorted(event["order"] for event in events if event["type"] == "wgd")
        lines = (folder / "junctions.bedpe").read_text().splitlines()
        rows = (line.split("\t") for line in lines if not line.startswith("#"))
        self.junctions = {
            row[6]: (End(row[0], int(row[2]), row[8]), End(row[3], int(row[5]), row[9]))
            for row in rows
        }


def halved(names, half):
    """Cases alternate within each family, such as `bfb01`, `bfb03`, and tuning has the first."""
    chosen = {"tuning": slice(0, None, 2), "report": slice(1, None, 2), "all": slice(None)}[half]
    families = groupby(sorted(names), lambda name: name.rstrip(digits))
    return [name for _, family in families for name in list(family)[chosen]]


def find_cases(source, half):
    folder = needed(f"simulated/{source}")
    names = (path.parent.name for path in folder.glob("*/truth.json"))
    return [Case(folder / name) for name in halved(names, half)]
