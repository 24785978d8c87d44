"""docs/keys.md, from the schemas of a case and a study.

A table's introduction is its class's docstring, and a key's meaning is the docstring under it. That may end
with a line `Value: ...` or `Default: ...`, where the key's type cannot tell these.
"""

import re
from collections.abc import Iterator
from typing import Any, get_args

from pydantic.fields import FieldInfo

from bladefe.case.keys import case_keys
from bladefe.inputs import units
from bladefe.inputs.keys.schema import CaseKeys
from bladefe.inputs.keys.values import Keys
from bladefe.rules.registry import own_rules
from bladefe.study.plan import StudyKeys
from manual.source import docstring, one_line, table, written
from manual.values import Value, default_in_words, value_in_words

# The order of the page. A table that is not named here comes last.
_GROUPS = {
    "The blade": ("project", "propeller", "material", "root", "flange", "bolts"),
    "The loads": ("conditions", "flow", "open_water", "nozzle", "water"),
    "The analysis": ("mesh", "modes", "response", "life"),
    "What it is judged by": ("safety", "rules", "rina", "ccs", "limits", "ice"),
    "Design": ("sizing", "cavitation", "hub", "clearance", "struts", "optimise"),
}
_KINDS = (
    *(units.LENGTH, units.ANGLE, units.FORCE, units.TORQUE, units.POWER, units.STRESS, units.MODULUS),
    *(units.MASS, units.DENSITY, units.SPEED, units.TIME),
)
_INTRODUCTION = """\
# Every key

<!-- `python -m manual` writes this page. Edit the docstrings beside the keys in bladefe/, and run it. -->

This page lists every key of a case file and of a study file, with what it may hold and what is taken if you
leave it out. [The case file](case-file.md) explains how a case is put together.

{contents}

- A quantity is text with its unit, in any of [the units that are known](case-file.md#units), as in
  {examples}.
- A number has no quotes and no unit. A share is a number such as 0.2, and not a percentage.
- A positive length lies between 0.001 mm and 1000 m.
- A file is a path in quotes, relative to the file that names it. An inline table has one list of numbers for
  each of [a table's headings](tables.md).
- A **required** key must be given if its table is. A dash means that a key has no default.
- D is the propeller's diameter, R its radius, and P its pitch. A CPP is a controllable-pitch propeller.
  [Conventions](conventions.md) defines the axes and the signs."""


def keys_page() -> str:
    own = {rule.name for rule in own_rules()}
    tables = {name: keys for name, keys in _tables(case_keys()).items() if name not in own}
    grouped = [name for names in _GROUPS.values() for name in names]
    others = tuple(name for name in tables if name not in grouped)
    groups = {**_GROUPS, "Others": others, "A study": tuple(_tables(StudyKeys))}
    contents = [
        (title, ", ".join(f"[`[{name}]`](#{name})" for name in names))
        for title, names in groups.items()
        if names
    ]
    parts = [
        _INTRODUCTION.format(
            contents=table(("For", "Tables"), contents),
            examples=", ".join(f'`"{kind.example}"` for {kind.name}' for kind in _KINDS),
        ),
        _section("## The top of a case", CaseKeys),
        *(part for name in (*grouped, *others) for part in _sections(name, tables[name])),
        _section("## The top of a study", StudyKeys),
        *(part for name, keys in _tables(StudyKeys).items() for part in _sections(name, keys)),
    ]
    return "\n\n".join(parts) + "\n"


def _sections(name: str, keys: type[Keys]) -> Iterator[str]:
    yield _section(f"{'#' * (2 + name.count('.'))} `[{name}]`", keys)
    for inner, inner_keys in _tables(keys).items():
        yield from _sections(f"{name}.{inner}", inner_keys)


def _section(heading: str, keys: type[Keys]) -> str:
    if not (introduction := docstring(keys)):
        raise ValueError(f"{keys.__name__} has no docstring. Say what the table is for.")
    # A table's own keys come before those that it inherits.
    names = sorted(keys.model_fields, key=lambda name: keys.__mro__.index(_owner(keys, name)))
    rows = [_row(keys, name) for name in names if name not in _tables(keys)]
    return "\n\n".join([heading, one_line(introduction), table(("Key", "Value", "Default", "Meaning"), rows)])


def _row(keys: type[Keys], name: str) -> tuple[str, ...]:
    key: FieldInfo = keys.model_fields[name]
    owner = _owner(keys, name)
    path, value = f"{owner.__name__}.{name}", Value.of(key.annotation, *key.metadata)
    meaning, *rest = map(
        one_line, re.split(r"^(Value|Default): ", docstring(owner, name), flags=re.MULTILINE)
    )
    said = dict(zip(rest[::2], rest[1::2], strict=True))
    if not meaning.endswith("."):
        raise ValueError(
            f"{path} has no meaning. Write it as a whole sentence, in a docstring under the key."
        )
    try:
        holds = said.get("Value") or value_in_words(value)
    except KeyError:
        raise ValueError(f'The type of {path} cannot be put in words. Add a line "Value: ...".') from None
    default = said.get("Default") or default_in_words(key, value)
    return f"`{key.alias or name}`", holds[0].upper() + holds[1:], default, meaning


def _tables(keys: type[Keys]) -> dict[str, type[Keys]]:
    """The keys that hold a table, or a list of tables, or one for each name."""
    return {name: found for name, key in keys.model_fields.items() if (found := _keys_in(key.annotation))}


def _keys_in(annotation: Any) -> type[Keys] | None:
    if parts := get_args(annotation):
        return next(filter(None, map(_keys_in, parts)), None)
    return annotation if isinstance(annotation, type) and issubclass(annotation, Keys) else None


def _owner(keys: type[Keys], name: str) -> type:
    return next(base for base in keys.__mro__ if name in written(base).members)
