"""One variant with all the files that it names, so that a worker needs no shared disk."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from inspect import getmodule, getsource
from pathlib import Path
from typing import Any

import cloudpickle

from bladefe.analysis.results import Results
from bladefe.case.chosen import with_chosen_tables
from bladefe.case.findings import with_findings
from bladefe.case.keys import case_keys, file_keys
from bladefe.geometry.sections import SECTION_NAMES
from bladefe.inputs.formats.toml_file import overridden, read_toml
from bladefe.inputs.keys.validation import validated
from bladefe.inputs.origin import Origin
from bladefe.rules.registry import own_rules
from bladefe.study.bundle import bundle
from bladefe.study.plan import Variant
from bladefe.version import __version__

_STRUCTURE = ("propeller", "material", "root", "flange", "bolts", "mesh")


@dataclass(frozen=True)
class Job:
    """`files` maps each path in `keys` to its content.

    `own_rules` holds, pickled, the user's rules that it names. `fingerprint` changes with the input or the
    program; jobs of one `structure` can share a factorisation. A `digest` makes the files to keep,
    in place of the usual ones.
    """

    keys: dict[str, Any]
    files: dict[str, bytes]
    pictures: bool
    fingerprint: str
    structure: str
    own_rules: bytes = b""
    digest: Callable[[Results], dict[str, bytes]] | None = None


@dataclass(frozen=True)
class Packer:
    """Reads each file once, however many variants name it."""

    pictures: bool
    cases: dict[Path, dict[str, Any]] = field(default_factory=dict)
    contents: dict[Path, tuple[str, dict[str, bytes]]] = field(default_factory=dict)

    def pack(self, variant: Variant) -> Job:
        if variant.path not in self.cases:
            self.cases[variant.path] = read_toml(variant.path)
        keys = {"name": variant.name, **overridden(self.cases[variant.path], variant.values)}
        origin, files = Origin(variant.case, variant.path.parent), dict[str, bytes]()
        keys = with_chosen_tables(with_findings(keys, origin), origin)
        validated(case_keys(), keys, variant.case)
        for table, key in (place for dotted in file_keys() for place in _places(keys, dotted.split("."))):
            names = (
                [table[key]]
                if isinstance(table[key], str)
                else table[key]
                if isinstance(table[key], list)
                else []
            )
            for i, name in enumerate(names):
                # A section may be a name, and no file.
                if (
                    key != "section"
                    or Path(name).suffix
                    or (name.lower() not in SECTION_NAMES and origin.path(name).exists())
                ):
                    names[i], packed = self._read(origin.file(key, name), table is keys.get("mesh"))
                    files |= packed
            table[key] = names[0] if isinstance(table[key], str) else table[key]
        resolved = validated(case_keys(), keys, variant.case).model_dump(warnings=False)
        structure = _digest([resolved[name] for name in _STRUCTURE])
        rules = [rule for rule in own_rules() if rule.name in keys]
        # A factor of the user's own changes the verdict, though it may equal the default.
        read = [resolved, sorted(keys.get("safety", ())), [_code(rule) for rule in rules], __version__]
        return Job(keys, files, self.pictures, _digest(read), structure, cloudpickle.dumps(rules))

    def _read(self, path: Path, is_shape: bool) -> tuple[str, dict[str, bytes]]:
        """The path as the worker will see it, which holds a digest of the content; and the files under it."""
        if path not in self.contents:
            inner, found = bundle(path, is_shape)
            folder = _digest({name: sha256(data).hexdigest() for name, data in found.items()})[:16]
            self.contents[path] = (
                f"{folder}/{inner}" if inner else folder,
                {f"{folder}/{name}": data for name, data in found.items()},
            )
        return self.contents[path]


def _places(keys: Any, parts: list[str]) -> Iterator[tuple[dict[str, Any], str]]:
    for name in [name for name in keys if parts[0] in ("*", name)]:
        yield from _places(keys[name], parts[1:]) if parts[1:] else [(keys, name)]


def _code(rule: object) -> str:
    """What changes when a rule of the user's does. With no source to read, it may change at any time."""
    try:
        return getsource(getmodule(type(rule)) or type(rule))
    except (OSError, TypeError):
        return sha256(cloudpickle.dumps(rule)).hexdigest()


def _digest(value: Any) -> str:
    """To twelve digits, so that "2.795 m" is "2795 mm"."""
    rounded = json.loads(json.dumps(value), parse_float=lambda text: float(f"{float(text):.12g}"))
    return sha256(json.dumps(rounded).encode()).hexdigest()
