"""Stern clearances of a single screw, as Y.-S. Koh gathered and derived them. None is a rule of today."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from bladefe.constants import GRAVITY, PS
from bladefe.inputs.conditions import fastest_condition
from bladefe.inputs.keys.values import (
    Angle,
    Keys,
    Size,
)
from bladefe.inputs.table_owner import CaseText
from bladefe.rules.rule import Evidence, Rule
from bladefe.verdicts import Caveat, Check, Remark, Source, Unchecked

_LLOYDS = {3: (1.8, 1.2), 4: (1.5, 1.0), 5: (1.275, 0.85), 6: (1.125, 0.75)}
GAPS = {"a": "blade to rudder", "b": "blade to stern frame", "c": "tip to hull", "d": "tip to shoe"}


@dataclass(frozen=True)
class Aperture:
    """The four `GAPS`. `waterline_angle` is half the waterlines' angle at 0.7 R."""

    condition: str
    a: float | None
    b: float | None
    c: float | None
    d: float | None
    ship_length: float
    waterline_angle: float
    rudder_thickness: float | None
    rudder_length: float | None


@dataclass(frozen=True)
class Advice:
    """The least of each gap over the diameter: the lower end, where the source gives a range."""

    source: str
    a: float | None
    b: float | None
    c: float | None
    d: float | None


@dataclass(frozen=True)
class Clearances:
    """`given` is the ship's own. `proportions` holds the usual range of some lengths, in metres."""

    given: Advice
    sources: tuple[Advice, ...]
    depth_ratio: float | None
    proportions: dict[str, tuple[float, float]]


def koh_term(blades: int, thrust: float, rpm: float, ship_length: float) -> float:
    """b/D before its factor (1 + φ)."""
    kgf, size = thrust / GRAVITY, rpm * ship_length
    return float(
        47.5 * kgf ** (2 / 3) * size ** (-4 / 3) if blades < 5 else 1.35 * kgf ** (2 / 7) * size ** (-4 / 7)
    )


def clearances(
    aperture: Aperture,
    diameter: float,
    blades: int,
    thrust: float,
    rpm: float,
    power: float,
    depth: float | None,
) -> Clearances:
    widening, length, thick = 1 + aperture.waterline_angle, aperture.ship_length, aperture.rudder_thickness
    koh = (
        max(0.15 if blades < 5 else 0.13, koh_term(blades, thrust, rpm, length) * widening)
        if 3 <= blades <= 5
        else None
    )
    k = (0.1 + length / 3050) * (2.05 * power / PS / length**2 + 0.3)
    lloyds = (
        [max(least, factor * k) for least, factor in zip((0.15, 0.10), _LLOYDS[blades], strict=True)]
        if blades in _LLOYDS
        else None
    )
    veritas = (
        min(max(0.72 * thick / aperture.rudder_length, 0.08), 0.15)
        if thick and aperture.rudder_length
        else None
    )
    sources = (
        Advice("Koh's formula, undated", None, koh, None, None),
        Advice("Koh's advice, undated", None, 0.20, 0.12, 0.03),
        Advice(
            "Lloyd's Register, 1966",
            max(0.12, (thick or 0) / diameter),
            lloyds[0] if lloyds else None,
            lloyds[1] if lloyds else None,
            0.03,
        ),
        Advice("Det Norske Veritas, 1964", veritas, max(0.15, 0.11 * widening), None, None),
        Advice("Bureau Veritas, 1954", 0.08, 0.13, 0.08, 0.02),
        Advice("NPL, undated", 0.08, 0.20, 0.08, 0.02),
        Advice("Wageningen, undated", 0.08, 0.15, 0.10, 0.03),
    )
    given = Advice(
        "This ship", *(gap and gap / diameter for gap in (aperture.a, aperture.b, aperture.c, aperture.d))
    )
    return Clearances(given, sources, depth and depth / diameter, _proportions(diameter))


