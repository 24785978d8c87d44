"""Which keys move a figure most: standardised rank regression (Saltelli et al. 2008, section 1.2.5)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

# Under this R² the coefficients do not rank the keys safely.
_GOOD_FIT = 0.7
# A key that explains under a quarter of a percent of the variance is not worth naming.
_LEAST_COEFFICIENT = 0.05


@dataclass(frozen=True)
class Sensitivity:
    """`coefficients` holds the keys that stand out from chance, the strongest first.

    `remark` says why there are none, or why they are in doubt.
    """

    coefficients: Mapping[str, float]
    r_squared: float | None = None
    remark: str = ""


def sensitivity(inputs: Mapping[str, Sequence[float]], figure: Sequence[float]) -> Sensitivity:
    """A key stands out by Student's t at 5%, shared among the keys. R² is adjusted for their number."""
    count, needed = len(figure), 5 * (len(inputs) + 1)
    if count < needed:
        return Sensitivity({}, remark=f"{count} samples are too few to rank the keys; {needed} are needed")
    if np.ptp(figure) <= 1e-9 * np.abs(figure).max():
        return Sensitivity({}, remark="it does not change")
    moving = {key: values for key, values in inputs.items() if np.ptp(values) > 0}
    ranks = stats.zscore(stats.rankdata([*moving.values(), figure], axis=1), axis=1)
    x, y = ranks[:-1].T, ranks[-1]
    coefficients, residual, *_ = np.linalg.lstsq(x, y)
    if not (moving and residual.size):
        return Sensitivity({}, remark="these samples do not tell the keys apart")
    freedom = count - len(moving) - 1
    variance = float(residual[0]) / freedom
    chance = stats.t.isf(0.025 / len(moving), freedom) * np.sqrt(variance * np.diag(np.linalg.inv(x.T @ x)))
    found = {
        key: float(value)
        for key, value, least in zip(moving, coefficients, chance, strict=True)
        if abs(value) > max(least, _LEAST_COEFFICIENT)
    }
    r_squared = max(0.0, 1 - variance * (count - 1) / count)
    doubt = "the fit is poor, so other keys may matter more" if r_squared < _GOOD_FIT else ""
    return Sensitivity(
        dict(sorted(found.items(), key=lambda item: -abs(item[1]))),
        r_squared,
        doubt if found else "no key stands out from chance, or none acts in one direction",
    )
