"""Why the search ended where it did: what changed, which checks bind, and which conflict."""

import math
from collections.abc import Iterator

import numpy as np

from bladefe.analysis.results import SavedResults
from bladefe.optimiser.brief import Brief
from bladefe.optimiser.goal import LISTED_AT_TIMES, MAX_MASS, THRUST, THRUST_TOLERANCE, Goal
from bladefe.optimiser.margins import LINEARITY, name_of
from bladefe.optimiser.optimum import Binding, Change, Conflict
from bladefe.optimiser.search import Found
from bladefe.optimiser.step import clearances
from bladefe.optimiser.thickness import ThicknessCurve
from bladefe.output.units import units_of
from bladefe.output.wording import against_limit
from bladefe.rules.strength import LINEAR

# A check binds if it has less than this to spare, and a bound if it is fewer steps away than this.
_BINDS, _AT_BOUND = 0.025, 0.05
# Steps in which a missed check is asked whether it could be met.
_REACH = 5.0
_OWN_DETAILS = {
    MAX_MASS: "The blade may be no heavier than this key says.",
    LINEARITY: f"Linear theory holds to a deflection of {LINEAR:.0%} of the diameter.",
}


def changes(brief: Brief, found: Found) -> Iterator[Change]:
    space, point, blade = brief.space, found.best.point, brief.start.case.blade
    starts = dict(
        zip(space.stations, blade.thickness(ThicknessCurve(blade.propeller.hub_ratio).radii), strict=False)
    )
    for i, (variable, value) in enumerate(zip(space.variables, space.values(point).tolist(), strict=True)):
        start = 1e3 * float(starts[i]) if i in starts else variable.given
        near = {"least": point[i] - space.bounds[0, i], "greatest": space.bounds[1, i] - point[i]}
        bound = next((name for name, steps in near.items() if steps < _AT_BOUND), None)
        name = variable.name.replace('"', "")
        yield Change(name, variable.unit, start, value, variable.low, variable.high, bound)


def binding(found: Found, results: SavedResults) -> Iterator[Binding]:
    spares = clearances(found.model.reading, found.model.modes)
    for check in sorted(spares, key=spares.__getitem__):
        if 0 <= spares[check] < _BINDS and check != THRUST:
            yield Binding(check, math.expm1(spares[check]), _detail(check, results))


def conflicts(found: Found, goal: Goal, results: SavedResults) -> Iterator[Conflict]:
    """A check opposes a missed one if the linear model comes nearer to meeting that without it."""
    model, point = found.model, found.best.point
    box = np.clip(np.array([point - _REACH, point + _REACH]), *model.space.bounds)
    spares = clearances(model.reading, model.modes)
    missed = [name_of(check) for check in results.checks if check.status != "pass"]
    missed += [margin.check for margin in goal.own_margins(results) if margin.value < 0]
    missed += [item.id for item in results.unchecked if item.id not in goal.unchecked]
    for check in dict.fromkeys(missed):
        others = set(spares) - {check}

        def lack(kept: set[str], check: str = check, others: set[str] = others) -> float:
            """When the checks that are `kept` come first, and no other counts."""
            return model.insisting(kept).best_step(box, 0, others - kept).missed.get(check, 0.0)

        alone = lack(set())
        near = sorted(other for other in others if spares[other] < _BINDS)
        opposed = [other for other in near if lack({other}) > alone + 0.005]
        # Several may stand in the way only together.
        if not opposed and lack(set(near)) > alone + 0.005:
            opposed = [other for other in near if lack(set(near) - {other}) < lack(set(near)) - 0.002]
        moves = check in spares and alone < -spares[check] - 0.002
        yield Conflict(check, _miss(check, goal, results), tuple(opposed), bool(moves))


def _miss(name: str, goal: Goal, results: SavedResults) -> str:
    for check in results.checks:
        if name_of(check) == name:
            how = "It is marginal" if check.passed else "It fails"
            return f"{how}: {against_limit(check)}. {check.detail}"
    for margin in goal.own_margins(results):
        if margin.check == name == MAX_MASS:
            return f"The blade is {math.expm1(-margin.value):.1%} too heavy."
        if margin.check == name and margin.value < 0:
            bound, quantity = margin.place.split()
            way = "falls" if bound == "least" else "rises"
            return f"The {quantity} {way} by {THRUST_TOLERANCE - margin.value:.1%}."
    return _detail(name, results)


def _detail(name: str, results: SavedResults) -> str:
    details = {name_of(check): check.detail for check in results.checks}
    details |= {item.id: item.reason for item in results.unchecked}
    return (_OWN_DETAILS | details).get(name, "It is close to leading, in a part of the blade.")


def cautions(
    brief: Brief, goal: Goal, found: Found, start: SavedResults, results: SavedResults
) -> Iterator[str]:
    """What a designer should know before taking the blade."""
    yield from brief.warnings
    made = {name_of(check) for check in results.checks}
    gone = [
        name_of(c) for c in start.checks if name_of(c) not in made and not c.id.startswith(LISTED_AT_TIMES)
    ]
    if gone:
        yield f"These checks were made of the start, and are not made of this blade: {', '.join(gone)}."
    if not found.settled:
        yield "The search was still gaining when its rounds ended. Raise optimise.rounds, and start it again."
    before, after = (max(c.clear_of_clamp.value for c in r.conditions.values()) for r in (start, results))
    by_default = any(one.check.startswith("strength.") for one in binding(found, results))
    if after > 1.2 * before or (by_default and after > before):
        stress = units_of(results.case).stress
        rise = f"The greatest stress rises from {stress(before)} to {stress.of(after)}."
        if not (results.case.safety.is_own or results.case.settings("limits")):
            rise += (
                " A class rule bounds the thickness at a few radii alone, and elsewhere only the default "
                "[safety] holds, which is no class rule. Give your own limit in [limits.NAME]."
            )
        yield rise
    if name := goal.condition:
        was, now = (one.conditions[name].power for one in (start, results))
        if was and now and abs(now / was - 1) > 0.01:
            cure = "" if goal.kept else " Set optimise.keep_thrust = true to trim its pitch."
            yield f'In "{name}" the blade absorbs {now / was - 1:+.1%} power at the same rpm.{cure}'
    checked = {check.id.split(".")[0] for check in results.checks}
    if "fatigue" not in checked and not results.ice:
        yield "No load alternates, so the blade was shaped with no regard to fatigue. Add the ship's wake."
    if not any(found.rpm < 0 or found.thrust < 0 for found in results.conditions.values()):
        yield "No condition goes astern, which often loads a thin or skewed blade most. Add one."
    if any(c.open_water and c.load != "flow" for c in brief.start.case.conditions.values()):
        yield "The open-water curves are still those of the blade at the start."
