"""docs/api.md, from the signatures and docstrings of `bladefe.__all__` and of the types that results hold."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, Literal, get_args, get_origin, get_type_hints

import bladefe
from bladefe.problem.problem import Problem
from bladefe.results.fields import Fields
from bladefe.rules.registry import RULES, own_rules
from manual.docstrings import attributes, markdown
from manual.source import docstring, one_line, table, written

# The order of the page. Any other public function or class comes after these.
_ORDER = (
    *("load_case", "build_case", "check", "run", "save", "load_results", "export", "compare"),
    *("Case", "Results", "SavedResults", "Estimate", "Check", "Unchecked"),
)
_FOR_RULES = ("register_rule", "ClassRule", "Keys", "Evidence", "Source", "Caveat")
# The other methods that a case inherits serve the analysis alone.
_SHOWN_OF_PROBLEM = ("blade",)
# What these hold is the input, or the solver's own arrays.
_NOT_OPENED = (bladefe.Case, Fields)
_WIDTH = 88
_STARS = {"var_positional": "*", "var_keyword": "**"}
_INTRODUCTION = """\
# Python reference

<!-- `python -m manual` writes this page. Edit the docstrings in bladefe/, and run it. -->

This page lists what `import bladefe` gives, and then the types of which the results are made.
[Using bladefe from Python](python.md) shows them at work. `bladefe.__version__` is the release's number.

Numbers are in SI unless an entry says otherwise: metres, newtons, pascals, kilograms and radians.
Frequencies are in hertz, and a shaft's speed is in rpm. Cases and results cannot be changed once they are
made. These names recur:

- A `CaseSource` is a case, or the path of its file or folder. `Rows` is a list with one dict for each row.
- `Floats`, `Ints` and `Bools` are NumPy arrays, and a `Series` is a tuple of numbers.
- A `Vector` is three numbers along [the axes](conventions.md) x, y and z.
- `r_R` is a radius over the propeller's. `x_c` is a place along the chord, from 0 at the leading edge to 1
  at the trailing edge."""


def api_page() -> str:
    names = sorted(bladefe.__all__, key=lambda name: (*_ORDER, name).index(name))
    public = [getattr(bladefe, name) for name in names if name not in ("__version__", *_FOR_RULES)]
    classes = [thing for thing in public if isinstance(thing, type)]
    errors = [thing for thing in classes if issubclass(thing, Exception)]
    values = [thing for thing in classes if thing not in errors]
    for_rules = [getattr(bladefe, name) for name in _FOR_RULES]
    functions = [thing for thing in public if thing not in classes]
    returned = [get_type_hints(function)["return"] for function in functions]
    findings = [rule.findings for rule in RULES if rule not in own_rules()]
    parts = [part for part in _held([*values, *returned, *findings]) if part not in (*classes, *for_rules)]
    sections = {
        "Functions": functions,
        "Cases and results": values,
        "Errors": errors,
        "A rule of your own": for_rules,
        "The parts of the results": sorted(parts, key=lambda part: part.__name__),
    }
    listed = [thing for things in sections.values() for thing in things]
    text = [_INTRODUCTION]
    for title, things in sections.items():
        text.append(f"## {title}")
        for thing in things:
            text.extend(_class(thing, listed) if isinstance(thing, type) else _function(thing))
    return "\n\n".join(filter(None, text)) + "\n"


def _held(hints: Sequence[Any]) -> list[type]:
    """The dataclasses in these types, and in their fields, however deep."""
    found, waiting = [], list(hints)
    while waiting:
        for part in _types_in(waiting.pop()):
            if dataclasses.is_dataclass(part) and part not in found:
                found.append(part)
                waiting.extend(() if part in _NOT_OPENED else _hints(part).values())
    return found


def _hints(cls: type) -> dict[str, Any]:
    if not dataclasses.is_dataclass(cls):
        return {}
    hints = get_type_hints(cls)
    return {field.name: hints[field.name] for field in dataclasses.fields(cls) if field.name[0] != "_"}


def _types_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, type):
        yield hint
    for part in get_args(hint):
        yield from _types_in(part)


def _function(function: Any) -> Iterator[str]:
    yield f"### `bladefe.{function.__name__}`"
    yield _signature(function.__name__, written(function))
    yield markdown(docstring(function))


def _class(cls: type, listed: Sequence[Any]) -> Iterator[str]:
    yield f"### `{cls.__name__}`"
    yield markdown(docstring(cls))
    if issubclass(cls, Exception):
        yield f"It is a kind of `{cls.__bases__[0].__name__}`."
    parent = next((base for base in cls.__mro__[1:] if base in listed), object)
    if parent is not object:
        yield f"It extends {_link(parent)} by the following."
    owners = [
        base for base in cls.__mro__ if base.__module__.startswith("bladefe") and base not in parent.__mro__
    ]
    members = {
        name: (owner, member)
        for owner in reversed(owners)
        for name, member in written(owner).members.items()
        if name[0] != "_" and not (owner is Problem and name not in (*_hints(Problem), *_SHOWN_OF_PROBLEM))
    }
    hints = _hints(cls)
    rows = [
        (f"`{name}`", _type(member.annotation, hints.get(name), listed), _meaning(owner, name))
        for name, (owner, member) in members.items()
        if member.is_attribute and member.annotation
    ]
    yield _attributes(rows)
    for name, (owner, member) in members.items():
        if member.is_function and cls.__name__ in bladefe.__all__:
            yield f"#### `{cls.__name__}.{name}`"
            yield _signature(name, member)
            yield markdown(docstring(owner, name))


def _meaning(cls: type, attribute: str) -> str:
    return one_line(docstring(cls, attribute)) or attributes(docstring(cls)).get(attribute, "")


def _attributes(rows: Sequence[tuple[str, str, str]]) -> str:
    """From each one's name, type and docstring. Neighbours that differ only in name share a row."""
    merged = [
        (", ".join(row[0] for row in alike), ". ".join(filter(None, rest)))
        for rest, alike in groupby(rows, lambda row: row[1:])
    ]
    return table(("Attribute", "Holds"), merged) if rows else ""


def _type(annotation: Any, hint: Any, listed: Sequence[Any]) -> str:
    """As it is written, with a link to each type that the page lists."""
    if get_origin(hint) is Literal:
        return "One of " + ", ".join(f'`"{choice}"`' for choice in get_args(hint))
    links = {part.__name__: _link(part) for part in _types_in(hint) if part in listed}
    pieces = re.split(r"(\w+)", str(annotation).replace("|", "or"))
    return "".join(links.get(piece, piece.replace("[", r"\[")) for piece in pieces)


def _link(cls: type) -> str:
    return f"[{cls.__name__}](#{cls.__name__.lower()})"


def _signature(name: str, function: Any) -> str:
    parameters: list[str] = []
    for one in function.parameters:
        stars = _STARS.get(one.kind.name, "")
        if one.kind.name == "keyword_only" and not any(text[0] == "*" for text in parameters):
            parameters.append("*")
        if one.name not in ("self", "cls"):
            default = "" if stars or one.default is None else f" = {one.default}"
            parameters.append(f"{stars}{one.name}: {one.annotation}{default}")
    line = f"{name}({', '.join(parameters)}) -> {function.returns}"
    if len(line) > _WIDTH:
        line = "\n".join([f"{name}(", *(f"    {text}," for text in parameters), f") -> {function.returns}"])
    # Not "python": the block is no statement, and a formatter would refuse it.
    return f"```py3\n{line}\n```"
