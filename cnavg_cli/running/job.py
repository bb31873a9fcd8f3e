"""One sampling job: resume from the checkpoint, run the chains, and save them along the way."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cached_property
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
from cnavg_cli.running.resume import ChainSet, stored_chains
from cnavg_cli.running.samplers import sampler_for
from cnavg_cli.running.scheduler import Scheduler
from cnavg_cli.sampler.problem import ChainSettings

log = logging.getLogger(__name__)


class SamplingJob:
    """Chains and their checkpoint, whose lock the caller holds. Making one writes nothing.

    The checkpoint may be of an `earlier` release's graph, which then serves while its chains do.
    """

    def __init__(
        self,
        balanced: BalancedGraph,
        path: Path,
        options: SampleOptions,
        indices: Sequence[int],
        replace: bool,
        earlier: BalancedGraph | None = None,
    ) -> None:
        self._path = path
        self._iterations = options.iterations
        settings = ChainSettings(options.seed, options.score, options.wgd, options.histories)
        graphs = [earlier, balanced] if earlier else [balanced]
        stored = stored_chains(path, graphs, settings, indices, replace)
        sampler = stored.sampler if stored else sampler_for(balanced, settings)
        held = {chain.index: chain for chain in stored.chains} if stored else {}
        enough = all(i in held and held[i].finished(self._iterations) for i in indices)
        self.outdated = stored is not None and not stored.live and not enough
        """More is asked of chains whose sampler is gone. The caller must set their file aside."""
        if self.outdated:
            held = {}
            sampler = sampler if sampler.balanced is balanced else sampler_for(balanced, settings)
        self._resumed = bool(held)
        chains = tuple(held[index] if index in held else sampler.chain(index) for index in indices)
        self.chains = ChainSet(sampler, chains)
        self._live = self.chains.live

    @cached_property
    def _digest(self) -> str:
        return graph_digest(self.chains.sampler.balanced)

    def run(self, options: JobOptions, started: float) -> None:
        """Run the chains to their end. `started` is when the clock of `max_time` began."""
        if not self._live:
            log.info(
                "%s is already finished, by an earlier sampler, and stays as it is", self._path
            )
            return
        threads = options.threads or available_cores()
        scheduler = Scheduler(self._live, self._iterations, threads)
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
            snapshots = {chain.index: chain.snapshot() for chain in self._live}
            settings = self.chains.sampler.settings
            checkpoint = Checkpoint(self._digest, settings, self._iterations, snapshots)
            write_checkpoint(checkpoint, self._path)
            if stopping:
                return

    def _announce(self, scheduler: Scheduler, threads: int) -> None:
        reached = max(chain.iterations for chain in self._live)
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
            log.info("Sampling: chains %d, threads %d", len(self._live), threads)
