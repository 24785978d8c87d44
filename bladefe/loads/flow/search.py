"""Find the speed or the pitch that a condition leaves open."""

from collections.abc import Callable
from itertools import compress

import numpy as np
from scipy.optimize import brentq

from bladefe.arrays import Floats
from bladefe.errors import OutOfRange
from bladefe.figures import brief
from bladefe.loads.flow.propulsor import Propulsor
from bladefe.loads.model import pitch_ratio
from bladefe.loads.nozzle import is_ducted

# A load this little over bollard's is taken to be at bollard, and not with the ship going the other way.
_NEAR_BOLLARD = 1.15
# Speeds are tried at these angles of advance; for a locked shaft, as if its sections ran at 4 m/s.
_ANGLES, _LOCKED = np.radians(np.arange(0, 83, 2.0)), 4.0
# The steepest pitch that is tried, at 0.7 R; and how nearly it must absorb the torque.
_MOST_PITCH, _TOLERANCE = np.radians(48), 2e-4


def speed_for(
    propulsor: Propulsor, load: Callable[[float], float], wanted: float, what: str, ways: tuple[int, ...]
) -> float:
    """The least speed at which the `load` is that `wanted`, ahead if a way is 1, and astern if it is -1."""
    at_rest = load(0.0)
    if at_rest == wanted or (at_rest and 1 <= wanted / at_rest <= _NEAR_BOLLARD):
        return 0.0
    for way in ways:
        before = 0.0
        for speed in way * (propulsor.section_speed or _LOCKED) * np.tan(_ANGLES[1:]):
            if (load(speed) - wanted) * (at_rest - wanted) <= 0:
                return float(brentq(lambda speed: load(speed) - wanted, before, speed, xtol=1e-10))
            before = speed
    power = f"kN m, or {brief(at_rest * abs(propulsor.angular_speed) / 1e3, 4)} kW"
    backing = what == "torque" and ways == (-1,)
    raise OutOfRange(
        f"no speed{' astern' if backing else ''} gives this {what}; at bollard it is "
        f"{brief(at_rest / 1e3, 4)} {'kN' if what == 'thrust' else power}. Check its unit and the rpm, or "
        "give a speed in its place." + (" A crash stop needs the ship's speed ahead." if backing else "")
    )


def speed_for_thrust(propulsor: Propulsor, pitch_change: float, thrust: float) -> float:
    return _speed_to_push(propulsor, lambda speed: propulsor.at(speed, pitch_change).whole_thrust, thrust)


def inflow_at(propulsor: Propulsor, speed: float, pitch_change: float) -> float:
    """A nozzle speeds the water up, until the blades give the thrust that it leaves them."""
    found, density = propulsor.at(speed, pitch_change), propulsor.site.water.density
    if found.nozzle_thrust is None or found.no_share:
        return speed
    return _speed_to_push(
        propulsor, lambda inflow: density * propulsor.state(inflow, pitch_change).thrust, found.thrust
    )


def _speed_to_push(propulsor: Propulsor, load: Callable[[float], float], thrust: float) -> float:
    """Speed ahead takes thrust away."""
    return speed_for(propulsor, load, thrust, "thrust", (1, -1) if thrust < load(0.0) else (-1,))


def pitch_for(propulsor: Propulsor, speed: float, torque: float) -> float:
    """The change of pitch at which the propeller absorbs this torque, and pushes ahead.

    Each trial by panels is a solve of its own, so the quick strips find the start and the first slope.
    """
    design = float(propulsor.site.blade.pitch_angle(0.7))
    changes = np.linspace(-design, _MOST_PITCH - design, 49 if is_ducted(propulsor.site) else 17)
    rough = [propulsor.at(speed, change, panels=False) for change in changes]
    # Outside a nozzle's curves the torque is overstated, which would give too low a pitch.
    known = [not found.no_share for found in rough]
    if sum(known) < 2:
        raise OutOfRange(f"no pitch can be found, as the nozzle's share is not known: {rough[-1].no_share}")
    changes, rough = changes[known], list(compress(rough, known))
    first = max(next((i for i, found in enumerate(rough) if found.thrust > 0), len(rough)) - 1, 0)
    changes, torques = changes[first:], np.maximum.accumulate([found.torque for found in rough[first:]])
    trials: list[tuple[float, float]] = []
    change = float(np.interp(torque, torques, changes))
    for _ in range(12):
        found = propulsor.at(speed, change)
        if abs(found.torque / torque - 1) < _TOLERANCE:
            if found.thrust > 0:
                return change
            raise _too_little(propulsor, torque)
        trials.append((change, found.torque))
        step = _step(trials, torque, changes, torques)
        change = float(np.clip(change + step, changes[0], changes[-1]))
        if change == trials[-1][0]:
            if found.torque > torque:
                raise _too_little(propulsor, torque)
            most = found.torque * propulsor.angular_speed / 1e3
            raise OutOfRange(
                f"no pitch absorbs this power: the steepest that is tried, P/D "
                f"{pitch_ratio(propulsor.site.blade, change):.2f}, takes {brief(most, 4)} kW. Raise the "
                "rpm, or check its unit."
            )
    raise OutOfRange(
        "the search for the pitch that absorbs this power did not settle. Give a pitch_change in its place."
    )


def _step(trials: list[tuple[float, float]], torque: float, changes: Floats, torques: Floats) -> float:
    change, found = trials[-1]
    if len(trials) > 1 and (slope := (found - trials[-2][1]) / (change - trials[-2][0])) > 0:
        return float(np.clip((torque - found) / slope, -0.15, 0.15))
    slope = float(np.interp(change, changes, np.gradient(torques, changes))) if len(changes) > 1 else 0.0
    return float(np.clip((torque - found) / max(slope, 1e-9), -0.15, 0.15))


def _too_little(propulsor: Propulsor, torque: float) -> OutOfRange:
    return OutOfRange(
        "no pitch that is known to push ahead absorbs as little as "
        f"{brief(torque * propulsor.angular_speed / 1e3, 4)} kW at this speed. Give a pitch_change in its "
        "place, or check its unit."
    )
