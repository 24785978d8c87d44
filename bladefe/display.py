"""Short summaries of large values, as text for a prompt and as HTML for a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from html import escape
from typing import Any

import numpy as np

_MOST_ROWS, _MOST_WARNINGS, _MOST_ITEMS = 20, 3, 6
_CELL, _LINE = 60, 200


class Rows(list[dict[str, Any]]):
    """A table, as a list with one dict for each row. `pandas.DataFrame` and `csv.DictWriter` take it."""

    def __repr__(self) -> str:
        return _table_text(self) or "No rows"

    def _repr_html_(self) -> str:
        return _table_html(self) or "<p>No rows</p>"


@dataclass(frozen=True)
class Summary:
    """All of it is plain text, which may be a user's."""

    title: str
    facts: Sequence[str] = ()
    tables: Sequence[Rows] = ()
    warnings: Sequence[str] = ()

    def text(self) -> str:
        lines = [_line(self.title), *(f"  {_line(fact)}" for fact in self.facts)]
        lines += [f"  {line}" for rows in self.tables if rows for line in _table_text(rows).split("\n")]
        return "\n".join([*lines, *(f"  {warning}" for warning in self._warnings())])

    def html(self) -> str:
        facts = "".join(f"<br>{escape(_line(fact))}" for fact in self.facts)
        warnings = "".join(f"<p>{escape(warning)}</p>" for warning in self._warnings())
        head = f"<p><strong>{escape(_line(self.title))}</strong>{facts}</p>"
        # A notebook would read what stands between two dollar signs as an equation.
        body = head + "".join(map(_table_html, self.tables)) + warnings
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'

    def _warnings(self) -> list[str]:
        shown = [f"Warning: {_line(warning)}" for warning in self.warnings[:_MOST_WARNINGS]]
        more = len(self.warnings) - len(shown)
        return [*shown, f"And {more} more in .warnings."] if more else shown


class Summarised:
    """For a dataclass with repr=False. Unless it has a summary of its own, each field is shown cut short."""

    def _summary(self) -> Summary:
        assert is_dataclass(self)
        values = {field.name: getattr(self, field.name) for field in fields(self) if field.repr}
        facts = [f"{name}: {_short(value)}" for name, value in values.items() if value is not None]
        return Summary(f"{type(self).__name__}, in SI", facts)

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()


def _short(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e6 else f"{value:.4g}"
    if isinstance(value, np.ndarray):
        return f"array {value.shape}"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: ..." for key in value) + "}"
    if isinstance(value, tuple | list):
        if value and not isinstance(value[0], str | int | float):
            return f"{len(value)} of {type(value[0]).__name__}"
        more = f", ... {len(value)} in all" if len(value) > _MOST_ITEMS else ""
        return f"({', '.join(map(_short, value[:_MOST_ITEMS]))}{more})"
    return f"{type(value).__name__}(...)" if is_dataclass(value) else "-" if value is None else str(value)


def _line(text: str, width: int = _LINE) -> str:
    """With nothing that a terminal would act on."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= width else f"{text[: width - 3]}..."


def _cells(rows: Rows) -> tuple[list[list[str]], str]:
    """The headings and the first rows; and what tells of the rest."""
    heads = list(dict.fromkeys(head for row in rows[:_MOST_ROWS] for head in row))
    lines: list[list[Any]] = [heads, *([row.get(head) for head in heads] for row in rows[:_MOST_ROWS])]
    more = f"And {len(rows) - _MOST_ROWS} more rows." if len(rows) > _MOST_ROWS else ""
    return [[_line(_short(cell), _CELL) for cell in line] for line in lines], more


def _table_text(rows: Rows) -> str:
    cells, more = _cells(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in cells]
    return "\n".join(filter(None, [*lines, more]))


def _table_html(rows: Rows) -> str:
    if not rows:
        return ""
    (heads, *lines), more = _cells(rows)
    head = "".join(f"<th>{escape(cell)}</th>" for cell in heads)
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in line)}</tr>" for line in lines)
    table = f'<table class="tex2jax_ignore"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    return f"{table}<p>{more}</p>" if more else table
