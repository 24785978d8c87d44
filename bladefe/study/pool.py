"""The workers that a study has just now, and how long it goes without any."""

import logging
import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from bladefe.errors import AnalysisError
from bladefe.output.names import printable

# In seconds: a lack of workers is told after the first, and then ever more seldom, down to the second.
_FIRST_NOTICE, _RAREST_NOTICE = 10.0, 1800.0


@dataclass(frozen=True)
class Loss:
    """Why a worker went. Its job's wall time is no fault of the case, unless that had the `whole_job`."""

    reason: str
    wall_time: bool = False
    whole_job: bool = False


class Pool:
    """Workers with no wall time. Dask may move a case between them, and tells when one is lost."""

    pinned = False

    def __init__(self, client: Any, wait: float, advice: str = "") -> None:
        self.client, self._wait, self._advice = client, wait, advice
        self._empty_since: float | None = None
        self._notice_at = _FIRST_NOTICE

    def nthreads(self) -> dict[str, int]:
        """The cases that each worker can run at once, by its address."""
        return dict(self.client.nthreads())

    def tend(self) -> dict[str, int]:
        """`nthreads`, for a caller that waits on the workers: it raises if there are none for too long."""
        if threads := self.nthreads():
            self._empty_since, self._notice_at = None, _FIRST_NOTICE
            return threads
        self._empty_since = self._empty_since or time.monotonic()
        waited, limit = time.monotonic() - self._empty_since, _clock(self._wait)
        if waited >= self._wait:
            raise AnalysisError(
                f"No worker has connected for {limit}. {self.account()} Finished cases are kept: run the "
                "study again, with a longer --wait if need be."
            )
        if waited >= self._notice_at:
            self._notice_at += min(3 * self._notice_at, _RAREST_NOTICE)
            tell(
                f"No worker for {_clock(waited)}; the study stops if none connects within {limit} (--wait). "
                + self.account()
            )
        return threads

    def account(self) -> str:
        """What is known of the missing workers."""
        return self._advice

    def has_time(self, worker: str, seconds: float) -> bool:
        """Whether to give this worker a case that may take so long."""
        return True

    def answered(self) -> None:
        """A worker has seen a case through."""

    def lost(self, worker: str, sent: float) -> Loss:
        """Of a worker that went with a case, which was `sent` at that time on the monotonic clock."""
        return Loss("Its worker was lost.")


def tell(news: str) -> None:
    logging.getLogger("bladefe.study").warning(printable(news))


def _clock(seconds: float) -> str:
    return f"{seconds / 3600:g} h" if seconds >= 24 * 3600 else str(timedelta(seconds=round(seconds)))
