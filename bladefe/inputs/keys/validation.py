"""Validate keys against a schema, and word every fault for the user."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from bladefe.errors import InputError, UnknownKey
from bladefe.inputs.keys.meant import ADVICE, meant_choice, named_keys, similar
from bladefe.inputs.keys.values import choices_of

Schema = TypeVar("Schema", bound=BaseModel)
Location = tuple[int | str, ...]

# These hold a table for each name that the user gives.
NAMED_TABLES = ("conditions", "struts", "limits")
_MOST_FAULTS = 60
_BOUNDS = {"gt": "over", "ge": "at least", "lt": "under", "le": "at most"}
_TYPES = {
    "int_type": "a whole number, with no quotes",
    "float_type": "a number, with no quotes or unit",
    "finite_number": "a finite number",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "list_type": "a list in square brackets",
    "dict_type": "a table of keys",
    "model_type": "a table of keys",
}


@dataclass(frozen=True)
class Review:
    """`mended` holds the keys with each misnamed one under the name that was meant."""

    faults: list[InputError]
    mended: dict[str, Any]


def validated(schema: type[Schema], keys: Mapping[str, Any], source: str) -> Schema:
    try:
        return schema.model_validate(keys)
    except ValidationError:
        raise together(review(schema, keys, source).faults) from None


def together(errors: Iterable[InputError]) -> InputError:
    """One error of the first one's type, with a line for each fault."""
    errors = list(errors)
    lines = list(dict.fromkeys(line for error in errors for line in str(error).split("\n")))
    more = (
        [f"And {len(lines) - _MOST_FAULTS} more."] if len(lines) > _MOST_FAULTS + 1 else lines[_MOST_FAULTS:]
    )
    return type(errors[0])("\n".join([*lines[:_MOST_FAULTS], *more]))


def review(schema: type[BaseModel], keys: Mapping[str, Any], source: str) -> Review:
    """A misnamed key is renamed and looked at again, so that the faults behind it are found too."""
    mended: dict[str, Any] = deepcopy(dict(keys))
    faults: list[InputError] = []
    explained: set[Location] = set()
    while len(faults) <= _MOST_FAULTS and (
        unknown := [fault for fault in _faults(schema, mended) if fault["type"] == "extra_forbidden"]
    ):
        for fault in unknown[: _MOST_FAULTS + 1]:
            advice, instead = _mend(schema, mended, fault["loc"])
            explained |= set(instead)
            faults.append(
                UnknownKey(f"{source}, {_locate(schema, fault['loc'])[0]}: this key is not known. {advice}")
            )
    deepest: dict[str, Mapping[str, Any]] = {}
    for fault in _faults(schema, mended):
        if fault["type"] != "missing" or fault["loc"] not in explained:
            # A value that may be of two types fails as each, and gets furthest as the one that was meant.
            place = _locate(schema, fault["loc"])[0]
            deepest[place] = max(deepest.get(place, fault), fault, key=lambda found: len(found["loc"]))
    for place, fault in deepest.items():
        faults.append(InputError(f"{source}, {place}: {_problem(fault, _locate(schema, fault['loc'])[2])}"))
    return Review(faults, mended)


def nearest(word: str, known: Sequence[str]) -> str:
    """A sentence that offers the likeliest of the known words, or else all of them."""
    near = meant_choice(word, known) or next(iter(similar(word, known)), None)
    return f'Did you mean "{near}"?' if near else f"Choose from: {', '.join(known)}."


def field_at(schema: type[BaseModel], parts: Sequence[str]) -> FieldInfo | None:
    """Of a dotted key, if the schema has it."""
    table = _locate(schema, tuple(parts[:-1]))[2]
    if not _fields(table):
        return None
    return {field.alias or name: field for name, field in table.model_fields.items()}.get(parts[-1])


def _faults(schema: type[BaseModel], keys: Mapping[str, Any]) -> Sequence[Mapping[str, Any]]:
    try:
        schema.model_validate(keys)
    except ValidationError as error:
        return error.errors(include_url=False)
    return []


