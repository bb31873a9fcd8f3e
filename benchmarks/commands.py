"""Running cnavg as a process of its own, and measuring it."""

import subprocess
import sys
from collections.abc import Sequence
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small process in between does the measuring.
_METER = """
import resource, subprocess, sys, time
started = time.monotonic()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    """Of a whole command, start-up included."""

    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} CPU s, {self.megabytes:.0f} MB"


def command(*arguments: object) -> list[str]:
    """The words that run cnavg."""
    return [sys.executable, "-P", "-m", "cnavg_cli", *map(str, arguments)]


def measured(*arguments: object, program: Sequence[str] = ()) -> Cost:
    """Run this cnavg, or the one that `program` starts. If it fails, exit with its log."""
    words = [sys.executable, "-c", _METER, *(program or command()), *map(str, arguments)]
    process = subprocess.run(words, capture_output=True, text=True)
    if process.returncode:
        raise SystemExit(process.stderr)
    return Cost(*map(float, process.stdout.split()))
