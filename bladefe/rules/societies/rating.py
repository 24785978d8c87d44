"""The rated power and speed that a rule sizes a blade for, and whether the case's conditions agree."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi

from bladefe.figures import brief
from bladefe.loads.condition import Condition
from bladefe.problem.problem import Problem
from bladefe.verdicts import Caveat, Unchecked

# A condition within this share of the rated torque and speed is taken to be the rated one.
NEAR = 0.15
# An engine's overload and the flow's error together stay under this multiple of the rated torque.
_BEYOND = 1.25
# The conditions fall short of the rating under this share of its speed.
_SLOW = 0.95
# Under this share of the rated torque, the stresses at the rating may be half as great again as those found.
_PART_LOAD = 0.7
# Under this share of the rated speed, blade rate may move by half the usual margin to resonance.
_PART_SPEED = 0.9


@dataclass(frozen=True)
class Rating:
    """The greatest continuous power, and the propeller's speed at it. `condition` lent what was not given."""

    power: float
    rpm: float
    condition: str | None = None

    @property
    def torque(self) -> float:
        return self.power / (self.rpm * pi / 30)


def driving_ahead(problem: Problem) -> dict[str, Condition]:
    return {name: c for name, c in problem.conditions.items() if min(c.rpm, c.thrust, c.torque) > 0}


def rating_of(problem: Problem) -> Rating | None:
    """What the case lacks comes from the condition that absorbs most ahead."""
    power, rpm = problem.rules.power, problem.rules.rpm
    if power and rpm:
        return Rating(power, rpm)
    if not (ahead := driving_ahead(problem)):
        return None
    name = max(ahead, key=lambda name: ahead[name].power)
    return Rating(power or ahead[name].power, rpm or ahead[name].rpm, name)


def rating_remarks(problem: Problem, rating: Rating | None, rule: str) -> Iterator[Caveat | Unchecked]:
    if rating is None:
        yield Unchecked(
            f"{rule}.rating",
            f"The rule {rule} is not applied, as no condition drives ahead. Give rules.power and rules.rpm.",
        )
        return
    rated = f"{brief(rating.power / 1e3, 4)} kW at {rating.rpm:.4g} rpm"
    if rating.condition:
        yield Caveat(
            f'The class rules are applied for {rated}, as in "{rating.condition}". If the engine is rated '
            "higher, they ask more: give rules.power and rules.rpm.",
            ("rina", "ccs"),
        )
    shares = {
        name: (c.torque / rating.torque, c.rpm / rating.rpm) for name, c in driving_ahead(problem).items()
    }
    name = max(shares, key=lambda name: shares[name][0], default="")
    yield from _shortfall(problem, rating, rated)
    if not name or shares[name][0] <= 1 + NEAR:
        return
    text = (
        f'"{name}" absorbs {shares[name][0]:.2f} times the torque of the rated {rated}. Check rules.power, '
        "and that rules.rpm is the propeller's speed and not the engine's."
    )
    matched = any(max(abs(torque - 1), abs(speed - 1)) <= NEAR for torque, speed in shares.values())
    sure = matched or shares[name][0] <= _BEYOND
    yield Caveat(text, ("rina", "ccs")) if sure else Unchecked("rules.rating", text)


def _shortfall(problem: Problem, rating: Rating, rated: str) -> Iterator[Caveat | Unchecked]:
    """The formulas serve the rating, so a pass could be taken to mean that the elements did too."""
    if not (ahead := driving_ahead(problem).values()):
        return
    rpm, power = max(c.rpm for c in ahead), max(c.power for c in ahead)
    torque = max(c.torque for c in ahead) / rating.torque
    text = (
        f"The conditions reach only {brief(power / 1e3, 4)} kW and {rpm:.4g} rpm ahead, so stress and "
        f"resonance are not judged at the rated {rated}. Add a condition there."
    )
    if torque < _PART_LOAD or rpm < _PART_SPEED * rating.rpm:
        yield Unchecked("rules.rating", text)
    elif torque < 1 - NEAR or rpm < _SLOW * rating.rpm:
        yield Caveat(text, ("strength", "resonance"))
