"""Charts with one curve for each run."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bladefe.output.comparison.comparison import Comparison
from bladefe.output.comparison.inputs import COLUMNS, column_of, column_unit
from bladefe.output.comparison.runs import LETTERS, Run
from bladefe.output.names import printable
from bladefe.output.pictures.plots import LinePlot
from bladefe.output.units import Units

# Hollow marks of different shapes keep a curve in sight where another covers it.
_MARKS = "os^vD<>phX"


def table_charts(comparison: Comparison) -> Iterator[LinePlot]:
    """The thickness, and each other column that differs."""
    differing = {row.key for row in comparison.inputs} | {"propeller.table.thickness"}
    for column in (column for column in COLUMNS if f"propeller.table.{column}" in differing):
        unit = column_unit(column, comparison.units)
        chart = LinePlot(f"{column.capitalize()} along the radius", "r/R", f"{column.capitalize()}, {unit}")
        for run in comparison.runs:
            if pairs := column_of(run.results.case, column):
                r_R, values = np.transpose(pairs)
                chart.plot(r_R, values / unit.size, **_style(run))
        if chart.calls:
            yield chart


def stress_charts(runs: Sequence[Run], condition: str, units: Units) -> Iterator[LinePlot]:
    """Of the face and of the back, on one scale."""
    sections = {run: own.sections for run in runs if (own := run.results.conditions.get(condition))}
    peaks = [max(s.face_von_mises, s.back_von_mises) for found in sections.values() for s in found]
    for side in ("face", "back"):
        title = f"{printable(condition)[:30]}: stress along the radius, on the {side}"
        chart = LinePlot(title, "r/R", f"von Mises stress, {units.stress}")
        for run, found in sections.items():
            stress = [getattr(section, f"{side}_von_mises") / units.stress.size for section in found]
            chart.plot([section.r_R for section in found], stress, **_style(run))
        chart.set(ylim=(0, 1.05 * max(peaks, default=0) / units.stress.size or None))
        yield chart


def frequency_charts(runs: Sequence[Run]) -> Iterator[LinePlot]:
    for medium, name in (("dry", "air"), ("wet", "water")):
        chart = LinePlot(f"Natural frequencies in {name}, at rest", "Mode", "Frequency, Hz")
        series = {run: found for run in runs if (found := getattr(run.results.modes, medium))}
        for run, found in series.items():
            style = _style(run) | {"label": run.label + (" (free)" if run.results.case.modes.free else "")}
            chart.plot(np.arange(len(found)) + 1, found, **style)
        if series:
            most = max(map(len, series.values()))
            chart.set(ylim=(0, None), xticks=range(1, most + 1, most // 13 + 1))
            yield chart


def _style(run: Run) -> dict[str, Any]:
    i = LETTERS.index(run.letter)
    return {"color": f"C{i}", "marker": _MARKS[i], "ms": 5, "mfc": "none", "lw": 1.2, "label": run.label}
