"""What a key may hold, and its default, in words. Both are read from the key's type."""

import json
import math
from dataclasses import dataclass, field
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from bladefe.inputs import units
from bladefe.inputs.keys.values import Hours, Rpm, Size, TableSource

_BOUNDS = {"gt": "over", "ge": "at least", "lt": "under", "le": "at most"}
# The unit in which a bound or a default is shown, where that is not the SI unit.
_SHOWN_IN = {units.ANGLE: "deg", units.MODULUS: "GPa", units.STRESS: "MPa"}
_PLAIN = {float: "a number", int: "a whole number", str: "text", bool: "`true` or `false`", dict: "a table"}
_PLURALS = {"a number": "numbers", "a length": "lengths", "an angle": "angles", "text": "entries in quotes"}


@dataclass(frozen=True)
class Value:
    """A type without its None and its annotations. `marks` are its bounds and its validators."""

    type: Any
    marks: list[Any] = field(default_factory=list)

    @classmethod
    def of(cls, annotation: Any, *marks: Any) -> "Value":
        parts = get_args(annotation)
        if get_origin(annotation) is Annotated:
            inner = [m for part in parts[1:] for m in getattr(part, "metadata", [part])]
            return cls.of(parts[0], *inner, *marks)
        if get_origin(annotation) in (Union, UnionType) and NoneType in parts:
            return cls.of(Union[tuple(p for p in parts if p is not NoneType)], *marks)  # noqa: UP007
        return cls(annotation, list(marks))

    def limit(self, name: str) -> Any:
        return next((getattr(mark, name) for mark in reversed(self.marks) if hasattr(mark, name)), None)

    @property
    def bounds(self) -> dict[str, float]:
        found = {name: bound for name in _BOUNDS if (bound := self.limit(name)) is not None}
        if found.get("gt", -math.inf) >= found.get("ge", math.inf):
            del found["ge"]
        return found

    @property
    def kind(self) -> units.Kind | None:
        keywords = getattr(self.limit("func"), "keywords", {})
        return keywords.get("kind")

    def is_read_as(self, annotation: Any) -> bool:
        return bool(self.limit("func") is Value.of(annotation).limit("func"))


def value_in_words(value: Value) -> str:
    if value.type == TableSource:
        return "a file, or an inline table"
    if get_origin(value.type) is Literal:
        *others, last = (f"`{json.dumps(choice)}`" for choice in get_args(value.type))
        return f"{', '.join(others)} or {last}" if others else last
    if get_origin(value.type) is list:
        return _list_in_words(value)
    if value.kind == units.LENGTH and value.bounds == Value.of(Size).bounds:
        return "a positive length"
    if value.type is str and (most := value.limit("max_length")):
        return f"text of up to {most} characters"
    return ", ".join(filter(None, [_noun(value), _range(value)]))


def default_in_words(key: FieldInfo, value: Value) -> str:
    if key.is_required():
        return "**Required**"
    default = key.get_default(call_default_factory=True)
    if default in (None, "", [], {}):
        return "—"
    if value.kind:
        return f'`"{_figure(default / _size(value.kind))} {_unit(value.kind)}"`'
    return f"`{_figure(default) if isinstance(default, float) else json.dumps(default)}`"


def _noun(value: Value) -> str:
    if value.is_read_as(Rpm):
        return "a number of rpm"
    if value.is_read_as(Hours):
        return "a time, or a number of hours"
    if value.kind:
        return value.kind.name
    if value.type is float and value.limit("func"):
        raise KeyError("this number has a reader of its own")
    return _PLAIN[get_origin(value.type) or value.type]


def _list_in_words(value: Value) -> str:
    item = Value.of(get_args(value.type)[0])
    least, most = value.limit("min_length"), value.limit("max_length")
    count = "" if most is None else f"{most} " if least == most else f"{least or 0} to {most} "
    return ", each ".join(filter(None, [f"a list of {count}{_PLURALS[_noun(item)]}", _range(item)]))


def _range(value: Value) -> str:
    shown = {name: _bound(bound, value.kind) for name, bound in value.bounds.items()}
    if list(shown) == ["ge", "le"]:
        return f"from {shown['ge']} to {shown['le']}"
    return " and ".join(f"{_BOUNDS[name]} {bound}" for name, bound in shown.items())


def _bound(bound: float, kind: units.Kind | None) -> str:
    if kind == units.ANGLE:
        # Rounded towards zero, so that the greatest angle that is shown is taken.
        return f"{_figure(math.trunc(10 * math.degrees(bound)) / 10)}°".replace("-", "−", 1)
    text = f"{_figure(bound / _size(kind))} {_unit(kind)}" if kind and bound else _figure(bound)
    return f"−{text[1:]}" if bound < 0 else text


def _unit(kind: units.Kind) -> str:
    return _SHOWN_IN.get(kind, kind.si)


def _size(kind: units.Kind) -> float:
    return units.factor(_unit(kind), kind)


def _figure(number: float) -> str:
    return f"{number:.7g}".replace("e+0", "e").replace("e-0", "e-")
