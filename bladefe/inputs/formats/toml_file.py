"""TOML files, and dotted keys that override what they hold."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

from bladefe.errors import InputError
from bladefe.inputs.formats.text import read_text
from bladefe.inputs.units import normalised

# A comment or a string, which stay as they are; text in a word processor's quotes; any other sign.
_TOKEN = re.compile(
    r"""#.*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[“”„]([^“”"\n]*)[“”"]|[‘’]([^‘’\n]*)[‘’]|[^\0-\x7f]"""
)
_MOST_LINES = 2000


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, 5_000_000)
    with suppress(ValueError, RecursionError):
        return tomllib.loads(text)
    text = _TOKEN.sub(_typed_plainly, text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        lines = dict(enumerate(text.split("\n", _MOST_LINES)[:_MOST_LINES], start=1))
        first = int(found[1]) if (found := re.search(r"at line (\d+)", str(error))) else len(lines)
        faults = [f"{path}: this is not valid TOML: {error}. {_cure(lines.get(first, ''))}"]
        faults += [
            f"{path}, line {number}: this is not valid TOML. {_cure(line)}"
            for number, line in lines.items()
            if number > first and _is_faulty(line)
        ]
        raise InputError("\n".join(faults[:60])) from None


def _typed_plainly(token: re.Match[str]) -> str:
    """No-break and full-width signs, and curly quotes, as a plain editor would have typed them."""
    if token.lastindex:
        return f'"{token[token.lastindex]}"'
    if len(token[0]) > 1:
        return token[0]
    return " " if token[0].isspace() else token[0] if token[0] in "²³¹" else normalised(token[0])


def _is_faulty(line: str) -> bool:
    """Of one key and its value. A list or a long string may go on in the next line."""
    if not re.match(r"""\s*[\w.-]+\s*[=:](?!\s*([\[{]|"{3}|'{3}))""", line):
        return False
    with suppress(ValueError, RecursionError):
        return not tomllib.loads(line)
    return True


def _cure(line: str) -> str:
    key, _, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if "\\" in value:
        return "In a path, write / for each backslash."
    if inches := re.fullmatch(r'"?(\d[\d./ -]{0,12})"{1,2}', value):
        return f'Write inches as in {key[:40]} = "{inches[1].strip()} in".'
    if re.fullmatch(r"[+-]?\d+,\d+", value):
        return "Use a decimal point, and no separator for thousands."
    if value.lower() in ("true", "false", "yes", "no"):
        return "Write true or false, in small letters."
    return 'Write each line as key = value, with text and units in straight quotes, as in "250 mm".'


def parse_override(text: str) -> tuple[str, Any]:
    """From KEY=VALUE. A value that is not TOML is text, since a shell takes the quotes off."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f'--set {text}: write it as KEY=VALUE, as in --set root.fillet_radius="60 mm".')
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return key.strip(), value.strip()


def overridden(keys: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `keys` with each dotted key set. A value of None removes the key."""
    changed = deepcopy(dict(keys))
    for dotted, value in overrides.items():
        *tables, last = key_parts(dotted)
        table = changed
        for name in tables:
            table = table.setdefault(name, {})
            if not isinstance(table, dict):
                raise InputError(f'{dotted}: "{name}" is a value, and holds no keys. Check the dotted key.')
        if value is None:
            table.pop(last, None)
        else:
            table[last] = deepcopy(value)
    return changed


def dotted_keys(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value under its dotted key. TOML nests a dotted key that is not quoted."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from dotted_keys(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def value_at(keys: Mapping[str, Any], dotted: str) -> Any:
    """None if the key is not there."""
    found: Any = keys
    for part in key_parts(dotted):
        found = found.get(part) if isinstance(found, Mapping) else None
    return found


def key_parts(dotted: str) -> list[str]:
    try:
        nested = tomllib.loads(f"{dotted} = 0")
    except tomllib.TOMLDecodeError:
        return dotted.split(".")
    parts = []
    while isinstance(nested, dict) and nested:
        name, nested = next(iter(nested.items()))
        parts.append(name)
    return parts or [dotted]
