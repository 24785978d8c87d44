"""How much memory is left to this process, and the greatest model that is attempted."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from bladefe.errors import TooLarge
from bladefe.fem.threads import thread_count

MOST_UNKNOWNS = 2_000_000
# Addresses that a thread reserves and hardly uses: its stack, its heap and BLAS's buffers.
_RESERVED = 140e6
# For each version of cgroups: its folder, its limit, its usage, and the cached files that it drops at need.
_CGROUPS = (
    ("", "memory.max", "memory.current", "inactive_file"),
    ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def available_memory() -> int:
    """In bytes: what is free, within what a container, a batch queue or ulimit leaves."""
    return int(max(0, min([psutil.virtual_memory().available, *left_by_cgroups(), *_left_by_ulimit()])))


def resident_memory() -> int:
    return int(psutil.Process().memory_info().rss)


def left_by_cgroups(root: Path = Path("/")) -> Iterator[int]:
    """By this process's group and each above it, if it has a limit."""
    try:
        lines = (root / "proc/self/cgroup").read_text("utf-8").splitlines()
    except OSError:
        return
    groups = {Path(line.split(":", 2)[2].lstrip("/")) for line in lines}
    for group in {above for own in groups for above in (own, *own.parents)}:
        for version, limit, usage, cached in _CGROUPS:
            folder = root / "sys/fs/cgroup" / version / group
            try:
                left = int((folder / limit).read_text("utf-8"))
            except (OSError, ValueError):
                continue
            with suppress(OSError, ValueError):
                left -= int((folder / usage).read_text("utf-8"))
                counts = dict(
                    line.split() for line in (folder / "memory.stat").read_text("utf-8").splitlines()
                )
                left += int(counts.get(cached, 0))
            yield left


def _left_by_ulimit() -> list[float]:
    left: list[float] = []
    if sys.platform == "linux":
        process = psutil.Process()
        used = process.memory_info()
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            if (limit := process.rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                left.append(limit - taken - _RESERVED * thread_count())
    return left


def require_size(unknowns: int) -> None:
    if unknowns > MOST_UNKNOWNS:
        raise TooLarge(
            f"The model has {unknowns:,} unknowns, and the limit is {MOST_UNKNOWNS:,}. Use a coarser mesh."
        )
