"""The ice rules' verdicts."""

from collections.abc import Iterator, Sequence

import numpy as np

from bladefe.figures import brief, figure, kilo
from bladefe.inputs.table_owner import CaseText
from bladefe.loads.patch import Patch
from bladefe.problem.problem import Problem
from bladefe.rules.ice.classes import STRENGTH_SAFETY
from bladefe.rules.ice.elements import ice_results
from bladefe.rules.ice.fatigue_verdicts import fatigue_verdicts
from bladefe.rules.ice.findings import IceEstimate, IceResults
from bladefe.rules.ice.joint_verdicts import joint_verdicts
from bladefe.rules.ice.keys import IceKeys, read_ice
from bladefe.rules.ice.loads import ice_estimate
from bladefe.rules.ice.settings import Ice
from bladefe.rules.ice.siting import known_depth, outside_scope
from bladefe.rules.rule import Evidence, Rule
from bladefe.rules.strength import linearity
from bladefe.solution.stresses import Solved
from bladefe.verdicts import Caveat, Check, Remark, Unchecked

_FATIGUE_KEYS = ("scatter", "size_factor", "variable_amplitude", "mean_stress_factor", "mean_stress", "slope")


class IceRule(Rule[Ice, IceEstimate | None]):
    """It finds nothing for a propeller that is outside the rule's scope."""

    name, keys, settings, findings, section = "ice", IceKeys, Ice, IceResults, "ice.html"

    def read(self, keys: IceKeys, text: CaseText) -> Ice:
        return read_ice(keys, text)

    def estimate(self, settings: Ice, evidence: Evidence) -> IceEstimate | None:
        return ice_estimate(evidence.problem, settings)

    def patches(self, found: IceEstimate | None) -> Sequence[Patch]:
        return found.cases if found else ()

    def complete(
        self, settings: Ice, found: IceEstimate | None, evidence: Evidence, solved: Solved
    ) -> IceResults | None:
        return ice_results(evidence.problem, settings, found, solved) if found else None

    def judge(self, settings: Ice, found: IceEstimate | None, evidence: Evidence) -> Iterator[Remark]:
        problem, solved = evidence.problem, evidence.solved
        if outside := outside_scope(problem, settings):
            yield outside
        if found:
            yield from _of_the_loads(problem, settings, found)
            yield from _of_the_choices(problem, settings, found)
            yield from _strength(problem, settings, found)
            plain_clamp = bool(solved and solved.solution.mesh.plain_clamp)
            yield from fatigue_verdicts(problem, settings, found, plain_clamp)
            yield from joint_verdicts(problem, settings, found, evidence.findings.get("bolts"))

    def summary(self, found: IceEstimate | None) -> str | None:
        if found is None:
            return None
        forces = (
            f"Fb {kilo(found.backward_force)} kN, Ff {kilo(found.forward_force)} kN, Fex "
            f"{kilo(found.failure_load)} kN"
        )
        return (
            f"Ice, to {found.design_class}: {forces}; safety by the root formula {figure(found.root_safety)}"
        )


