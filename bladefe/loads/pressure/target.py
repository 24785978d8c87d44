"""The blade as a cloud of points, to which a field's points are fitted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from bladefe.arrays import Bools, Floats, dot, unit
from bladefe.geometry.blade import Blade
from bladefe.hydro.panels import area_vectors, centres, grid_panels
from bladefe.hydro.wetted import blade_panels

# A point further than this from the blade, over the diameter, belongs to something else.
REACH = 0.01
# A part of the blade is covered if a point is this near, over the diameter.
NEAR = 0.05
# The spacing of a cloud that is thinned, over the diameter.
SPREAD = 0.015
# A field whose misfit is over this is not of this blade's surface.
POOR = 0.0025
_PANELS = 80


@dataclass(frozen=True, eq=False)
class Sheet:
    """The centres of panels and their normals. A point within `spacing` of a centre lies over its panel."""

    tree: KDTree
    normals: Floats
    spacing: float

    def gaps(self, points: Floats) -> tuple[Floats, Floats]:
        """Each point's distance, and the direction in which that grows."""
        lengths, nearest = self.tree.query(points)
        apart, normals = points - self.tree.data[nearest], self.normals[nearest]
        heights = dot(apart, normals)
        aside = np.sqrt(np.maximum(lengths**2 - heights**2, 0))
        beyond = np.maximum(aside - self.spacing, 0) / np.maximum(aside, self.spacing)
        apart = heights[:, None] * normals + beyond[:, None] * (apart - heights[:, None] * normals)
        gaps = np.linalg.norm(apart, axis=1)
        return gaps, apart / np.maximum(gaps, 1e-12 * self.spacing)[:, None]


@dataclass(frozen=True, eq=False)
class Target:
    """In ship axes, into which `turn` takes the blade's."""

    blade: Blade
    turn: Floats

    @property
    def diameter(self) -> float:
        return self.blade.propeller.diameter

    @property
    def pitches(self) -> Floats:
        """The angle from this blade to each, itself first."""
        return 2 * np.pi * np.arange(self.blade.propeller.blades) / self.blade.propeller.blades

    @cached_property
    def skin(self) -> Sheet:
        return self._sheet(blade_panels(self.blade, _PANELS).panels, _PANELS)

    @cached_property
    def mean_surface(self) -> Sheet:
        """A fit to the skin alone may lay the field's face on our back. This has no such trap."""
        hub, stations = self.blade.propeller.hub_ratio, np.linspace(0, 1, _PANELS // 2 + 1)
        r_R, x_c = np.meshgrid(hub + (1 - hub) * np.sin(stations * np.pi / 2), stations, indexing="ij")
        return self._sheet(grid_panels(self.blade.point(r_R, x_c, 0.5)), _PANELS // 2)

    @cached_property
    def marks(self) -> Floats:
        """A few points, spread evenly over the mean surface clear of the hub."""
        points = self.mean_surface.tree.data
        return thinned(points[self.clear_of_hub(points)], 0.03 * self.diameter)

    @cached_property
    def middle(self) -> Floats:
        return np.asarray(thinned(self.skin.tree.data, SPREAD * self.diameter).mean(axis=0))

    def clear_of_hub(self, points: Floats) -> Bools:
        """The field's hub and fillet are not ours, and tell nothing of where the blade is."""
        hub = self.blade.propeller.hub_ratio
        return np.hypot(points[:, 1], points[:, 2]) > (hub + 0.15 * (1 - hub)) * self.diameter / 2

    def in_box(self, points: Floats, margin: float) -> Bools:
        """`margin` is over the diameter."""
        tree, room = self.skin.tree, margin * self.diameter
        return np.asarray(((points > tree.mins - room) & (points < tree.maxes + room)).all(axis=1))

    def near(self, points: Floats, margin: float) -> Bools:
        found = self.in_box(points, margin) & self.clear_of_hub(points)
        reach = margin * self.diameter
        found[found] = np.isfinite(self.skin.tree.query(points[found], distance_upper_bound=reach)[0])
        return found

    def covered(self, points: Floats) -> float:
        """The share of the blade that has points on it."""
        on = points[self.near(points, 1.2 * REACH)]
        if not len(on):
            return 0.0
        return float(np.mean(KDTree(on).query(self.marks)[0] < NEAR * self.diameter))

    def _sheet(self, panels: Floats, count: int) -> Sheet:
        areas = area_vectors(panels)
        real = np.linalg.norm(areas, axis=1) > 1e-14 * self.diameter**2
        # These options find the same points, and sooner from far off a surface.
        tree = KDTree(centres(panels[real]) @ self.turn.T, 32, compact_nodes=False, balanced_tree=False)
        return Sheet(tree, unit(areas[real]) @ self.turn.T, 0.45 * self.diameter / count)


def sampled(points: Floats, most: int) -> Floats:
    """At random, and always the same, as a stride could keep step with a grid."""
    if len(points) <= most:
        return points
    return points[np.sort(np.random.default_rng(0).choice(len(points), most, replace=False))]


def thinned(points: Floats, size: float) -> Floats:
    """One point from each cube of this size."""
    cubes = np.clip(np.floor(points / size), -(2**19), 2**19).astype(np.int64) + 2**19
    return points[np.unique(cubes @ [1, 2**21, 2**42], return_index=True)[1]]
