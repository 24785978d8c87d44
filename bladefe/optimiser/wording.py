"""A search's outcome in words, the same in the terminal and the report."""

from collections.abc import Iterator

from bladefe.figures import brief
from bladefe.optimiser.optimum import Change, Conflict, Optimum
from bladefe.output.units import Units, units_of

AIMS = {
    "mass": "mass",
    "efficiency": "efficiency",
    "stress": "greatest stress",
    "life": "safety on fatigue life",
    "fatigue-safety": "safety on fatigue",
}


def headline(optimum: Optimum) -> str:
    units = units_of(optimum.results.case)
    way = "lighter" if optimum.saving >= 0 else "heavier"
    mass = (
        f"{units.mass.of(optimum.mass, 4)}, {abs(optimum.saving):.1%} {way} than the "
        f"{units.mass.of(optimum.start_mass, 4)} at the start"
    )
    if not optimum.found:
        return f"No blade was found that passes. The nearest weighs {mass}."
    lead = "passes" if optimum.verdict == "pass" else "passes the checks that were made"
    if optimum.aim == "mass":
        return f"The lightest blade found that {lead} weighs {mass}."
    start, value = (
        units.stress.of(figure) if optimum.aim == "stress" else brief(figure, 4)
        for figure in (optimum.start_value, optimum.value)
    )
    change = f"takes the {AIMS[optimum.aim]} from {start} to {value}"
    return f"The best blade found that {lead} {change}. It weighs {mass}."


def shown_unit(change: Change, units: Units) -> tuple[float, str]:
    """The factor that takes a variable to the case's choice of units, and their symbol."""
    return (1e-3 / units.length.size, str(units.length)) if change.unit == "mm" else (1.0, change.unit)


def cause(conflict: Conflict) -> str:
    if conflict.opposed_by:
        return f"It conflicts with {', '.join(conflict.opposed_by)}."
    if conflict.can_be_moved:
        return "The variables bear on it, but the search did not reach it. Widen their bounds, or add rounds."
    return "No variable can help it within its bounds. Add to [optimise.vary], or change the case."


def summary_lines(optimum: Optimum) -> Iterator[str]:
    yield headline(optimum)
    yield f"Verdict: {optimum.verdict}, against {optimum.start.verdict} at the start."
    yield from (f"Not checked: {item.reason}" for item in optimum.results.unchecked)
    for change in optimum.changes:
        size, unit = shown_unit(change, units_of(optimum.results.case))
        values = f"{brief(size * change.start, 4)} to {brief(size * change.value, 4)} {unit}".rstrip()
        yield f"  {change.name}: {values}" + (f", its {change.bound}" if change.bound else "")
    if optimum.binding:
        yield f"These checks bind: {', '.join(one.check for one in optimum.binding)}."
    yield from (f"Missed: {one.check}. {one.detail} {cause(one)}" for one in optimum.conflicts)
