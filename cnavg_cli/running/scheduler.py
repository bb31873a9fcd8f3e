"""Advancing chains in turn on a pool of threads.

A chain's course does not depend on when or where its slices run, so the schedule is free to follow
the clock. Chains take turns, so that a run cut short has histories from all of them.
"""

import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, Protocol, runtime_checkable


class Resumable(Protocol):
    """Work that is done a short slice at a time."""

    @property
    def proposals(self) -> int: ...
    def advance(self, iterations: int | None) -> object: ...
    def finished(self, iterations: int | None) -> bool: ...
    def progress(self, iterations: int | None) -> float: ...


@runtime_checkable
class Divisible(Protocol):
    """Work whose slices have parts that can run side by side, through this `map`."""

    each: Callable[..., Iterator[Any]]


@contextmanager
def _prompt_switching() -> Iterator[None]:
    """A sweep can be shorter than the 5 ms that a thread would otherwise wait for Python's lock."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(0.0003)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)


class Scheduler:
    """Runs chains to `iterations`, and pauses them all between slices when asked."""

    def __init__(self, chains: Sequence[Resumable], iterations: int | None, threads: int) -> None:
        self._chains = chains
        self._iterations = iterations
        self._threads = threads
        self._waiting = deque(i for i, c in enumerate(chains) if not c.finished(iterations))
        # Kept here because a chain must not be read while a thread advances it.
        self._shares = [1.0] * len(chains)
        self._proposals = [0] * len(chains)
        for position in range(len(chains)):
            self._note(position)

    @property
    def finished(self) -> bool:
        """Whether every chain has reached its end."""
        return not self._waiting

    @property
    def share(self) -> float:
        """The share of the work that is done."""
        return sum(self._shares) / len(self._shares)

    def run(self, pause: Callable[[], bool], show: Callable[[float, int], None]) -> None:
        """Work until all is done or `pause` says so. At least one slice runs, so retries gain."""
        running: dict[Future[object], int] = {}
        with (
            _prompt_switching(),
            ThreadPoolExecutor(self._threads, thread_name_prefix="walker") as helpers,
            ThreadPoolExecutor(self._threads, thread_name_prefix="chain") as pool,
        ):
            pausing = False
            while running or (self._waiting and not pausing):
                while self._waiting and not pausing and len(running) < self._threads:
                    position = self._waiting.popleft()
                    if isinstance(chain := self._chains[position], Divisible):
                        spare = len(running) + len(self._waiting) + 1 < self._threads
                        chain.each = helpers.map if spare else map
                    future = pool.submit(chain.advance, self._iterations)
                    running[future] = position
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    future.result()
                    position = running.pop(future)
                    self._note(position)
                    if not self._chains[position].finished(self._iterations):
                        self._waiting.append(position)
                show(self.share, sum(self._proposals))
                pausing = pausing or pause()

    def _note(self, position: int) -> None:
        chain = self._chains[position]
        done = chain.finished(self._iterations)
        self._shares[position] = 1.0 if done else chain.progress(self._iterations)
        self._proposals[position] = chain.proposals
