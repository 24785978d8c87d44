"""A new case that runs as it is: from a series, from an engine and a hull, or from another program's file."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from bladefe.case.case import Case
from bladefe.case.read import build_case
from bladefe.constants import KNOT
from bladefe.design.classed import up_to_rule
from bladefe.design.starter_keys import SeriesKeys, SizingFile
from bladefe.design.thickness import strong_enough
from bladefe.errors import InputError, OutOfRange
from bladefe.geometry import series as outlines
from bladefe.geometry.propeller import Propeller
from bladefe.hydro.open_water import series_curves
from bladefe.inputs.formats.blade_programs import ImportedBlade, read_imported_blade
from bladefe.inputs.formats.toml_file import read_toml
from bladefe.inputs.keys import schema
from bladefe.inputs.keys.mesh import MeshKeys
from bladefe.inputs.keys.validation import validated
from bladefe.inputs.materials import read_material
from bladefe.inputs.mesh_file import mesh_source
from bladefe.inputs.origin import Origin
from bladefe.inputs.settings import Water
from bladefe.loads.condition import Condition
from bladefe.meshing.source import CAD, SURFACES, VOLUMES, MeshSource, members, suffix_of
from bladefe.meshing.taking import Disc, TakenBlade, take_blade
from bladefe.rules.sizing.formulas import size
from bladefe.rules.sizing.rule import read_sizing
from bladefe.rules.societies.rating import Rating

_MATERIAL = {"name": "nickel-aluminium-bronze"}
_TIP_SPEED = 30.0
# With no engine named, the rule is applied for this multiple of the power that the series absorbs.
_RESERVE = 1.1


@dataclass(frozen=True)
class Draft:
    """`tables` go into the case file as they are. `about` says where the blade comes from.

    A blade that is `taken` from CAD has keys of [mesh], and the `files` that they name.
    """

    propeller: Propeller
    about: str
    ahead: dict[str, Any]
    tables: dict[str, dict[str, Any]]
    warnings: tuple[str, ...] = ()
    mesh: dict[str, Any] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    taken: TakenBlade | None = None
    fillet_radius: float | None = None
    placeholders: bool = False


def draft_case(source: Path | None, options: dict[str, Any]) -> Draft:
    """`options` holds the flags that were given."""
    try:
        if source and source.suffix.lower() == ".toml" and not options:
            return _sized(read_toml(source), Origin(str(source), source.parent))
        if source and (source.is_dir() or _is_shape(source)):
            return _from_shape(source, options)
        if source:
            return _converted(source, options)
        if {"power", "ship_speed"} & set(options):
            return _sized({"sizing": options}, Origin("new", Path()))
        return _from_series(validated(SeriesKeys, options, "new"), {"material": _MATERIAL})
    except OutOfRange as error:
        raise InputError(f"new: {error}") from None


def _from_series(keys: SeriesKeys, tables: dict[str, dict[str, Any]], engine: float | None = None) -> Draft:
    """A propeller that was sized has its `engine`'s power."""
    area = keys.area_ratio or (0.5 if keys.blades <= 3 else 0.55 if keys.blades == 4 else 0.65)
    curves = series_curves(keys.series, keys.blades, area, keys.pitch_ratio)
    rpm = keys.rpm or round(60 * _TIP_SPEED / (np.pi * keys.diameter))
    speed = (
        0.65 * curves.j[-1] * rpm / 60 * keys.diameter if keys.advance_speed is None else keys.advance_speed
    )
    point = curves.at(speed / (rpm / 60 * keys.diameter))
    propeller = (outlines.mau if keys.series == "mau" else outlines.wageningen_b)(
        keys.diameter, keys.blades, area, keys.pitch_ratio
    )
    about, origin = f"{curves.name}.", Origin("new", Path())
    material = read_material(validated(schema.MaterialKeys, tables["material"], "material"), origin)
    force = Water.density * (rpm / 60) ** 2 * keys.diameter**4
    if keys.series == "mau" or engine:
        if material.allowed_stress is None:
            raise origin.error("material.allowed_stress", "the thickness is found from this. Add it.")
        # Towards the tip the stress asks for almost nothing, so a casting's least thickness governs.
        least = (
            keys.diameter * (0.003 + 0.025 * (1 - np.array(propeller.table.r_R)))
            if keys.series == "mau"
            else np.array(propeller.table.thickness)
        )
        propeller = strong_enough(
            propeller, material, Condition(rpm, force * point.kt, force * keys.diameter * point.kq), least
        )
        about += f" Thickness by Schoenherr, for {material.allowed_stress / 1e6:.3g} MPa."
    power = float(f"{engine or _RESERVE * force * keys.diameter * point.kq * rpm * np.pi / 30:.4g}")
    rules = {"apply": ["rina"], "power": f"{power / 1e3:.6g} kW", "rpm": rpm}
    unruled = []
    try:
        propeller, fillet = up_to_rule(propeller, material, Rating(power, rpm))
        about += " It is nowhere thinner than RINA asks."
    except OutOfRange as error:
        rules, fillet = {}, 0.0
        unruled.append(f"No class rule is chosen, as {error}")
    if keys.series == "mau":
        about += " The B series' sections stand in for the MAU's."
    missing = [
        name.replace("_", "-") for name in SeriesKeys.model_fields if name not in keys.model_fields_set
    ]
    warnings = (
        (f"Usual values stand in for --{', --'.join(missing)}. Put your own in the case.",) if missing else ()
    )
    return Draft(
        propeller,
        about,
        {"rpm": rpm, "advance_speed": f"{speed:.6g} m/s"},
        {**tables, "flow": {}, **({"rules": rules} if rules else {})},
        (*warnings, *unruled),
        fillet_radius=max(fillet, propeller.table.thickness[0] / 2),
    )


