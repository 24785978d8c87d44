"""Workers in the jobs of a batch queue. A job that ends is replaced."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bladefe.errors import AnalysisError
from bladefe.study.cluster_keys import ClusterKeys
from bladefe.study.pool import Loss, Pool, tell
from bladefe.study.queue_status import Status, last_words, statuses

# In seconds. The queue is asked soon after a change, and then ever more seldom, for it has other users.
_SOONEST, _RAREST = 1.0, 30.0
# The longest that a job is taken to need, from its start to its first worker.
_START_UP = 300.0
_GONE = Status("gone from the queue")


@dataclass(eq=False)
class _Job:
    """`handle` is dask-jobqueue's. The job began no sooner than `began`. Times are on the monotonic clock."""

    handle: Any
    began: float = field(default_factory=time.monotonic)
    connected: float | None = None
    status: Status = field(default_factory=lambda: Status("submitted"))
    ended: float | None = None


class BatchPool(Pool):
    """A case stays with the worker that it is sent to, so that it is known which job took it away."""

    pinned = True

    def __init__(
        self, client: Any, wait: float, keys: ClusterKeys, new_job: Callable[..., Any], logs: Path
    ) -> None:
        super().__init__(client, wait)
        self._keys, self._new_job, self._logs = keys, new_job, logs
        self._jobs: list[_Job] = []
        self._job_of: dict[str, _Job] = {}
        # The jobs that have ended early since a case was last seen through, and how many may.
        self._failures, self._most_failures = 0, max(5, 3 * keys.jobs)
        self._last_failure = self._queue_fault = ""
        self._asked, self._pause = time.monotonic(), _SOONEST

    def start(self) -> None:
        from distributed import SchedulerPlugin

        def arrived(scheduler: Any, worker: str) -> None:
            job = self._jobs[int(scheduler.workers[worker].name.split("-")[1])]
            job.connected = job.connected or time.monotonic()
            job.began = max(job.began, job.connected - _START_UP)
            self._job_of[worker] = job

        arrivals = SchedulerPlugin()
        arrivals.add_worker = arrived
        self.client.cluster.scheduler.add_plugin(arrivals, name="arrivals")
        self._fill()
        if self._queue_fault:
            raise AnalysisError(f"{self._queue_fault} Check [cluster].")

    def cancel(self) -> None:
        self.client.cluster.sync(_cancelled, [job.handle for job in self._live()])

    def nthreads(self) -> dict[str, int]:
        jobs = self._job_of
        return {at: count for at, count in super().nthreads().items() if at in jobs and not jobs[at].ended}

    def tend(self) -> dict[str, int]:
        if time.monotonic() - self._asked >= self._pause:
            self._pause = min(1.5 * self._pause, _RAREST)
            self._ask()
            self._fill()
            self._asked = time.monotonic()
        if not self._live() and self._failures >= self._most_failures:
            raise AnalysisError(
                f"{self._failures} jobs in a row ended with no case done. {self._last_failure} The logs are "
                f"in {self._logs}. Finished cases are kept: mend the cause, and run the study again."
            )
        return super().tend()

    def account(self) -> str:
        counts = Counter(str(job.status) for job in self._live())
        states = ", ".join(
            f"{count} {'job' if count == 1 else 'jobs'} {state}" for state, count in counts.items()
        )
        unheard = any(job.status.state == "running" and not job.connected for job in self._live())
        sentences = (
            f"The queue reports {states or 'no job'}.",
            self._queue_fault,
            "A job that runs and does not connect may need another cluster.interface." if unheard else "",
            self._last_failure,
            f"The logs are in {self._logs}.",
        )
        return " ".join(filter(None, sentences))

    def has_time(self, worker: str, seconds: float) -> bool:
        job, now = self._job_of[worker], time.monotonic()
        return not seconds or self._is_new(job, now) or job.began + self._keys.wall_seconds - now >= seconds

    def answered(self) -> None:
        self._failures, self._last_failure = 0, ""

    def lost(self, worker: str, sent: float) -> Loss:
        job = self._job_of[worker]
        if not self._is_out_of_time(job):
            self._pause = _SOONEST
            return Loss(
                f"Its worker was lost with job {job.handle.job_id}, which was cancelled, crashed or ran out "
                f"of cluster.memory. The logs are in {self._logs}."
            )
        self._end(job)
        return Loss(
            f"It had a job from its start, and did not end within the wall time of {self._keys.walltime}. "
            "Raise cluster.walltime, or use a coarser mesh.",
            wall_time=True,
            whole_job=self._is_new(job, sent),
        )

    def _live(self) -> list[_Job]:
        return [job for job in self._jobs if not job.ended]

    def _is_new(self, job: _Job, when: float) -> bool:
        return when - (job.connected or when) <= max(self._keys.wall_seconds / 20, 2.0)

    def _is_out_of_time(self, job: _Job) -> bool:
        lasted = (job.ended or time.monotonic()) - job.began
        return job.connected is not None and lasted >= self._keys.wall_seconds

    def _ask(self) -> None:
        """A queue that does not answer has not thereby lost its jobs."""
        asked, self._queue_fault = time.monotonic(), ""
        try:
            found = statuses(self._keys.kind, [job.handle.job_id for job in self._live()])
        except AnalysisError as error:
            self._queue_fault = str(error)
            return
        working = {self._job_of[worker] for worker in self.nthreads()}
        for job in self._live():
            job.status = found.get(job.handle.job_id, _GONE)
            if job.status.waiting:
                # It may have run before: a queue can put a job back.
                job.began, job.connected = (job.began, job.connected) if job in working else (asked, None)
            elif job.status.ended or (job.status is _GONE and job not in working):
                self._end(job)

    def _end(self, job: _Job) -> None:
        if job.ended:
            return
        self.client.cluster.sync(_cancelled, [job.handle])
        job.ended, self._pause, id = time.monotonic(), _SOONEST, job.handle.job_id
        if self._is_out_of_time(job):
            tell(f"Job {id} reached its wall time, and is replaced.")
            return
        when = "its wall time" if job.connected else "a worker connected"
        self._failures += 1
        self._last_failure = (
            f"Job {id} ended before {when}: {job.status}. {last_words(self._logs, id)}".strip()
        )
        tell(self._last_failure)

    def _fill(self) -> None:
        """A job that is refused is offered again when the queue is next asked."""
        while len(self._live()) < self._keys.jobs and self._failures < self._most_failures:
            self._jobs.append(job := _Job(self._new_job(name=f"job-{len(self._jobs)}")))
            try:
                self.client.cluster.sync(_submitted, job.handle)
            except (RuntimeError, ValueError, OSError) as error:
                self._jobs.pop()
                words = " ".join(str(error).rpartition("stderr:")[2].split())
                self._queue_fault = f"The queue refused the job ({words})."
                return


async def _submitted(handle: Any) -> None:
    await handle


async def _cancelled(handles: list[Any]) -> None:
    few = asyncio.Semaphore(16)

    async def cancel(handle: Any) -> None:
        # The lock is held while the job is being submitted, when it has no id yet.
        async with few, handle.lock:
            await handle.close()

    await asyncio.gather(*map(cancel, handles))
