"""The propeller as its designer describes it. Lengths are in metres and angles in radians."""

from dataclasses import dataclass
from typing import Literal

from bladefe.display import Summarised
from bladefe.geometry.sections import Section


@dataclass(frozen=True)
class RadialTable:
    """One value for each radius, hub first.

    `skew` is the angle of mid-chord, positive against the rotation. `rake` is the generator line's,
    positive aft. With no `camber`, the section's own is used.
    """

    r_R: tuple[float, ...]
    chord: tuple[float, ...]
    pitch: tuple[float, ...]
    thickness: tuple[float, ...]
    camber: tuple[float, ...] | None
    skew: tuple[float, ...]
    rake: tuple[float, ...]


@dataclass(frozen=True, repr=False)
class Propeller(Summarised):
    kind: Literal["cpp", "fpp"]
    diameter: float
    blades: int
    hub_ratio: float
    hand: Literal["right", "left"]
    table: RadialTable
    section: Section
    edge_thickness: float

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def hub_radius(self) -> float:
        return self.hub_ratio * self.radius

    @property
    def handedness(self) -> float:
        """1 for a right-handed propeller; -1 for a left-handed one, its mirror image in y."""
        return 1.0 if self.hand == "right" else -1.0
