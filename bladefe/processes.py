"""The cores that we are given, and running one of our modules as a process of its own."""

import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

_THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# For the environment of a process that is to keep to one core.
ONE_THREAD = dict.fromkeys(_THREAD_LIMITS, "1")
_STARTER = "BLADEFE_STARTED_BY"


def cores() -> int:
    """The least of the CPU affinity, a container's or a batch queue's quota, and OMP_NUM_THREADS."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    with suppress(ValueError):
        limits.append(int(os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]))
    limits += quotas(Path("/proc/self/cgroup"), Path("/sys/fs/cgroup"))
    return min(limit for limit in limits if limit > 0)


def quotas(membership: Path, root: Path) -> Iterator[int]:
    """In whole cores, rounded up: of each control group that we are in, in either version's layout."""
    with suppress(OSError):
        groups = {
            Path(line.split(":", 2)[-1].lstrip("/")) for line in membership.read_text("utf-8").splitlines()
        }
        for folder in {folder for group in groups for folder in (group, *group.parents)}:
            older = [root / "cpu" / folder / f"cpu.cfs_{name}_us" for name in ("quota", "period")]
            for files in ([root / folder / "cpu.max"], older):
                with suppress(OSError, ValueError):
                    quota, period = map(int, " ".join(file.read_text("utf-8") for file in files).split())
                    if quota > 0:
                        yield math.ceil(quota / period)


def start_module(name: str, environment: Mapping[str, str], stdout: int) -> "subprocess.Popen[bytes]":
    """It imports what this process would, and takes its orders through a pipe."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", name],
        stdin=subprocess.PIPE,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
        env={
            **environment,
            "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            _STARTER: str(os.getpid()),
        },
    )


def end_with_starter() -> None:
    """In a process from `start_module`: end it, however busy it is, once the one that started it ends."""
    parent = os.getppid()

    def watch() -> None:
        if sys.platform == "win32":
            # An orphan keeps its parent's number, and in a virtual environment that is Python's launcher.
            import psutil

            with suppress(psutil.NoSuchProcess):
                psutil.Process(int(os.environ[_STARTER])).wait()
        else:
            while os.getppid() == parent:
                time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
