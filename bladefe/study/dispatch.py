"""Feed jobs to Dask, so that those of one structure follow each other on one worker."""

import pickle
import time
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass
from threading import Event
from typing import Any

from bladefe.errors import AnalysisError
from bladefe.study.job import Job
from bladefe.study.pool import Pool
from bladefe.study.worker import Outcome, work
from bladefe.version import __version__


def outcomes(
    client: Pool, jobs: Mapping[str, Job], timeout: float, retries: int
) -> Iterator[tuple[str, Outcome]]:
    """Each job's name and outcome, as it ends. No more are sent than can run, so memory stays flat."""
    dispatch = _Dispatch(client, jobs, timeout, retries)
    while dispatch.unfinished:
        try:
            threads = client.tend()
            ended = list(dispatch.collect(threads))
            dispatch.feed(client.nthreads() if ended else threads)
        except AnalysisError:
            raise
        except (OSError, RuntimeError) as error:
            raise AnalysisError(
                f"The cluster was lost ({error}). Finished cases are kept: run the study again."
            ) from None
        yield from ended
        if dispatch.unfinished:
            dispatch.news.wait(0.5)
            dispatch.news.clear()


@dataclass(frozen=True)
class _Sent:
    """`group` holds the names that are still to follow it. With no `worker`, Dask chooses one."""

    name: str
    group: deque[str]
    worker: str
    time: float


class _Dispatch:
    def __init__(self, pool: Pool, jobs: Mapping[str, Job], timeout: float, retries: int) -> None:
        self._pool, self._jobs, self._timeout, self._retries = pool, jobs, timeout, retries
        groups: dict[str, deque[str]] = {}
        for name, job in jobs.items():
            groups.setdefault(job.structure, deque()).append(name)
        self._waiting, self._failures = deque(groups.values()), Counter[str]()
        self._running: dict[Any, _Sent] = {}
        # The cases that have just ended, whose groups go on where they were.
        self._ended: list[_Sent] = []
        # The seconds to allow each case that a wall time cut short.
        self._cut_short: dict[str, float] = {}
        self._patience = 10.0
        self.unfinished, self.news = len(jobs), Event()

    def collect(self, threads: Mapping[str, int]) -> Iterator[tuple[str, Outcome]]:
        for future, sent in list(self._running.items()):
            gone = self._pool.pinned and sent.worker not in threads
            if not (gone or future.done()):
                continue
            try:
                outcome = self._outcome(future, sent, gone)
            except TimeoutError:
                # The answer is slow to come, or has just gone with its worker. The next round will tell.
                self._patience *= 2
                continue
            self._ended.append(self._running.pop(future))
            if outcome and outcome.retry and self._failures[sent.name] < self._retries:
                self._failures[sent.name] += 1
                sent.group.appendleft(sent.name)
            elif outcome:
                self.unfinished -= 1
                yield sent.name, outcome

    def feed(self, threads: Mapping[str, int]) -> None:
        # A cluster that grows with its load must be given a case before it has a worker.
        places = Counter(threads if threads or self._pool.pinned else {"": 1})
        free = places - Counter(sent.worker for sent in self._running.values())
        for name, seconds in sorted(self._cut_short.items(), key=lambda item: -item[1]):
            if worker := next((at for at in +free if self._pool.has_time(at, seconds)), None):
                del self._cut_short[name]
                self._send(deque([name]), worker)
                free[worker] -= 1
        while self._ended:
            sent = self._ended.pop()
            if sent.group and free[sent.worker] > 0:
                self._send(sent.group, sent.worker)
                free[sent.worker] -= 1
            elif sent.group:
                self._waiting.appendleft(sent.group)
        for worker in free.elements():
            if len(self._running) >= places.total() or not (group := self._next_group()):
                break
            self._send(group, worker)

    def _next_group(self) -> deque[str] | None:
        """An idle worker joins the longest group, at the cost of a factorisation of its own."""
        while self._waiting:
            if group := self._waiting.popleft():
                return group
        return max((sent.group for sent in self._running.values()), key=len, default=None)

    def _send(self, group: deque[str], worker: str) -> None:
        name = group.popleft()
        placing = {"workers": [worker], "allow_other_workers": not self._pool.pinned} if worker else {}
        job = pickle.dumps(self._jobs[name])
        future = self._pool.client.submit(work, job, self._timeout, __version__, pure=False, **placing)
        future.add_done_callback(lambda _: self.news.set())
        self._running[future] = _Sent(name, group, worker, time.monotonic())

    def _outcome(self, future: Any, sent: _Sent, gone: bool) -> Outcome | None:
        """None for a case that a wall time cut short, and that may yet fit."""
        from distributed import KilledWorker

        if not gone:
            try:
                outcome: Outcome = future.result(self._patience)
            except TimeoutError:
                raise
            except KilledWorker:
                pass
            except (Exception, CancelledError) as error:
                reason = f"Its worker was lost, or has no bladefe ({type(error).__name__})."
                return Outcome(reason=reason, retry=True)
            else:
                self._pool.answered()
                return outcome
        future.cancel()
        loss = self._pool.lost(sent.worker, sent.time)
        if loss.wall_time and not loss.whole_job:
            # It gets twice the time at each try, so it soon ends or has had a whole job.
            self._cut_short[sent.name] = 2 * (time.monotonic() - sent.time)
            return None
        return Outcome(reason=loss.reason, retry=not loss.wall_time)
