"""Stores checkpoints of the present format: `python -m tests.cli.stored_checkpoints`.

Run it after raising the checkpoint's FORMAT_VERSION. The files of a released format never change.
"""

import dataclasses
import json
import tempfile
from contextlib import suppress
from pathlib import Path

import cnavg_cli
from cnavg_cli.outputs.stored.checkpoint_file import FORMAT_VERSION
from cnavg_cli.outputs.stored.graph_file import read_graph, write_graph
from tests.cli.running import TEST_DATA, table

STORE = Path(__file__).with_name("checkpoints")
SETTINGS = {"chains": 2, "histories": 40}
ITERATIONS = 300
COLUMNS = ("event_id", "likelihood", "p_before_wgd")


def likelihoods(path):
    """Of the events that are listed whichever history is the best."""
    rows = (row for row in table(path) if float(row["likelihood"]) >= 0.1)
    return sorted([row[name] for name in COLUMNS] for row in rows)


def main():
    folder, source = STORE / f"version{FORMAT_VERSION}", TEST_DATA / "cohort" / "doubled"
    if folder.exists():
        raise SystemExit(f"{folder} exists; remove it first if its format is not released")
    graph = folder / "graph.cnavg"
    cnavg_cli.build_graph(source / "segments.tsv", source / "breakpoints.vcf", graph)
    balanced = read_graph(graph)
    inputs = [
        {**entry, "path": Path(entry["path"]).name} for entry in balanced.provenance["inputs"]
    ]
    provenance = {**balanced.provenance, "inputs": inputs}
    write_graph(dataclasses.replace(balanced, provenance=provenance), graph)

    settings = {**SETTINGS, "iterations": ITERATIONS, "threads": 1}
    cnavg_cli.sample(graph, folder / "finished.cnavg", **settings)
    with suppress(cnavg_cli.Unfinished):
        cnavg_cli.sample(graph, folder / "stopped.cnavg", max_time=0, **settings)
    with tempfile.TemporaryDirectory() as scratch:
        summary = cnavg_cli.summarize(graph, folder / "finished.cnavg", scratch, report=False)
        rows = [COLUMNS, *likelihoods(Path(scratch, "events.tsv"))]
    (folder / "finished.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
    held = {key: summary[key] for key in ("histories", "proposals")}
    (folder / "finished.json").write_text(json.dumps(held) + "\n")


if __name__ == "__main__":
    main()
