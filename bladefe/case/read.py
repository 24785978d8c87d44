"""From the keys of a case file to a `Case`. Nothing is meshed or solved."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any, cast

from bladefe.case.case import Case, Ship, read_as
from bladefe.case.chosen import read_choice, with_chosen_tables
from bladefe.case.faults import further_faults
from bladefe.case.findings import with_findings
from bladefe.case.keys import case_keys, table_owners
from bladefe.case.written import written_keys, written_overrides
from bladefe.errors import InputError
from bladefe.geometry.propeller import Propeller
from bladefe.inputs.conditions import read_condition, read_curves, read_nozzle
from bladefe.inputs.formats.toml_file import overridden, read_toml
from bladefe.inputs.given import GivenCondition, Particulars
from bladefe.inputs.idle import given_keys, warn_of_idle_keys, warn_of_pinned_loads
from bladefe.inputs.input_files import InputFile, input_files
from bladefe.inputs.keys import schema
from bladefe.inputs.keys.validation import nearest, together, validated
from bladefe.inputs.materials import read_material
from bladefe.inputs.mesh_file import mesh_source, read_particulars
from bladefe.inputs.origin import Origin
from bladefe.inputs.project import Project
from bladefe.inputs.propeller import tabulated_propeller
from bladefe.inputs.root import read_root
from bladefe.inputs.settings import ModeSettings, ResponseSettings, Safety, Water
from bladefe.inputs.table_owner import CaseText
from bladefe.loads.condition import Condition
from bladefe.loads.registry import LOAD_MODELS, load_model
from bladefe.meshing.settings import MeshSettings
from bladefe.meshing.source import MeshSource
from bladefe.version import FORMAT

CaseSource = Case | str | PathLike[str]


def load_case(path: str | PathLike[str], overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a case file. Nothing is meshed or solved.

    Args:
        path: The file, or a folder that holds case.toml.
        overrides: A value for each dotted key, as `--set` gives them. None removes a key. The values may be
            any that `build_case` takes.

    Raises:
        InputError: The case is wrong. The message names each place, and the cure.
    """
    file = Path(path) / "case.toml" if Path(path).is_dir() else Path(path)
    keys = overridden(read_toml(file), written_overrides(overrides))
    name = file.resolve().parent.name if file.stem == "case" else file.stem
    return _variable({"name": name, **keys}, str(file), file.parent, file)


def build_case(keys: Mapping[str, Any], folder: str | PathLike[str] = ".") -> Case:
    """Make a case with no case file.

    Args:
        keys: The keys of a case file, as nested dicts. A value may also be a path, a tuple, a NumPy scalar
            or array, or a pint quantity, and a table may be a pandas DataFrame. None of them is changed.
        folder: Where the paths in it start from.

    Raises:
        InputError: The case is wrong. The message names each place, and the cure.
    """
    return _variable(written_keys(keys), "case", Path(folder), None)


def as_case(case: CaseSource) -> Case:
    if not isinstance(case, Case | str | PathLike):
        raise InputError(
            f"A value of the type {type(case).__name__} is no case. Give the path of a case file, or what "
            "load_case or build_case returns."
        )
    return case if isinstance(case, Case) else load_case(case)


@dataclass(frozen=True, eq=False)
class _Reading:
    """What a case was read from. `paths` are its files in full, and `contents` what they then held."""

    keys: Mapping[str, Any]
    source: str
    folder: Path
    file: Path | None
    working_folder: Path
    paths: tuple[Path, ...]
    contents: tuple[InputFile, ...]

    def __call__(self, overrides: Mapping[str, Any]) -> Case:
        now = input_files(self.paths)
        if now != self.contents:
            names = ", ".join(sorted({file.name for file in set(now) ^ set(self.contents)}))
            raise InputError(f"{self.source}: {names} has changed since the case was read. Read it again.")
        start = Path() if Path.cwd() == self.working_folder else self.working_folder
        keys = overridden(self.keys, written_overrides(overrides))
        return _variable(keys, self.source, start / self.folder, self.file and start / self.file)


def _variable(keys: dict[str, Any], source: str, folder: Path, file: Path | None) -> Case:
    """A case that can be varied."""
    origin = Origin(source, folder, files=[file] if file else [])
    case = _case(deepcopy(keys), origin)
    paths = tuple(path.absolute() for path in origin.files)
    return read_as(case, _Reading(keys, source, folder, file, Path.cwd(), paths, case.files))


