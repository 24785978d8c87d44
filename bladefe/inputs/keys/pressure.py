"""The keys of a condition that describe its pressure_file."""

import math
from typing import Annotated, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from bladefe.arrays import Vector
from bladefe.inputs import units
from bladefe.inputs.fields.measures import length_measure, pressure_measure
from bladefe.inputs.given import NamedSpeed
from bladefe.inputs.keys.values import Angle, Keys, Length


def _pressure_unit(unit: str) -> str:
    try:
        pressure_measure(unit)
    except ValueError as error:
        raise ValueError(f'{error}. Write a unit such as "Pa", or "m^2/s^2", or "Cp".') from None
    return unit


def _length_unit(unit: str) -> str:
    try:
        length_measure(unit)
    except ValueError as error:
        raise ValueError(
            f'{error}. Write a unit such as "mm"; or "R" or "D", for lengths over those.'
        ) from None
    return unit


def _pressure(value: object) -> float:
    return units.quantity(value, units.PRESSURE)


def _speed(value: object) -> object:
    named = {name.lower(): name for name in get_args(NamedSpeed)}
    if name := named.get(str(value).lower().replace(" ", "")):
        return name
    try:
        speed = units.quantity(value, units.SPEED)
    except ValueError as error:
        raise ValueError(f"{error} Or choose from: {', '.join(named.values())}.") from None
    if not 0 < speed < 1e3:
        raise ValueError(f'"{value}" is no speed that a coefficient could refer to. Check it.')
    return speed


def _direction(value: object) -> Vector:
    if (
        isinstance(value, str)
        and (name := value.strip().lower())[:-1] in ("", "+", "-")
        and name[-1:].isalpha()
    ):
        value = [(-1 if name[0] == "-" else 1) * (axis == name[-1]) for axis in "xyz"]
    parts = value if isinstance(value, list) and all(isinstance(part, int | float) for part in value) else []
    if len(parts) != 3 or not all(abs(part) < 1e9 for part in parts) or math.hypot(*parts) < 1e-9:
        raise ValueError('name the axis that points aft, as in "-y", or give three numbers along it.')
    x, y, z = (part / math.hypot(*parts) for part in parts)
    return x, y, z


class PressureKeys(Keys):
    pressure_file: str | None = None
    """A file of wall pressures from CFD or a panel code, which gives the condition its load.

    Value: A file
    """
    pressure_array: str | None = None
    """The name of the column, variable or array that holds the pressure.

    Default: Static pressure, `p`, absolute pressure, or else Cp
    """
    pressure_zones: Annotated[list[str | int], Field(min_length=1)] | None = None
    """The names or numbers of the file's zones that are to be used, as in `["blade", 3]`.

    Value: A list of names or numbers
    Default: All
    """
    pressure_unit: Annotated[str, AfterValidator(_pressure_unit)] | None = None
    """The unit of the file's values: a pressure, `"m^2/s^2"` for pressure over density, or `"Cp"` for a
    coefficient. A column that is named only `p` always needs it.

    Default: The heading's; Pa for Fluent, VTK and the like
    """
    pressure_length_unit: Annotated[str, AfterValidator(_length_unit)] | None = None
    """The unit of the file's coordinates: a length, or `"R"` or `"D"` for lengths over the radius or the
    diameter.

    Default: The heading's, or m
    """
    pressure_speed: Annotated[float | NamedSpeed, BeforeValidator(_speed)] | None = None
    """The speed V in Cp = p / ½ρV², which a file of Cp needs. `"nD"` is n·D and `"tip"` is π·n·D. `"advance"`
    and `"ship"` are the condition's speeds. `"0.7R"` and `"local"` are the speed at which a section meets the
    water, at 0.7 R or at each point's own radius.

    Value: A speed, or one of these names
    """
    pressure_reference: Annotated[float, BeforeValidator(_pressure)] | None = None
    """A pressure that is subtracted from the field, such as `"101.325 kPa"`. An absolute pressure needs it.

    Value: A pressure
    Default: 0
    """
    pressure_shaft_axis: Annotated[Vector, BeforeValidator(_direction)] | None = None
    """The direction that points aft along the shaft, in the file's axes. Any axis is found without it, and so
    is a tilt of up to about 12° from one.

    Value: An axis such as `"-z"`, or three numbers
    Default: Found by fitting the field to the blade
    """
    pressure_origin: Annotated[list[Length], Field(min_length=3, max_length=3)] | None = None
    """The propeller's centre, in the file's axes.

    Default: Found by fitting the field to the blade
    """
    pressure_angle: Angle | None = None
    """The blade's angle from the top, clockwise when seen from astern. The top is +z, or +y if the shaft lies
    along z. In a field of several blades, it chooses the one to take.

    Default: Found by fitting the field to the blade
    """
    scale_pressure: bool = False
    """Whether the field is scaled so that it gives the condition's `thrust`."""
