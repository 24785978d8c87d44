"""pint quantities from a user's own registry, which knows other units than ours."""

import math
from numbers import Real
from typing import Any

from bladefe.errors import InputError
from bladefe.inputs import units

_BASE = ("[mass]", "[length]", "[time]")
# By the powers of mass, length and time.
_KINDS = {
    (0, 1, 0): units.LENGTH,
    (0, 0, 1): units.TIME,
    (1, 0, 0): units.MASS,
    (0, 1, -1): units.SPEED,
    (0, 2, -1): units.VISCOSITY,
    (1, 1, -2): units.FORCE,
    (1, 2, -2): units.TORQUE,
    (1, 2, -3): units.POWER,
    (1, -1, -2): units.PRESSURE,
    (1, -3, 0): units.DENSITY,
}


def is_quantity(value: Any) -> bool:
    return hasattr(type(value), "to_root_units") and hasattr(type(value), "magnitude")


def in_si(quantity: Any) -> tuple[Any, units.Kind | None]:
    """Its number or array, and its kind; none for a pure ratio. Raises ValueError, with the cure.

    pint takes an angle for a pure number and a hertz for a radian a second, so the radians are counted apart.
    """
    dimensions = dict(quantity.dimensionality)
    powers = tuple(dimensions.pop(base, 0) for base in _BASE)
    radians = dict(quantity.to_root_units().unit_items()).get("radian", 0)
    if not dimensions and powers == (0, 0, -1):
        if radians != 1:
            raise ValueError(
                f'"{quantity.units}" could count turns or radians. Give a shaft speed in rpm, rps or rad/s.'
            )
        return quantity.m_as("radian/second") * 30 / math.pi, units.SHAFT_SPEED
    if not dimensions and powers == (0, 0, 0) and radians in (0, 1):
        return quantity.to_root_units().magnitude, units.ANGLE if radians else None
    if dimensions or powers not in _KINDS:
        raise ValueError(
            f'"{quantity.units}" is the unit of nothing in a case. Check what pint takes it for.'
        )
    return quantity.m_as(_KINDS[powers].si), _KINDS[powers]


def measured(name: str, value: Any, kind: units.Kind, *, bare: float) -> float:
    """In SI, from an argument that is text, a quantity, or a number of units that are `bare` in size."""
    try:
        if isinstance(value, str):
            return units.quantity(value, kind)
        if not is_quantity(value):
            return _finite(value) * bare
        size, found = in_si(value)
        if found != kind:
            raise ValueError(f"{value} is not {kind.name}.")
        return _finite(size)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def ratio(name: str, value: Any) -> float:
    try:
        size, kind = in_si(value) if is_quantity(value) else (value, None)
        if kind:
            raise ValueError(f"{value} is {kind.name}. Give a ratio, as in 0.5.")
        return _finite(size)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _finite(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{value!r:.60} does not fit here. Give one finite number.")
    return float(value)
