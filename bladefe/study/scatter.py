"""What the samples of a study show: the share that passes, and how each figure scatters and why."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import binomtest

from bladefe.study.plan import Study
from bladefe.study.sensitivity import Sensitivity, sensitivity
from bladefe.study.summary import StudyRow, as_text

# Each figure's name, and the factor to the unit in it.
FIGURES = {
    "least_margin": ("Least margin of any check, %", 100),
    "mass": ("Mass, kg", 1),
    "root_von_mises": ("Root stress, MPa", 1e-6),
    "max_von_mises": ("Greatest stress clear of the clamp, MPa", 1e-6),
    "max_displacement": ("Greatest displacement, mm", 1e3),
    "first_dry": ("First frequency in air, Hz", 1),
    "first_wet": ("First frequency in water, Hz", 1),
    "resonance_margin": ("Least margin to blade rate, %", 100),
    "fatigue_safety": ("Safety on fatigue", 1),
}
_MOST_TOLD = 6


@dataclass(frozen=True)
class Scatter:
    """Of the `count` samples that give this figure, in the unit of its `title`."""

    title: str
    count: int
    least: float
    median: float
    greatest: float
    causes: Sensitivity


@dataclass(frozen=True)
class Population:
    """The samples of one case, row and set of listed values, which `label` names if there are several.

    `others` counts, by their verdict, those that did not pass.
    """

    label: str
    count: int
    passed: int
    others: Mapping[str, int]
    scatter: Mapping[str, Scatter]

    @property
    def interval(self) -> tuple[float, float]:
        """Of the share that passes, at 95% confidence, by Clopper and Pearson."""
        found = binomtest(self.passed, self.count).proportion_ci(0.95, method="exact")
        return float(found.low), float(found.high)

    @property
    def share_text(self) -> str:
        """The interval is rounded outwards, and the share down."""
        low, high = self.interval
        text = (
            f"{self.passed} of {self.count} samples pass: {1000 * self.passed // self.count / 10:g}%, or "
            f"{math.floor(1000 * low) / 10:g} to {math.ceil(1000 * high) / 10:g}% at 95% confidence."
        )
        others = ", ".join(f"{count} {verdict}" for verdict, count in self.others.items())
        if self.others.get("incomplete") == self.count:
            return f"All {self.count} samples are incomplete, so none can pass. Mend what is not checked."
        return f"{text} The others: {others}." if others else text


def populations(study: Study, rows: Sequence[StudyRow]) -> list[Population]:
    """None without [sample]. Listed values are choices and not chance, so their samples are not pooled."""
    if not study.keys.sample:
        return []
    size, listed = study.keys.sample.count, [key for key in varied_keys(rows) if key not in study.sampled]
    found = []
    for group in (rows[start : start + size] for start in range(0, len(rows), size)):
        case = [group[0].case] if rows[0].case != rows[-1].case else []
        label = ", ".join([*case, *(f"{key} = {as_text(group[0].values[key])}" for key in listed)])
        others = Counter(row.verdict or "not solved" for row in group if not row.passed)
        scatter = dict(_scatter(group, study.sampled))
        found.append(Population(label, size, size - others.total(), dict(others.most_common()), scatter))
    return found


def varied_keys(rows: Sequence[StudyRow]) -> list[str]:
    return [key for key, first in rows[0].values.items() if any(row.values[key] != first for row in rows)]


def _scatter(rows: Sequence[StudyRow], sampled: Sequence[str]) -> Iterator[tuple[str, Scatter]]:
    for name, (title, scale) in FIGURES.items():
        having = [
            (row, scale * value)
            for row in rows
            if (value := row.figures.get(name)) is not None and math.isfinite(value)
        ]
        if values := [value for _, value in having]:
            # The samples of a key are all in one unit.
            inputs = {key: [float(str(row.values[key]).split()[0]) for row, _ in having] for key in sampled}
            least, median, greatest = np.percentile(values, [0, 50, 100]).tolist()
            yield name, Scatter(title, len(values), least, median, greatest, sensitivity(inputs, values))


def causes_text(found: Sensitivity, most: int = 5) -> str:
    keys = [f"{key} {value:+.2f}" for key, value in found.coefficients.items()]
    more = [f"and {len(keys) - most} more"] if keys[most:] else []
    text = "; ".join(filter(None, [", ".join([*keys[:most], *more]), found.remark]))
    return (
        text
        if found.r_squared is None
        else f"{text} (R² {math.floor(100 * found.r_squared + 1e-9) / 100:.2f})"
    )


def told(found: Sequence[Population]) -> Iterator[str]:
    """Lines for the terminal."""
    for population in found[:_MOST_TOLD]:
        yield f"{population.label}: {population.share_text}" if population.label else population.share_text
        if population.scatter:
            yield "  The keys that matter most, by standardised rank regression:"
        for name in ("least_margin", "mass", "root_von_mises", "max_von_mises"):
            if scatter := population.scatter.get(name):
                yield f"    {scatter.title.partition(',')[0]}: {causes_text(scatter.causes, 3)}"
    if found[_MOST_TOLD:]:
        yield f"The report gives the other {len(found) - _MOST_TOLD} sets of samples."
