"""The whole propeller's mass and inertia, and that of the water which turns with it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bladefe.figures import brief, figure
from bladefe.geometry.blade import Blade
from bladefe.geometry.fit import fillet_of
from bladefe.geometry.properties import MassProperties, area_ratio, mass_properties, mean_pitch_ratio
from bladefe.hydro.panels import added_mass, centres
from bladefe.hydro.wetted import blade_panels, other_blades
from bladefe.inputs.keys.values import (
    Keys,
    Size,
)
from bladefe.inputs.table_owner import CaseText
from bladefe.rules.rule import Evidence, Rule
from bladefe.verdicts import Caveat, Remark


@dataclass(frozen=True)
class Hub:
    """A hollow cylinder of the blades' material, as wide as the hub ratio says."""

    bore: float
    length: float


@dataclass(frozen=True)
class Inertia:
    """`gd2` is four times the polar inertia, in kg m². The entrained inertias come on top of that."""

    mass: float
    hub_mass: float
    polar_inertia: float
    gd2: float
    entrained_quarter: float
    entrained_schuster: float
    entrained_panels: float


def hub_mass(hub: Hub, radius: float, density: float) -> float:
    return density * np.pi * (radius**2 - hub.bore**2 / 4) * hub.length


def whole_propeller(
    blade: Blade, one: MassProperties, hub: Hub, density: float, water_density: float
) -> Inertia:
    """`one` is a blade with its fillet. A flange lies within the hub, and counts as part of it."""
    propeller, pitch = blade.propeller, mean_pitch_ratio(blade)
    boss = hub_mass(hub, propeller.hub_radius, density)
    inertia = propeller.blades * one.polar_inertia + boss * (propeller.hub_radius**2 + hub.bore**2 / 4) / 2
    schuster = (
        water_density
        * np.pi
        * propeller.diameter**5
        / 128
        * (1 - pitch**2 / 4)
        * (area_ratio(blade) * pitch) ** 2
    )
    fine, coarse = (_by_panels(blade, count, water_density) for count in (16, 8))
    return Inertia(
        mass=propeller.blades * one.mass + boss,
        hub_mass=boss,
        polar_inertia=inertia,
        gd2=4 * inertia,
        entrained_quarter=inertia / 4,
        entrained_schuster=schuster / (propeller.blades * (1 - propeller.hub_ratio)),
        entrained_panels=2 * fine - coarse,
    )


def _by_panels(blade: Blade, count: int, density: float) -> float:
    panels, blades = blade_panels(blade, count).panels, blade.propeller.blades
    return blades * float(
        added_mass(panels, np.cross((1, 0, 0), centres(panels))[None], density, other_blades(blades))[0, 0]
    )


class HubKeys(Keys):
    """With this table, even an empty one, the results give
    [the whole propeller's mass and inertia](design.md#mass-and-inertia). The hub is taken as a hollow
    cylinder. The defaults are Moon's proportions, and bring a warning.
    """

    shaft_diameter: Size | None = None
    """The diameter of the hub's bore.

    Default: Half the hub's diameter, or 1/1.8 of it if D is up to 2 m
    """
    length: Size | None = None
    """The length of the hub along the shaft.

    Default: 2.5 bores
    """


class HubRule(Rule[Hub, Inertia]):
    name, keys, settings, findings, section = "hub", HubKeys, Hub, Inertia, "hub.html"

    def read(self, keys: HubKeys, text: CaseText) -> Hub:
        if (propeller := text.keys.propeller) is None:
            raise text.origin.error("hub", "[hub] needs [propeller]. Add it.")
        across = propeller.hub_ratio * propeller.diameter
        bore = keys.shaft_diameter or across / (1.8 if propeller.diameter <= 2 else 2.0)
        if bore >= across:
            raise text.origin.error(
                "hub.shaft_diameter", f"the hub is only {1e3 * across:.4g} mm across. Give less."
            )
        length = keys.length or 2.5 * bore
        if not (keys.shaft_diameter and keys.length):
            text.origin.warn(
                f"The hub is taken as bored to {brief(1e3 * bore)} mm and {brief(1e3 * length)} mm long, "
                "by Moon's proportions for fixed pitch up to a diameter of 4 m; this is a "
                f"{propeller.kind.upper()} of {propeller.diameter:.3g} m.",
                on=("struts",),
            )
        return Hub(bore, length)

    def estimate(self, settings: Hub, evidence: Evidence) -> Inertia:
        problem = evidence.problem
        blade, density = problem.blade, problem.material.density
        one = mass_properties(blade, density, fillet_of(blade, replace(problem.root, flange=None)))
        return whole_propeller(blade, one, settings, density, problem.water.density)

    def judge(self, settings: Hub, found: Inertia, evidence: Evidence) -> Iterator[Remark]:
        if (pitch := evidence.blade.mean_pitch_ratio or 0) > 1.4:
            yield Caveat(
                f"Schuster's entrained inertia is for a mean P/D up to about 1.4; this is {pitch:.3g}."
            )

    def summary(self, found: Inertia) -> str:
        return (
            f"Whole propeller: {figure(found.mass, 4)} kg, polar inertia {figure(found.polar_inertia, 4)} kg "
            "m2"
        )
