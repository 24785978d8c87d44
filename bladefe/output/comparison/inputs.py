"""The inputs that differ from run to run."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bladefe.case.case import Case
from bladefe.figures import brief
from bladefe.output.comparison.key_units import DEGREES, unit_of
from bladefe.output.comparison.stated import Content, Key, stated
from bladefe.output.units import Unit, Units

COLUMNS = ("chord", "pitch", "thickness", "camber", "skew", "rake")
ABSENT = "–"
# Less than this share is the rounding of a change of units.
_ROUNDING = 1e-9
# A flag that a key was typed matters only where the key's value does not tell so already.
_FLAGS: dict[Key, tuple[Key, ...]] = {
    ("safety", "strength_given"): (("safety", "proof"), ("safety", "tensile")),
    ("root", "fillet_radius_given"): (("root", "fillet_radius"), ("rules", "apply")),
    ("response", "damping_given"): (("response", "damping"),),
}


@dataclass(frozen=True)
class InputRow:
    """One dotted `key`. For each run, `values` is in SI or None, and `shown` is in the report's units.

    A column of the radial table has pairs of r/R and value, and is shown where the runs differ most.
    """

    key: str
    values: tuple[Any, ...]
    shown: tuple[str, ...]


def conditions_as_found(cases: Sequence[Case]) -> bool:
    """Whether some run has not kept its conditions as they were given."""
    return any(condition.given is None for case in cases for condition in case.conditions.values())


def input_rows(cases: Sequence[Case], units: Units) -> tuple[InputRow, ...]:
    inputs = [stated(case, as_found=conditions_as_found(cases)) for case in cases]
    every = {key: [found.get(key) for found in inputs] for found in inputs for key in found}
    differing = [key for key, values in every.items() if not all(_same(values[0], v) for v in values)]
    # Keys of one table, and of one condition, stay together.
    starts = list(dict.fromkeys(key[:length] for key in every for length in (1, 2)))
    order = sorted(differing, key=lambda key: (starts.index(key[:1]), starts.index(key[:2])))
    rows = (
        InputRow(_dotted(key), tuple(map(_frozen, every[key])), _shown(every[key], unit_of(key, units)))
        for key in order
        if not any(other in differing for other in _FLAGS.get(key, ()))
    )
    return (*_columns(cases, units), *rows)


def column_unit(column: str, units: Units) -> Unit:
    return DEGREES if column == "skew" else units.length


def column_of(case: Case, column: str) -> tuple[tuple[float, float], ...] | None:
    """Pairs of r/R and value."""
    table = case.propeller.table if case.propeller else None
    if table is None or getattr(table, column) is None:
        return None
    return tuple((r_R, _value_at(case, column, r_R)) for r_R in table.r_R)


def _value_at(case: Case, column: str, r_R: float) -> float:
    """Between its own radii, a table has the value of the blade that is made from it."""
    blade, table = case.blade, case.blade.propeller.table
    if r_R in table.r_R:
        value = float(getattr(table, column)[table.r_R.index(r_R)])
    else:
        value = float(getattr(blade, column)(np.array(r_R)))
    if column == "camber" and case.mesh.file:
        # A measured table holds only the scale of its mean lines, whose height is in the sections.
        x_c = np.linspace(0, 1, 101)
        line = blade.propeller.section.camber(np.full_like(x_c, r_R), x_c)
        return value * float(line[np.abs(line).argmax()])
    return value


def _columns(cases: Sequence[Case], units: Units) -> Iterator[InputRow]:
    for column in COLUMNS:
        pairs = tuple(column_of(case, column) for case in cases)
        tables = {i: dict(found) for i, found in enumerate(pairs) if found}
        if not tables:
            continue
        hub = max(min(table) for table in tables.values())
        radii = sorted({r_R for table in tables.values() for r_R in table if r_R >= hub})
        values = {i: [_value_at(cases[i], column, r_R) for r_R in radii] for i in tables}
        spread, size = np.ptp(list(values.values()), axis=0), np.abs(list(values.values())).max()
        if len(tables) == len(cases) and spread.max() <= _ROUNDING * size:
            continue
        at = int(spread.argmax())
        texts = _shown(
            [values[i][at] if i in values else None for i in range(len(cases))], column_unit(column, units)
        )
        shown = tuple(text if text == ABSENT else f"{text} at r/R {brief(radii[at])}" for text in texts)
        yield InputRow(f"propeller.table.{column}", pairs, shown)


def _same(first: Any, other: Any) -> bool:
    if isinstance(first, list) and isinstance(other, list):
        return len(first) == len(other) and all(map(_same, first, other))
    if isinstance(first, int | float) and isinstance(other, int | float):
        return math.isclose(first, other, rel_tol=_ROUNDING, abs_tol=1e-15)
    return bool(first == other)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _dotted(key: Key) -> str:
    return ".".join(
        part if re.fullmatch(r"[\w/-]+", part) else json.dumps(part, ensure_ascii=False) for part in key
    )


def _shown(values: Sequence[Any], unit: Unit | None) -> tuple[str, ...]:
    """With enough digits that values which differ never print alike."""
    for digits in range(4, 12):
        texts = tuple(_text(value, unit, digits) for value in values)
        pairs = list(zip(values, texts, strict=True))
        if all(_same(a, b) for a, first in pairs for b, second in pairs if first == second):
            break
    return texts


def _text(value: Any, unit: Unit | None, digits: int) -> str:
    match value:
        case None:
            return ABSENT
        case bool():
            return str(value).lower()
        case Content(name, digest):
            return f"{name} (content {digest})"
        case list():
            return "[" + ", ".join(_text(part, unit, digits) for part in value) + "]"
        case int() | float():
            return f"{brief(value / unit.size, digits)} {unit}" if unit else brief(value, digits)
    return str(value)
