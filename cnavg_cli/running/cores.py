"""How many cores this job may use, which on a cluster is fewer than the machine has."""

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_CGROUP = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def available_cores() -> int:
    """The tightest of the cpuset, SLURM's allocation and the quotas of the job's cgroups."""
    limits = (_cpuset(), _slurm_allocation(), *map(_quota, _groups()))
    return min(limit for limit in limits if limit)


def _cpuset() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _slurm_allocation() -> int | None:
    for name in ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"):
        if os.environ.get(name, "").isdecimal():
            return int(os.environ[name])
    return None


def _groups() -> Iterator[Path]:
    """The process's cgroup and all above it, each of which may have a quota."""
    try:
        lines = os.fsdecode(_MEMBERSHIP.read_bytes()).splitlines()
    except OSError:
        lines = []
    own = {
        controller: group
        for controllers, _, group in (line.partition(":")[2].partition(":") for line in lines)
        for controller in controllers.split(",")
    }
    # Version 2 has one tree, without a name. Version 1 has one for each controller.
    for controller in ("", "cpu"):
        group = PurePosixPath(own.get(controller, "").lstrip("/"))
        yield from (_CGROUP / controller / level for level in (group, *group.parents))


def _quota(group: Path) -> int | None:
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        try:
            quota, period = " ".join((group / name).read_text() for name in names).split()
        except (OSError, ValueError):
            continue
        if quota.isdecimal():  # No limit is "max" or -1.
            return math.ceil(int(quota) / int(period))
    return None
