"""The checks on bolts and their joint, which conditions and ice cases share. One that fails gives a cure."""

import math
from collections.abc import Iterator, Sequence

from bladefe.closed_forms import vdi
from bladefe.closed_forms.joint import BoltLoad
from bladefe.figures import brief
from bladefe.geometry.root import COARSE_PITCHES, Bolts, stress_area
from bladefe.problem.problem import Problem
from bladefe.results.joint import JointResult, JointSummary
from bladefe.verdicts import Check, Source

VDI = Source("VDI 2230 Part 1", "2015")
# A size that is offered is this much more than the least, as the joint changes a little with it.
_SPARE = 1.03
_THREADS = {**COARSE_PITCHES, **dict.fromkeys((72, 76, 80, 85, 90, 95, 100, *range(110, 210, 10)), 6)}


def mesh_errors(joint: JointResult | None) -> dict[str, float]:
    if joint is None:
        return {}
    return {
        "yield": joint.errors.stress,
        "opening": joint.errors.opening,
        "fatigue": joint.errors.stress_change,
    }


def on_yield(id: str, name: str, bolts: Bolts, loads: Sequence[BoltLoad], limit: float) -> Check:
    number, worst = max(enumerate(loads, start=1), key=lambda item: item[1].stress)
    stress = brief(worst.stress / 1e6, 4)
    detail = f"Yield strength over the stress in bolt {number}, {stress} MPa with its preload."
    if worst.yield_safety < limit:
        detail += f" That force asks for {_thread(bolts.stress_area * limit / worst.yield_safety)}."
    if bolts.contact:
        return Check.at_least(id, name, worst.yield_safety, limit, detail)
    tightest = max(_at_greatest_preload(bolts, load) for load in loads)
    detail += f" The bar reaches to {brief(tightest / 1e6, 4)} MPa, at the greatest preload and with torsion."
    detail += ' Prying and slip are not checked on a rigid flange; bolts.model = "contact" checks them.'
    return Check.at_least(id, name, worst.yield_safety, limit, detail).within(1 - worst.stress / tightest)


def _at_greatest_preload(bolts: Bolts, load: BoltLoad) -> float:
    """The stress in a bolt of a rigid flange, whose `load` is that at the mean preload."""
    added = load.external - bolts.preload / load.opening_safety if load.opening_safety else 0.0
    return float(vdi.working_stress(bolts, max(vdi.preload_range(bolts)[1] + added, load.external)))


def on_opening(
    id: str,
    name: str,
    problem: Problem,
    summary: JointSummary | None,
    loads: Sequence[BoltLoad],
    limit: float,
) -> Iterator[Check]:
    if pulled := [(load.opening_safety, i) for i, load in enumerate(loads, start=1) if load.opening_safety]:
        least, number = min(pulled)
        detail = f"The multiple of this load at which the joint opens at bolt {number}."
        cure = _more_preload(problem, summary, limit / least) if least < limit else ""
        bolts = _bolts(problem)
        scatter = 0.0 if bolts.contact else 1 - vdi.preload_range(bolts)[0] / bolts.preload
        detail += " The bar reaches to the least preload." if scatter else ""
        yield Check.at_least(id, name, least, limit, detail + cure).within(scatter)


def on_fatigue(bolts: Bolts, loads: Sequence[BoltLoad], limit: float) -> Iterator[Check]:
    if shaken := [
        (b.fatigue_safety, i, b.alternating or 0) for i, b in enumerate(loads, 1) if b.fatigue_safety
    ]:
        least, number, amplitude = min(shaken)
        detail = (
            f"The thread's endurance limit, {brief(vdi.endurance_limit(bolts) / 1e6)} MPa, over the "
            f"amplitude in bolt {number}, {brief(amplitude / 1e6)} MPa."
        )
        if not bolts.contact:
            detail += ' It leaves out prying and bending, which bolts.model = "contact" finds.'
        yield Check.at_least("bolts.fatigue", "bolt safety on fatigue", least, limit, detail).citing(
            VDI.at("R9")
        )


def on_slip(id: str, name: str, problem: Problem, joint: JointResult) -> Iterator[Check]:
    if joint.slip_safety is None:
        return
    limit, friction, dowels = problem.safety.joint_slip, joint.friction_safety or 0, joint.dowel_safety or 0
    detail = (
        f"Friction bears {brief(friction)} times the shear of {brief(joint.shear / 1e3)} kN with the "
        f"torque of {brief(joint.torque / 1e3)} kN·m, and "
        + (f"the dowels {brief(dowels)} times." if dowels else "there are no dowels.")
    )
    if joint.slip_safety < limit:
        detail += _more_dowels(problem, joint, limit - friction)
    yield Check.at_least(id, name, joint.slip_safety, limit, detail).within(joint.errors.slip)


