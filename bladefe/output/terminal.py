"""All that the commands print. Users' text is in it, so nothing that a terminal would act on passes."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from io import TextIOWrapper
from typing import TYPE_CHECKING

import typer

from bladefe.output.names import printable, printable_json

if TYPE_CHECKING:
    from rich.console import RenderableType


def choose_encoding() -> None:
    """Windows writes to a file or a pipe in its local code page, which lacks most of our signs."""
    local = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
    for stream, errors in ((sys.stdout, "replace"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if local else None, errors=errors)


def say(line: str, *, err: bool = False) -> None:
    typer.echo(printable(line), err=err)


def print_json(text: str) -> None:
    typer.echo(printable_json(text), nl=False)


def print_summary(summary: "RenderableType", closing: str) -> None:
    from rich.console import Console
    from rich.segment import Segment, Segments

    console = Console(width=None if sys.stdout.isatty() else 160)
    parts = (
        Segment("\n".join(map(printable, part.text.split("\n"))), part.style)
        for part in console.render(summary)
    )
    console.print(Segments(parts))
    say(closing)


@contextmanager
def progress() -> Iterator[Callable[[str], object]]:
    """A spinner on a terminal, and one line for each stage in a log."""
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda stage: say(f"... {stage}", err=True)
        return
    with console.status("start") as status:
        yield lambda stage: status.update(Text(printable(stage)))


def warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", err=True)
