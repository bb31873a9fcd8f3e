import threading

import pytest

from cnavg_cli.running import cores
from cnavg_cli.running.scheduler import Scheduler


class Countdown:
    """Stands in for a chain. Each slice calls `work`."""

    def __init__(self, slices, work):
        self.slices, self.work, self.proposals = slices, work, 0

    def advance(self, iterations):
        self.work()
        self.proposals += 1

    def finished(self, iterations):
        return self.proposals == self.slices

    def progress(self, iterations):
        return self.proposals / self.slices


def test_chains_run_at_the_same_time():
    meeting = threading.Barrier(2, timeout=60)
    scheduler = Scheduler([Countdown(3, meeting.wait) for _ in range(2)], None, threads=2)
    scheduler.run(lambda: False, lambda share, proposals: None)
    assert (scheduler.finished, scheduler.share) == (True, 1)


def test_chains_take_turns_across_pauses():
    chains = [Countdown(4, lambda: None) for _ in range(3)]
    scheduler = Scheduler(chains, None, threads=1)
    for _ in range(6):
        scheduler.run(lambda: True, lambda share, proposals: None)
    assert [chain.proposals for chain in chains] == [2, 2, 2]
    assert (scheduler.finished, scheduler.share) == (False, 0.5)


def test_an_error_in_a_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        Scheduler([Countdown(1, lambda: 1 / 0)], None, 1).run(lambda: False, print)


@pytest.mark.parametrize(
    ("slurm", "files", "expected"),
    [
        ("", {}, 64),
        ("4", {}, 4),
        ("128", {}, 64),
        ("", {"cpu.max": "max 100000\n"}, 64),
        ("4", {"cpu.max": "150000 100000\n"}, 2),
        ("", {"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ("", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 64),
        ("", {"self": "0::/jobs/7\n", "jobs/7/cpu.max": "200000 100000\n"}, 2),
        ("", {"self": "0::/a/b\n", "a/cpu.max": "300 100\n", "a/b/cpu.max": "500 100\n"}, 3),
        ("", {"self": "0::/mine\n", "other/cpu.max": "100 100\n"}, 64),
        # A container may be told its group on the host, and see that group as the root.
        ("", {"self": "0::/docker/1f\n", "cpu.max": "400 100\n"}, 4),
        (
            "",
            {
                "self": "3:cpuset:/other\n2:cpu,cpuacct:/job:7\n0::/\n",
                "cpu/job:7/cpu.cfs_quota_us": "500\n",
                "cpu/job:7/cpu.cfs_period_us": "100\n",
                "cpu/other/cpu.cfs_quota_us": "100\n",
                "cpu/other/cpu.cfs_period_us": "100\n",
            },
            5,
        ),
    ],
)
def test_the_tightest_limit_gives_the_cores(monkeypatch, tmp_path, slurm, files, expected):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cores, "_CGROUP", tmp_path)
    monkeypatch.setattr(cores, "_MEMBERSHIP", tmp_path / "self", raising=False)
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", slurm)
    monkeypatch.delenv("SLURM_CPUS_ON_NODE", raising=False)
    assert cores.available_cores() == expected
