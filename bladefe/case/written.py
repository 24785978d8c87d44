"""Python's values as a case file would hold them. Everything that a program passes in comes through here.

pandas and pint are known by what their values can do, so neither is imported.
"""

import json
import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from bladefe.case.keys import file_keys
from bladefe.errors import InputError
from bladefe.inputs import units
from bladefe.inputs.formats.headings import NO_UNIT, split_heading
from bladefe.inputs.formats.toml_file import key_parts
from bladefe.inputs.quantities import in_si, is_quantity

Key = tuple[str, ...]


def written_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    """A copy that shares nothing with the caller's."""
    if not isinstance(keys, Mapping):
        raise InputError("Give the keys of a case as a dict. To read a case file, use load_case.")
    return {str(name): _written((str(name),), value) for name, value in keys.items()}


def written_overrides(overrides: Mapping[str, Any] | None) -> dict[str, Any]:
    if overrides is None:
        return {}
    if not hasattr(overrides, "items") or not all(isinstance(dotted, str) for dotted, _ in overrides.items()):
        raise InputError('Give overrides as a dict of dotted keys, as in {"mesh.resolution": "coarse"}.')
    found: dict[str, Any] = {}
    for dotted, value in overrides.items():
        key = tuple(key_parts(dotted))
        if value is not None and _is_table(key[:-1]):
            heading, column = _column(key[:-1], key[-1], value)
            parts = (json.dumps(part, ensure_ascii=False) for part in (*key[:-1], heading))
            found[dotted if heading == key[-1] else ".".join(parts)] = column
        else:
            found[dotted] = _written(key, value)
    return found


def _written(key: Key, value: Any) -> Any:
    if _is_table(key) and (columns := _columns(key, value)) is not None:
        found = dict(_column(key, heading, column) for heading, column in columns)
        if len(found) < len(columns):
            raise _error(key, "two columns have the same heading. Keep one.")
        return found
    if is_quantity(value):
        size, kind = _in_si(key, value)
        return _with_unit(_written(key, size), kind)
    if _is_pandas(value, "DataFrame"):
        return _written(key, value.to_dict("records"))
    if _is_pandas(value, "Series"):
        named = all(isinstance(label, str) for label in value.index)
        return _written(key, value.to_dict() if named and len(value) else list(value))
    if isinstance(value, Mapping):
        return {str(name): _written((*key, str(name)), item) for name, item in value.items()}
    if isinstance(value, np.ndarray) and not value.ndim:
        return _scalar(value[()])
    if isinstance(value, list | tuple | range | np.ndarray) or _is_pandas(value, "Index"):
        return [_written((*key, str(i)), item) for i, item in enumerate(value, start=1)]
    return _scalar(value)


def _scalar(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, np.floating):
        # A single-precision 0.7 is meant as 0.7.
        return float(str(value))
    if hasattr(type(value), "dimensionality"):
        # A pint unit, for a key such as mesh.unit.
        return f"{value:~C}"
    return value.item() if isinstance(value, np.generic) else value


def _with_unit(size: Any, kind: units.Kind | None) -> Any:
    if isinstance(size, list):
        return [_with_unit(item, kind) for item in size]
    return f"{size:.15g} {kind.si}" if kind else size


def _is_table(key: Key) -> bool:
    patterns = (dotted.split(".") for dotted in file_keys())
    return any(
        len(pattern) == len(key) and all(p in ("*", part) for p, part in zip(pattern, key, strict=True))
        for pattern in patterns
    )


def _is_pandas(value: Any, name: str) -> bool:
    return any(kind.__name__ == name and kind.__module__.startswith("pandas") for kind in type(value).__mro__)


def _columns(key: Key, table: Any) -> list[tuple[str, Any]] | None:
    """Each heading with its values; None if this is no table, but the name of a file."""
    if isinstance(table, np.ndarray) and table.dtype.names:
        return [(name, table[name]) for name in table.dtype.names]
    if _is_pandas(table, "Series"):
        if table.name is None:
            raise _error(key, 'this Series has no name to head its column. Use .rename("t/D"), or the like.')
        table = table.to_frame()
    if not (isinstance(table, Mapping) or _is_pandas(table, "DataFrame")):
        return None
    columns = [(_heading(heading), column) for heading, column in table.items()]
    indexes = [column.index for _, column in columns if _is_pandas(column, "Series")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise _error(key, "its Series differ in their index, so their rows may not match. Join them first.")
    return [*_index_columns(key, indexes[0], dict(columns)), *columns] if indexes else columns


def _heading(label: Any) -> str:
    """A heading of two levels is a name over its unit."""
    return f"{label[0]} [{label[1]}]" if isinstance(label, tuple) and len(label) == 2 else str(label)


def _index_columns(key: Key, index: Any, columns: Mapping[str, Any]) -> list[tuple[str, Any]]:
    """An index that has a name is a column. One that has none only numbers the rows."""
    if index.names == [None] and index.dtype.kind == "f":
        raise _error(
            key,
            'its index holds numbers but has no name. Name it, as in .rename_axis("r/R"), or use '
            ".reset_index(drop=True).",
        )
    return [
        (str(name), index.get_level_values(level))
        for level, name in enumerate(index.names)
        if name is not None and str(name) not in columns
    ]


def _column(key: Key, heading: str, given: Any) -> tuple[str, Any]:
    """The unit of a quantity goes into the heading, unless that has one."""
    place = (*key, heading)
    if not is_quantity(given) and (not hasattr(given, "__iter__") or isinstance(given, str | Mapping)):
        return heading, _scalar(given)
    if is_quantity(given) and not np.ndim(given.magnitude):
        raise _error(place, "a column needs a value for each row. Give an array.")
    # Read as a whole, a Series would widen its single-precision numbers.
    cells = list(given.array if _is_pandas(given, "Series") else given)
    if any(map(is_quantity, cells)):
        heading, cells = _in_one_unit(place, heading, cells)
    values = [_scalar(cell) for cell in cells]
    for row, value in enumerate(values, start=1):
        if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
            raise _error(
                place,
                f"row {row} holds {value!r:.40}, which is no finite number. Fill it in, or leave it out.",
            )
    return heading, values


def _in_one_unit(place: Key, heading: str, cells: list[Any]) -> tuple[str, list[Any]]:
    sizes, kinds = zip(*(_in_si(place, c) if is_quantity(c) else (c, None) for c in cells), strict=True)
    if len(set(kinds)) > 1:
        raise _error(place, "its cells are not all of one kind of unit. Give each a unit of the same kind.")
    kind, (name, unit) = kinds[0], split_heading(heading)
    if unit in NO_UNIT:
        heading, scale = f"{name} [{kind.si}]" if kind else heading, 1.0
    elif kind is None:
        if unit != "%":
            raise _error(place, f'its values are pure numbers, and its heading is in "{unit}". Correct one.')
        scale = 0.01
    else:
        try:
            scale = units.factor(unit, kind)
        except ValueError as error:
            raise _error(place, f"{error}, as its values are. Correct one.") from None
    return heading, [float(f"{size / scale:.15g}") for size in sizes]


def _in_si(key: Key, quantity: Any) -> tuple[Any, units.Kind | None]:
    try:
        return in_si(quantity)
    except ValueError as error:
        raise _error(key, str(error)) from None


def _error(key: Key, problem: str) -> InputError:
    return InputError(f"{'.'.join(key)}: {problem}")
