"""The table [propeller], from a radial table of ours or of another program."""

import re
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator

from bladefe.geometry.blade import Blade
from bladefe.geometry.propeller import Propeller, RadialTable
from bladefe.geometry.properties import area_ratio
from bladefe.geometry.sections import SECTION_NAMES, Section
from bladefe.geometry.skewing import with_skew_angle
from bladefe.inputs.formats.blade_programs import Columns, ImportedBlade, read_imported_blade
from bladefe.inputs.formats.table import table_from_columns
from bladefe.inputs.keys.schema import PropellerKeys, ScaleKeys
from bladefe.inputs.keys.validation import nearest
from bladefe.inputs.origin import Origin
from bladefe.inputs.tables.offsets import OFFSET_COLUMNS, section_from_offsets
from bladefe.inputs.tables.radial import radial_table, table_radii
from bladefe.inputs.tables.radial_columns import RADIAL_COLUMNS
from bladefe.inputs.units import LENGTH

_THICKNESSES = ("t/D", "t/c", "thickness")


def tabulated_propeller(keys: PropellerKeys, origin: Origin) -> Propeller:
    if keys.table is None:
        raise origin.error("propeller.table", "this key is missing. Add it, or give the blade as mesh.file.")
    path = origin.file("propeller.table", keys.table) if isinstance(keys.table, str) else None
    imported = read_imported_blade(path) if path else None
    if keys.thickness is not None and (imported is None or "t/c" in imported.columns):
        raise origin.error(
            "propeller.thickness", "this is for a BladeX file, which holds none. Use the table's own column."
        )
    if imported:
        _check_agreement(keys, imported, origin)
        given = table_from_columns(str(path), _with_thickness(keys, imported.columns, origin), RADIAL_COLUMNS)
    else:
        given = origin.table("propeller.table", keys.table, RADIAL_COLUMNS)
    section = _section(keys, imported, origin)
    cambered = any(profile.camber_ratio for profile in section.profiles)
    table, remarks = radial_table(given, keys.diameter, keys.hub_ratio, cambered=cambered)
    origin.remarks.extend(remarks)
    table = _scaled(table, keys.scale, origin)
    edge = keys.edge_thickness or 0.0005 * keys.diameter
    if edge >= max(table.thickness):
        problem = (
            f"{edge * 1e3:.4g} mm is no less than the table's greatest thickness, "
            f"{max(table.thickness) * 1e3:.4g} mm."
        )
        raise origin.error("propeller.edge_thickness", f"{problem} Lessen it, or check the table's units.")
    propeller = Propeller(
        keys.kind,
        keys.diameter,
        keys.blades,
        keys.hub_ratio,
        keys.hand,
        table,
        section,
        edge,
    )
    if (
        imported
        and imported.area_ratio
        and abs((found := area_ratio(Blade(propeller))) / imported.area_ratio - 1) > 0.03
    ):
        origin.warn(
            f"{keys.table} states an area ratio of {imported.area_ratio:g}, but its chords give {found:.3f}. "
            "They are used."
        )
    return propeller if keys.skew_angle is None else _skewed(propeller, keys.skew_angle, keys.scale, origin)


def _skewed(propeller: Propeller, angle: float, scale: ScaleKeys, origin: Origin) -> Propeller:
    if "skew" in scale.model_fields_set:
        raise origin.error("propeller.skew_angle", "propeller.scale.skew sets the skew too. Keep one.")
    try:
        return with_skew_angle(propeller, angle)
    except ValueError as error:
        raise origin.error("propeller.skew_angle", str(error)) from None


def _check_agreement(keys: PropellerKeys, imported: ImportedBlade, origin: Origin) -> None:
    if imported.diameter and abs(imported.diameter / keys.diameter - 1) > 0.002:
        raise origin.error(
            "propeller.diameter",
            f"it is {keys.diameter:g} m, but {keys.table} says {imported.diameter:g} m. Correct one.",
        )
    if imported.blades is not None and imported.blades != keys.blades:
        raise origin.error(
            "propeller.blades", f"it is {keys.blades}, but {keys.table} says {imported.blades}. Correct one."
        )
    if imported.hub_ratio and abs(imported.hub_ratio - keys.hub_ratio) > 0.005:
        origin.warn(
            f"{keys.table} has a hub ratio of {imported.hub_ratio:.3f}. "
            f"The case's {keys.hub_ratio:g} is used."
        )
    origin.warn(*imported.notes)


def _with_thickness(keys: PropellerKeys, columns: Columns, origin: Origin) -> Columns:
    if "t/c" in columns or ("r/R" not in columns and "r [m]" not in columns):
        return columns
    if keys.thickness is None:
        cure = 'Add a file with the columns "r/R" and "t/D", as in thickness = "thickness.csv".'
        raise origin.error("propeller.thickness", f"{keys.table} holds no thickness. {cure}")
    table = origin.table("propeller.thickness", keys.thickness, RADIAL_COLUMNS)
    (r_R, order), name = table_radii(table, keys.diameter, keys.hub_ratio), table.needed(*_THICKNESSES)
    values = (
        table.columns[name].in_si(LENGTH) / keys.diameter
        if name == "thickness"
        else table.columns[name].ratios()
    )
    table.columns[name].require(np.isfinite(values), "this is not a finite number. Fill in the value.")
    wanted = columns["r/R"] if "r/R" in columns else np.divide(columns["r [m]"], keys.diameter / 2)
    found = PchipInterpolator(r_R[order], values[order])(np.clip(wanted, r_R.min(), 1))
    return {**columns, "t/c" if name == "t/c" else "t/D": found.tolist()}


def _scaled(table: RadialTable, scale: ScaleKeys, origin: Origin) -> RadialTable:
    """A wider chord keeps its thickness as a length, and its camber as a ratio."""
    if table.camber is None and scale.camber != 1:
        raise origin.error("propeller.scale.camber", "the table has no camber to scale. Add the column f/c.")
    factors = {**dict(scale), "camber": scale.camber * scale.chord}
    columns = {
        name: values and tuple(value * factors.get(name, 1) for value in values)
        for name, values in vars(table).items()
    }
    return RadialTable(**columns)


def _section(keys: PropellerKeys, imported: ImportedBlade | None, origin: Origin) -> Section:
    own = imported.section if imported else None
    if own and "section" not in keys.model_fields_set:
        if isinstance(own, str):
            return Section.named(own)
        offsets = table_from_columns(f"{keys.table}, offsets", own, OFFSET_COLUMNS)
        return section_from_offsets(Path(str(keys.table)).name, offsets, keys.hub_ratio)
    if own and own != keys.section:
        origin.warn(
            f"propeller.section is used in place of the sections of {keys.table}. Remove it to use those."
        )
    name = keys.section if isinstance(keys.section, str) else "offsets"
    if (word := re.sub(r"[\s_-]", "", name.lower())) in SECTION_NAMES:
        return Section.named(word)
    if (
        isinstance(keys.section, str)
        and name.isalnum()
        and len(name) < 100
        and not origin.path(name).exists()
    ):
        raise origin.error(
            "propeller.section", f'"{name}" is no section and no file. {nearest(name, SECTION_NAMES)}'
        )
    return section_from_offsets(
        Path(name).name, origin.table("propeller.section", keys.section, OFFSET_COLUMNS), keys.hub_ratio
    )
