"""Static strength: the greatest stresses against the material's proof and tensile strength."""

from collections.abc import Iterator
from dataclasses import dataclass

from bladefe.figures import brief
from bladefe.problem.problem import Problem
from bladefe.results.conditions import BeamCondition, ConditionResult
from bladefe.rules.rule import Evidence, Rule
from bladefe.rules.societies.rating import driving_ahead
from bladefe.verdicts import STRESS_CHECKS, Caveat, Check, Remark, Source, Unchecked
from bladefe.version import __version__

# Over this share of the diameter, a deflection changes the pitch and the stiffness that were assumed.
LINEAR = 0.01
# Twice the bar that a smooth root has at normal resolution.
_ROUGH = 0.06
# A share of the chord.
_AT_EDGE = 0.05


@dataclass(frozen=True)
class JudgedStress:
    id: str
    place: str
    value: float
    error: float
    load_error: float

    @property
    def reach(self) -> float:
        return self.value * (1 + self.error + self.load_error)


class StrengthRule(Rule[None, None]):
    name = "strength"
    source = Source("The case's factors of safety, no class rule", f"bladefe {__version__}", "[safety]")

    def judge(self, settings: None, found: None, evidence: Evidence) -> Iterator[Remark]:
        problem, solved = evidence.problem, evidence.solved
        if not any(beam.rpm or beam.thrust or beam.torque for beam in evidence.beams.values()):
            yield Unchecked("strength", "No strength is checked, as no condition loads the blade. Add one.")
            return
        yield from _of_the_choice(problem)
        for kind, (strength, _) in strength_limits(problem).items():
            if not strength:
                yield Unchecked(
                    f"strength.{kind}", f"The {kind} strength is not checked. Give material.{kind}_strength."
                )
        for name, beam in evidence.beams.items():
            if solved is None or solved.conditions[name].root.singular:
                yield from _by_beam_theory(problem, name, beam)
            if solved:
                yield from _by_elements(problem, name, solved.conditions[name])
        if solved and solved.solution.mesh.plain_clamp:
            yield Unchecked(
                "strength.root",
                "The root is a plain clamp, where stress is singular: it grows as the mesh is refined, and "
                f"is not the blade's strength. The root's strength is not checked. {_fillet_cure(problem)}",
            )


def _fillet_cure(problem: Problem) -> str:
    if problem.mesh.model == "shell":
        return 'Set mesh.model = "solid".'
    if problem.mesh.file:
        return "No fillet is found in mesh.file, and [root] cannot add one. Draw it in the file."
    return "Give it a fillet."


def _of_the_choice(problem: Problem) -> Iterator[Unchecked]:
    """A limit of the user's own stands for a rule if it holds where the blade absorbs most ahead."""
    if problem.safety.is_own or any(name in problem.tables for name in problem.rules.apply):
        return
    limits, conditions = (
        problem.tables.get("limits", {}).values(),
        driving_ahead(problem) or problem.conditions,
    )
    hardest = max(conditions, key=lambda name: conditions[name].power)
    if not any(limit.bounds_strength(hardest) for limit in limits):
        yield Unchecked(
            "rules",
            f"No class rule is chosen, and the default safety of {problem.safety.tensile:g} on tensile "
            'strength is far below what a society asks. Choose one, as in rules.apply = ["rina"], or '
            "give your own safety.tensile."
            + (f' No limit bounds the mean stress of the whole blade in "{hardest}".' if limits else ""),
        )


def judged_stresses(found: ConditionResult) -> Iterator[JudgedStress]:
    """The root's, and the outer blade's if that or its bar reaches higher, or the root's is singular."""
    peak = found.outer or found.clear_of_clamp
    place = "flange" if peak.side == "flange" else "outer blade"
    outer = JudgedStress("outer", place, peak.value, peak.error or 0.0, peak.load_error or 0.0)
    if found.root.error is None:
        yield outer
        return
    yield (
        root := JudgedStress(
            "root", "root", found.root.von_mises, found.root.error, found.root.load_error or 0.0
        )
    )
    if outer.value > root.value or outer.reach > root.reach:
        yield outer


