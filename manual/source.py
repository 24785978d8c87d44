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


def one_line(text: str) -> str:
    return " ".join(text.split())


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [headings, ("---",) * len(headings), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)
