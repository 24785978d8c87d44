"""The unit in which an engineer reads each key of a case. The key's own type tells what it measures."""

import math
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel

from bladefe.case.keys import case_keys
from bladefe.constants import KNOT
from bladefe.inputs import units as kinds
from bladefe.output.comparison.stated import Key
from bladefe.output.units import Unit, Units

DEGREES = Unit("deg", math.pi / 180)
# These keys have readers of their own, or stand in no case file.
_OTHERS: dict[Key, kinds.Kind] = {
    ("root", "fillet_radius"): kinds.LENGTH,
    ("mesh", "unit"): kinds.LENGTH,
    ("mesh", "origin"): kinds.LENGTH,
}
_OF_CONDITIONS = {
    "nozzle_thrust": kinds.FORCE,
    "pressure_reference": kinds.PRESSURE,
    "pressure_speed": kinds.SPEED,
}
_OF_A_SHIP = ("shaft_depth", "ballast_shaft_depth", "ship_length")


def unit_of(key: Key, units: Units) -> Unit | None:
    """None for a plain number."""
    kind = _OTHERS.get(key) or _kind(case_keys(), key)
    if kind is None and key[0] == "conditions":
        kind = _OF_CONDITIONS.get(key[-1])
    if kind is None:
        return None
    return {
        kinds.LENGTH: units.distance if key[-1] in _OF_A_SHIP else units.length,
        kinds.SPEED: Unit("kn", KNOT) if key[-1] == "ship_speed" else units.speed,
        kinds.ANGLE: DEGREES,
        kinds.FORCE: units.force,
        kinds.TORQUE: units.moment,
        kinds.POWER: units.power,
        kinds.STRESS: units.stress,
        kinds.MODULUS: units.modulus,
        kinds.DENSITY: units.density,
        kinds.PRESSURE: units.pressure,
        kinds.MASS: units.mass,
    }.get(kind, Unit(kind.si, 1))


def _kind(table: type[BaseModel], key: Key) -> kinds.Kind | None:
    fields = {field.alias or name: field for name, field in table.model_fields.items()}
    if not key or key[0] not in fields:
        return None
    field = fields[key[0]]
    parts = [*field.metadata, *_parts(field.annotation)]
    for part in parts:
        if isinstance(part, type) and issubclass(part, BaseModel):
            # Under a name of the user's, or in a list, the table's keys are one step further on.
            named = any(getattr(other, "__origin__", None) in (dict, list) for other in parts)
            return _kind(part, key[2 if named else 1 :])
        if isinstance(kind := getattr(getattr(part, "func", None), "keywords", {}).get("kind"), kinds.Kind):
            return kind
    return None


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for part in get_args(annotation):
        yield from _parts(part)
