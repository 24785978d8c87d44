"""Fatigue life over the hours of each condition."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np
from pydantic import Field

from bladefe.arrays import Floats
from bladefe.closed_forms.miner import Curve
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.table_owner import CaseText
from bladefe.problem.problem import Problem
from bladefe.results.places import Place
from bladefe.rules.rule import Evidence, Rule
from bladefe.solution.stresses import Solved
from bladefe.verdicts import Caveat, Check, Remark, Unchecked

Share = Annotated[float, Field(gt=0, le=1)]


class LifeKeys(Keys):
    """This table shapes the S-N curve for the [fatigue life](wake.md#fatigue-life) of conditions that have
    `hours`.
    """

    scatter: Share = Curve.scatter
    """The factor on the fatigue strength for the scatter of test results.

    Set it to 1 if your strength is reduced already.
    """
    variable_amplitude: Share = Curve.variable_amplitude
    """The factor on the fatigue strength for a load whose amplitude varies.

    Set it to 1 if your strength is reduced already.
    """
    size_effect: Annotated[float, Field(ge=0, le=0.2)] | None = None
    """The constant a in the factor 1 − a ln(t / 25 mm), by which a section of thickness t is weaker than a
    specimen.

    Default: 0.10, or 0.05 for a steel, whose modulus is over 160 GPa
    """
    slopes: (
        Annotated[list[Annotated[float, Field(ge=2, le=20)]], Field(min_length=2, max_length=2)] | None
    ) = None
    """The slopes of the S-N curve before and beyond 10⁸ cycles.

    Default: `[4.5, 10]`
    """


@dataclass(frozen=True)
class Wear:
    """One condition's part at the worst point. `strength` is the reduced one at 10⁸ cycles and its mean."""

    hours: float
    turns: float
    mean: float
    alternating: float
    strength: float
    damage: float


@dataclass(frozen=True)
class Life:
    """`damage` is Miner's sum at the worst point, in `hours`; `life` is the hours in which it would reach
    one.

    The alternating stresses could be multiplied by `safety` before it did so in `hours`. `least_safety` is
    that with each mode where it is worst, and each stress at the top of its bar.
    """

    hours: float
    damage: float
    life: float | None
    safety: float
    least_safety: float
    at: Place
    conditions: Mapping[str, Wear]
    curve: Curve
    at_nodes: Floats = field(default_factory=lambda: np.zeros(0), repr=False, compare=False)


class LifeRule(Rule[Curve | None, Life | None]):
    name, keys, settings, findings, section, optional = "life", LifeKeys, Curve, Life, "life.html", True

    def read(self, keys: LifeKeys, text: CaseText) -> Curve:
        if all(condition.hours is None for condition in text.keys.conditions.values()):
            text.origin.idle("[life]", "no condition has hours")
        before, beyond = keys.slopes or Curve.slopes
        return Curve(keys.scatter, keys.variable_amplitude, keys.size_effect, (before, beyond))

    def complete(
        self, settings: Curve | None, found: Life | None, evidence: Evidence, solved: Solved
    ) -> Life | None:
        problem, material = evidence.problem, evidence.problem.material
        counted = [name for name, cyclic in solved.cyclic.items() if cyclic.cycles is not None]
        if not (counted and material.fatigue_strength_to_reduce and material.tensile_strength):
            return None
        curve = settings or Curve()
        if curve.size_effect is None:
            curve = replace(curve, size_effect=material.size_effect)
        return _life(curve, counted, problem, solved)

    def judge(self, settings: Curve | None, found: Life | None, evidence: Evidence) -> Iterator[Remark]:
        conditions = evidence.problem.conditions
        if all(condition.hours is None for condition in conditions.values()):
            return
        for name, condition in conditions.items():
            if condition.hours and condition.rpm and not condition.harmonics:
                cure = (
                    "Its wake is even, or meets it at no speed. Give harmonics in place of the wake_file"
                    if condition.wake
                    else "Give it a wake_file or harmonics"
                )
                yield Unchecked(
                    "fatigue.life",
                    f'"{name}" has hours but no load that alternates, so its damage is not counted. {cure}, '
                    "or remove its hours.",
                )
            elif condition.hours is None and condition.harmonics:
                yield Unchecked(
                    "fatigue.life",
                    f'"{name}" has a load that alternates but no hours, so its damage is not counted. Give '
                    "its hours, which may be 0.",
                )
        if found:
            detail = (
                f"The factor on the alternating stress that would bring Miner's sum to one in "
                f"{found.hours:,.0f} hours, on the reduced S-N curve of IACS UR I3. The sum is "
                f"{found.damage:.3g}. The bar also moves each mode to where it is worst. This is not a class "
                f"rule."
            )
            check = Check.at_least("fatigue.life", "safety on fatigue life", found.safety, 1, detail)
            yield check.within(1 - found.least_safety / found.safety)
            if "ice" in evidence.findings:
                yield Caveat("Miner's sum holds no damage by ice, which is judged apart.", ("fatigue.life",))

    def summary(self, found: Life | None) -> str | None:
        return f"Fatigue: Miner's sum {found.damage:.3g} in {found.hours:,.0f} hours" if found else None


@dataclass(frozen=True, eq=False)
class _Spectrum:
    """One condition at the regular nodes. `shares` (nodes, cycles) are a turn's amplitudes over the
    `strength`, and `worst` are those with the modes where they are worst, and the stresses at the top of
    their bars.
    """

    turns: float
    strength: Floats
    shares: Floats
    worst: Floats

    @classmethod
    def of(cls, curve: Curve, name: str, problem: Problem, solved: Solved) -> "_Spectrum":
        cyclic, condition, result = solved.cyclic[name], problem.conditions[name], solved.conditions[name]
        mesh, material, turn = solved.solution.mesh, problem.material, solved.turns[name]
        assert material.fatigue_strength_to_reduce and material.tensile_strength
        assert cyclic.cycles is not None and condition.hours
        nodes = mesh.regular_nodes
        thickness = problem.blade.thickness(np.clip(mesh.r_R[nodes], problem.blade.propeller.hub_ratio, 1))
        of_mean = max((p.error or 0) + (p.load_error or 0) for p in (result.clear_of_clamp, result.root))
        strength, least = (
            material.fatigue_strength_to_reduce
            * curve.reduction(thickness, factor * cyclic.mean[nodes] / material.tensile_strength)
            for factor in (1, 1 + of_mean)
        )
        shares, worst = cyclic.cycles[0] / strength[:, None], cyclic.cycles.max(axis=0) / least[:, None]
        node = nodes[worst[:, 0].argmax()]
        bar = turn.reader.error_at(node) + turn.load_error_at(node)
        return cls(60 * abs(condition.rpm) * condition.hours, strength, shares, (1 + bar) * worst)


def _life(curve: Curve, names: list[str], problem: Problem, solved: Solved) -> Life:
    nodes, spectra = (
        solved.solution.mesh.regular_nodes,
        [_Spectrum.of(curve, name, problem, solved) for name in names],
    )
    turns = [spectrum.turns for spectrum in spectra]
    each = np.array([curve.sums([spectrum.turns], [spectrum.shares]) for spectrum in spectra])
    worst, at_nodes = int(each.sum(axis=0).argmax()), np.zeros(len(solved.solution.mesh.r_R))
    at_nodes[nodes] = each.sum(axis=0)
    wear = {
        name: Wear(
            hours=problem.conditions[name].hours or 0,
            turns=spectrum.turns,
            mean=float(solved.cyclic[name].mean[nodes[worst]]),
            alternating=float(solved.cyclic[name].alternating[nodes[worst]]),
            strength=float(spectrum.strength[worst]),
            damage=float(damage),
        )
        for name, spectrum, damage in zip(names, spectra, each[:, worst], strict=True)
    }
    total, hours = float(at_nodes.max()), sum(part.hours for part in wear.values())
    return Life(
        hours=hours,
        damage=total,
        life=hours / total if total > 1e-30 else None,
        safety=curve.safety(turns, [spectrum.shares for spectrum in spectra]),
        least_safety=curve.safety(turns, [spectrum.worst for spectrum in spectra]),
        at=solved.turns[names[0]].reader.place(nodes[worst]),
        conditions=wear,
        curve=curve,
        at_nodes=at_nodes,
    )
