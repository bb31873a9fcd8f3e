"""One sampling job: resume from the checkpoint, run the chains, and save them along the way."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.errors import Unfinished
from cnavg_cli.outputs.stored import atomic
from cnavg_cli.outputs.stored.checkpoint_file import Checkpoint, write_checkpoint
from cnavg_cli.outputs.stored.graph_file import graph_digest
from cnavg_cli.running import signals
from cnavg_cli.running.cores import available_cores
from cnavg_cli.running.options import JobOptions, SampleOptions
from cnavg_cli.running.progress import Progress
from cnavg_cli.running.resume import restored, stored_snapshots
from cnavg_cli.running.samplers import Sampler
from cnavg_cli.running.scheduler import Scheduler
from cnavg_cli.sampler.problem import ChainSettings

log = logging.getLogger(__name__)


class SamplingJob:
    """Chains and their checkpoint, whose lock the caller holds. Making one writes nothing."""

    def __init__(
        self,
        balanced: BalancedGraph,
        path: Path,
        options: SampleOptions,
        indices: Sequence[int],
        replace: bool,
    ) -> None:
        self._path = path
        self._digest = graph_digest(balanced)
        self._iterations = options.iterations
        self.settings = ChainSettings(options.seed, options.score, options.wgd, options.histories)
        sampler = Sampler(balanced, self.settings)
        stored = stored_snapshots(path, self._digest, self.settings, indices, replace)
        self._resumed = bool(stored)
        self.chains = tuple(
            restored(path, sampler, index, stored[index])
            if index in stored
            else sampler.chain(index)
            for index in indices
        )

    def run(self, options: JobOptions, started: float) -> None:
        """Run the chains to their end. `started` is when the clock of `max_time` began."""
        threads = min(options.threads or available_cores(), len(self.chains))
        scheduler = Scheduler(self.chains, self._iterations, threads)
        atomic.remove_leftovers(self._path)
        limit = options.max_time
        deadline = float("inf") if limit is None else started + limit.total_seconds()

        with signals.deferred() as received:
            self._announce(scheduler, threads)
            with closing(Progress(scheduler.share)) as progress:
                self._run_and_save(
                    scheduler,
                    progress,
                    options.checkpoint_interval.total_seconds(),
                    lambda: bool(received) or time.monotonic() >= deadline,
                )
            state = f"{self._path} holds the work so far; repeat the command to carry on"
            if received and not scheduler.finished:
                log.warning("stopping at %.0f%%: %s", 100 * scheduler.share, state)
        if not scheduler.finished:
            cause = "a signal" if received else "--max-time"
            raise Unfinished(f"stopped by {cause} at {scheduler.share:.0%}: {state}")

    def _run_and_save(
        self, scheduler: Scheduler, progress: Progress, interval: float, stop: Callable[[], bool]
    ) -> None:
        due = 0.0

        def pause() -> bool:
            return stop() or time.monotonic() >= due

        while True:
            due = time.monotonic() + interval
            scheduler.run(pause, progress.show)
            stopping = scheduler.finished or stop()
            snapshots = {chain.index: chain.snapshot() for chain in self.chains}
            checkpoint = Checkpoint(self._digest, self.settings, self._iterations, snapshots)
            write_checkpoint(checkpoint, self._path)
            if stopping:
                return

    def _announce(self, scheduler: Scheduler, threads: int) -> None:
        reached = max(chain.iterations for chain in self.chains)
        if self._iterations is not None and reached > self._iterations:
            log.warning(
                "%s already holds %d iterations, more than the %d asked for; all are kept",
                *(self._path, reached, self._iterations),
            )
        elif self._resumed and scheduler.finished:
            log.info("%s is already finished", self._path)
        elif self._resumed:
            log.info("Resuming from %s at %.0f%%", self._path, 100 * scheduler.share)
        else:
            log.info("Sampling: chains %d, threads %d", len(self.chains), threads)
