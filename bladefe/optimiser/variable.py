"""One quantity that the search may change."""

import math
from dataclasses import dataclass
from typing import Literal

# A variable's range is crossed in this many steps, unless it has a step of its own.
STEPS_IN_RANGE = 8

Role = Literal["thickness", "fillet", "rake", "key", "trim"]


@dataclass(frozen=True)
class Variable:
    """Its values are in `unit`. The search counts in steps from the `given` one, or the bound nearest to it.

    A step is a sum, or if the variable is `relative` the logarithm of a factor. A `trim` keeps the thrust.
    """

    name: str
    role: Role
    given: float
    low: float
    high: float
    step: float
    unit: str = ""
    relative: bool = False

    @classmethod
    def between(cls, name: str, role: Role, given: float, low: float, high: float, unit: str) -> "Variable":
        span = math.log(high / low) if low > 0 else high - low
        return cls(name, role, given, low, high, span / STEPS_IN_RANGE, unit, low > 0)

    @property
    def start(self) -> float:
        return min(max(self.given, self.low), self.high)

    def value(self, steps: float) -> float:
        """To five digits, so that the case which is written is the very one that was run."""
        exact = self.start * math.exp(steps * self.step) if self.relative else self.start + steps * self.step
        return min(max(float(f"{exact:.5g}"), self.low), self.high)

    def steps_to(self, value: float) -> float:
        return (math.log(value / self.start) if self.relative else value - self.start) / self.step

    def written(self, value: float) -> float | str:
        """As a case file has it."""
        return f"{value:.6g} {self.unit}" if self.unit else value