def _sized(given: dict[str, Any], origin: Origin) -> Draft:
    keys = validated(
        SizingFile, {name: given[name] for name in SizingFile.model_fields if name in given}, origin.source
    )
    asked = read_sizing(keys.sizing, keys.water, origin)
    found = size(asked)
    chosen: dict[str, Any] = {
        "series": asked.series,
        "blades": asked.blades,
        "area_ratio": found.area_ratio,
        "rpm": asked.rpm,
    }
    chosen |= {
        "pitch_ratio": round(found.pitch_ratio, 3),
        "diameter": f"{found.diameter:.4g} m",
        "advance_speed": f"{found.advance_speed} m/s",
    }
    sizing = dict(given["sizing"])
    if asked.resistance:
        sizing["resistance"] = dict(
            zip(("speed [m/s]", "resistance [N]"), map(list, asked.resistance), strict=True)
        )
    water = {"shaft_depth": f"{0.9 * found.diameter:.3g} m", **given.get("water", {})}
    tables = {
        "material": given.get("material", _MATERIAL),
        "water": water,
        "sizing": sizing,
        "cavitation": {},
    }
    draft = _from_series(validated(SeriesKeys, chosen, "new"), tables, asked.power)
    ahead = {
        "rpm": asked.rpm,
        "ship_speed": f"{found.ship_speed / KNOT:.5g} kn",
        "wake_fraction": asked.wake_fraction,
        # The series' measurements say better what this blade gives, and the flow how that is spread.
        "thrust": f"{found.thrust / 1e3:.5g} kN",
        "torque": f"{found.torque / 1e3:.5g} kN*m",
    }
    if asked.shaft_depth is None:
        origin.warn("No water.shaft_depth is given, so 0.9 diameters is used.")
    return replace(draft, ahead=ahead, warnings=(*origin.warnings, *found.warnings, *draft.warnings))