def _case(given: dict[str, Any], origin: Origin) -> Case:
    if given.get("format", FORMAT) != FORMAT:
        problem = f"{given['format']!r} is not a format that this release reads."
        raise origin.error("format", f"{problem} Write format = {FORMAT}, or install a later bladefe.")
    given = with_chosen_tables(with_findings(given, origin), origin)
    try:
        return _read(validated(case_keys(), given, origin.source), origin)
    except InputError as error:
        raise together([error, *further_faults(given, origin)]) from None


def _read(keys: schema.CaseKeys, origin: Origin) -> Case:
    source = mesh_source(keys.mesh, keys.propeller is not None, origin, hangs=keys.modes.support == "free")
    propeller, material = _propeller(keys, source, origin), read_material(keys.material, origin)
    root, text = read_root(keys, propeller, origin), CaseText(keys, material, origin)
    asked = {owner: table for owner in table_owners() if (table := getattr(keys, owner.name)) is not None}
    tables = {owner.name: owner.read(table, text) for owner, table in asked.items()}
    conditions = _conditions(keys, tables, origin)
    on_curves = [name for name, c in conditions.items() if keys.nozzle or load_model(c.load).needs_curves(c)]
    flowing = [name for name, condition in conditions.items() if condition.load == "flow"]
    curves = read_curves(keys.open_water, bool(on_curves or flowing), origin)
    # The flow takes nothing from a table but a nozzle's figures.
    on_curves += flowing if curves.table and curves.table.ktn else []
    warn_of_idle_keys(keys, bool(on_curves), origin)
    if not flowing:
        for key in given_keys("water", keys.water, "viscosity"):
            origin.idle(key, "no condition takes its load from the flow")
    warn_of_pinned_loads(keys, on_curves, origin)
    if keys.placeholders:
        origin.leave_unchecked(
            "placeholders",
            "The conditions and the material are marked as placeholders. Put in this propeller's own, check "
            "its hand and its fillet, and then delete placeholders = true from the top of the case.",
        )
    return Case(
        name=keys.name or "Propeller",
        propeller=cast("Propeller | None", propeller),
        material=material,
        root=root,
        safety=Safety(
            **dict(keys.safety), strength_given=bool({"proof", "tensile"} & keys.safety.model_fields_set)
        ),
        rules=read_choice(keys, tables, origin),
        mesh=MeshSettings(
            keys.mesh.model, keys.mesh.resolution, keys.mesh.tolerance, source, keys.mesh.solver
        ),
        conditions=cast("dict[str, Condition]", conditions),
        modes=ModeSettings(**dict(keys.modes)),
        response=ResponseSettings(
            **dict(keys.response), damping_given="damping" in keys.response.model_fields_set
        ),
        water=Water(**dict(keys.water)),
        open_water=curves,
        nozzle=read_nozzle(keys, origin),
        ice=tables.pop("ice", None),
        ship=Ship(**{field.name: tables.pop(field.name) for field in fields(Ship) if field.name in tables}),
        tables=tables,
        notes=tuple(origin.remarks),
        source=origin.source,
        project=Project(**dict(keys.project)),
        files=input_files(origin.files),
    )


def _propeller(
    case: schema.CaseKeys, source: MeshSource | None, origin: Origin
) -> Propeller | Particulars | None:
    keys = case.propeller
    if keys is None and source and not case.conditions:
        return None
    if keys is None:
        raise origin.error(
            "propeller", "this table is missing. Add it; only the modes of a mesh.file need none."
        )
    return read_particulars(keys, source, origin) if source else tabulated_propeller(keys, origin)


def _conditions(
    case: schema.CaseKeys, tables: Mapping[str, Any], origin: Origin
) -> dict[str, GivenCondition]:
    found, known = {}, [model.name for model in LOAD_MODELS]
    for name, keys in case.conditions.items():
        assert case.propeller
        load = keys.load or next(m.name for m in LOAD_MODELS if m.claims(keys, tables.get(m.name)))
        if load not in known:
            raise origin.error(
                f"conditions.{name}.load", f'"{load}" is no load model. {nearest(load, known)}'
            )
        if keys.pressure_file and load != "pressure":
            raise origin.error(
                f"conditions.{name}.load", f'"{load}" cannot go with a pressure_file. Remove one.'
            )
        found[name] = read_condition(name, keys, load, case.propeller, origin)
    unused = set(known) & set(tables) - {condition.load for condition in found.values()}
    for name in sorted(name for name in unused if getattr(tables[name], "enabled", True)):
        origin.idle(f"[{name}]", "no condition takes its load from that model")
    return found
