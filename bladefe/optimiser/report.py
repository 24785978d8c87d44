"""The search's report."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from bladefe.optimiser.margins import name_of
from bladefe.optimiser.optimum import Optimum
from bladefe.optimiser.search import Trial
from bladefe.optimiser.wording import AIMS, cause, headline, shown_unit
from bladefe.output.pictures.plots import new_axes, png
from bladefe.output.report.page import embedded, templates
from bladefe.output.units import Units, units_of

_STYLES: dict[str, dict[str, Any]] = {
    "at the start": {"color": "#777777", "ls": "--"},
    "found": {"color": "#1d4ed8"},
}


def optimum_html(optimum: Optimum, history: Sequence[Trial]) -> str:
    units = units_of(optimum.results.case)
    plots = {
        "thickness.png": _thickness(optimum, units),
        "stress.png": _stress(optimum, units),
        "history.png": _history(optimum, history, units),
    }
    return (
        templates(units)
        .get_template("optimum.html")
        .render(
            optimum=optimum,
            results=optimum.results,
            headline=headline(optimum),
            cause=cause,
            shown_unit=shown_unit,
            after={name_of(check): check for check in optimum.results.checks},
            before={name_of(check): check for check in optimum.start.checks},
            binds={one.check for one in optimum.binding},
            images=embedded(plots),
        )
    )


def _thickness(optimum: Optimum, units: Units) -> bytes:
    axes = new_axes("Greatest thickness of each section", "r/R", str(units.length))
    for results, (label, style) in zip((optimum.start, optimum.results), _STYLES.items(), strict=True):
        blade = results.case.blade
        r_R = np.linspace(blade.propeller.hub_ratio, 1, 80)
        axes.plot(r_R, blade.thickness(r_R) / units.length.size, label=label, **style)
    for name, rule in optimum.results.rules.items():
        if asked := [(row.r_R, row.required / units.length.size) for row in getattr(rule, "thickness", ())]:
            axes.plot(*np.transpose(asked), "^", ms=6, label=f"asked by {name.upper()}")
    axes.set_ylim(bottom=0)
    return png(axes)


def _stress(optimum: Optimum, units: Units) -> bytes:
    axes = new_axes("Greatest von Mises stress of any condition", "r/R", str(units.stress))
    for results, (label, style) in zip((optimum.start, optimum.results), _STYLES.items(), strict=True):
        along = [condition.sections for condition in results.conditions.values()]
        stress = np.max([[(s.face_von_mises, s.back_von_mises) for s in one] for one in along], axis=(0, 2))
        axes.plot([section.r_R for section in along[0]], stress / units.stress.size, label=label, **style)
    axes.set_ylim(bottom=0)
    return png(axes)


def _history(optimum: Optimum, history: Sequence[Trial], units: Units) -> bytes:
    unit = {"mass": units.mass, "stress": units.stress}.get(optimum.aim)
    axes = new_axes(f"The {AIMS[optimum.aim]} of each blade tried", "Blade", str(unit or ""))
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    read = [(n, t.full, t.reading) for n, t in enumerate(history, start=1) if t.reading]
    for label, style, chosen in (
        ("cheap model", "k.", [r for r in read if not r[1]]),
        ("full model, passes", "go", [r for r in read if r[1] and r[2].passes]),
        (
            "full model, does not pass",
            "rx",
            [r for r in read if r[1] and not r[2].passes],
        ),
    ):
        values = [math.exp(r[2].aim) / unit.size if unit else math.exp(-r[2].aim) for r in chosen]
        if chosen:
            axes.plot([r[0] for r in chosen], values, style, label=label)
    return png(axes)
