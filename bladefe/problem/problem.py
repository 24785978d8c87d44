"""The blade, its material and its conditions: all of a case but the settings of its rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np

from bladefe.closed_forms.miner import Curve
from bladefe.errors import InputError
from bladefe.fem.material import Material
from bladefe.geometry.blade import Blade
from bladefe.geometry.fit import fillet_of, fit_warnings
from bladefe.geometry.propeller import Propeller
from bladefe.geometry.root import Root, RootExtent
from bladefe.inputs.origin import Origin
from bladefe.inputs.settings import (
    CurveSource,
    ModeSettings,
    Nozzle,
    ResponseSettings,
    RuleChoice,
    Safety,
    Water,
)
from bladefe.loads.condition import Condition
from bladefe.loads.log import Log
from bladefe.loads.model import Installation
from bladefe.loads.plausibility import question_idling, question_loads
from bladefe.loads.registry import load_model
from bladefe.meshing.imported import Body
from bladefe.meshing.settings import MeshSettings
from bladefe.meshing.taking import TakenBlade
from bladefe.problem.measured import body_of, measured_propeller, measured_root, taken_from
from bladefe.problem.plausibility import blade_warnings, material_warnings
from bladefe.problem.worked_out import WorkedOut, given, is_stored
from bladefe.verdicts import EVERY_CHECK, STRESS_CHECKS, Caveat, Unchecked, warnings_of


class OwnWarnings(tuple[str, ...]):
    """Those that a problem worked out, which a changed one works out again."""


@dataclass(frozen=True, kw_only=True)
class Problem:
    """In SI. With no `propeller` it is a bare body from a mesh file, and has modes alone.

    `propeller` may be given as `Particulars`, and `conditions` as `GivenCondition`s. They, `warnings` and
    the `root` of a blade from a file are worked out when first read, which may raise an `InputError`.
    `tables` holds the settings of rules and load models by name,
    `notes` what the reading of the file found, and `source` names that file.
    """

    name: str
    propeller: Propeller | None
    material: Material
    root: Root
    safety: Safety
    mesh: MeshSettings
    conditions: Mapping[str, Condition]
    modes: ModeSettings
    response: ResponseSettings
    water: Water
    warnings: tuple[str, ...] = ()
    open_water: CurveSource = field(default_factory=CurveSource)
    nozzle: Nozzle | None = None
    rules: RuleChoice = field(default_factory=RuleChoice)
    tables: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[Caveat | Unchecked, ...] = ()
    source: str = field(default="case", compare=False)

    def error(self, key: str, problem: str) -> InputError:
        return self._origin().error(key, problem)

    def ready(self) -> Self:
        """With all worked out, so that any fault is raised now. A stored one is worked out afresh."""
        problem = replace(self) if is_stored(self) else self
        _ = problem.remarks
        return problem

    @cached_property
    def blade(self) -> Blade:
        if self.propeller is None:
            raise InputError(f'"{self.name}" describes no propeller, which this needs. Add [propeller].')
        return Blade(self.propeller)

    @cached_property
    def installation(self) -> Installation:
        return Installation(self.blade, self.water, self.open_water, self.tables, self.nozzle)

    @property
    def responds(self) -> bool:
        """Whether the forced response is found. It needs the modes of the held blade."""
        return self.response.enabled and not self.modes.free

    @property
    def fatigue_strength(self) -> float | None:
        """For Goodman's line: the user's, or else the grade's, reduced as IACS UR I3 does for the root's
        size.
        """
        material = self.material
        if material.fatigue_strength or not material.specimen_fatigue_strength:
            return material.fatigue_strength
        curve, thickness = Curve(size_effect=material.size_effect), np.array(self.blade.root_thickness)
        return material.specimen_fatigue_strength * float(curve.reduction(thickness, np.array(0.0)))

    def body(self, density: float = 1.0) -> Body:
        """What mesh.file holds, meshed at the fineness `density`."""
        if self.mesh.file is None:
            raise InputError(f'"{self.name}" names no mesh.file, which this needs.')
        return body_of(self.mesh.file, given(self, "propeller"), density)

    @property
    def taken(self) -> TakenBlade:
        """The blade in mesh.file, and what was found there."""
        if self.mesh.file is None or (stated := given(self, "propeller")) is None:
            raise InputError(f'"{self.name}" names no mesh.file of a propeller, which this needs.')
        return taken_from(self.mesh.file, stated)

    @cached_property
    def root_extent(self) -> RootExtent:
        hub = self.blade.propeller.hub_ratio
        if self.mesh.file:
            return RootExtent(self.taken.fillet_end)
        fillet = fillet_of(self.blade, self.root)
        return RootExtent(fillet.start(0.5) if fillet else hub)

    @cached_property
    def remarks(self) -> tuple[Caveat | Unchecked, ...]:
        """All that there is to say before anything is meshed."""
        added = given(self, "warnings")
        caveats = [Caveat(text, EVERY_CHECK) for text in (() if isinstance(added, OwnWarnings) else added)]
        return (*self.notes, *self._shape[1], *self._footing[1], *self._operation[1], *caveats)

    def _origin(self) -> Origin:
        return Origin(self.source, Path())

    @cached_property
    def _shape(self) -> tuple[Propeller | None, list[Caveat | Unchecked]]:
        origin, propeller = self._origin(), given(self, "propeller")
        if self.mesh.file:
            propeller = measured_propeller(propeller, self.mesh.file, origin)
        origin.warn(*material_warnings(self.material, self.water.density))
        if propeller:
            origin.warn(*blade_warnings(Blade(propeller), typed=not self.mesh.file))
        return propeller, origin.remarks

    @cached_property
    def _footing(self) -> tuple[Root, list[Caveat | Unchecked]]:
        origin, root = self._origin(), given(self, "root")
        if self.propeller and self.mesh.file:
            root = measured_root(root, self.blade, self.taken, self.body(), origin)
        elif self.propeller:
            try:
                fillet = fillet_of(self.blade, root)
            except InputError as error:
                raise InputError(f"{self.source}, {error}") from None
            origin.warn(*(fit_warnings(fillet) if fillet else ()), on=(*STRESS_CHECKS, "rina.fillet"))
        return root, origin.remarks

    @cached_property
    def _operation(self) -> tuple[dict[str, Condition], list[Caveat | Unchecked]]:
        origin, conditions = self._origin(), {}
        for name, stated in given(self, "conditions").items():
            stated = stated.restated() if isinstance(stated, Condition) else stated
            log = Log(origin, name, stated.confirm_load)
            conditions[name] = (
                load_model(stated.load).operate(stated, self.installation, log).found_from(stated)
            )
            question_loads(conditions[name], self.installation, log)
        question_idling(conditions, origin)
        return conditions, origin.remarks

    @property
    def _propeller(self) -> Propeller | None:
        # A table is its own answer, and its fillet need not be rolled to read it.
        stated: Propeller | None = given(self, "propeller")
        return self._shape[0] if self.mesh.file else stated

    @property
    def _root(self) -> Root:
        stated: Root = given(self, "root")
        return self._footing[0] if self.mesh.file else stated

    @property
    def _conditions(self) -> Mapping[str, Condition]:
        return self._operation[0]

    @property
    def _warnings(self) -> tuple[str, ...]:
        return OwnWarnings(warnings_of(self.remarks))


for _field in ("propeller", "root", "conditions", "warnings"):
    setattr(Problem, _field, WorkedOut(_field, f"_{_field}"))
