"""A comparison in short, for a terminal, and whole as JSON."""

import json
from collections.abc import Iterator, Sequence

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from bladefe.output.comparison.comparison import Comparison
from bladefe.output.comparison.wording import amount, change
from bladefe.output.names import printable
from bladefe.output.plain import plain
from bladefe.output.wording import against_limit, meaning, status
from bladefe.version import FORMAT, __version__

_MOST_ROWS = 12
_MAIN_FIGURES = ("mass", "thrust", "root", "clear_of_clamp", "life", "dry.1", "wet.1", "free.dry.1")


def comparison_json(comparison: Comparison) -> str:
    record = {"format": FORMAT, "version": __version__, **plain(comparison)}
    return json.dumps(record, indent=1, allow_nan=False) + "\n"


def comparison_summary(comparison: Comparison) -> RenderableType:
    letters = [run.letter for run in comparison.runs]
    verdicts = (
        Text(printable(f"{run.letter}: {run.name}: {run.verdict.upper()}. {meaning(run.results)}"))
        for run in comparison.runs
    )
    inputs = [[row.key, *row.shown] for row in comparison.inputs]
    checks = [
        [row.name, *(f"{status(c.status)} {against_limit(c)}" if c else "NOT CHECKED" for c in row.checks)]
        for row in comparison.checks
        if row.changed
    ]
    figures = [
        [row.name, *(f"{amount(f, row.unit)}\n{change(f)}".strip() if f else "–" for f in row.figures)]
        for row in comparison.figures
        if row.id in _MAIN_FIGURES
    ]
    return Group(
        *verdicts,
        *_table(["Inputs that differ", *letters], inputs, "No input differs."),
        *_table(["Checks whose status differs", *letters], checks, "No check's status differs."),
        *_table(["Main figures", *letters], figures, ""),
        Text(),
    )


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], if_none: str) -> Iterator[RenderableType]:
    table = Table(box=None, pad_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in rows[:_MOST_ROWS]:
        table.add_row(
            Text(printable(row[0])), *(Text("\n".join(map(printable, c.split("\n")))) for c in row[1:])
        )
    yield Text()
    yield table if rows else Text(if_none)
    if left := len(rows[_MOST_ROWS:]):
        yield Text(f"The comparison's file has {left} more.")
