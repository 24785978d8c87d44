"""The kinds of value that a key may hold. Validation turns them into SI."""

import re
from functools import partial
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from bladefe.inputs import units


def _in_si(kind: units.Kind) -> BeforeValidator:
    return BeforeValidator(partial(units.quantity, kind=kind))


def _rpm(value: object) -> object:
    if isinstance(value, float) and 0 < abs(value) < 1e-6:
        raise ValueError(f"{value} is no shaft speed. For a shaft at rest write 0.")
    return units.quantity(value, units.SHAFT_SPEED) if isinstance(value, str) else value


def _folded(value: object) -> object:
    """A choice may come in any letter case, and with spaces for its hyphens."""
    if not isinstance(value, str):
        return value
    return re.sub(r"(?<=\w)[\s_-]+", "-", re.sub(" ?= ?", "=", units.normalised(value).casefold()))


def choices_of(annotation: Any) -> list[str]:
    """The words that a key of this type may hold."""
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for part in get_args(annotation) for choice in choices_of(part)]


def types_of(annotation: Any) -> set[Any]:
    parts = get_args(annotation)[: 1 if get_origin(annotation) is Annotated else None]
    return {kind for part in parts for kind in types_of(part)} if parts else {annotation} - {type(None)}


def _as_meant(text: str, annotation: Any) -> object:
    """A choice as the schema spells it, or a number out of its quotes."""
    if types_of(annotation) <= {int, float} and re.fullmatch(units.NUMBER, text):
        return int(text) if re.fullmatch(r"[+-]?\d{1,15}", text) else float(text)
    choices = {_folded(choice): choice for choice in choices_of(annotation)}
    return choices.get(_folded(text), text)


def _hours(value: object) -> object:
    return units.quantity(value, units.TIME) / 3600 if isinstance(value, str) else value


def length_unit(value: object) -> float:
    try:
        return units.factor(str(value), units.LENGTH)
    except ValueError as error:
        raise ValueError(f'{error}. Name the unit alone, as in "mm".') from None


def signed(value: object) -> object:
    return f"+{value}".lower() if value in ("x", "y", "z", "X", "Y", "Z") else value


def fillet_radii(value: object) -> object:
    if _folded(value) == "two-radius":
        return "two-radius"
    given = value if isinstance(value, list) and len(value) == 2 else [value]
    try:
        radii = tuple(units.quantity(radius, units.LENGTH) for radius in given)
    except ValueError as error:
        raise ValueError(f'{error} Or give a list of two radii, or "two-radius".') from None
    if min(radii) < 0:
        raise ValueError('a radius cannot be negative. "0 mm" is a plain clamp.')
    return radii


Length = Annotated[float, _in_si(units.LENGTH)]
Size = Annotated[Length, Field(ge=1e-6, le=1e3)]
Gap = Annotated[Length, Field(ge=0)]
Factor = Annotated[float, Field(ge=1)]
Fraction = Annotated[float, Field(ge=-0.2, lt=0.9)]
Angle = Annotated[float, _in_si(units.ANGLE)]
Force = Annotated[float, _in_si(units.FORCE)]
Torque = Annotated[float, _in_si(units.TORQUE)]
Power = Annotated[float, _in_si(units.POWER)]
Stress = Annotated[float, _in_si(units.STRESS), Field(gt=0)]
Modulus = Annotated[float, _in_si(units.MODULUS), Field(gt=0)]
Density = Annotated[float, _in_si(units.DENSITY), Field(gt=0)]
Speed = Annotated[float, _in_si(units.SPEED), Field(ge=0, le=100)]
Velocity = Annotated[float, _in_si(units.SPEED), Field(ge=-100, le=100)]
Viscosity = Annotated[float, _in_si(units.VISCOSITY), Field(ge=1e-7, le=1e-4)]
Mass = Annotated[float, _in_si(units.MASS), Field(gt=0)]
Hours = Annotated[float, BeforeValidator(_hours), Field(ge=0, le=2e6)]
Rpm = Annotated[float, BeforeValidator(_rpm), Field(ge=-1e5, le=1e5)]
WakeValues = Literal["w", "Va/Vs"]
# A file's path, or the table itself as one list for each heading.
TableSource = str | dict[str, list[float]]


class Keys(BaseModel):
    """One table of a case file, as a pydantic model. Each field is a key, and any other key is refused."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _texts_as_meant(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        spelt = dict(given)
        for name, field in cls.model_fields.items():
            if isinstance(value := given.get(key := field.alias or name), str):
                spelt[key] = _as_meant(value, field.annotation)
        return spelt
