"""What `check` and `run` return. These types are results.json, but for `Results.fields`."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from bladefe.arrays import Floats
from bladefe.case.case import Case
from bladefe.display import Rows, Summarised, Summary
from bladefe.errors import InputError
from bladefe.figures import figure
from bladefe.inputs.keys.validation import nearest
from bladefe.loads.condition import to_ship_axes
from bladefe.results import summaries, tables
from bladefe.results.blade import BladeSummary, MeshSummary
from bladefe.results.conditions import BeamCondition, ConditionResult
from bladefe.results.fields import Fields
from bladefe.results.modes import ModeEstimate, ModeResults
from bladefe.rules.cavitation import Cavitation
from bladefe.rules.clearance import Clearances
from bladefe.rules.hub import Inertia
from bladefe.rules.ice.findings import IceEstimate, IceResults
from bladefe.rules.sizing.formulas import Sizing
from bladefe.rules.struts.formulas import StrutResult
from bladefe.sampling.nodal import Nodal, of_condition, of_ice, of_modes
from bladefe.sampling.point_stress import PointStress
from bladefe.sampling.probe import MARKS, Probe
from bladefe.sampling.stored import Load, StoredFields
from bladefe.verdicts import Check, Unchecked, Verdict, overall

if TYPE_CHECKING:
    import pyvista

# The first release gave these rules' findings fields of their own. Any other's are under `rules`.
OWN_FIELDS = {
    "ice": "ice",
    "sizing": "sizing",
    "cavitation": "cavitation",
    "hub": "inertia",
    "clearance": "clearance",
    "struts": "struts",
}


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(Summarised):
    """What `check` returns: the results that need no mesh, in SI.

    `verdict` follows from `checks` and `unchecked`. The part of a rule is None unless the case asks for it.
    """

    name: str
    case: Case
    warnings: tuple[str, ...]
    blade: BladeSummary
    conditions: Mapping[str, BeamCondition]
    modes: ModeEstimate
    ice: IceEstimate | None = None
    sizing: Sizing | None = None
    cavitation: Cavitation | None = None
    inertia: Inertia | None = None
    clearance: Clearances | None = None
    struts: Mapping[str, StrutResult] | None = None
    rules: Mapping[str, Any] = field(default_factory=dict)
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...] = ()
    verdict: Verdict = "incomplete"

    def __post_init__(self) -> None:
        object.__setattr__(self, "verdict", overall(self.checks, self.unchecked))

    def findings(self, rule: str) -> Any:
        """What the rule of this name found; None if the case does not ask for it."""
        return getattr(self, OWN_FIELDS[rule]) if rule in OWN_FIELDS else self.rules.get(rule)

    def table(self, name: str) -> Rows:
        """Some of the results as a list of rows in SI, which `pandas.DataFrame` takes.

        Args:
            name: "checks", "unchecked", "conditions" or "sections"; after a run also "modes" or "bolts".
        """
        known = self._tables()
        if name not in known:
            raise InputError(f'"{name}" is no table of these results. {nearest(str(name), list(known))}')
        return known[name]

    def _tables(self) -> dict[str, Rows]:
        return {
            "checks": tables.checks(self.checks),
            "unchecked": Rows(dict(vars(item)) for item in self.unchecked),
            "conditions": tables.conditions(self.conditions),
            "sections": tables.sections(self.conditions),
        }

    def _summary(self) -> Summary:
        return Summary(
            f"{type(self).__name__} of {self.name}: {self.verdict}",
            [f"one blade {figure(self.blade.mass)} kg", *summaries.judged(self.checks, self.unchecked)],
            [summaries.conditions(self.conditions), summaries.missed(self.checks)],
            self.warnings,
        )


@dataclass(frozen=True, kw_only=True, repr=False)
class SavedResults(Estimate):
    """What `load_results` returns: all that results.json holds, in SI and with frequencies in Hz.

    `timing` is in seconds for each stage. `stored` names the VTU files that hold the fields.
    """

    conditions: Mapping[str, ConditionResult]
    modes: ModeResults
    ice: IceResults | None = None
    mesh: MeshSummary
    timing: Mapping[str, float]
    stored: StoredFields | None = field(default=None, repr=False, compare=False)

    def surface(self, condition: str | None = None, *, ice: int | None = None) -> "pyvista.PolyData":
        """The blade's outside as a pyvista mesh of triangles, with its fields as point data in SI.

        A condition or an ice case gives `displacement`, `stress`, `von_mises` and `principal`. With neither
        it has the mode shapes, as `mode_1` and `wet_mode_1` and so on. All have `r_R` and `x_c`.

        Args:
            condition: A condition's name. The blade stands at that condition's pitch.
            ice: The number of an ice load case, in place of a condition.
        """
        return self._nodal(self._load(condition, ice)).surface()

    def volume(self, condition: str | None = None, *, ice: int | None = None) -> "pyvista.UnstructuredGrid":
        """The whole finite-element mesh for pyvista. Its arguments and fields are those of `surface`."""
        return self._nodal(self._load(condition, ice)).volume()

    def stress_at(
        self,
        condition: str | None = None,
        *,
        r_R: float | None = None,
        x_c: float | None = None,
        side: str | None = None,
        point: Any = None,
        ice: int | None = None,
    ) -> PointStress:
        """The stress and strain at one place, interpolated within its element. In a wake they are the mean.

        Args:
            condition: A condition's name.
            r_R: The radius, over the propeller's.
            x_c: The share of the chord, from 0 at the leading edge.
            side: "face", which is the pressure side, or "back".
            point: In place of those three, x, y and z in metres, in the axes of `surface`.
            ice: The number of an ice load case, in place of a condition.

        Raises:
            InputError: The place is off the blade.

        Warns:
            UserWarning: The place is so near a clamp that its stress is singular.
        """
        if [value is not None for value in (r_R, x_c, side)] != [point is None] * 3:
            raise InputError('Give r_R, x_c and side, as in r_R=0.5, x_c=0.4, side="face"; or else a point.')
        if (load := self._load(condition, ice)) is None:
            raise InputError(f"Name the condition whose stress is wanted: {', '.join(self.conditions)}.")
        nodal, case = self._nodal(load), self.case
        if not set(MARKS) <= set(nodal.arrays):
            raise InputError(
                "These results are from bladefe 0.1, whose VTU files do not mark the face and the back. Run "
                "the case again for stress_at; surface and volume serve as they are."
            )
        stated = case.conditions[load] if isinstance(load, str) else None
        varies = bool(stated and (stated.harmonics or stated.wake or stated.shaft_inclination))
        probe = Probe(nodal, case.blade.propeller, case.material, self._turn(load), varies)
        found = probe.on_side(r_R, x_c, side) if point is None else probe.at_point(point)
        if found.singular:
            warnings.warn(
                f"The stress at r/R = {found.r_R:.3f} is singular: so near a clamp or a bolt's head it "
                "depends on the mesh. Read it further away; at the root, use a solid model with a fillet.",
                stacklevel=2,
            )
        return found

    def _load(self, condition: str | None, ice: int | None) -> Load:
        numbers = [case.number for case in self.ice.cases] if self.ice else []
        if condition is not None and ice is not None:
            raise InputError("Give a condition or an ice case, but not both.")
        if condition is not None and condition not in self.conditions:
            cure = nearest(str(condition), list(self.conditions)) if self.conditions else "They have none."
            raise InputError(f'"{condition}" is no condition of these results. {cure}')
        if ice is not None and not (isinstance(ice, Integral) and ice in numbers):
            cure = f"Choose from: {', '.join(map(str, numbers))}." if numbers else "They have none."
            raise InputError(f"{ice!r} is no ice case of these results. {cure}")
        return condition if ice is None else int(ice)

    def _turn(self, load: Load) -> Floats:
        if isinstance(load, str):
            return to_ship_axes(self.case.blade.propeller, self.case.conditions[load])
        return np.eye(3)

    @cached_property
    def _kept(self) -> dict[Load, Nodal]:
        return {}

    def _nodal(self, load: Load) -> Nodal:
        if load not in self._kept:
            self._kept[load] = self._fresh(load)
        return self._kept[load]

    def _fresh(self, load: Load) -> Nodal:
        if self.stored is None:
            raise InputError("These results hold no fields. Read them from their folder with load_results.")
        deflections: dict[Load, float] = {name: c.max_displacement for name, c in self.conditions.items()}
        deflections |= {case.number: case.max_displacement for case in (self.ice.cases if self.ice else ())}
        return self.stored.read(load, deflections.get(load))

    def _tables(self) -> dict[str, Rows]:
        bolts = tables.bolts(self.conditions)
        return super()._tables() | {"modes": tables.modes(self.modes), "bolts": bolts}

    def _summary(self) -> Summary:
        summary, mesh = super()._summary(), f"{self.mesh.model} model of {self.mesh.dofs:,} unknowns"
        return replace(summary, facts=[*summary.facts, *summaries.frequencies(self.modes), mesh])


@dataclass(frozen=True, kw_only=True, repr=False)
class Results(SavedResults):
    """What `run` returns: all that `SavedResults` has, and the values at the nodes as `fields`."""

    fields: Fields = field(repr=False, compare=False)

    def _fresh(self, load: Load) -> Nodal:
        return nodal_of(self, load)


def nodal_of(results: Results, load: Load) -> Nodal:
    """What the VTU file of a condition, an ice case or the modes holds."""
    if isinstance(load, str):
        life = results.findings("life")
        return of_condition(results.fields, load, results._turn(load), life.at_nodes if life else None)
    return of_modes(results.fields) if load is None else of_ice(results.fields, load)