def _mend(schema: type[BaseModel], keys: dict[str, Any], location: Location) -> tuple[str, list[Location]]:
    """Rename or remove one unknown key. Gives the advice, and the keys that it accounts for."""
    *path, word = location
    table: Any = keys
    for part in path:
        table = table[part]
    value, siblings = table.pop(word), _locate(schema, location)[1]
    if known := ADVICE.get((str(path[-1]) if path else "", str(word).lower())):
        return known[1], [(*path, key) for key in known[0]]
    meant = named_keys(str(word), siblings)
    if not meant and (homes := _homes(schema, str(word), path)):
        places = " or ".join(f'"{".".join(home)}"' for home in homes[:3])
        return f"Did you mean {places}?", [*homes, *(home[:1] for home in homes)]
    if not (meant := meant or similar(str(word), siblings)):
        return f"Choose from: {', '.join(siblings)}.", []

    def fits(key: str) -> bool:
        table[key] = value
        fitting = not any(fault["loc"][: len(location)] == (*path, key) for fault in _faults(schema, keys))
        del table[key]
        return fitting

    if free := [key for key in meant if key not in table]:
        meant = (list(filter(fits, free)) if free[1:] else []) or free
        table[meant[0]] = value
    return f'Did you mean "{meant[0]}"?', []


def _homes(schema: type[BaseModel], word: str, path: Sequence[int | str]) -> list[tuple[str, ...]]:
    """The other tables that have a key of this name."""
    tables: dict[tuple[str, ...], Any] = {(): schema}
    for name, annotation in _fields(schema).items():
        named = get_origin(annotation) is dict
        tables[(name, "NAME") if named else (name,)] = get_args(annotation)[-1] if named else annotation
    homes = [(*place, word) for place, table in tables.items() if word in _fields(table)]
    homes += [
        (*place, key)
        for place, table in tables.items()
        for key in _fields(table)
        if word == "_".join((*place, key))
    ]
    return [home for home in dict.fromkeys(homes) if home[:-1] != tuple(path)]


def _fields(schema: Any) -> dict[str, Any]:
    """The type of each key; none if this is no table."""
    if not (isinstance(schema, type) and issubclass(schema, BaseModel)):
        return {}
    return {field.alias or name: _required(field.annotation) for name, field in schema.model_fields.items()}


def _required(annotation: Any) -> Any:
    return get_args(annotation)[0] if get_args(annotation)[1:] == (type(None),) else annotation


def _locate(schema: Any, location: Location) -> tuple[str, list[str], Any]:
    """The dotted key, less the type names that pydantic adds to it; the keys allowed beside it; its type."""
    parts: list[str] = []
    siblings: list[str] = []
    for part in location:
        if fields := _fields(schema):
            siblings, schema = list(fields), fields.get(str(part))
        elif get_origin(schema) in (dict, list):
            schema = get_args(schema)[-1]
        else:
            break
        parts.append(str(part + 1) if isinstance(part, int) else part)
    return ".".join(parts), siblings, schema


def _problem(fault: Mapping[str, Any], annotation: Any) -> str:
    kind, context = fault["type"], fault.get("ctx", {})
    given = f'"{fault["input"]}"' if isinstance(fault["input"], str) else str(fault["input"])[:60]
    if kind == "missing":
        return "this key is missing. Add it."
    if kind == "value_error":
        return str(context["error"])
    if kind == "literal_error":
        meant = meant_choice(str(fault["input"]), choices_of(annotation))
        return f"{given} is not a choice. " + (
            f'Did you mean "{meant}"?' if meant else f"Use {context['expected']}."
        )
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"{given} is out of range. It must be {words} {context[bound]:g}."
    if kind == "string_pattern_mismatch":
        return f"{given} does not fit here. It must match {context['pattern']}."
    if fault["loc"][0] in NAMED_TABLES and kind in ("dict_type", "model_type") and not fault["loc"][2:]:
        return f"{given} does not fit here. Give each its own table, as in [{fault['loc'][0]}.NAME]."
    if kind in _TYPES:
        return f"{given} does not fit here. Give {_TYPES[kind]}."
    return f"{given} does not fit here. {fault['msg']}."
