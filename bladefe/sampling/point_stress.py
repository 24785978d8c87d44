"""The stress and strain at one place on the blade, and along a gauge there."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bladefe.arrays import Floats, Vector
from bladefe.display import Summarised, Summary
from bladefe.errors import InputError
from bladefe.fem.stress import tensors
from bladefe.figures import figure, mm, mpa
from bladefe.inputs import units
from bladefe.inputs.quantities import measured

Tensor = tuple[float, float, float, float, float, float]


@dataclass(frozen=True, kw_only=True, repr=False)
class PointStress(Summarised):
    """The stress and strain at one place, in SI and in ship axes. Tension is positive.

    It has no error bar: to judge one, run the case again at a finer `mesh.resolution`.
    """

    side: str
    """The "face" or the "back"; for a point also "edge", "flange", "clamp" or "inside"."""
    r_R: float
    """The radius of the place, over the propeller's."""
    x_c: float
    """Its share of the chord, from the leading edge."""
    point: Vector
    """Its x, y and z, before the blade deflects."""
    normal: Vector | None
    """The surface's outward unit vector. None inside the metal."""
    radial: Vector | None
    """The unit vector in the surface that points most nearly to the tip: 0 degrees of a gauge.

    Only the face and the back have one, and not at the very foot of a fillet.
    """
    chordwise: Vector | None
    """The unit vector square to that, towards the trailing edge: 90 degrees of a gauge."""
    displacement: Vector
    """How far the place moves."""
    stress: Tensor
    """The tensor's xx, yy, zz, xy, yz and zx."""
    strain: Tensor
    """The same of the strain. Its last three are half the engineering shear strains."""
    von_mises: float
    """The equivalent stress."""
    principal: Vector
    """The three principal stresses, least first."""
    principal_strain: Vector
    """The three principal strains, least first."""
    singular: bool
    """Whether the place is so near a clamp or a bolt's head that its stress depends on the mesh."""
    is_mean: bool
    """Whether the load varies over a turn, as in a wake. All the above are then the mean."""
    alternating: float | None
    """The amplitude of von Mises stress over a turn, if the response was solved."""

    def stress_along(self, degrees: Any) -> float:
        """The normal stress in Pa along a direction in the surface, which is given as in `strain_along`."""
        direction = self._direction(degrees)
        return float(direction @ tensors(np.array(self.stress)) @ direction)

    def strain_along(self, degrees: Any) -> float:
        """What a strain gauge reads, as a ratio: multiply it by 10⁶ for microstrain.

        Args:
            degrees: The gauge's angle in the surface. 0 points to the tip and 90 to the trailing edge, on
                both sides and for both hands. A number is in degrees; text or a pint quantity has its unit.
        """
        direction = self._direction(degrees)
        return float(direction @ tensors(np.array(self.strain)) @ direction)

    def _direction(self, degrees: Any) -> Floats:
        if self.radial is None or self.chordwise is None:
            raise InputError(
                f"This place ({self.side}, r/R {self.r_R:.3f}) has no radial direction in its surface. "
                "Choose one on the face or the back, clear of the hub, or read the tensors stress and strain."
            )
        angle = measured("degrees", degrees, units.ANGLE, bare=math.pi / 180)
        return np.asarray(np.array([math.cos(angle), math.sin(angle)]) @ [self.radial, self.chordwise])

    def _summary(self) -> Summary:
        facts = [
            f"von Mises {mpa(self.von_mises)} MPa; principal {', '.join(map(mpa, self.principal))} MPa",
            f"displacement {mm(math.hypot(*self.displacement))} mm",
        ]
        if self.radial:
            gauges = ", ".join(f"{figure(1e6 * self.strain_along(a))} at {a} deg" for a in (0, 45, 90))
            facts.append(f"microstrain {gauges}")
        if self.is_mean:
            swing = "" if self.alternating is None else f" It alternates by {mpa(self.alternating)} MPa."
            facts.append(f"This is the mean over a turn.{swing}")
        if self.singular:
            facts.append("The stress here is singular: it depends on the mesh.")
        return Summary(f"Stress at r/R {self.r_R:.3f}, x/c {self.x_c:.3f} ({self.side})", facts)
