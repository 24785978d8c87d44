"""What a Dask worker does with a job: hand it to a solver process of its own, and watch the clock."""

import os
import pickle
import subprocess
import threading
import time
from dataclasses import dataclass, field

from bladefe.processes import ONE_THREAD, start_module
from bladefe.version import __version__

_OWN = threading.local()


@dataclass(frozen=True)
class Outcome:
    """The files of a case's folder, or the reason that there are none.

    `retry` if it may go better next time.
    """

    files: dict[str, bytes] = field(default_factory=dict)
    reason: str = ""
    retry: bool = False


def work(job: bytes, timeout: float, version: str) -> Outcome:
    """`job` is pickled, so that the worker itself loads none of the numerical libraries."""
    if version != __version__:
        return Outcome(
            reason=f"The worker has bladefe {__version__}, and the study {version}. Install the same on both."
        )
    solver = _solver()
    assert solver.stdin and solver.stdout
    clock = threading.Timer(timeout, solver.kill)
    clock.daemon = True
    clock.start()
    try:
        solver.stdin.write(job)
        solver.stdin.flush()
        outcome: Outcome = pickle.load(solver.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        solver.kill()
        clock.join(0.2)
        status = solver.wait()
        if not clock.is_alive():
            return Outcome(reason=f"It ran out of time after {timeout:g} s. Raise the study's timeout.")
        # A queue that ends a job kills this worker too, in a moment. That is no crash, so give no answer yet.
        time.sleep(1)
        return Outcome(
            reason=f"The solver crashed, or was killed for want of memory (status {status}).", retry=True
        )
    finally:
        clock.cancel()
    return outcome


def _solver() -> "subprocess.Popen[bytes]":
    solver: subprocess.Popen[bytes] | None = getattr(_OWN, "solver", None)
    if solver is None or solver.poll() is not None:
        environment = {**os.environ, **ONE_THREAD}
        # Dask has freed memory given back at once, which makes every array slow to get.
        environment.pop("MALLOC_TRIM_THRESHOLD_", None)
        solver = _OWN.solver = start_module("bladefe.study.solver", environment, subprocess.PIPE)
    return solver