def _converted(source: Path, options: dict[str, Any]) -> Draft:
    imported = read_imported_blade(source) or ImportedBlade({})
    hub = imported.hub_ratio or min(imported.columns.get("r/R", []), default=None)
    stated = {
        "diameter": imported.diameter and f"{imported.diameter} m",
        "blades": imported.blades,
        "hub_ratio": hub and round(hub, 4),
    }
    keys = {key: value for key, value in {**stated, **options}.items() if value and key != "rpm"}
    if missing := [f"--{key.replace('_', '-')}" for key in stated if key not in keys]:
        raise InputError(f"{source} does not say all that a case needs. Give {' and '.join(missing)}.")
    if imported.columns and "t/c" not in imported.columns and "thickness" not in keys:
        raise InputError(
            f'{source} holds no thickness. Give --thickness FILE, a table with the columns "r/R" and "t/D".'
        )
    case = build_case(
        {
            "propeller": {"kind": "fpp", "table": str(source), **keys},
            "material": _MATERIAL,
            "root": {"fillet_radius": "0 mm"},
        }
    )
    return _with_placeholders(case, source, options.get("rpm") or imported.rpm, "speed, hand or material")


def _is_shape(source: Path) -> bool:
    """A .dat file is more likely a blade's table than a Nastran deck."""
    return suffix_of(source.name) in {*CAD, *SURFACES, *VOLUMES} - {".dat"}


def _from_shape(source: Path, options: dict[str, Any]) -> Draft:
    mesh: dict[str, Any] = {key: options[key] for key in ("unit", "shaft_axis") if key in options}
    given = {key: value for key, value in options.items() if key not in (*mesh, "rpm")}
    found, guessed = (
        mesh_source(validated(MeshKeys, {"file": str(source), **mesh}, "new"), True, Origin("new", Path())),
        [],
    )
    assert found
    if found.find_unit and "diameter" not in given:
        mesh["unit"] = _likely_unit(found)
        guessed = [
            f'{source.name} names no unit, and its size suggests "{mesh["unit"]}". Check the diameter.'
        ]
    keys = {
        "propeller": {"kind": "fpp", **given},
        "mesh": {"file": str(source), **mesh},
        "material": _MATERIAL,
    }
    try:
        case = build_case(keys).ready()
    except InputError as error:
        flags = re.sub(
            r"(?:case, )?(?:propeller|mesh)\.(diameter|blades|hub_ratio|kind|unit|shaft_axis)",
            _flag,
            str(error),
        )
        raise InputError(flags) from None
    draft = _with_placeholders(case, source, options.get("rpm"), "speed or material")
    files = {path.name: path.read_bytes() for path in members(source)}
    mesh = {"file": list(files) if source.is_dir() else source.name, **mesh}
    return replace(draft, warnings=(*guessed, *draft.warnings), mesh=mesh, files=files, taken=case.taken)


def _flag(key: re.Match[str]) -> str:
    return "--" + key[1].replace("_", "-")


def _likely_unit(source: MeshSource) -> str:
    size = take_blade(source, Disc(None, None)).found.diameter
    if not 0.03 < size < 5 and not 120 < size < 12_000:
        raise InputError(
            f"{source.name} names no unit, and its diameter is {size:.4g}. Give --unit or --diameter."
        )
    return "m" if size < 5 else "mm"


def _with_placeholders(case: Case, source: Path, rpm: float | None, lacking: str) -> Draft:
    propeller = case.blade.propeller
    rpm = rpm or round(60 * _TIP_SPEED / (np.pi * propeller.diameter))
    speed = 0.7 * abs(float(case.blade.pitch(0.7))) * rpm / 60
    assumed = f"The file gives no {lacking}. Those in the case are placeholders: put in your own."
    ahead = {"rpm": rpm, "advance_speed": f"{speed:.3g} m/s"}
    tables: dict[str, dict[str, Any]] = {"material": _MATERIAL, "flow": {}, "rules": {"apply": ["rina"]}}
    warnings = (*case.warnings, f"{assumed} Then delete its line placeholders = true, or it cannot pass.")
    return Draft(propeller, f"From {source.name}. {assumed}", ahead, tables, warnings, placeholders=True)
