"""The blade and its mesh, in figures."""

from dataclasses import dataclass

from bladefe.arrays import Vector
from bladefe.display import Summarised
from bladefe.meshing.taking import FileFindings


@dataclass(frozen=True)
class SectionShape:
    """The expanded section. The second moments are about its centroid, which is at `centroid_x_c`."""

    r_R: float
    chord: float
    thickness: float
    pitch_angle: float
    area: float
    centroid_x_c: float
    flatwise_inertia: float
    edgewise_inertia: float


@dataclass(frozen=True, repr=False)
class BladeSummary(Summarised):
    """Mass, centroid and polar inertia are one blade's at its design pitch, with its fillet and flange.

    `bare_mass` is without them. A body that is no propeller has only the first three. `found` is what
    a mesh.file was found to hold.
    """

    mass: float
    centroid: Vector
    polar_inertia: float
    bare_mass: float | None = None
    area_ratio: float | None = None
    mean_pitch_ratio: float | None = None
    skew_angle: float | None = None
    sections: tuple[SectionShape, ...] = ()
    found: FileFindings | None = None


@dataclass(frozen=True)
class MeshSummary:
    model: str
    element: str
    nodes: int
    elements: int
    dofs: int
    min_scaled_jacobian: float
    solver: str
