"""What one view of the blade shows, as plain arrays."""

from dataclasses import dataclass

import numpy as np

from bladefe.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Scene:
    """The camera looks from the direction `towards_eye` at `framed`, or else at all the points.

    `lines` holds chains of points to draw. `marker` is a point, and `note` is the text under the title.
    With `swing`, a displacement of each point, the scene is also animated.
    """

    file: str
    title: str
    points: Floats
    triangles: Ints
    towards_eye: Floats
    note: str = ""
    values: Floats | None = None
    legend: str = ""
    limits: tuple[float, float] = (0, 1)
    lines: Ints | None = None
    marker: Floats | None = None
    framed: Floats | None = None
    swing: Floats | None = None

    @property
    def ticks(self) -> list[str]:
        """The five labels of the colour scale."""
        return [f"{float(f'{value:.3g}'):g}" for value in np.linspace(*self.limits, 5)]