def on_bearing(id: str, name: str, problem: Problem, joint: JointResult) -> Iterator[Check]:
    if strength := problem.material.tensile_strength:
        detail = (
            f"The flange's tensile strength, {brief(strength / 1e6, 4)} MPa, over the pressure under a "
            f"bolt's head, {brief(joint.head_pressure / 1e6)} MPa."
        )
        if joint.head_pressure > strength:
            bolts = _bolts(problem)
            area = vdi.bearing_area(bolts) * joint.head_pressure / strength
            width = math.sqrt(4 / math.pi * area + bolts.hole_diameter**2)
            detail += f" A bolts.head_diameter of {math.ceil(1e3 * _SPARE * width)} mm would do."
        yield Check.at_least(id, name, strength / joint.head_pressure, 1, detail).within(
            mesh=joint.errors.stress
        )


def on_floors(id: str, name: str, problem: Problem, joint: JointResult) -> Iterator[Check]:
    """The elements judge nothing under a head. So the whole of a bolt's force is taken to shear its floor."""
    if (strength := problem.material.proof_strength) and (flange := problem.root.flange) and flange.contact:
        force, grip = joint.head_pressure * vdi.bearing_area(_bolts(problem)), flange.grip(problem.blade)
        shear = force / (math.pi * flange.contact.head_diameter * grip)
        safety = strength / (3**0.5 * shear)
        detail = (
            f"{brief(strength / 1e6, 4)} MPa over √3 times the shear of {brief(shear / 1e6)} MPa with which "
            "a head would pull through its floor."
        )
        if safety < 1:
            detail += f" A bolts.grip of {math.ceil(1e3 * _SPARE * grip / safety)} mm would do."
        yield Check.at_least(id, name, safety, 1, detail).within(mesh=joint.errors.stress)


def on_counterbores(id: str, name: str, problem: Problem, joint: JointResult) -> Iterator[Check]:
    """The limit is one, as most of this stress is the preload's, which yielding would only relax."""
    if strength := problem.material.proof_strength:
        peak = joint.counterbore
        detail = (
            f"{brief(strength / 1e6, 4)} MPa over the greatest von Mises stress at the counterbores, "
            f"{brief(peak.value / 1e6)} MPa with the mean preload. The bar reaches over its scatter."
        )
        check = Check.at_least(id, name, strength / peak.value, 1, detail)
        yield check.within((peak.load_error or 0.0) + joint.errors.scatter, mesh=peak.error or 0.0)


def _bolts(problem: Problem) -> Bolts:
    assert problem.root.flange
    assert problem.root.flange.bolts
    return problem.root.flange.bolts


def _more_preload(problem: Problem, summary: JointSummary | None, factor: float) -> str:
    """The load that opens a joint is in proportion to the least preload."""
    bolts = _bolts(problem)
    least = summary.least_preload * (1 + bolts.tightening_factor) / 2 if summary else bolts.preload
    preload = _SPARE * (bolts.preload + (factor - 1) * least)
    stress = (
        float(vdi.working_stress(bolts, vdi.preload_range(bolts)[1]))
        if summary
        else bolts.preload / bolts.stress_area
    )
    # The load adds up to a quarter to a bolt's force before the joint opens.
    area = (
        1.25
        * bolts.stress_area
        * preload
        / bolts.preload
        * stress
        * problem.safety.bolt_yield
        / bolts.yield_strength
    )
    larger = f", on {_thread(area)}" if area > bolts.stress_area else ""
    return f" A preload of {math.ceil(preload / 1e3)} kN would do{larger}."


def _more_dowels(problem: Problem, joint: JointResult, safety: float) -> str:
    bolts = _bolts(problem)
    if bolts.dowels and joint.dowel_safety:
        diameter = bolts.dowels.diameter * math.sqrt(safety / joint.dowel_safety)
        return f" Dowels of {math.ceil(1e3 * _SPARE * diameter)} mm would do."
    force = safety * (joint.shear + 2 * joint.torque / bolts.circle)
    diameter = math.sqrt(2 / math.pi * force * 3**0.5 / bolts.yield_strength)
    size = math.ceil(1e3 * _SPARE * diameter)
    return f" Two [bolts.dowels] of {size} mm would do, on the bolts' circle and of their steel."


def _thread(area: float) -> str:
    for diameter, pitch in _THREADS.items():
        if stress_area(diameter / 1e3, pitch / 1e3) >= _SPARE * area:
            return f"bolts of M{diameter:g}x{pitch:g}"
    return "more bolts, as no thread is large enough"
