"""Signals, kills, rival jobs and full disks, with cnavg as a process of its own."""

import resource
import signal
import subprocess

import pytest

from benchmarks import faults
from cnavg_cli.outputs.stored.graph_file import read_graph
from cnavg_cli.running.lock import locked
from cnavg_cli.running.resume import load_chains
from tests.cli.running import Outcome, contents, sampling


@pytest.mark.parametrize(
    ("stop", "status"),
    [
        (signal.SIGTERM, 128 + signal.SIGTERM),
        (signal.SIGUSR1, 128 + signal.SIGUSR1),
        (signal.SIGINT, -signal.SIGINT),
    ],
    ids=["SIGTERM", "SIGUSR1", "SIGINT"],
)
def test_a_signal_saves_the_work(cnavg, graph, tables, tmp_path, stop, status):
    stopped, straight = tmp_path / "stopped", tmp_path / "straight"
    with sampling(graph, stopped, "--chains", 1, "--checkpoint-interval", "1d") as process:
        process.send_signal(stop)
        log = process.stderr.read()
        assert process.wait() == status
    assert f"stopped by {stop.name}" in log
    assert "Traceback" not in log
    assert list(contents(tmp_path)) == ["stopped"]

    (chain,) = load_chains(read_graph(graph), [stopped]).chains
    assert chain.proposals > 0
    for path in (stopped, straight):
        length = chain.iterations + 50
        cnavg("sample", graph, "-o", path, "--chains", 1, "--iterations", length).succeeds()
    assert tables(stopped) == tables(straight)


def test_killed_runs_resume_to_the_same_tables(graph, tmp_path):
    assert [trial.faults for trial in faults.trials(graph, tmp_path, kills=3, seed=1)] == [[]] * 3


def test_two_jobs_cannot_write_one_checkpoint(cnavg, graph, tmp_path):
    checkpoint, link = tmp_path / "checkpoint", tmp_path / "link"
    link.symlink_to(checkpoint)
    brief = ["--chains", 1, "--iterations", 1]
    with sampling(graph, checkpoint, "--chains", 1) as process:
        for path in (checkpoint, link):
            outcome = cnavg("sample", graph, "-o", path, *brief)
            outcome.refuses(1, path, "being written", f"process {process.pid}")
        assert process.poll() is None
    cnavg("sample", graph, "-o", checkpoint, *brief).succeeds()


def test_two_jobs_cannot_write_one_directory(cnavg, graph, tmp_path):
    cnavg("sample", graph, "-o", tmp_path / "c", "--chains", 1, "--iterations", 1).succeeds()
    with locked(tmp_path / "summary.json"):
        cnavg("summarize", graph, tmp_path / "c", "-o", tmp_path).refuses(1, "being written")
    assert list(contents(tmp_path)) == ["c"]


def with_room_for(size, *arguments):
    """Writes fail half way at a limit on file size, as on a full disk, and that needs no mount."""
    done = subprocess.run(
        faults.command(*arguments),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        capture_output=True,
        text=True,
    )
    return Outcome(done.returncode, done.stdout, done.stderr)


def test_a_full_disk_leaves_the_last_checkpoint(cnavg, graph, tmp_path):
    arguments = ["sample", graph, "-o", tmp_path / "c", "--chains", 1, "--quiet", "--iterations"]
    cnavg(*arguments, 10).succeeds()
    before = contents(tmp_path)
    with_room_for(len(before["c"]), *arguments, 100).refuses(1, tmp_path / "c", "free space")
    assert contents(tmp_path) == before
    cnavg(*arguments, 100).succeeds()


def test_a_full_disk_leaves_no_partial_results(cnavg, graph, tmp_path):
    """There is room for every table, but not for the report."""
    checkpoint, results = tmp_path / "c", tmp_path / "results"
    cnavg("sample", graph, "-o", checkpoint, "--chains", 1, "--iterations", 10).succeeds()
    arguments = ["summarize", graph, checkpoint, "-o", results]
    cnavg(*arguments).succeeds()
    room = (results / "report.html").stat().st_size // 2
    cnavg(*arguments, "--no-report", "--min-likelihood", 0.9).succeeds()
    before = contents(tmp_path)

    outcome = with_room_for(room, *arguments)

    assert outcome.status == 1
    assert f"cannot write {results / 'report.html'}" in outcome.err.splitlines()[-1]
    assert contents(tmp_path) == before
