"""How far a blade lies from each limit, in a form that changes smoothly with the blade."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from bladefe.analysis.results import SavedResults
from bladefe.rules.accuracy import TOLERANCE
from bladefe.rules.strength import LINEAR
from bladefe.verdicts import Check

# A check with no positive limit, such as damping, counts this much of its value as a margin of one.
_WITHOUT_LIMIT = 0.05
_TINY = 1e-3
RESONANCE, LINEARITY = "resonance.margin", "strength.linearity"


@dataclass(frozen=True)
class Margin:
    """The logarithm of the factor by which a limit is beaten, after the load's error bar. `bar` is what the
    mesh's error takes from that. `check` names the check that it is a part of, and `place` the part.
    A `trend` rises as `value` does, but without the corners of the load's bar, and so gives truer slopes.
    """

    check: str
    value: float
    bar: float = 0.0
    place: str = ""
    trend: float | None = None

    @property
    def name(self) -> str:
        return f"{self.check} {self.place}".strip()


def name_of(check: Check) -> str:
    return f"{check.id} ({check.condition})" if check.condition else check.id


def margin_of(check: Check) -> Margin:
    whole, without_mesh = (_beyond(check, error) for error in (check.error, check.error - check.mesh_error))
    return Margin(name_of(check), without_mesh, without_mesh - whole)


def _beyond(check: Check, error: float) -> float:
    sign = -1 if check.upper else 1
    worst = check.value - sign * abs(check.value) * error
    if check.limit <= 0:
        return sign * (worst - check.limit) / _WITHOUT_LIMIT
    return sign * math.log(max(worst / check.limit, _TINY))


def check_margins(results: SavedResults) -> Iterator[Margin]:
    """Resonance is left to `frequencies`. The mesh's tolerance is met by the mesh, and not by the blade."""
    yield from (margin_of(check) for check in results.checks if check.id not in (RESONANCE, TOLERANCE))
    assert results.case.propeller
    deflections = {name: found.max_displacement for name, found in results.conditions.items()}
    for case in results.ice.cases if results.ice else ():
        deflections[f"ice case {case.number}"] = case.max_displacement
    for name, deflection in deflections.items():
        if deflection:
            yield Margin(LINEARITY, math.log(LINEAR * results.case.propeller.diameter / deflection), 0, name)


def frequencies(results: SavedResults) -> Iterator[Margin]:
    """For each mode, the logarithm of its frequency over blade rate, with its relative error."""
    errors = results.modes.wet_error or results.modes.dry_error
    for name, found in results.conditions.items():
        for margin, error in zip(found.margins, errors, strict=False):
            rate = margin.excitation / margin.order
            mode = Margin(f"{RESONANCE} ({name})", math.log(max(margin.frequency / rate, _TINY)), error)
            yield replace(mode, place=f"mode {margin.mode}")