def linearity(what: str, deflection: float, diameter: float) -> Iterator[Unchecked]:
    if deflection > LINEAR * diameter:
        yield Unchecked(
            "strength.linearity",
            f"In {what} the blade deflects {brief(deflection * 1e3)} mm, {deflection / diameter:.1%} of the "
            f"diameter. Linear theory holds to about {LINEAR:.0%}: check the loads, and do not trust the "
            "stresses.",
        )


def strength_limits(problem: Problem) -> dict[str, tuple[float | None, float]]:
    """Each strength of the material, and the least safety on it."""
    material, safety = problem.material, problem.safety
    return {
        "proof": (material.proof_strength, safety.proof),
        "tensile": (material.tensile_strength, safety.tensile),
    }


def _checks(problem: Problem, id: str, place: str, stress: float, what: str) -> Iterator[Check]:
    for kind, (strength, limit) in strength_limits(problem).items():
        if strength and stress > 0:
            detail = f"{strength / 1e6:.4g} MPa over {what}, {brief(stress / 1e6)} MPa."
            yield Check.at_least(
                f"strength.{id}.{kind}",
                f"{place} safety on {kind} strength",
                strength / stress,
                limit,
                detail,
            )


def _by_beam_theory(problem: Problem, name: str, beam: BeamCondition) -> Iterator[Check]:
    """Where there is no root stress. It knows no fillet, so it may fail a blade but not pass it."""
    worst = max((beam.beam_root, *beam.sections), key=lambda section: section.greatest_stress)
    what = f"beam theory's greatest stress, at r/R {worst.r_R:.3g}"
    checks = _checks(problem, "beam", "beam theory's", worst.greatest_stress, what)
    return (check.under(name) for check in checks if not check.passed)


def _by_elements(problem: Problem, name: str, found: ConditionResult) -> Iterator[Remark]:
    stresses = list(judged_stresses(found))
    for stress in stresses:
        what = f"the {stress.place}'s greatest von Mises stress"
        for check in _checks(problem, stress.id, stress.place, stress.value, what):
            yield check.under(name).within(stress.load_error, mesh=stress.error)
        if stress.error > _ROUGH:
            yield Caveat(
                f'In "{name}" the {stress.place}\'s greatest stress is sure only to {stress.error:.1%}. '
                f'Set mesh.resolution = "fine"{"" if stress.place == "flange" else ", or a mesh.tolerance"}.',
                (f"strength.{stress.id}", "strength.peak", "fatigue"),
                name,
            )
    yield from _over_a_turn(problem, name, found, max(stresses, key=lambda stress: stress.reach))
    yield from linearity(f'"{name}"', found.max_displacement, problem.blade.propeller.diameter)
    x_c = found.root.von_mises_at.x_c
    if problem.root.fillet_radius and min(x_c, 1 - x_c) < _AT_EDGE:
        yield Caveat(
            f'In "{name}" the root stress peaks at the {"leading" if x_c < 0.5 else "trailing"} edge, where '
            "it depends on the edge's thickness, and on a fillet that runs all round it. Compare with the "
            "drawing.",
            STRESS_CHECKS[:2],
            name,
        )


def _over_a_turn(problem: Problem, name: str, found: ConditionResult, mean: JudgedStress) -> Iterator[Check]:
    """The metal yields at the worst instant, whatever the mean. The bar reaches to the worst tuning."""
    response, proof = found.response, problem.material.proof_strength
    if response and response.peak and response.tuned and proof:
        detail = (
            f"{proof / 1e6:.4g} MPa over the greatest von Mises stress of a turn, "
            f"{brief(response.peak / 1e6)} MPa."
        )
        check = Check.at_least(
            "strength.peak.proof",
            "peak safety on proof strength",
            proof / response.peak,
            problem.safety.proof,
            detail,
        )
        yield check.under(name).within(
            1 - response.peak / response.tuned.peak + mean.load_error, mesh=mean.error
        )
