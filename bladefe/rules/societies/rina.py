"""The rule "rina": its table, and its choice between the formulas and a direct analysis."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from bladefe.figures import brief, figure
from bladefe.inputs.keys.validation import nearest
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.table_owner import CaseText
from bladefe.problem.problem import Problem
from bladefe.rules.class_rule import ClassRule
from bladefe.rules.greatest import MEASURES, greatest_stress
from bladefe.rules.rule import Evidence
from bladefe.rules.societies import rina_blade, rina_root
from bladefe.rules.societies.alloy import miscast
from bladefe.rules.societies.rating import driving_ahead, rating_of, rating_remarks
from bladefe.rules.societies.rina_formulas import ALLOYS, VERY_HIGH_SKEW, least_safety
from bladefe.rules.societies.scantlings import Part, Scantlings, Thickness, is_built_up
from bladefe.rules.worked import Worked
from bladefe.solution.stresses import Solved
from bladefe.verdicts import Caveat, Check, Remark, Source, Unchecked

# A direct analysis needs a condition with this share of the rated power. The rest is the flow's own error.
_RATED = 0.95
# A pitch that is typed to three digits lies within this share of the blade's.
_SAME_PITCH = 0.01


class RinaKeys(Keys):
    """These are the choices within [RINA's rule](rules.md#rina).

    A case that has this table is judged by that rule.
    """

    method: Literal["formulas", "direct"] = "formulas"
    """Whether the blade is judged by the thickness formulas, or by the direct analysis with finite elements,
    which the society accepts case by case. A skew over 50° always takes the direct analysis.
    """
    conditions: Annotated[list[str], Field(min_length=1)] | None = None
    """The names of the conditions that the direct analysis judges.

    Default: All
    """
    material: Literal["brass", "cu1", "cu2", "cu3", "cu4", "steel"] | None = None
    """The row of the rule's table of materials. A material of no grade takes the most demanding row that its
    properties fit, with a warning. The tensile strength is the material's own, but a preset bronze takes the
    row's.

    Default: The preset's
    """
    pitch_ratio: Annotated[float, Field(gt=0, le=5)] | None = None
    """A built-up or controllable blade's P/D at 0.7 R, at its greatest thrust. One above the design pitch
    leaves the verdict incomplete.

    Default: From the conditions that absorb at least 70% of the rated torque
    """
    wide_tip: bool = True
    """Whether a blade in a nozzle takes the rule's 10% of extra thickness."""
    constant_stress_fillet: bool = False
    """With `true`, you state that the society has accepted a fillet of two radii, whose lesser radius is
    under the rule's.
    """


@dataclass(frozen=True)
class Rina:
    """`fillet_known` is false where bladefe chose the fillet, or a shell left it out."""

    direct: bool = False
    conditions: tuple[str, ...] | None = None
    material: str | None = None
    pitch_ratio: float | None = None
    wide_tip: bool = True
    constant_stress_fillet: bool = False
    fillet_known: bool = True
    ducted_for_ice: bool = False


class RinaRule(ClassRule[Rina, Scantlings]):
    name, keys, settings, findings, section = "rina", RinaKeys, Rina, Scantlings, "society.html"
    source = Source("RINA Rules for the Classification of Ships", "2026", "Pt C Ch 1 Sec 8")
    left_out = (
        "The hub, its fit on the shaft, and the mechanism that changes the pitch.",
        "The studs' shank, their locking and how they are tightened.",
        "The testing of the material, the balancing, and the tolerances of manufacture.",
        "Whether the society accepts a direct analysis, or a fillet of constant stress. It decides case by "
        "case.",
    )

    def read(self, keys: RinaKeys, text: CaseText) -> Rina:
        for name in keys.conditions or ():
            if name not in (known := list(text.keys.conditions)):
                raise text.origin.error(
                    "rina.conditions", f'"{name}" is no condition. {nearest(name, known)}'
                )
        if (
            keys.pitch_ratio
            and text.keys.propeller
            and text.keys.propeller.kind == "fpp"
            and not text.keys.flange
        ):
            text.origin.idle("rina.pitch_ratio", "a solid propeller is sized at its own mean pitch")
        mesh = text.keys.mesh
        return Rina(
            keys.method == "direct",
            tuple(keys.conditions) if keys.conditions else None,
            keys.material,
            keys.pitch_ratio,
            keys.wide_tip,
            keys.constant_stress_fillet,
            bool(mesh.file) or (text.keys.root.fillet_radius is not None and mesh.model != "shell"),
            getattr(getattr(text.keys, "ice", None), "ducted", False),
        )

    def estimate(self, settings: Rina, evidence: Evidence) -> Scantlings:
        problem = evidence.problem
        rating, row = rating_of(problem), settings.material or rina_blade.row_of(problem.material)
        remarks = (*rating_remarks(problem, rating, self.name), *_material_remarks(problem, settings, row))
        if rating is None or row is None:
            return Scantlings(rating, row, remarks=remarks)
        alloy = rina_blade.alloy_of(problem.material, row)
        pitch, whence = rina_blade.pitch_of_greatest_thrust(problem, rating)
        if settings.pitch_ratio and is_built_up(problem):
            remarks += tuple(_pitch_remarks(problem, settings.pitch_ratio, pitch, whence))
            pitch, whence = settings.pitch_ratio, "rina.pitch_ratio"
        reading = rina_blade.read_blade(problem.blade, rating, alloy, pitch if is_built_up(problem) else None)
        pitched = f"The pitch of greatest thrust is taken as P/D {pitch:.4g} at 0.7 R, from {whence}."
        direct = settings.direct or reading.skew > VERY_HIGH_SKEW
        said = list(_by_formulas(problem, settings, reading, direct))
        values = {"P": rating.power / 1e3, "N": rating.rpm}
        torque = Worked.of(
            "Torque", reading.clause, "9.55 · {P} / {N}", values, reading.design.torque, "kN·m"
        )
        return Scantlings(
            rating,
            row,
            thickness=tuple(item for item in said if isinstance(item, Thickness)),
            parts=tuple(item for item in said if isinstance(item, Part)),
            worked=(torque, *(item for item in said if isinstance(item, Worked))),
            readings=(
                *reading.notes,
                *([pitched] if is_built_up(problem) else []),
                f"The skew is {reading.skew:.1f}°.",
            ),
            remarks=(*remarks, *(item for item in said if isinstance(item, Caveat | Unchecked))),
            tensile_strength=1e6 * alloy.strength,
            least_safety=least_safety(reading.skew) if direct else None,
        )

    def complete(self, settings: Rina, found: Scantlings, evidence: Evidence, solved: Solved) -> Scantlings:
        names = [name for name in solved.conditions if name in (settings.conditions or solved.conditions)]
        peaks = {name: greatest_stress(solved.readers[name], "greater") for name in names}
        return replace(found, stresses={name: peak for name, peak in peaks.items() if peak and peak.value})

    def judge(self, settings: Rina, found: Scantlings, evidence: Evidence) -> Iterator[Remark]:
        yield from found.judged(self.name, self.source)
        if found.least_safety and evidence.solved:
            source = self.source.at(f"{self.source.clause}, direct analysis")
            for remark in _by_elements(found, found.least_safety, evidence.problem, evidence.solved):
                yield remark.citing(source) if isinstance(remark, Check) else remark

    def summary(self, found: Scantlings) -> str | None:
        if found.least_safety:
            return f"RINA by direct analysis: a safety of {found.least_safety:g} on the tensile strength"
        return found.line(self.name)


def _material_remarks(problem: Problem, settings: Rina, row: str | None) -> Iterator[Caveat | Unchecked]:
    if row is None:
        yield Unchecked(
            "rina.material",
            "RINA's rule is not applied, as the material is like none in its table (Pt C Ch 1 Sec 8). Name a "
            "preset in material.name, or the table's row in rina.material.",
        )
    elif settings.material:
        own = problem.material.grade and rina_blade.row_of(problem.material)
        eased = bool(own and ALLOYS[row].factor < ALLOYS[own].factor)
        yield from miscast("rina", problem.material, row, ALLOYS, eased=eased)
    elif not problem.material.grade:
        yield Caveat(
            f'For RINA the material is taken as "{row}", by its properties. Set rina.material.', ("rina",)
        )


def _pitch_remarks(problem: Problem, given: float, found: float, whence: str) -> Iterator[Caveat | Unchecked]:
    """More pitch asks for less thickness. `found` is the pitch that the case itself shows."""
    if given > (1 + _SAME_PITCH) * found:
        text = (
            f"rina.pitch_ratio is {given:.4g}, but {whence} has a P/D of {found:.4g} at 0.7 R, at which RINA "
            "asks for more. Correct the key, or remove it."
        )
        past_design = given > (1 + _SAME_PITCH) * problem.blade.pitch_ratio_at(0.0)
        yield Unchecked("rina.pitch", text) if past_design else Caveat(text, ("rina",))


def _by_formulas(
    problem: Problem, settings: Rina, reading: rina_blade.Reading, direct: bool
) -> Iterator[rina_root.Said | Thickness]:
    """Beside a direct analysis the thickness is only shown. That analysis has the fillet in it, not the
    studs.
    """
    ducted = bool(
        problem.nozzle or settings.ducted_for_ice or any(c.nozzle_thrust for c in problem.conditions.values())
    )
    if reading.skew <= VERY_HIGH_SKEW:
        said = list(rina_blade.least_thickness(problem.blade, reading, ducted and settings.wide_tip))
        yield from (item for item in said if not (direct and isinstance(item, Unchecked)))
        for row in said:
            if isinstance(row, Thickness) and row.r_R == reading.root and not direct:
                known, accepted = settings.fillet_known, settings.constant_stress_fillet
                yield from rina_root.fillet(
                    problem, row.required, reading.clause, known=known, accepted=accepted
                )
    if reading.design.rake < 0:
        yield Caveat(
            "RINA's formulas give credit for forward rake, by a sign read from an older edition.", ("rina",)
        )
    if is_built_up(problem):
        yield from rina_root.joint(problem, reading)


def _by_elements(found: Scantlings, least: float, problem: Problem, solved: Solved) -> Iterator[Remark]:
    assert found.rating and found.tensile_strength
    shares = {
        n: c.power / found.rating.power for n, c in driving_ahead(problem).items() if n in found.stresses
    }
    most = max(shares.values(), default=0)
    for name, peak in found.stresses.items():
        # The condition that stands for the rated one may fall short of it, and its stress by no more.
        short = max(0.0, 1 - most) if shares.get(name, 0) >= _RATED else 0.0
        detail = (
            f"{found.tensile_strength / 1e6:.4g} MPa over the greatest {MEASURES['greater']}, "
            f"{brief(peak.value / 1e6)} MPa at r/R {peak.r_R:.2f}."
        )
        check = Check.at_least(
            "rina.direct", "RINA direct analysis", found.tensile_strength / peak.value, least, detail
        )
        yield check.under(name).within((peak.load_error or 0.0) + short, mesh=peak.error or 0.0)
    if most < _RATED:
        yield Unchecked(
            "rina.direct",
            f"RINA's direct analysis has no condition at the rated {figure(found.rating.power / 1e3, 4)} kW "
            "ahead. Add one, with that power.",
        )
    if solved.solution.mesh.plain_clamp:
        yield Unchecked(
            "rina.direct",
            "RINA's direct analysis needs the root's stress. Give a solid blade with its fillet.",
        )