def _of_the_loads(problem: Problem, ice: Ice, found: IceEstimate) -> Iterator[Remark]:
    least, rpm = ice.values.least_immersion, abs(problem.conditions[ice.condition].rpm)
    if found.design_class != ice.ice_class:
        yield Caveat(
            f"The propeller's top is less than {least} m under water, so the rule raises class "
            f"{ice.ice_class} to IA (6.5), and those loads are used.",
            ("ice",),
        )
    elif least and ice.ballast_shaft_depth is None:
        yield Unchecked(
            "ice.immersion",
            f"Class {ice.ice_class} is raised to IA if the propeller's top is less than {least} m under "
            "water in ballast, and that is not checked. Give ice.ballast_shaft_depth.",
        )
    for name, other in problem.conditions.items():
        if abs(other.rpm) > rpm:
            yield Unchecked(
                "ice.speed",
                f'The ice loads take {rpm:g} rpm from "{ice.condition}" as the speed at full power, but '
                f'"{name}" '
                f"runs at {abs(other.rpm):g}. Name that as ice.condition, or remove the key.",
            )
    if problem.rules.rpm and problem.rules.rpm > rpm * (1 + 1e-9):
        yield Unchecked(
            "ice.speed",
            f'The ice loads take {rpm:g} rpm from "{ice.condition}" as the speed at full power, but '
            f"rules.rpm is {problem.rules.rpm:g}. Add a condition at that speed.",
        )
    has_nozzle = any(condition.nozzle_thrust is not None for condition in problem.conditions.values())
    if has_nozzle and not ice.ducted:
        yield Unchecked(
            "ice.ducted",
            "The ice loads are those of an open propeller, but the conditions have a nozzle. Set "
            "ice.ducted = true.",
        )
    elif ice.ducted and not has_nozzle:
        yield Caveat(
            "The ice loads are for a nozzle, and the conditions have none. Check ice.ducted and [nozzle].",
            ("ice",),
        )
    if problem.mesh.file:
        yield Caveat(
            f"The fillet of {problem.mesh.file.name} is measured to end at r/R "
            f"{problem.root_extent.fillet_end:.3f}. The root formula and the failure load depend on that.",
            ("ice",),
        )


def _of_the_choices(problem: Problem, ice: Ice, found: IceEstimate) -> Iterator[Caveat]:
    if ice.polar and ice.shaft_depth is None:
        text = "The propeller is taken to be fully submerged at the lower ice waterline, as the rule asks"
        if known_depth(problem, ice) is None:
            text += ", and impacts are counted for a shaft D/2 deep"
        yield Caveat(f"{text}. Give ice.shaft_depth.", ("ice",))
    if ice.polar and ice.reverses is False:
        yield Caveat(
            "Ice case 5 is left out, as ice.reverses is false. IACS UR I3 asks that every plant can turn a "
            "stuck propeller backwards (2.2.3), so the society must agree.",
            ("ice.case", "ice.bolts", "ice.dowels"),
        )
    for keys, on in ((("root_factor",), ("ice.case", "ice.root")), (_FATIGUE_KEYS, ("ice.fatigue",))):
        if own := [f"ice.{key}" for key in keys if getattr(ice, key) is not None]:
            text = f"The case replaces the rule's defaults by its own {', '.join(own)}"
            yield Caveat(f"{text}. The society may ask for evidence.", on)
    if found.shaft and found.shaft.design_thrust is None:
        yield Caveat(
            f'The design thrust in ice is not given, as "{ice.condition}" does not drive ahead. Give '
            "ice.bollard_thrust."
        )


def _strength(problem: Problem, ice: Ice, found: IceEstimate) -> Iterator[Remark]:
    source = ice.book.source.at(ice.book.clauses.strength)
    reference = f"σref2, {found.reference_stress / 1e6:.4g} MPa"
    if not isinstance(found, IceResults):
        detail = (
            f"{reference}, over {brief(found.root_stress / 1e6)} MPa at r/R {found.root_r_R:.3f}. The "
            "rule also accepts a root that passes by finite elements."
        )
        yield Check.at_least(
            "ice.root_formula", "ice: root formula", found.root_safety, STRENGTH_SAFETY, detail
        ).citing(source)
        return
    inside = "at the root or in the flange" if problem.root.flange else "at the root"
    for case in found.cases:
        outside = np.isclose(case.safety_factor, found.reference_stress / case.outer.value)
        stress = found.reference_stress / case.safety_factor / 1e6
        detail = f"{reference}, over {brief(stress)} MPa {'outside 0.5 R' if outside else inside}."
        id, name = f"ice.case{case.number}.strength", f"ice case {case.number}: strength"
        yield (
            Check.at_least(id, name, case.safety_factor, STRENGTH_SAFETY, detail)
            .within(mesh=case.error)
            .citing(source)
        )
        yield from linearity(
            f"ice case {case.number}", case.max_displacement, problem.blade.propeller.diameter
        )
