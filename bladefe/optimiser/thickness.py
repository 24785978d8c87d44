"""A fair distribution of thickness: a quartic in the radius that never grows towards the tip."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.optimize import lsq_linear

from bladefe.arrays import Floats

# Where the thickness is given, as shares of the span. Lobatto's points keep a quartic from swinging.
STATIONS = (1 + np.array([-1, -np.sqrt(3 / 7), 0, np.sqrt(3 / 7), 1])) / 2
_DEGREE = len(STATIONS) - 1


def _bernstein(span: Floats) -> Floats:
    return np.column_stack(
        [comb(_DEGREE, k) * span**k * (1 - span) ** (_DEGREE - k) for k in range(_DEGREE + 1)]
    )


# From the thickness at the stations to the control points of the curve, and to their falls towards the tip.
_CONTROL = np.linalg.inv(_bernstein(STATIONS))
FALLS = -np.diff(_CONTROL, axis=0)


@dataclass(frozen=True)
class ThicknessCurve:
    """It is fair if none of its Bézier control points lies above the one before."""

    hub_ratio: float

    @property
    def radii(self) -> Floats:
        """r/R of the stations."""
        return np.asarray(self.hub_ratio + (1 - self.hub_ratio) * STATIONS)

    def at(self, r_R: Floats, stations: Floats) -> Floats:
        """The thickness at any r/R, from that at the stations. Inside the hub it runs on straight."""
        span, control = (r_R - self.hub_ratio) / (1 - self.hub_ratio), _CONTROL @ stations
        inside = np.minimum(span, 0) * _DEGREE * (control[1] - control[0])
        return np.asarray(_bernstein(np.maximum(span, 0)) @ control + inside)

    def nearest_fair(self, r_R: Floats, thickness: Floats, least: float) -> Floats:
        """The stations of the fair curve, nowhere under `least`, that fits best in relative terms."""
        thickness = np.maximum(thickness, least)
        # The unknowns are the falls, and the tip's excess over the least. None is negative.
        summed = np.triu(np.ones((_DEGREE + 1, _DEGREE + 1)))
        shapes = _bernstein((r_R - self.hub_ratio) / (1 - self.hub_ratio)) @ summed
        fit = lsq_linear(shapes / thickness[:, None], 1 - least / thickness, (0, np.inf), method="bvls")
        return np.asarray(least + _bernstein(STATIONS) @ summed @ fit.x)
