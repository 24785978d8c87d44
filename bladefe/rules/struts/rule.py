"""The tables [struts.NAME], and their verdicts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from bladefe.fem.material import Material
from bladefe.inputs.conditions import fastest_condition
from bladefe.inputs.keys.values import (
    Angle,
    Density,
    Gap,
    Keys,
    Modulus,
    Size,
    Stress,
)
from bladefe.inputs.origin import Origin
from bladefe.inputs.table_owner import CaseText
from bladefe.rules.rule import Evidence, Rule
from bladefe.rules.struts.formulas import Arrangement, CarriedPropeller, Strut, StrutResult, strut_result
from bladefe.verdicts import Check, Remark, Source


class StrutKeys(Keys):
    """[Shaft struts](design.md#struts) are checked by Cho's method.

    Each has a table `[struts.NAME]`, and needs `[hub]` and a condition with a `ship_speed`. The meanings of
    `vee_angle`, `length` and `barrel` are our reading of a source whose figure is lost.
    """

    condition: str | None = None
    """The name of the condition whose power, rpm and ship speed are used.

    Default: The fastest that is ahead at the design pitch
    """
    arrangement: Arrangement
    """Whether the strut has one arm, two arms that point at the shaft's centre, or two that meet the barrel
    at a tangent.
    """
    position: Literal["main", "intermediate"] = "main"
    """A main strut carries the propeller, and an intermediate one stands further forward on the shaft."""
    section: Literal["eph", "naca16"] = "eph"
    """The shape of an arm's section. `"eph"` is made of an ellipse, a parabola and a hyperbola."""
    chord: Size
    """The chord of an arm's section. Cho's tables cover chords of 4 to 6 thicknesses."""
    thickness: Size
    """The thickness of an arm's section."""
    length: Size
    """The length of an arm, from the shaft's centre to the hull."""
    barrel: Gap
    """The part of that length which lies in the barrel round the shaft, and is taken as rigid."""
    vee_angle: Annotated[Angle, Field(gt=0.1, lt=3)] | None = None
    """The angle between the two arms, which a vee needs."""
    offset: Gap | None = None
    """The lever on which the weight acts: a tangential arm's distance from the shaft's centre, or how far a
    single strut leans. Both of these need it.
    """
    yield_strength: Stress
    """The yield strength of the arms."""
    youngs_modulus: Modulus = 205e9
    """Young's modulus of the arms."""
    density: Density = 7850.0
    """The density of the arms."""
    shaft_diameter: Size
    """The outer diameter of the steel shaft."""
    shaft_bore: Gap = 0.0
    """The inner diameter of a hollow shaft."""
    shaft_yield: Stress
    """The yield strength of the shaft."""
    shaft_span: Size
    """The length of the shaft from this strut to its next bearing."""
    overhang: Size | None = None
    """The propeller's distance from the arm, which a main strut needs."""


class StrutRule(Rule[Mapping[str, Strut], Mapping[str, StrutResult]]):
    name, section = "struts", "struts.html"
    source = Source("Cho, On the design of shaft struts, after US Navy DDS 4301-2; no class rule", "1980")
    keys, settings, findings = dict[str, StrutKeys], Mapping[str, Strut], Mapping[str, StrutResult]

    def read(self, keys: dict[str, StrutKeys], text: CaseText) -> Mapping[str, Strut]:
        if keys and getattr(text.keys, "hub", None) is None:
            raise text.origin.error("hub", "struts need [hub] for the propeller's weight. Add it.")
        return {
            name: _strut(
                name,
                strut,
                fastest_condition(text.keys, f"struts.{name}", strut.condition, text.origin, ahead=True),
                text.origin,
            )
            for name, strut in keys.items()
        }

    def estimate(self, settings: Mapping[str, Strut], evidence: Evidence) -> Mapping[str, StrutResult]:
        problem, found = evidence.problem, {}
        propeller, mass = problem.blade.propeller, evidence.findings["hub"].mass
        unbalance = evidence.blade.mass * float(np.hypot(*evidence.blade.centroid[1:]))
        for name, strut in settings.items():
            given = evidence.ahead(f"struts.{name}", strut.condition)
            if not given.ship_speed:
                raise problem.error(
                    f"struts.{name}", f"this needs conditions.{strut.condition}.ship_speed. Add it."
                )
            carried = CarriedPropeller(
                propeller.diameter,
                propeller.blades,
                mass,
                unbalance,
                given.rpm,
                given.power,
                given.ship_speed,
            )
            found[name] = strut_result(strut, carried, problem.water.density)
        return found

    def judge(
        self, settings: Mapping[str, Strut], found: Mapping[str, StrutResult], evidence: Evidence
    ) -> Iterator[Remark]:
        for name, strut in settings.items():
            for id, what, value, limit, detail in _comparisons(strut, found[name]):
                check = Check.at_least(f"struts.{name}.{id}", f"strut {name}: {what}", value, limit, detail)
                yield replace(check, condition=strut.condition)


def _comparisons(strut: Strut, found: StrutResult) -> Iterator[tuple[str, str, float, float, str]]:
    """An id, a name, a value, its least, and what was compared."""
    for id, what, actual, needed in (
        ("longitudinal", "longitudinal modulus", found.section.longitudinal, found.required_longitudinal),
        ("transverse", "transverse modulus", found.section.transverse, found.required_transverse),
        ("column", "column strength", found.column_capacity, found.side_force),
    ):
        if actual and needed:
            yield id, what, actual / needed, 1, "Actual over required, after Cho (1980)."
    if strut.arrangement == "radial vee":
        yield "vee_angle", "vee angle", round(np.degrees(strut.vee_angle), 9), 65, "In degrees."
    detail = f"The arm's {found.frequency_water:.3g} Hz in water over blade rate, {found.blade_rate:.3g} Hz."
    yield "frequency", "frequency", found.frequency_water / found.blade_rate, 1.2, detail


def _strut(name: str, keys: StrutKeys, condition: str, origin: Origin) -> Strut:
    needed = {
        "vee_angle": keys.arrangement != "single",
        "offset": keys.arrangement != "radial vee",
        "overhang": keys.position == "main",
    }
    for key, wanted in needed.items():
        if wanted and getattr(keys, key) is None:
            raise origin.error(
                f"struts.{name}.{key}",
                f"a {keys.position} strut, {keys.arrangement}, needs this key. Add it.",
            )
        if not wanted and getattr(keys, key) is not None:
            origin.idle(f"struts.{name}.{key}", f"the strut is {keys.position}, {keys.arrangement}")
    for smaller, larger in (("barrel", "length"), ("shaft_bore", "shaft_diameter"), ("thickness", "chord")):
        if getattr(keys, smaller) >= getattr(keys, larger):
            raise origin.error(f"struts.{name}.{smaller}", f"it must be less than {larger}. Check both.")
    if not 4 <= round(keys.chord / keys.thickness, 6) <= 6:
        origin.warn(
            f'Strut "{name}" has a chord of {keys.chord / keys.thickness:.3g} thicknesses, and Cho\'s '
            "tables run from 4 to 6.",
            on=(f"struts.{name}.",),
        )
    given = {
        key: 0.0 if value is None else value
        for key, value in keys
        if key not in ("yield_strength", "youngs_modulus", "density")
    }
    material = Material(keys.youngs_modulus, 0.3, keys.density, keys.yield_strength)
    return Strut(**{**given, "condition": condition}, material=material)  # type: ignore[arg-type]
