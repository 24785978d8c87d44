"""A study file, and the variants that it lists."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from hashlib import sha256
from itertools import combinations, product
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from bladefe.case.written import written_overrides
from bladefe.inputs import units
from bladefe.inputs.formats.toml_file import dotted_keys, key_parts, overridden, read_toml
from bladefe.inputs.keys.validation import validated
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.origin import Origin
from bladefe.study.cluster_keys import ClusterKeys
from bladefe.study.rows import variant_rows
from bladefe.study.samples import SampleKeys, samples

MOST_CASES = 20_000


class StudyKeys(Keys):
    """These keys stand at the top of a [study](studies.md) file.

    The study runs every combination of its cases, its rows, `[vary]` and its samples.
    """

    format: Literal[1] = 1
    """The version of the study file's format."""
    name: str | None = None
    """The name of the study, which heads its report.

    Default: Its folder's name
    """
    case: str | None = None
    """The case that is varied. Give this or `cases`.

    Value: A file, or a folder with a `case.toml`
    """
    cases: list[str] | None = None
    """Several cases, each of which is varied in the same way.

    Value: A list of files or folders
    """
    vary: dict[str, Any] = Field(default_factory=dict)
    """Dotted keys of the case, each with a list of the values that it is to take, as in
    `"propeller.scale.thickness" = [0.9, 1.0]`.
    """
    rows: str | None = None
    """A [table](tables.md) with one variant in each row. Its headings are dotted keys, as in
    `root.fillet_radius [mm]`.

    Value: A file
    """
    sample: SampleKeys | None = None
    pictures: bool = False
    """Whether each case's pictures are drawn."""
    fields: bool = True
    """With `false`, no VTU files are kept.

    They take most of the disk, and only `bladefe view` and other programs need them.
    """
    timeout: Annotated[
        float, BeforeValidator(lambda text: units.quantity(text, units.TIME)), Field(gt=0, le=1e6)
    ] = 3600.0
    """How long one case may run. A case that runs out of time is not tried again.

    Value: A time, over 0 and up to 10⁶ s
    Default: `"1 h"`
    """
    retries: Annotated[int, Field(ge=0, le=10)] = 1
    """How many times a case is tried again after a crash or the loss of its worker."""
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
    """`sampled` are the keys of [sample]. The samples of one combination follow each other."""

    name: str
    keys: StudyKeys
    variants: tuple[Variant, ...]
    warnings: tuple[str, ...]
    sampled: tuple[str, ...] = ()


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    file, overrides = path / "study.toml" if path.is_dir() else path, written_overrides(overrides)
    origin = Origin(str(file), file.parent)
    keys = validated(StudyKeys, read_toml(file), origin.source)
    if bool(keys.case) == bool(keys.cases):
        raise origin.error("case", 'give one of case = "case.toml" and cases = ["a.toml", "b.toml"].')
    cases, vary = keys.cases or [str(keys.case)], _lists(keys.vary, origin)
    rows = variant_rows(keys.rows, origin) if keys.rows else [{}]
    _check_given_once(keys, rows[0], overrides, origin)
    count = (
        len(cases)
        * len(rows)
        * math.prod(map(len, vary.values()))
        * (keys.sample.count if keys.sample else 1)
    )
    if count > MOST_CASES:
        raise origin.error(
            "sample.count" if keys.sample else "vary",
            f"this is {count:,} cases, and the limit is {MOST_CASES:,}. Split the study.",
        )
    files = {
        case: found / "case.toml" if (found := origin.file("case", case)).is_dir() else found
        for case in cases
    }
    drawn: dict[str, list[dict[str, Any]]] = {
        case: samples(keys.sample, overridden(read_toml(file), overrides), origin) if keys.sample else [{}]
        for case, file in files.items()
    }
    variants = []
    for case, row, *values in product(cases, rows, *vary.values()):
        listed = row | dict(zip(vary, values, strict=True))
        for number, sample in enumerate(drawn[case], start=1):
            words = [*listed.values(), *([f"{number:04}"] if sample else [])]
            stem = [Path(case).with_suffix("").as_posix()] if len(cases) > 1 or not words else []
            given = overrides | listed | sample
            # Two samples of whole numbers may be alike, and both count.
            name = _folder_name([*stem, *words], [case, given, number] if sample else [case, given])
            variants.append(Variant(name, case, files[case], given))
    if len({variant.name for variant in variants}) < count:
        raise origin.error("vary", "one variant is listed twice. Remove the repeated value, row or case.")
    name, sampled = keys.name or file.resolve().parent.name, tuple(drawn[cases[0]][0])
    return Study(name, keys, tuple(variants), tuple(origin.warnings), sampled)


def _folder_name(words: list[Any], identity: list[Any]) -> str:
    digest = sha256(json.dumps(identity, sort_keys=True, default=str).encode()).hexdigest()[:8]
    return f"case-{re.sub(r'[^A-Za-z0-9._-]+', '', '_'.join(map(str, words)))[:40]}-{digest}"


def _lists(vary: dict[str, Any], origin: Origin) -> dict[str, list[Any]]:
    for key, values in dotted_keys(vary):
        if not (isinstance(values, list) and values):
            raise origin.error(f"vary.{key}", "give a list of values, in square brackets.")
    return dict(dotted_keys(vary))


def _check_given_once(
    keys: StudyKeys, columns: Iterable[str], overrides: Mapping[str, Any], origin: Origin
) -> None:
    """Else one would undo the other. But --set may give the value that a sample scatters about."""
    given = [
        *(("--set", key, "is also given by --set") for key, _ in dotted_keys(overrides)),
        *(("rows", key, f"is also a column of {keys.rows}") for key in columns),
        *(("vary", key, "is also in [vary]") for key, _ in dotted_keys(keys.vary)),
        *(
            (f"sample.{table}", key, f"is also in [sample.{table}]")
            for table, key, _ in (keys.sample.entries() if keys.sample else ())
        ),
    ]
    for (first, one, also), (second, other, _) in combinations(given, 2):
        scatters = second in ("sample.tolerances", "sample.deviations")
        if first == "--set" and (scatters or second == "--set"):
            continue
        parts, others = key_parts(one), key_parts(other)
        # A whole table that is varied would wipe out a key that is set in it, or move a scatter's middle.
        overlap = all(a == b for a, b in zip(parts, others, strict=False))
        if parts == others or (overlap and (scatters or (first == "--set" and len(others) < len(parts)))):
            raise origin.error(second, f'"{other}" {also}. Keep one.')
