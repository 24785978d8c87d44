"""The package as it is written, with the docstrings under its attributes, which Python itself drops."""

import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import griffe


@cache
def _module(name: str) -> griffe.Module:
    path = Path(str(sys.modules[name].__file__))
    return griffe.visit(name, path, path.read_text(encoding="utf-8"))


def written(thing: Any) -> Any:
    """griffe's account of a function or a class."""
    return _module(thing.__module__)[thing.__qualname__]


def docstring(thing: Any, member: str | None = None) -> str:
    found = (written(thing).members[member] if member else written(thing)).docstring
    return str(found.value) if found else ""


def described(function: Any, member: str | None = None) -> str:
    """A function's docstring as Markdown, with its Args, Returns, Raises and Warns as lists."""
    found = (written(function).members[member] if member else written(function)).docstring
    return "\n\n".join(map(_section, found.parse("google", warnings=False))) if found else ""


def _section(section: Any) -> str:
    kind = section.kind.value
    if kind == "text":
        return str(section.value)
    if kind == "returns":
        return "**Returns:** " + one_line(" ".join(item.description for item in section.value))
    lines = (
        f"- `{item.name if kind == 'parameters' else item.annotation}`: {one_line(item.description)}"
        for item in section.value
    )
    return f"**{kind.capitalize()}:**\n\n" + "\n".join(lines)


def one_line(text: str) -> str:
    return " ".join(text.split())


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [headings, ("---",) * len(headings), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)
