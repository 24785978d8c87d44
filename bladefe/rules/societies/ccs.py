"""The rule "ccs": its table, and how a blade is read for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import atan, degrees
from typing import Literal

import numpy as np

from bladefe.fem.material import Material
from bladefe.geometry.blade import Blade
from bladefe.geometry.properties import area_ratio, skew_angle
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.table_owner import CaseText
from bladefe.problem.problem import Problem
from bladefe.rules.class_rule import ClassRule
from bladefe.rules.rule import Evidence
from bladefe.rules.societies import ccs_formulas as ccs
from bladefe.rules.societies.alloy import miscast, rows_like
from bladefe.rules.societies.rating import Rating, rating_of, rating_remarks
from bladefe.rules.societies.scantlings import Part, Scantlings, Thickness, joint_of, no_joint, tip_rake
from bladefe.rules.worked import Worked
from bladefe.verdicts import Caveat, Check, Remark, Source, Unchecked

Said = Thickness | Part | Worked | Caveat | Unchecked
# A trailing edge whose face stands this share of the thickness off the pitch line counts as lifted.
_LIFTED = 0.05
# The text that we hold says nothing of skew. These degrees are where IACS and RINA stop trusting a beam.
_HIGH_SKEW, _VERY_HIGH_SKEW = 25, 50


class CcsKeys(Keys):
    """These are the choices within [CCS's rule](rules.md#ccs).

    A case that has this table is judged by that rule.
    """

    material: Literal["carbon-steel", "martensitic", "austenitic", "cu1", "cu2", "cu3", "cu4"] | None = None
    """The row of the rule's table of materials. A material of no grade takes the weakest row that its
    properties fit, with a warning.

    Default: The preset's
    """
    lifted_trailing_edge: bool | None = None
    """Whether the face stands off the pitch line at the trailing edge, which raises the rule's A1 by 30%. On
    a blade from CAD, that line is taken to touch the face.

    Default: `true` if it stands off by over 5% of the thickness
    """


@dataclass(frozen=True)
class Ccs:
    material: str | None = None
    lifted_trailing_edge: bool | None = None


class CcsRule(ClassRule[Ccs, Scantlings]):
    name, keys, settings, findings, section = "ccs", CcsKeys, Ccs, Scantlings, "society.html"
    source = Source("CCS Rules for sea-going ships on domestic voyages", "2025", ccs.THICKNESS)
    left_out = (
        "The rules for ships on international voyages, whose text was not seen.",
        "Whatever the rule asks of skew, a nozzle, the fillet or the flange.",
        "The hub, its fit on the shaft, and the mechanism that changes the pitch.",
        "Other methods, which the rule allows on the evidence of tests or service.",
    )

    def read(self, keys: CcsKeys, text: CaseText) -> Ccs:
        return Ccs(keys.material, keys.lifted_trailing_edge)

    def estimate(self, settings: Ccs, evidence: Evidence) -> Scantlings:
        problem = evidence.problem
        rating, row = rating_of(problem), settings.material or _row_of(problem.material)
        said: list[Said] = [*rating_remarks(problem, rating, self.name), *_scope(problem, settings, row)]
        if rating and row:
            said += _thickness(problem.blade, _design(problem.blade, rating, row), settings)
        if problem.blade.propeller.kind == "cpp":
            said += _bolts(problem)
        return Scantlings(
            rating,
            row,
            thickness=tuple(item for item in said if isinstance(item, Thickness)),
            parts=tuple(item for item in said if isinstance(item, Part)),
            worked=tuple(item for item in said if isinstance(item, Worked)),
            readings=(
                "The rake is the greater of the generator line's angle to the tip and its slope at 0.6 R.",
            ),
            remarks=tuple(item for item in said if isinstance(item, Caveat | Unchecked)),
        )

    def judge(self, settings: Ccs, found: Scantlings, evidence: Evidence) -> Iterator[Remark]:
        yield from found.judged(self.name, self.source)
        if not (found.rating and found.alloy):
            return
        blade = evidence.problem.blade
        design = _design(blade, found.rating, found.alloy)
        for r_R, terms in _terms(blade, design, settings).items():
            if terms.x >= design.alloy.factor:
                detail = "K over X. The spin alone takes all the strength, so no thickness will do."
                ratio = min(design.alloy.factor / terms.x, 1 - 1e-9)
                yield Check.at_least(
                    f"ccs.spin.{round(100 * r_R)}", f"CCS spin at {r_R:g} R", ratio, 1, detail
                )

    def summary(self, found: Scantlings) -> str | None:
        return found.line(self.name)


def _row_of(material: Material) -> str | None:
    """For a material of no grade, the weakest row that it might be."""
    if material.grade in ccs.ALLOYS:
        return material.grade
    if material.grade:
        return "austenitic" if material.grade == "19cr11ni" else "martensitic"
    return min(rows_like(material, ccs.ALLOYS), key=lambda row: ccs.ALLOYS[row].factor, default=None)


def _scope(problem: Problem, settings: Ccs, row: str | None) -> Iterator[Caveat | Unchecked]:
    strength, clause = problem.material.tensile_strength, f"CCS {ccs.THICKNESS}"
    if row is None:
        yield Unchecked(
            "ccs.material",
            f"{clause} is not applied, as the material is like none in its table. Name a preset in "
            "material.name, or the table's row in ccs.material.",
        )
    elif strength and strength < 1e6 * ccs.ALLOYS[row].strength:
        yield Unchecked(
            "ccs.material",
            f'{clause} holds for "{row}" of {ccs.ALLOYS[row].strength:g} MPa, and this material has '
            f"{strength / 1e6:.4g}. Give the casting's certified material.tensile_strength.",
        )
    elif settings.material:
        own = problem.material.grade and _row_of(problem.material)
        eased = bool(own and ccs.ALLOYS[row].factor > ccs.ALLOYS[own].factor)
        yield from miscast("ccs", problem.material, row, ccs.ALLOYS, eased=eased)
    elif not problem.material.grade:
        yield Caveat(
            f'For CCS the material is taken as "{row}", by its properties. Set ccs.material.', ("ccs",)
        )
    skew = degrees(skew_angle(problem.blade))
    text = f"{clause} takes no account of skew, and this blade has {skew:.0f}°."
    if skew > _VERY_HIGH_SKEW:
        yield Unchecked(
            "ccs.skew", f"{text} Agree a limit on stress with the society, and give it in [limits]."
        )
    elif skew > _HIGH_SKEW:
        yield Caveat(f"{text} Ask the society whether it needs more.", ("ccs",))


def _design(blade: Blade, rating: Rating, row: str) -> ccs.Design:
    propeller, step = blade.propeller, 1e-4
    slope = float(blade.rake(0.6 + step) - blade.rake(0.6 - step)) / (2 * step)
    rake = degrees(atan(max(tip_rake(blade), slope) / propeller.radius))
    return ccs.Design(
        propeller.diameter,
        propeller.blades,
        area_ratio(blade),
        float(blade.pitch(0.7)),
        rake,
        rating.power / 1e3,
        rating.rpm,
        ccs.ALLOYS[row],
    )


def _radii(blade: Blade) -> tuple[float, float]:
    return 0.35 if blade.propeller.kind == "cpp" else 0.25, 0.6


def _is_lifted(blade: Blade, r_R: float) -> bool:
    """A measured section is laid from nose to tail, so its face's pitch line is taken to touch the face."""
    face = blade.ordinates(r_R, np.linspace(0, 1, 41))[0]
    line = face.min() if blade.propeller.section.name == "measured" else 0.0
    return bool(face[-1] - line > _LIFTED * blade.thickness(r_R))


def _terms(blade: Blade, design: ccs.Design, settings: Ccs) -> dict[float, ccs.Terms]:
    """At those of the rule's radii that lie on the blade, and have a pitch ahead."""
    found = {}
    for r_R in _radii(blade):
        if r_R >= blade.propeller.hub_ratio and min(pitch := float(blade.pitch(r_R)), design.pitch) > 0:
            lifted = settings.lifted_trailing_edge
            if lifted is None:
                lifted = _is_lifted(blade, r_R)
            found[r_R] = ccs.terms(design, r_R, pitch, float(blade.chord(r_R)), lifted=lifted)
    return found


def _thickness(blade: Blade, design: ccs.Design, settings: Ccs) -> Iterator[Said]:
    found = _terms(blade, design, settings)
    for r_R in _radii(blade):
        terms = found.get(r_R)
        yield from terms.worked if terms else ()
        if terms and terms.thickness:
            yield Thickness(r_R, terms.thickness / 1e3, float(blade.thickness(r_R)), ccs.THICKNESS)
        elif not terms or terms.x < design.alloy.factor:
            why = (
                "that radius lies inside the hub"
                if r_R < blade.propeller.hub_ratio
                else "the pitch is too low"
            )
            yield Unchecked(
                "ccs.thickness",
                f"The thickness at {r_R:g} R by CCS {ccs.THICKNESS} is not checked, as {why}. Agree a limit "
                "on stress with the society, and give it in [limits].",
            )


def _bolts(problem: Problem) -> Iterator[Said]:
    blade, proof = problem.blade, problem.material.proof_strength
    if not (joint := joint_of(problem)):
        yield no_joint(problem, "ccs")
    elif not proof or blade.propeller.hub_ratio > 0.35:
        yield Unchecked(
            "ccs.bolts",
            f"The bolts are not checked by CCS {ccs.BOLTS}, which needs material.proof_strength, and a "
            "section at 0.35 R outside the hub.",
        )
    else:
        bolts = joint[1]
        required, line = ccs.bolt_diameter(
            1e3 * float(blade.chord(0.35)),
            1e3 * float(blade.thickness(0.35)),
            proof / 1e6,
            bolts.tightening_factor,
            1e3 * bolts.circle,
            len(bolts.angles),
            bolts.yield_strength / 1e6,
        )
        yield line
        yield Part("bolts", "bolt diameter", required / 1e3, bolts.root_diameter, ccs.BOLTS)
