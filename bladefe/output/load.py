"""Read a run's results back from its folder."""

import json
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from bladefe.analysis.results import SavedResults
from bladefe.case.keys import table_owners
from bladefe.errors import InputError
from bladefe.inputs.formats.text import read_text
from bladefe.meshing.decks.grid import shown
from bladefe.output.files.vtu import field_files
from bladefe.output.migration import with_verdicts
from bladefe.problem.problem import OwnWarnings
from bladefe.problem.worked_out import given, mark_stored
from bladefe.rules.registry import RULES
from bladefe.sampling.stored import StoredFields
from bladefe.version import FORMAT

_CURE = "Name a folder that `bladefe run` wrote."


def load_results(folder: str | PathLike[str]) -> SavedResults:
    """Read the results that `save` or `bladefe run` wrote.

    Args:
        folder: The folder, or its results.json.

    Returns:
        What `run` returned, but for `fields`. `surface`, `volume` and `stress_at` read the VTU files there.
    """
    file = Path(folder, "results.json") if Path(folder).is_dir() else Path(folder)
    return with_stored_fields(parse_results(read_text(file), str(file)), file.parent)


def with_stored_fields(results: SavedResults, folder: Path) -> SavedResults:
    files = {load: folder / name for load, name in field_files(results).items()}
    return replace(results, stored=StoredFields(files))


def parse_results(text: str, source: str) -> SavedResults:
    try:
        record = json.loads(text, parse_constant=_no_number)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: this is no JSON that can be read ({error}). {_CURE}") from None
    if not isinstance(record, dict) or "format" not in record:
        raise InputError(f"{source}: it holds no results. {_CURE}")
    if record["format"] != FORMAT:
        raise InputError(
            f"{source}: format {record['format']!r:.40} is not one that this release reads. Install a later "
            "bladefe."
        )
    try:
        # A number that is far out of range must not pass for a result.
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            results = _with_types(_typed(SavedResults, record | {"stored": None}))
            return results if "verdict" in record else with_verdicts(results)
    except ValidationError as error:
        fault = error.errors()[0]
        place = shown(".".join(map(str, fault["loc"][1:])), 200)
        raise InputError(f"{source}, {place}: {shown(fault['msg'], 200)}. {_CURE}") from None
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError) as error:
        raise InputError(
            f"{source}: its values do not fit together ({shown(str(error), 200)}). Run the case again."
        ) from None


def _no_number(word: str) -> float:
    raise ValueError(f"{word} is no number")


def _with_types(results: SavedResults) -> SavedResults:
    """Only a rule or a load model knows the types of its own settings and findings."""
    settings = {owner.name: owner.settings or owner.keys for owner in table_owners()}
    findings = {rule.name: rule.findings for rule in RULES}
    mark_stored(results.case)
    tables = {name: _typed(settings.get(name) or Any, value) for name, value in results.case.tables.items()}
    case = replace(results.case, tables=tables, warnings=OwnWarnings(given(results.case, "warnings")))
    mark_stored(case)
    rules = {name: _typed(findings.get(name) or Any, value) for name, value in results.rules.items()}
    return replace(results, case=case, rules=rules)


def _typed(kind: Any, value: Any) -> Any:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        # Its values are in SI already, and would be refused for want of units.
        return kind.model_construct(**value)
    return _reader(kind).validate_python([value])[0]


@cache
def _reader(kind: Any) -> TypeAdapter[Any]:
    # pydantic takes settings for dataclasses only through a type that holds them.
    return TypeAdapter(list[kind], config=ConfigDict(arbitrary_types_allowed=True, allow_inf_nan=False))
