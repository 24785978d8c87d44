"""The main figures of each run, and how far each has moved from the first run's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from bladefe.analysis.results import SavedResults
from bladefe.output.units import Unit, Units
from bladefe.results.conditions import ConditionResult
from bladefe.results.places import Peak

Reach = Literal["same", "within mesh error", "within load error", "beyond error", "no error bar"]

_HERTZ, _HOURS, _NUMBER = Unit("Hz", 1), Unit("h", 1), Unit("", 1)
# Less than this share is the arithmetic's rounding.
_ROUNDING = 1e-7


@dataclass(frozen=True)
class Figure:
    """`value` is in SI. `error` is the mesh's and `load_error` the load's; both are relative.

    `change` is `value` over the first run's, less one, and `reach` sets it against both runs' error bars.
    They are None in the first run, and where either stress is `singular`. `remark` is a mode's kind.
    """

    value: float
    error: float | None = None
    load_error: float | None = None
    singular: bool = False
    remark: str = ""
    change: float | None = None
    reach: Reach | None = None


@dataclass(frozen=True)
class FigureRow:
    """`figures` has one for each run, or None where that run has none. `unit` is the one to show them in."""

    id: str
    condition: str | None
    name: str
    figures: tuple[Figure | None, ...]
    unit: Unit = field(compare=False)


# A figure's id, its name and its unit, with the figure.
_Found = tuple[str, str, Unit, Figure]


def figure_rows(runs: Sequence[SavedResults], units: Units) -> tuple[FigureRow, ...]:
    conditions = dict.fromkeys(name for results in runs for name in results.conditions)
    rows = _rows([[("mass", "Mass", units.mass, Figure(results.blade.mass))] for results in runs])
    for name in conditions:
        found = (results.conditions.get(name) for results in runs)
        rows += _rows([list(_of_condition(one, units)) if one else [] for one in found], name)
    rows += _rows([list(_of_rules(results, units)) for results in runs])
    for medium in ("dry", "wet"):
        rows += _rows([list(_of_modes(results, medium)) for results in runs])
    return tuple(rows)


def against(first: Figure, other: Figure) -> Figure:
    """The other, with its change. The two bars are added, as each value may lie anywhere within its own."""
    if first.singular or other.singular:
        return other
    step, pair = abs(other.value - first.value), (first, other)
    of_mesh = sum(abs(one.value) * (one.error or 0) for one in pair)
    of_load = sum(abs(one.value) * (one.load_error or 0) for one in pair)
    reach: Reach
    if step <= _ROUNDING * abs(first.value):
        reach = "same"
    elif first.error is None or other.error is None:
        reach = "no error bar"
    elif step <= of_mesh:
        reach = "within mesh error"
    else:
        reach = "within load error" if step <= of_mesh + of_load else "beyond error"
    return replace(other, change=other.value / first.value - 1 if first.value else None, reach=reach)


def _rows(runs: Sequence[Sequence[_Found]], condition: str | None = None) -> list[FigureRow]:
    headings = {id: (name, unit) for found in runs for id, name, unit, _ in found}
    figures = [{id: figure for id, _, _, figure in found} for found in runs]
    rows = []
    for id, (name, unit) in headings.items():
        first, *others = (found.get(id) for found in figures)
        moved = (against(first, other) if first and other else other for other in others)
        title = name if condition is None else f"{condition}: {name}"
        rows.append(FigureRow(id, condition, title, (first, *moved), unit))
    return rows


def _stress(peak: Peak) -> Figure:
    return Figure(peak.value, peak.error, peak.load_error, peak.singular)


def _of_condition(found: ConditionResult, units: Units) -> Iterator[_Found]:
    root, stress = found.root, units.stress
    yield "thrust", "thrust", units.force, Figure(found.thrust)
    yield "torque", "torque", units.moment, Figure(found.torque)
    yield "root", "root stress", stress, Figure(root.von_mises, root.error, root.load_error, root.singular)
    yield "clear_of_clamp", "greatest stress clear of the clamp", stress, _stress(found.clear_of_clamp)
    if found.outer:
        yield "outer", "stress away from the root", stress, _stress(found.outer)
    deflection = Figure(found.max_displacement, found.max_displacement_error)
    yield "max_displacement", "deflection", units.length, deflection
    if response := found.response:
        alternating = Figure(response.alternating, response.error, response.load_error)
        yield "alternating", "alternating stress", stress, alternating
        if fatigue := response.fatigue:
            safety = Figure(fatigue.safety, fatigue.error or None, fatigue.load_error)
            yield "fatigue", "safety on fatigue", _NUMBER, safety


def _of_rules(results: SavedResults, units: Units) -> Iterator[_Found]:
    for case in results.ice.cases if results.ice else ():
        name = f"Ice case {case.number}: greatest stress"
        yield f"ice.case{case.number}", name, units.stress, _stress(case.max_von_mises)
    if life := results.findings("life"):
        yield "damage", "Miner's sum", _NUMBER, Figure(life.damage)
        if life.life is not None:
            yield "life", "Fatigue life", _HOURS, Figure(life.life)


def _of_modes(results: SavedResults, medium: str) -> Iterator[_Found]:
    """Free modes are not the held ones, and stand in rows of their own."""
    frequencies, errors, kinds = (
        getattr(results.modes, medium + end) for end in ("", "_error", "_character")
    )
    id, name = ("free.", "Free mode") if results.case.modes.free else ("", "Mode")
    for i, frequency in enumerate(frequencies):
        figure = Figure(frequency, errors[i] if errors else None, remark=kinds[i].kind if kinds else "")
        yield (
            f"{id}{medium}.{i + 1}",
            f"{name} {i + 1} in {'air' if medium == 'dry' else 'water'}",
            _HERTZ,
            figure,
        )
