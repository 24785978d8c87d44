"""Cavitation by Eggert's limit on shaft speed, and by Burrill's limit on thrust loading."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bladefe.constants import AIR_LESS_VAPOUR, GRAVITY
from bladefe.geometry.blade import Blade
from bladefe.geometry.properties import area_ratio
from bladefe.inputs.conditions import fastest_condition
from bladefe.inputs.keys.values import (
    Keys,
)
from bladefe.inputs.table_owner import CaseText
from bladefe.loads.model import pitch_ratio
from bladefe.rules.rule import Evidence, Rule
from bladefe.verdicts import Caveat, Check, Remark, Source, Unchecked

# The span of the fit to Burrill's chart.
BURRILL_RANGE = (0.16, 1.5)

_BURRILL = Source("Burrill's chart, no class rule", "", "the line of 5% back cavitation")
_EGGERT = Source("Eggert's formula, no class rule", "as Moon gives it")


@dataclass(frozen=True)
class Burrill:
    """`number` is the cavitation number at 0.7 R; `loading` is τc, and `limit` its value at 5% back
    cavitation.
    """

    number: float
    loading: float
    limit: float
    least_area_ratio: float


@dataclass(frozen=True)
class Cavitation:
    """`eggert_rpm` is the speed at which it starts; None if the blade's slip is too negative to give one."""

    condition: str
    rpm: float
    eggert_rpm: float | None
    burrill: Burrill


def burrill(
    thrust: float,
    rpm: float,
    advance_speed: float,
    diameter: float,
    area: float,
    pitch_ratio: float,
    depth: float,
    density: float,
) -> Burrill:
    """The line is the fit in L. Lombardi's heliceb-automation; the projected area is Taylor's."""
    head = density / 2 * (advance_speed**2 + (0.7 * np.pi * diameter * rpm / 60) ** 2)
    number = (AIR_LESS_VAPOUR + density * GRAVITY * depth) / head
    limit = 0.1082 * np.log(np.clip(number, 0.1, BURRILL_RANGE[1])) + 0.2675
    loading = thrust / (head * np.pi / 4 * diameter**2 * area * (1.067 - 0.229 * pitch_ratio))
    return Burrill(number, loading, float(limit), float(area * loading / limit))


def eggert_rpm(
    blade: Blade, rpm: float, advance_speed: float, depth: float, pitch_change: float = 0.0
) -> float | None:
    propeller = blade.propeller
    pitch, diameter = pitch_ratio(blade, pitch_change, 0.9), propeller.diameter
    width = np.pi * area_ratio(blade) / (2 * propeller.blades * (1 - propeller.hub_ratio))
    slip = 1 - 60 * advance_speed / (pitch * diameter * rpm)
    k = 1 + (pitch / np.pi) ** 2 * (1 - slip / 2) ** 2
    # A section that is thickest at mid-chord counts as ogival.
    ogival = abs(float(propeller.section.thickness(np.array(0.9), np.array(0.25))) - 0.75) < 0.02
    suction = pitch * slip / (2 * np.pi * k) + float(blade.thickness(0.9) / blade.chord(0.9)) * (
        1 if ogival else 0.75
    )
    return (
        float(38.1 / diameter * np.sqrt((10 + depth) * (1 + 4 * width) / (suction * k)))
        if suction > 0
        else None
    )


def burrill_warnings(found: Burrill) -> Iterator[str]:
    low, high = BURRILL_RANGE
    if not low <= found.number <= high:
        outcome = (
            f"its limit at {high:g} is used" if found.number > high else "its limit is not to be trusted"
        )
        yield (
            f"The cavitation number is {found.number:.3g}, and the fit to Burrill's chart runs from {low:g} "
            f"to {high:g}: {outcome}."
        )


class CavitationKeys(Keys):
    """With this table, even an empty one, [Eggert's and Burrill's limits on cavitation](design.md#cavitation)
    are checked. It needs `water.shaft_depth` and an advance speed.
    """

    condition: str | None = None
    """The name of the condition that is checked.

    Default: The fastest that is ahead at the design pitch
    """


class CavitationRule(Rule[str, Cavitation]):
    """Its setting is the name of the condition to check."""

    name, keys, settings, findings, section = "cavitation", CavitationKeys, str, Cavitation, "cavitation.html"

    def read(self, keys: CavitationKeys, text: CaseText) -> str:
        if text.keys.water.shaft_depth is None:
            raise text.origin.error(
                "cavitation", 'this needs the shaft\'s depth. Add water.shaft_depth, as in "2 m".'
            )
        return fastest_condition(text.keys, self.name, keys.condition, text.origin, ahead=True)

    def estimate(self, settings: str, evidence: Evidence) -> Cavitation:
        problem, summary, given = evidence.problem, evidence.blade, evidence.ahead(self.name, settings)
        if given.advance_speed is None:
            raise problem.error(self.name, f"this needs conditions.{settings}.advance_speed. Add it.")
        running, depth = (given.rpm, given.advance_speed), problem.water.shaft_depth or 0.0
        turned = pitch_ratio(problem.blade, given.pitch_change) - pitch_ratio(problem.blade, 0.0)
        shape = (
            problem.blade.propeller.diameter,
            summary.area_ratio or 0.0,
            (summary.mean_pitch_ratio or 0.0) + turned,
        )
        chart = burrill(given.thrust, *running, *shape, depth, problem.water.density)
        return Cavitation(
            settings, given.rpm, eggert_rpm(problem.blade, *running, depth, given.pitch_change), chart
        )

    def judge(self, settings: str, found: Cavitation, evidence: Evidence) -> Iterator[Remark]:
        chart, conditions = found.burrill, evidence.problem.conditions
        detail = (
            f'Thrust loading in "{settings}" against the line of 5% back cavitation. It asks for an area '
            f"ratio of {chart.least_area_ratio:.3f}."
        )
        checks = [
            Check.at_most(
                "cavitation.burrill", "cavitation, Burrill", chart.loading, chart.limit, detail
            ).citing(_BURRILL)
        ]
        for warning in burrill_warnings(chart):
            trusted = chart.number > BURRILL_RANGE[1]
            yield (
                Caveat(warning, ("cavitation.burrill",))
                if trusted
                else Unchecked("cavitation.burrill", warning)
            )
        if found.eggert_rpm:
            detail = "The shaft's rpm against that at which cavitation starts."
            checks.append(
                Check.at_most(
                    "cavitation.eggert", "cavitation, Eggert", found.rpm, found.eggert_rpm, detail
                ).citing(_EGGERT)
            )
        else:
            yield Unchecked(
                "cavitation.eggert",
                f'Eggert\'s limit is not checked: in "{settings}" the slip is too far under zero for it.',
            )
        yield from (replace(check, condition=settings) for check in checks)
        for name in (
            name for name, other in conditions.items() if other.thrust > conditions[settings].thrust
        ):
            yield Caveat(
                f'Cavitation is checked in "{settings}" alone, and "{name}" has more thrust.', ("cavitation",)
            )
