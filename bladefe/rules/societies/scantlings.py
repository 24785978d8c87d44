"""What a society's rule asks of a blade, beside what the blade has. Lengths are in metres."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from bladefe.geometry.blade import Blade
from bladefe.geometry.root import Bolts, Flange
from bladefe.problem.problem import Problem
from bladefe.results.places import Peak
from bladefe.rules.societies.rating import Rating
from bladefe.rules.worked import Worked
from bladefe.verdicts import Caveat, Check, Remark, Source, Unchecked


@dataclass(frozen=True)
class Thickness:
    r_R: float
    required: float
    actual: float
    clause: str = ""


@dataclass(frozen=True)
class Part:
    """A size of the fillet, the flange or the bolts."""

    id: str
    name: str
    required: float
    actual: float
    clause: str


@dataclass(frozen=True)
class Scantlings:
    """`alloy` is the row of the rule's table, and `readings` say how the blade was read for the rule.

    `stresses` are those of a direct analysis, by condition. If that has a `least_safety`, it is judged in
    place of the thickness.
    """

    rating: Rating | None
    alloy: str | None = None
    thickness: tuple[Thickness, ...] = ()
    parts: tuple[Part, ...] = ()
    worked: tuple[Worked, ...] = ()
    readings: tuple[str, ...] = ()
    remarks: tuple[Caveat | Unchecked, ...] = ()
    stresses: Mapping[str, Peak] = field(default_factory=dict)
    tensile_strength: float | None = None
    least_safety: float | None = None

    def judged(self, rule: str, source: Source) -> Iterator[Remark]:
        yield from self.remarks
        rows = [
            Part(
                f"thickness.{round(100 * t.r_R)}", f"thickness at {t.r_R:g} R", t.required, t.actual, t.clause
            )
            for t in (() if self.least_safety else self.thickness)
        ]
        for part in (*rows, *self.parts):
            detail = f"The drawn {part.actual * 1e3:.4g} mm over the {part.required * 1e3:.4g} mm required."
            name = f"{rule.upper()} {part.name}"
            yield Check.at_least(f"{rule}.{part.id}", name, part.actual / part.required, 1, detail).citing(
                source.at(part.clause if part.clause[0].isdigit() else f"{source.clause}, {part.clause}")
            )

    def line(self, rule: str) -> str | None:
        """For the terminal."""
        rows = (f"{t.required * 1e3:.1f} at {t.r_R:g} R (has {t.actual * 1e3:.1f})" for t in self.thickness)
        return f"{rule.upper()} least thickness, mm: {', '.join(rows)}" if self.thickness else None


def is_built_up(problem: Problem) -> bool:
    return problem.blade.propeller.kind == "cpp" or problem.root.flange is not None


def tip_rake(blade: Blade) -> float:
    """The generator line's, positive aft.

    A drawing measures it from the shaft or from the root. A rake that starts anywhere else, as from the
    origin of a CAD file, is brought to the nearer of those. Forward rake eases a blade only as far as the
    skew leaves the tip forward.
    """
    hub = blade.propeller.hub_ratio
    root, tip = blade.rake(hub), blade.rake(1.0)
    low, high = sorted((float(tip - root), float(tip - root) / (1 - hub)))
    rake = min(max(float(tip), low), high)
    return (
        rake
        if rake >= 0
        else min(0.0, max(rake, float(blade.total_rake(1.0) - blade.total_rake(hub)) / (1 - hub)))
    )


def joint_of(problem: Problem) -> tuple[Flange, Bolts] | None:
    flange = problem.root.flange
    return (flange, flange.bolts) if flange and flange.bolts else None


def no_joint(problem: Problem, rule: str) -> Caveat | Unchecked:
    if problem.rules.blade_only:
        return Caveat(
            f"The blade alone is judged: the joint that {rule.upper()} also sizes is left to others.", (rule,)
        )
    return Unchecked(
        f"{rule}.bolts",
        f"{rule.upper()} also sizes this blade's bolts, and the model has none. Give [flange] and [bolts] on "
        "a solid model, or set rules.blade_only = true if the joint is judged elsewhere.",
    )
