"""The tables [limits.NAME]: the user's own limits on stress, each with its source."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bladefe.figures import brief
from bladefe.inputs.keys.validation import nearest
from bladefe.inputs.keys.values import Factor, Keys, Stress
from bladefe.inputs.project import Entry
from bladefe.inputs.table_owner import CaseText
from bladefe.rules.greatest import MEASURES, greatest_between, greatest_stress
from bladefe.rules.rule import Evidence, Rule
from bladefe.solution.stresses import Solved
from bladefe.verdicts import Check, Remark, Source, Unchecked

Judged = Literal["von-mises", "principal", "alternating"]


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("this is blank. Give the words that the verdict is to cite.")
    return text


Text = Annotated[Entry, AfterValidator(_not_blank)]


class LimitKeys(Keys):
    """You may set [limits of your own](rules.md#a-limit-of-your-own) on the stress.

    Each has a table `[limits.NAME]`, and gives one check in each condition.
    """

    source: Text
    """The standard or rule from which the limit comes. The verdict cites it."""
    edition: Text | None = None
    """The edition of that source."""
    clause: Text | None = None
    """The clause of that source."""
    stress: Judged = "von-mises"
    """The stress that is limited: the von Mises or the principal stress under the mean load, or the amplitude
    of the alternating stress in a wake.
    """
    allowed: Stress | None = None
    """The greatest stress that passes. Give this or `safety`."""
    safety: Factor | None = None
    """A factor of safety, by which the strength that `on` names is divided to give the limit."""
    on: Literal["tensile", "proof", "fatigue"] | None = None
    """The strength of the material to which `safety` applies.

    Default: `"tensile"`, or `"fatigue"` for alternating stress
    """
    conditions: Annotated[list[str], Field(min_length=1)] | None = None
    """The names of the conditions in which the limit holds.

    Default: All
    """
    radii: Annotated[list[Annotated[float, Field(ge=0, le=1)]], Field(min_length=2, max_length=2)] | None = (
        None
    )
    """The first and the last r/R between which the limit holds.

    Default: `[0, 1]`
    """


@dataclass(frozen=True)
class Limit:
    """`allowed` is a stress; or with none, it is the strength named by `on`, over `safety`."""

    source: Source
    stress: Judged
    allowed: float | None
    safety: float | None
    on: str
    conditions: tuple[str, ...] | None
    radii: tuple[float, float]

    def bounds_strength(self, condition: str) -> bool:
        """Whether it can stand for a rule of strength there: it bounds the mean stress, down to the root."""
        applies = self.conditions is None or condition in self.conditions
        return applies and self.stress != "alternating" and self.radii == (0, 1)


class LimitRule(Rule[Mapping[str, Limit], None]):
    name, section = "limits", "limits.html"
    keys, settings = dict[str, LimitKeys], Mapping[str, Limit]

    def read(self, keys: dict[str, LimitKeys], text: CaseText) -> Mapping[str, Limit]:
        return {name: _limit(f"limits.{name}", limit, text) for name, limit in keys.items()}

    def judge(self, settings: Mapping[str, Limit], found: None, evidence: Evidence) -> Iterator[Remark]:
        problem, solved = evidence.problem, evidence.solved
        for name, limit in settings.items() if solved else ():
            assert solved
            strength = getattr(problem.material, f"{limit.on}_strength")
            if not (allowed := limit.allowed or (strength and strength / (limit.safety or 1))):
                yield Unchecked(
                    f"limits.{name}", f'The limit "{name}" is not checked. Give material.{limit.on}_strength.'
                )
                continue
            named = limit.conditions or tuple(solved.conditions)
            checks = {c: _check(name, limit, allowed, c, solved) for c in named if c in solved.conditions}
            yield from (check for check in checks.values() if check)
            # A limit on alternating stress that names no condition passes over the steady ones.
            if not any(checks.values()) or (limit.conditions and not all(map(checks.get, named))):
                lack = "no load alternates" if limit.stress == "alternating" else "no regular point is found"
                yield Unchecked(
                    f"limits.{name}",
                    f'The limit "{name}" is not checked in all its conditions, as {lack} there. Correct its '
                    "conditions or its radii.",
                )


def _limit(key: str, keys: LimitKeys, text: CaseText) -> Limit:
    if (keys.allowed is None) == (keys.safety is None):
        raise text.origin.error(
            key, 'give either a stress, as allowed = "60 MPa", or a factor, as safety = 8.'
        )
    if keys.allowed and keys.on:
        raise text.origin.error(f"{key}.on", "this names the strength that a safety refers to. Remove it.")
    for name in keys.conditions or ():
        if name not in (known := list(text.keys.conditions)):
            raise text.origin.error(f"{key}.conditions", f'"{name}" is no condition. {nearest(name, known)}')
    low, high = keys.radii or (0.0, 1.0)
    if low >= high:
        raise text.origin.error(f"{key}.radii", "give the inner r/R first, as in radii = [0.6, 1].")
    return Limit(
        Source(keys.source, keys.edition or "", keys.clause or ""),
        keys.stress,
        keys.allowed,
        keys.safety,
        keys.on or ("fatigue" if keys.stress == "alternating" else "tensile"),
        tuple(keys.conditions) if keys.conditions else None,
        (low, high),
    )


def _check(name: str, limit: Limit, allowed: float, condition: str, solved: Solved) -> Check | None:
    reader = solved.readers[condition]
    if limit.stress == "alternating":
        response = solved.conditions[condition].response
        top = response and greatest_between(reader.mesh, solved.cyclic[condition].alternating, limit.radii)
        if not (response and top):
            return None
        node, stress, r_R, what = top.node, top.value, top.r_R, "alternating stress"
        tuning = 1 - response.alternating / response.tuned.alternating if response.tuned and stress else 0.0
        errors = solved.turns[condition].load_error_at(node) + tuning, reader.error_at(node)
    else:
        if not (peak := greatest_stress(reader, limit.stress, limit.radii)):
            return None
        stress, what, r_R = peak.value, MEASURES[limit.stress], peak.r_R
        errors = peak.load_error or 0.0, peak.error or 0.0
    detail = (
        f"The greatest {what}, {brief(stress / 1e6)} MPa at r/R {r_R:.2f}, over the {allowed / 1e6:.4g} MPa "
        "allowed."
    )
    check = Check.at_most(f"limits.{name}", f"share of the limit {name}", stress / allowed, 1, detail)
    return check.under(condition).within(errors[0], mesh=errors[1]).citing(limit.source)
