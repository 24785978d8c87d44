"""A study file, and the variants that it lists."""

import json
import math
import re
from dataclasses import dataclass
from hashlib import sha256
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from bladefe.inputs import units
from bladefe.inputs.formats.toml_file import read_toml
from bladefe.inputs.keys.validation import validated
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.origin import Origin
from bladefe.study.cluster_keys import ClusterKeys
from bladefe.study.rows import variant_rows

MOST_CASES = 20_000


class StudyKeys(Keys):
    format: Literal[1] = 1
    name: str | None = None
    case: str | None = None
    cases: list[str] | None = None
    vary: dict[str, Any] = Field(default_factory=dict)
    rows: str | None = None
    pictures: bool = False
    timeout: Annotated[
        float, BeforeValidator(lambda text: units.quantity(text, units.TIME)), Field(gt=0, le=1e6)
    ] = 3600.0
    retries: Annotated[int, Field(ge=0, le=10)] = 1
    cluster: ClusterKeys | None = None


@dataclass(frozen=True)
class Variant:
    """`case` is as the study names it, and `path` is its file.

    `name` is its folder's, whatever else the study holds.
    """

    name: str
    case: str
    path: Path
    values: dict[str, Any]


@dataclass(frozen=True)
class Study:
    name: str
    keys: StudyKeys
    variants: tuple[Variant, ...]
    warnings: tuple[str, ...]


def load_study(path: Path) -> Study:
    file = path / "study.toml" if path.is_dir() else path
    origin = Origin(str(file), file.parent)
    keys = validated(StudyKeys, read_toml(file), origin.source)
    if bool(keys.case) == bool(keys.cases):
        raise origin.error("case", 'give one of case = "case.toml" and cases = ["a.toml", "b.toml"].')
    cases, vary = keys.cases or [str(keys.case)], _flat(keys.vary, origin)
    rows = variant_rows(keys.rows, origin) if keys.rows else [{}]
    if both := set(vary) & set(rows[0]):
        raise origin.error("vary", f'"{min(both)}" is also a column of {keys.rows}. Keep one.')
    if (count := len(cases) * len(rows) * math.prod(map(len, vary.values()))) > MOST_CASES:
        raise origin.error(
            "vary", f"this is {count:,} cases, and the limit is {MOST_CASES:,}. Split the study."
        )
    files = {
        case: found / "case.toml" if (found := origin.file("case", case)).is_dir() else found
        for case in cases
    }
    variants = [
        _variant(case, files[case], row | dict(zip(vary, values, strict=True)), len(cases) > 1)
        for case, row, *values in product(cases, rows, *vary.values())
    ]
    if len({variant.name for variant in variants}) < count:
        raise origin.error("vary", "one variant is listed twice. Remove the repeated value, row or case.")
    return Study(keys.name or file.resolve().parent.name, keys, tuple(variants), tuple(origin.warnings))


def _variant(case: str, path: Path, values: dict[str, Any], several: bool) -> Variant:
    stem = [Path(case).with_suffix("").as_posix()] if several or not values else []
    words = "_".join([*stem, *map(str, values.values())])
    digest = sha256(json.dumps([case, values], sort_keys=True, default=str).encode()).hexdigest()[:8]
    return Variant(f"case-{re.sub(r'[^A-Za-z0-9._-]+', '', words)[:40]}-{digest}", case, path, values)


def _flat(vary: dict[str, Any], origin: Origin, prefix: str = "") -> dict[str, list[Any]]:
    """TOML nests a dotted key that is not quoted."""
    flat: dict[str, list[Any]] = {}
    for key, values in vary.items():
        if isinstance(values, dict):
            flat |= _flat(values, origin, f"{prefix}{key}.")
        elif isinstance(values, list) and values:
            flat[prefix + key] = values
        else:
            raise origin.error(f"vary.{prefix}{key}", "give a list of values, in square brackets.")
    return flat
