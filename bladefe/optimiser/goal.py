"""What the search is after, and what it must keep."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bladefe.analysis.results import Estimate, SavedResults
from bladefe.inputs.keys.optimise import Aim
from bladefe.optimiser.margins import LINEARITY, Margin, check_margins, frequencies

# Thrust is kept to within this share.
THRUST_TOLERANCE = 0.005
THRUST, MAX_MASS = "optimise.keep_thrust", "optimise.max_mass"
# These checks are listed only when they lead or fail.
LISTED_AT_TIMES = ("strength.outer", "strength.beam")


@dataclass(frozen=True)
class Reading:
    """What the search learns from one blade. It makes `aim`, a logarithm, as small as it can.

    The blade is `sound` if no more is unchecked than at the start.
    """

    aim: float
    margins: dict[str, Margin]
    modes: dict[str, Margin]
    sound: bool
    passes: bool


@dataclass(frozen=True)
class Drive:
    """The thrust that the flow gives a propeller, before any scaling, and the speed at which it does."""

    thrust: float
    speed: float

    @classmethod
    def of(cls, results: Estimate, name: str) -> "Drive":
        found, given = results.conditions[name], results.case.conditions[name].given
        assert found.flow and given
        scale = None if given.thrust is None else found.flow.thrust_scale
        return cls((found.thrust + (found.nozzle_thrust or 0)) / (scale or 1), found.flow.advance_speed)


@dataclass(frozen=True)
class KeptThrust:
    """Thrust and speed may not fall. The one that is `trimmed` to may not rise either."""

    drive: Drive
    trimmed: str | None

    def margins(self, now: Drive) -> Iterator[Margin]:
        for name, before in vars(self.drive).items():
            if before:
                change = getattr(now, name) / before - 1
                yield Margin(THRUST, THRUST_TOLERANCE + change, 0, f"least {name}")
                if name == self.trimmed:
                    yield Margin(THRUST, THRUST_TOLERANCE - change, 0, f"most {name}")


@dataclass(frozen=True)
class Goal:
    """`condition` is the one whose thrust or efficiency counts.

    `unchecked` is what the start leaves so, and `checked` holds the id and condition of each of its checks.
    """

    aim: Aim
    condition: str | None
    kept: KeptThrust | None
    max_mass: float | None
    unchecked: frozenset[str] = frozenset()
    checked: frozenset[tuple[str, str | None]] = frozenset()

    @property
    def sense(self) -> int:
        """1 if less is better, and -1 if more is."""
        return 1 if self.aim in ("mass", "stress") else -1

    def figure(self, results: SavedResults) -> float | None:
        """The aim's, in SI. A life is measured by its safety on stress, which is finite when it is not."""
        found = results.conditions.values()
        match self.aim:
            case "mass":
                return results.blade.mass
            case "efficiency":
                # A thrust and torque that are given would hide any change.
                flow = results.conditions[self.condition or ""].flow
                assert flow
                return flow.efficiency and flow.efficiency * (flow.torque_scale or 1) / (
                    flow.thrust_scale or 1
                )
            case "stress":
                return max((condition.clear_of_clamp.value for condition in found), default=None)
            case "life":
                return life.safety if (life := results.rules.get("life")) else None
        judged = ("fatigue.goodman", "fatigue.resonant", "ice.fatigue")
        return min((check.value for check in results.checks if check.id in judged), default=None)

    def own_margins(self, results: Estimate) -> Iterator[Margin]:
        if self.kept and self.condition:
            yield from self.kept.margins(Drive.of(results, self.condition))
        if self.max_mass:
            yield Margin(MAX_MASS, math.log(self.max_mass / results.blade.mass))

    def is_sound(self, results: Estimate) -> bool:
        return {item.id for item in results.unchecked} <= self.unchecked | {LINEARITY} and not self._evades(
            results
        )

    def _evades(self, results: Estimate) -> bool:
        """Whether a check has left its condition for another."""
        now = {
            (check.id, check.condition)
            for check in results.checks
            if not check.id.startswith(LISTED_AT_TIMES)
        }
        return bool({id for id, _ in self.checked - now} & {id for id, _ in now - self.checked})

    def is_met(self, results: Estimate) -> bool:
        return (
            {item.id for item in results.unchecked} <= self.unchecked - {LINEARITY}
            and not self._evades(results)
            and all(check.status == "pass" for check in results.checks)
            and all(margin.value >= 0 for margin in self.own_margins(results))
        )

    def reading(self, results: SavedResults, bands: Sequence[Margin]) -> Reading | None:
        """None if the blade has no figure for the aim."""
        if not (figure := self.figure(results)) or figure < 0:
            return None
        banded = {margin.check for margin in bands}
        whole = [margin for margin in check_margins(results) if margin.check not in banded]
        return Reading(
            aim=math.log(figure) * self.sense,
            margins={margin.name: margin for margin in (*whole, *bands, *self.own_margins(results))},
            modes={mode.name: mode for mode in frequencies(results)},
            sound=self.is_sound(results),
            passes=self.is_met(results),
        )
