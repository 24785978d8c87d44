"""From what a condition gives to its operating point."""

from dataclasses import replace

import numpy as np

from bladefe.errors import OutOfRange
from bladefe.flow.lattice import middles
from bladefe.flow.result import Circulation, FlowResult
from bladefe.hydro.open_water import OperatingPoint
from bladefe.inputs.given import GivenCondition
from bladefe.loads.condition import Condition
from bladefe.loads.flow.doubts import question
from bladefe.loads.flow.matched import Matched
from bladefe.loads.flow.propulsor import Performance, Propulsor
from bladefe.loads.flow.search import inflow_at, pitch_for, speed_for, speed_for_thrust
from bladefe.loads.log import Log
from bladefe.loads.model import as_given, pitch_ratio
from bladefe.loads.nozzle import is_ducted, the_method, warn_of_no_share

# From about this share of a side, cavitation takes thrust away. Burrill's chart allows ships 5 to 10%.
_MUCH_CAVITATION = 0.1


def operating(given: GivenCondition, propulsor: Propulsor, log: Log) -> Condition:
    try:
        condition = _with_speed_and_pitch(given, propulsor, log)
        speed = condition.advance_speed or 0.0
        own = propulsor.at(speed, condition.pitch_change)
        condition = _with_loads(condition, given, own)
        inflow = inflow_at(propulsor, speed, condition.pitch_change)
    except OutOfRange as error:
        raise log.error("", str(error)) from None
    matched = Matched.of(propulsor, condition, inflow)
    flow = _result(condition, propulsor, matched, inflow)
    if is_ducted(propulsor.site):
        log.warn(the_method(propulsor.site))
    if own.no_share:
        warn_of_no_share(log, own.no_share)
    if matched.state.failure:
        log.warn(
            f'In "{log.name}" the panel method cannot serve, as {matched.state.failure}. The rougher strips '
            "stand in."
        )
    condition = replace(condition, flow=flow, operating_point=_point(condition, flow))
    question(condition, given, own, propulsor, log)
    if (flow.cavitating or 0) > _MUCH_CAVITATION:
        log.warn(
            f'In "{log.name}" {flow.cavitating:.0%} of a side of the blade lies under vapour pressure. '
            "Cavitation is not modelled: it lessens the thrust and moves the load, so trust neither."
        )
    return condition


def _with_speed_and_pitch(given: GivenCondition, propulsor: Propulsor, log: Log) -> Condition:
    condition = as_given(given, propulsor.site.blade)
    speed, pitch = condition.advance_speed, condition.pitch_change
    if speed is None and given.thrust is not None:
        whole = given.thrust + (given.nozzle_thrust or 0)
        return replace(condition, advance_speed=speed_for_thrust(propulsor, pitch, whole))
    if speed is None and given.torque is not None:
        way = 1 if propulsor.at(0.0, pitch).thrust >= 0 else -1
        speed = speed_for(
            propulsor, lambda speed: propulsor.at(speed, pitch).torque, given.torque, "torque", (way,)
        )
        if speed < 0:
            log.warn(
                f'In "{log.name}" the power is met with the ship already going astern, which eases the load. '
                "For a crash stop, give the ship's speed ahead in place of the power."
            )
        return replace(condition, advance_speed=speed)
    if speed is None:
        raise log.error(
            "", 'give a speed, as in advance_speed = "0 kn" for bollard; or the thrust, or the power.'
        )
    if given.thrust is not None or given.torque is None:
        return condition
    if (
        propulsor.site.blade.propeller.kind == "fpp"
        or given.pitch_change is not None
        or given.pitch_ratio is not None
    ):
        raise log.error(
            "",
            "its rpm, speed and pitch fix the power already. Remove the power or torque, or the speed; or "
            "on a CPP, the pitch setting.",
        )
    if given.rpm <= 0 or given.torque <= 0:
        raise log.error(
            "", "a pitch is found only for a shaft that turns ahead and absorbs power. Give a pitch_change."
        )
    return replace(condition, pitch_change=pitch_for(propulsor, speed, given.torque))


def _with_loads(condition: Condition, given: GivenCondition, own: Performance) -> Condition:
    """What is given stands, and what is not keeps its ratio to that."""
    scale, thrust, nozzle = 1.0, own.thrust, own.nozzle_thrust
    if given.nozzle_thrust is not None:
        return condition
    if given.thrust is not None:
        share = (nozzle or 0) / own.whole_thrust if own.whole_thrust > 0.05 * abs(nozzle or 0) else 0.0
        thrust, nozzle = (1 - share) * given.thrust, None if nozzle is None else share * given.thrust
        scale = thrust / own.thrust if thrust * own.thrust > 0 and 1 / 3 < thrust / own.thrust < 3 else 1.0
    elif given.torque is not None and own.torque:
        thrust *= given.torque / own.torque
    torque = scale * own.torque if given.torque is None else given.torque
    return replace(condition, thrust=thrust, torque=torque, nozzle_thrust=nozzle)


def _result(condition: Condition, propulsor: Propulsor, matched: Matched, inflow: float) -> FlowResult:
    site, lattice, speed = propulsor.site, matched.state.lattice, condition.advance_speed or 0.0
    rps, diameter = condition.rpm / 60, site.blade.propeller.diameter
    force, whole = (
        site.water.density * rps**2 * diameter**4,
        condition.thrust + (condition.nozzle_thrust or 0),
    )
    cavitating = None
    if site.water.shaft_depth is not None:
        under = matched.under_vapour(site.water.shaft_depth, site.water.density) > 0
        cavitating = float((under * lattice.sizes).sum(axis=(1, 2)).max() / lattice.sizes.sum())
    strengths = (matched.thrust_scale or 1) * matched.state.loading.circulation
    return FlowResult(
        method=matched.state.method,
        J=speed / (rps * diameter) if rps else None,
        KT=condition.thrust / force if rps else None,
        KQ=condition.torque / (force * diameter) if rps else None,
        efficiency=abs(whole * speed) / condition.power
        if condition.power > 0 and whole * speed >= 0
        else None,
        advance_speed=speed,
        pitch_change=condition.pitch_change,
        pitch_ratio=pitch_ratio(site.blade, condition.pitch_change),
        panel_share=matched.state.panel_share,
        inflow=inflow,
        thrust_scale=matched.thrust_scale,
        torque_scale=matched.torque_scale,
        spindle_torque=float(np.cross(lattice.mean_points, matched.forces)[..., 2].sum()),
        cavitating=cavitating,
        circulation=tuple(
            Circulation(r_R, value, value / (np.pi * diameter * speed) if speed else None)
            for r_R, value in zip(middles(lattice.r_R).tolist(), strengths.tolist(), strict=True)
        ),
    )


def _point(condition: Condition, flow: FlowResult) -> OperatingPoint | None:
    if flow.J is None or flow.KT is None or flow.KQ is None:
        return None
    nozzle = condition.nozzle_thrust
    ktn = None if nozzle is None else nozzle * flow.KT / condition.thrust if condition.thrust else 0.0
    return OperatingPoint(flow.J, flow.KT + (ktn or 0), flow.KQ, flow.efficiency or 0.0, ktn)
