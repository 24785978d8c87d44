"""The best step within a trust region, by a linear model of the aim, the margins and the frequencies.

A mode may pass on either side of each multiple of blade rate, so this is a mixed-integer programme.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from bladefe.arrays import Floats
from bladefe.inputs.settings import ModeSettings
from bladefe.optimiser.goal import THRUST, THRUST_TOLERANCE, Reading
from bladefe.optimiser.margins import Margin
from bladefe.optimiser.space import Space

AIM = "aim"
# What a missed limit costs against the aim: more than any limit is worth, so that it is the last resort.
_PENALTY = 20.0
# What a step costs, so that a variable which does nothing stays where it is.
_RELUCTANCE = 1e-4
# The thrust is aimed at this near to the start's.
_THRUST_AIM = 0.001
_FAR = 50.0
# Less thrust eases every check, so the nearest blade would give it up first if it cost no more than they.
_THRUST_WEIGHT = 5.0

Slopes = Mapping[str, Floats]


def keep_out(mode: Margin, settings: ModeSettings) -> Iterator[tuple[float, float]]:
    """The ranges that a mode's value must avoid, so that it passes beyond its error bar."""
    for order in range(1, settings.orders + 1) if settings.margin else ():
        yield (
            math.log(order * (1 - settings.margin) / (1 + mode.bar)),
            math.log(order * (1 + settings.margin) / max(1 - mode.bar, 0.01)),
        )


def clearances(reading: Reading, settings: ModeSettings) -> dict[str, float]:
    """The least margin of each check, beyond its whole error bar. It is negative where that misses."""
    least: dict[str, float] = {}
    found = [(margin.check, margin.value - margin.bar) for margin in reading.margins.values()]
    for mode in reading.modes.values():
        found += [(mode.check, max(a - mode.value, mode.value - b)) for a, b in keep_out(mode, settings)]
    for check, value in found:
        least[check] = min(value, least.get(check, math.inf))
    return least


def weighed(lacks: Mapping[str, float]) -> float:
    return sum(max(lack, 0) * _weight(check) for check, lack in lacks.items())


def _weight(check: str) -> float:
    return _THRUST_WEIGHT if check == THRUST else 1.0


@dataclass(frozen=True, eq=False)
class Step:
    """Where to go. `gain` is the fall in the aim, and `missed` what each check is expected to lack."""

    point: Floats
    gain: float
    missed: dict[str, float]

    @property
    def shortfall(self) -> float:
        return weighed(self.missed)


@dataclass(frozen=True, eq=False)
class LinearModel:
    """About `point`. A quantity that has no slopes is taken as constant."""

    space: Space
    modes: ModeSettings
    point: Floats
    reading: Reading
    slopes: Slopes
    firm: frozenset[str] = frozenset()

    def insisting(self, checks: Collection[str]) -> "LinearModel":
        """In which these checks come before all others."""
        return replace(self, firm=frozenset(checks))

    def best_step(self, box: Floats, spare: float, without: Collection[str] = ()) -> Step:
        """Within `box`, its least point and its greatest. Each margin is to have `spare` left over."""
        about = self.point
        # Fairness is not linear in the steps, so it is taken anew about each answer.
        for _ in range(4):
            step = self._solved(box, spare, without, about)
            if (self.space.fairness(about := step.point)[0] > -1e-4).all():
                break
        return Step(self.space.faired(step.point), step.gain, step.missed)

    def _slope(self, name: str) -> Floats:
        return self.slopes.get(name, np.zeros(len(self.point)))

    def _solved(self, box: Floats, spare: float, without: Collection[str], about: Floats) -> Step:
        """The unknowns are the steps up, the steps down, each check's shortfall, and each mode's sides."""
        reading, count = self.reading, len(self.point)
        down, up = np.maximum(self.point - box[0], 0), np.maximum(box[1] - self.point, 0)
        reach = np.maximum(down, up)
        checks = sorted({m.check for m in (*reading.margins.values(), *reading.modes.values())} - {*without})
        # Each row asks that slope · step + shortfall + weight × side be no less than its floor.
        rows: list[tuple[Floats, str | None, float, int, float]] = []
        for name, margin in reading.margins.items():
            wanted = THRUST_TOLERANCE - _THRUST_AIM if margin.check == THRUST else spare
            if margin.check == THRUST and name.replace("least", "most") not in reading.margins:
                wanted = _THRUST_AIM
            rows.append((self._slope(name), margin.check, wanted + margin.bar - margin.value, 0, 0))
        sides = 0
        for name, mode in reading.modes.items():
            slope = self._slope(name)
            for low, high in keep_out(mode, self.modes):
                below, above = low - spare - mode.value, high + spare - mode.value
                if max(below, -above) < np.abs(slope) @ reach:
                    rows.append((-slope, mode.check, -below, sides, _FAR))
                    rows.append((slope, mode.check, above - _FAR, sides, -_FAR))
                    sides += 1
        fair, rises = self.space.fairness(about)
        floors = rises @ (about - self.point) - fair
        rows += [(rise, None, floor, 0, 0) for rise, floor in zip(rises, floors, strict=True)]
        rows = [row for row in rows if row[1] not in without]

        # The last shortfall is that of fairness, which the box may put out of reach.
        first_side = 2 * count + len(checks) + 1
        matrix = np.zeros((len(rows), first_side + sides + 1))
        for line, (slope, check, _, side, weight) in zip(matrix, rows, strict=True):
            line[: 2 * count] = np.append(slope, -slope)
            line[2 * count + (checks.index(check) if check else len(checks))] = 1
            line[first_side + side] += weight
        aim, shortfalls, choices = (
            self._slope(AIM),
            np.array([*(_weight(c) * (_FAR if c in self.firm else 1) for c in checks), 20 * _FAR]),
            np.ones(sides + 1),
        )
        found = milp(
            np.concatenate([aim + _RELUCTANCE, _RELUCTANCE - aim, _PENALTY * shortfalls, 0 * choices]),
            integrality=np.append(np.zeros(first_side, int), choices.astype(int)),
            bounds=Bounds(0, np.concatenate([up, down, np.inf * shortfalls, choices])),
            constraints=LinearConstraint(matrix, np.array([row[2] for row in rows])),
        )
        assert found.x is not None, "the shortfalls make every step possible"
        move = found.x[:count] - found.x[count : 2 * count]
        lacks = zip(checks, found.x[2 * count :].tolist(), strict=False)
        missed = {check: lack - spare for check, lack in lacks if lack > spare + 1e-6}
        return Step(self.point + move, float(-aim @ move), missed)
