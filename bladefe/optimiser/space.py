"""The blades among which the search chooses. A point holds each variable's steps from the start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from bladefe.arrays import Floats, listed
from bladefe.geometry.blade import Blade
from bladefe.geometry.propeller import Propeller, RadialTable
from bladefe.geometry.root import Root
from bladefe.geometry.sections import SECTION_NAMES
from bladefe.inputs.formats.toml_file import overridden
from bladefe.inputs.keys.schema import PropellerKeys
from bladefe.inputs.keys.validation import validated
from bladefe.inputs.origin import Origin
from bladefe.inputs.propeller import tabulated_propeller
from bladefe.optimiser.thickness import FALLS, ThicknessCurve
from bladefe.optimiser.variable import Variable
from bladefe.output.files.blade_files import offsets_columns, table_columns

# A table gains rows where its own lie further apart than this, as they could not hold the curve.
_WIDEST_GAP = 0.101
# What these keys do to the blade is in the table that is written.
_FOLDED_IN = ("propeller.scale", "propeller.skew_angle", "propeller.thickness")


@dataclass(frozen=True, eq=False)
class Space:
    """`keys` and `root` are those of the case at the start."""

    variables: tuple[Variable, ...]
    keys: Mapping[str, Any]
    root: Root
    origin: Origin

    @cached_property
    def stations(self) -> list[int]:
        """Which variables are the thickness."""
        return [i for i, variable in enumerate(self.variables) if variable.role == "thickness"]

    @property
    def bounds(self) -> Floats:
        """The least point and the greatest."""
        return np.array([[v.steps_to(v.low), v.steps_to(v.high)] for v in self.variables]).T

    def values(self, point: Floats) -> Floats:
        return np.array([v.value(steps) for v, steps in zip(self.variables, point.tolist(), strict=True)])

    def fairness(self, point: Floats) -> tuple[Floats, Floats]:
        """Measures that are not negative on a fair blade, and their slopes against the point."""
        slopes = np.zeros((len(FALLS) if self.stations else 0, len(point)))
        if not self.stations:
            return np.zeros(0), slopes
        thickness = self.values(point)[self.stations]
        thickness /= thickness.max()
        slopes[:, self.stations] = FALLS * thickness * [self.variables[i].step for i in self.stations]
        return FALLS @ thickness, slopes

    def faired(self, point: Floats) -> Floats:
        if (self.fairness(point)[0] >= 0).all():
            return point
        curve, faired = ThicknessCurve(0.0), point.copy()
        stations = curve.nearest_fair(curve.radii, self.values(point)[self.stations], self.variables[0].low)
        faired[self.stations] = [v.steps_to(t) for v, t in zip(self.variables, stations, strict=False)]
        return np.clip(faired, *self.bounds)

    def changes(self, point: Floats) -> dict[str, Any]:
        """The dotted keys that turn the case into this blade, with its whole table among them."""
        values, changes = self.values(point), dict[str, Any]()
        for variable, value in zip(self.variables, values.tolist(), strict=True):
            if variable.role in ("key", "trim"):
                changes[variable.name] = variable.written(value)
            elif variable.role == "fillet":
                changes["root.fillet_radius"] = self._fillet(variable, value)
        given = validated(PropellerKeys, overridden(self.keys, changes)["propeller"], self.origin.source)
        propeller = self._shaped(
            tabulated_propeller(given, replace(self.origin, remarks=[], files=[])), values
        )
        changes = {key: value for key, value in changes.items() if not key.startswith(_FOLDED_IN)}
        changes |= {
            "optimise": None,
            **dict.fromkeys(_FOLDED_IN),
            "propeller.table": table_columns(propeller),
        }
        # Another program's file may have brought its sections with it.
        if "section" not in given.model_fields_set:
            named = propeller.section.name in SECTION_NAMES
            changes["propeller.section"] = (
                propeller.section.name if named else offsets_columns(propeller.section)
            )
        return changes

    def _fillet(self, variable: Variable, radius: float) -> Any:
        """Two radii keep their ratio."""
        if not self.root.upper_radius:
            return variable.written(radius)
        upper = radius * self.root.upper_radius / self.root.fillet_radius
        return [variable.written(upper), variable.written(radius)]

    def _shaped(self, propeller: Propeller, values: Floats) -> Propeller:
        table = propeller.table
        if self.stations:
            table = _with_more_rows(propeller)
            curve = ThicknessCurve(propeller.hub_ratio)
            thickness = curve.at(np.array(table.r_R), 1e-3 * values[self.stations])
            table = replace(table, thickness=listed(np.maximum(thickness, propeller.edge_thickness)))
        for variable, angle in zip(self.variables, values, strict=True):
            if variable.role == "rake":
                more = math.tan(math.radians(angle)) * propeller.radius - table.rake[-1]
                table = replace(table, rake=listed(np.add(table.rake, more * np.array(table.r_R))))
        return replace(propeller, table=table)


def _with_more_rows(propeller: Propeller) -> RadialTable:
    table, blade = propeller.table, Blade(propeller)
    between = (
        np.linspace(
            low,
            high,
            1 if high - low < _WIDEST_GAP else math.ceil(2 * (high - low) / _WIDEST_GAP),
            endpoint=False,
        ).round(7)
        for low, high in pairwise(table.r_R)
    )
    r_R = np.append(np.concatenate(list(between)), 1.0)
    if len(r_R) == len(table.r_R):
        return table
    columns: dict[str, Any] = {
        name: values and listed(getattr(blade, name)(r_R))
        for name, values in vars(table).items()
        if name != "r_R"
    }
    return RadialTable(r_R=listed(r_R), **columns)
