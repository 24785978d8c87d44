"""What one key of a sample may be: a range, a tolerance or a normal scatter, in the user's own unit."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Literal

from bladefe.case.keys import case_keys
from bladefe.inputs import units
from bladefe.inputs.formats.toml_file import key_parts, value_at
from bladefe.inputs.keys.validation import field_at
from bladefe.inputs.keys.values import types_of

_KINDS = [kind for kind in vars(units).values() if isinstance(kind, units.Kind)]


@dataclass(frozen=True)
class Spread:
    """`width` is half of a range, or the standard deviation. With no `unit` it is a plain number."""

    shape: Literal["uniform", "normal", "whole"]
    middle: float
    width: float
    unit: str

    def at(self, share: float) -> int | float | str:
        """The value that has this share of all values under it, to a ten-thousandth of the width."""
        if self.shape == "whole":
            return round(self.middle - self.width) + math.floor(share * (2 * self.width + 1))
        away = NormalDist().inv_cdf(max(share, 1e-15)) if self.shape == "normal" else 2 * share - 1
        value = round(self.middle + away * self.width, 4 - math.floor(math.log10(self.width)))
        return f"{value:.15g} {self.unit}" if self.unit else value


def between(key: str, ends: Any) -> Spread:
    """Raises ValueError, with the cure."""
    if not (isinstance(ends, list) and len(ends) == 2):
        raise ValueError('give the least and the greatest value, as in ["50 mm", "70 mm"].')
    (low, high), unit = _in_one_unit(ends)
    if low >= high:
        raise ValueError("give the least value first, and then a greater one.")
    whole = _is_whole(key)
    if whole and (unit or low % 1 or high % 1):
        raise ValueError("this key is a whole number. Give two, as in [3, 5].")
    return Spread("whole" if whole else "uniform", (low + high) / 2, (high - low) / 2, unit)


def about(key: str, width: Any, case: Mapping[str, Any], shape: Literal["uniform", "normal"]) -> Spread:
    """About the value that `case` gives the key. Raises ValueError, with the cure."""
    if _is_whole(key):
        raise ValueError("this key is a whole number. Give it in [sample.ranges].")
    own = _own_value(key, case)
    if percent := re.fullmatch(r"(.*?) ?%", text := _unsigned(width)):
        (middle,), unit = _in_one_unit([own])
        if not re.fullmatch(units.NUMBER, share := percent[1].replace(",", ".")):
            raise ValueError(f'"{width}" is no percentage. Write it as in "2.5%".')
        if not middle:
            raise ValueError(f"the case's own value is {own}, so a percentage of it is nothing. Give a size.")
        size = abs(middle) * float(share) / 100
    else:
        (middle, size), unit = _in_one_unit([own, text if isinstance(width, str) else width])
    if not 0 < size < math.inf:
        raise ValueError('give one size over zero, as in "0.5 mm" or "2%".')
    return Spread(shape, middle, size, unit)


def _unsigned(width: Any) -> str:
    return re.sub(r"^(±|\+/?-)\s*", "", units.normalised(str(width)))


def _is_whole(key: str) -> bool:
    field = field_at(case_keys(), key_parts(key))
    return field is not None and types_of(field.annotation) == {int}


def _own_value(key: str, case: Mapping[str, Any]) -> Any:
    """As the case writes it; or else the default, if that has no unit."""
    if (found := value_at(case, key)) is not None:
        return found
    field = field_at(case_keys(), key_parts(key))
    if field and isinstance(field.default, float) and not any(hasattr(m, "func") for m in field.metadata):
        return field.default
    raise ValueError(
        "the case gives this key no value to scatter about. Check its name, and give it one in the case or "
        "with --set; or use [sample.ranges]."
    )


def _in_one_unit(values: Sequence[Any]) -> tuple[list[float], str]:
    """In the unit of the first."""
    texts = [units.normalised(str(value)) for value in values]
    plain = [bool(re.fullmatch(units.NUMBER, text)) and math.isfinite(float(text)) for text in texts]
    if all(plain):
        return [float(text) for text in texts], ""
    faults = []
    for kind in _KINDS:
        # A shaft speed alone may be written with or without its unit.
        full = [
            f"{text} rpm" if bare and kind == units.SHAFT_SPEED else text
            for text, bare in zip(texts, plain, strict=True)
        ]
        try:
            sizes = [units.quantity(text, kind) for text in full]
        except ValueError as error:
            faults.append(str(error))
            continue
        unit = _unit_of(full[0], kind)
        return [size / units.factor(unit, kind) for size in sizes], unit
    if unclear := [fault for fault in faults if "is unclear" in fault]:
        raise ValueError(unclear[0])
    shown = " and ".join(f'"{text}"' for text in texts)
    raise ValueError(
        f"cannot draw samples from {shown}. Give plain numbers, or quantities of one kind with their units."
    )


def _unit_of(text: str, kind: units.Kind) -> str:
    """The last, where there are two as in feet and inches."""
    for digit in re.finditer(r"\d\.?\s*", text):
        with suppress(ValueError):
            units.factor(text[digit.end() :], kind)
            return text[digit.end() :]
    return kind.si
