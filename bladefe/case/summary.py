"""What a case prints as. It shows what was given, so that printing works nothing out."""

from bladefe.display import Rows, Summary
from bladefe.figures import brief, kilo
from bladefe.problem.problem import Problem
from bladefe.problem.worked_out import given
from bladefe.verdicts import warnings_of


def case_summary(case: Problem) -> Summary:
    facts, material, mesh = [], case.material, case.mesh
    if propeller := given(case, "propeller"):
        hand = f", {propeller.hand}-handed" if propeller.hand else ""
        facts.append(
            f"{propeller.kind.upper()} of {brief(propeller.diameter, 5)} m, {propeller.blades} blades, "
            f"hub ratio {brief(propeller.hub_ratio)}{hand}"
        )
    facts.append(
        f"{material.name or 'material'}: E {brief(material.youngs_modulus / 1e9)} GPa, "
        f"{brief(material.density, 4)} kg/m^3"
    )
    facts.append(f"{mesh.model} model, {mesh.resolution}" + (f", from {mesh.file.name}" if mesh.file else ""))
    conditions = Rows(
        {
            "condition": name,
            "load": one.load,
            "rpm": one.rpm,
            "advance speed [m/s]": one.advance_speed,
            "thrust [kN]": None if one.thrust is None else kilo(one.thrust),
            "torque [kN m]": None if one.torque is None else kilo(one.torque),
        }
        for name, one in given(case, "conditions").items()
    )
    return Summary(f"Case {case.name}", facts, [conditions], warnings_of(case.notes))