def _proportions(diameter: float) -> dict[str, tuple[float, float]]:
    def about(percent: float, spread: float) -> tuple[float, float]:
        return max(percent - spread, 0) * diameter / 100, max(percent + spread, 0) * diameter / 100

    return {
        "cap to rudder": (0.05, 0.15) if diameter <= 5 else about(2, 0),
        "hub to stern boss": about(11 - diameter, 1.5),
        "hub length": about(23 - diameter / 2, 3),
        "hub with its cap": about(34 - diameter / 2, 4),
    }


def governing(found: Clearances) -> dict[str, Advice]:
    """The source that each gap's verdict rests on: Koh where he has a figure, and otherwise Lloyd's."""
    formula, advice, lloyds, *_ = found.sources
    return {"a": lloyds, "b": formula if formula.b else advice, "c": advice, "d": advice}


class ClearanceKeys(Keys):
    """This table gives the [gaps between the propeller and the stern](design.md#clearances) of a ship with
    one screw.

    Each gap that you give is checked against old recommendations, which are no rule of today.
    """

    condition: str | None = None
    """The name of the condition whose thrust, power and rpm are used.

    Default: The fastest that is ahead at the design pitch
    """
    a: Size | None = None
    """The gap from the blade to the rudder."""
    b: Size | None = None
    """The gap from the blade to the stern frame, at 0.7 R."""
    c: Size | None = None
    """The gap from the blade's tip to the hull above it."""
    d: Size | None = None
    """The gap from the blade's tip to the shoe below it."""
    ship_length: Size
    """The length of the ship."""
    waterline_angle: Annotated[Angle, Field(ge=0, le=1.5)]
    """Half the angle at which the waterlines meet ahead of the propeller, at 0.7 R."""
    rudder_thickness: Size | None = None
    """The thickness of the rudder. Lloyd's recommendation asks for a gap `a` of at least this."""
    rudder_length: Size | None = None
    """The length of the rudder's section, which Det Norske Veritas's recommendation for `a` takes with its
    thickness.
    """


class ClearanceRule(Rule[Aperture, Clearances]):
    name, keys, settings, findings, section = (
        "clearance",
        ClearanceKeys,
        Aperture,
        Clearances,
        "clearance.html",
    )

    def read(self, keys: ClearanceKeys, text: CaseText) -> Aperture:
        if keys.rudder_length and not keys.rudder_thickness:
            text.origin.idle("clearance.rudder_length", "no rudder_thickness is given")
        condition = fastest_condition(text.keys, self.name, keys.condition, text.origin, ahead=True)
        return Aperture(**{**dict(keys), "condition": condition})

    def estimate(self, settings: Aperture, evidence: Evidence) -> Clearances:
        given, propeller = evidence.ahead(self.name, settings.condition), evidence.problem.blade.propeller
        depth = evidence.problem.water.shaft_depth
        return clearances(
            settings, propeller.diameter, propeller.blades, given.thrust, given.rpm, given.power, depth
        )

    def judge(self, settings: Aperture, found: Clearances, evidence: Evidence) -> Iterator[Remark]:
        for gap, source in governing(found).items():
            if value := getattr(found.given, gap):
                name, detail = (
                    f"clearance {gap}, {GAPS[gap]}",
                    f"Over the diameter, by {source.source}. This is no rule of today.",
                )
                check = Check.at_least(
                    f"clearance.{gap}", name, round(value, 9), getattr(source, gap), detail
                )
                yield replace(
                    check, condition=settings.condition, source=Source(source.source, "no rule of today")
                )
        if not any(getattr(found.given, gap) for gap in GAPS):
            yield Unchecked(
                "clearance", "No clearance is checked. Give one or more of clearance.a, b, c and d."
            )
        if found.depth_ratio:
            yield Check.at_least(
                "clearance.depth", "shaft depth", found.depth_ratio, 0.9, "Over the diameter, after Koh."
            )
        if not 3 <= (blades := evidence.problem.blade.propeller.blades) <= 5:
            yield Caveat(
                f"Koh's formula covers 3 to 5 blades and Lloyd's 3 to 6; this propeller has {blades}.",
                ("clearance.b",),
            )
