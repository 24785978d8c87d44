"""A study's progress, on standard error."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, Progress


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Takes the cases done, and the cases to do. A log gets a line for each, and a terminal a bar."""
    console, start = Console(stderr=True), time.monotonic()
    columns = (BarColumn(), "{task.description}")
    with Progress(*columns, console=console, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)

        def show(done: int, total: int) -> None:
            line = progress_line(done, total, time.monotonic() - start)
            bar.update(task, completed=done, total=total, description=line)
            if not console.is_terminal:
                console.out(line)

        yield show


def progress_line(done: int, total: int, seconds: float) -> str:
    if done == total:
        return f"{done} of {total} done" if total else "Nothing to run: done"
    if not done:
        return f"{total} to run"
    return f"{done} of {total} run, {timedelta(seconds=round(seconds * (total / done - 1)))} left"
