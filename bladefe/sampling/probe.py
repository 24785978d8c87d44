"""Read the stress at a place, by the shape functions of the element that holds it."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from bladefe.arrays import Floats, listed, unit, vector
from bladefe.errors import InputError
from bladefe.fem.elasticity import strain_of
from bladefe.fem.material import Material
from bladefe.fem.stress import components, principal, tensors, von_mises
from bladefe.figures import mm
from bladefe.geometry.propeller import Propeller
from bladefe.inputs import units
from bladefe.inputs.quantities import measured, ratio
from bladefe.sampling.locate import Location, nearest
from bladefe.sampling.nodal import Nodal
from bladefe.sampling.point_stress import PointStress, Tensor

MARKS = ("on_face", "on_back", "in_flange", "singular", "clamped")
# A mesh follows the outline to about this, in r/R and x/c.
_ON_SIDE = 2e-3
# A point is on the surface if it is within this share of the diameter.
_ON_SURFACE = 2e-4
# Where the surface is within three degrees of the hub's, no direction in it is radial.
_LEAST_RISE = 0.05


@dataclass(frozen=True, eq=False)
class Probe:
    """`turn` has taken `nodal` from blade axes to ship axes. Its stress `is_mean` if the load varies."""

    nodal: Nodal
    propeller: Propeller
    material: Material
    turn: Floats
    is_mean: bool

    def on_side(self, r_R: Any, x_c: Any, side: Any) -> PointStress:
        aim, side = np.array([ratio("r_R", r_R), ratio("x_c", x_c)]), str(side).lower()
        if side not in ("face", "back"):
            raise InputError(f'side: "{side}" is no side. Use "face", the pressure side, or "back".')
        if not 0 <= aim[1] <= 1:
            raise InputError(
                f"x_c: {aim[1]:g} is off the blade. It runs from 0 at the leading edge to 1 at the trailing."
            )
        skin, arrays = self.nodal.skin, self.nodal.arrays
        faces = skin.faces[arrays[f"on_{side}"][skin.faces].all(axis=1)]
        lowest = float(arrays["r_R"][faces].min())
        if not lowest - 1e-6 <= aim[0] <= 1:
            raise InputError(f"r_R: {aim[0]:g} is off the blade, whose {side} runs from {lowest:.4g} to 1.")
        places = np.column_stack([arrays["r_R"], arrays["x_c"]])
        found = nearest(skin.facet, faces, places, aim)
        if found.miss > _ON_SIDE:
            raise InputError(
                f"r_R = {aim[0]:g}, x_c = {aim[1]:g} is off the mesh of the {side}. The nearest place on it "
                "is r_R = {:.4f}, x_c = {:.4f}.".format(*found.value(places))
            )
        return self._read(found, side)

    def at_point(self, point: Any) -> PointStress:
        if isinstance(point, str) or not hasattr(point, "__len__") or len(point) != 3:
            raise InputError("point: give its x, y and z in metres, as in (0.05, -0.1, 0.6).")
        skin, body, size = self.nodal.skin, self.nodal.body, self.propeller.diameter
        aim = np.array([measured("point", length, units.LENGTH, bare=1.0) for length in point])
        outer = nearest(skin.facet, skin.faces, body.nodes / size, aim / size)
        if outer.miss <= _ON_SURFACE:
            return self._read(outer, self._side_of(outer))
        inner = nearest(body.element, body.cells, body.nodes / size, aim / size)
        if inner.miss <= 1e-6:
            return self._read(inner, "inside")
        closest = ", ".join(f"{length:.5f}" for length in outer.value(body.nodes))
        raise InputError(
            f"point: it is {mm(outer.miss * size)} mm off the blade, whose nearest point is ({closest}). "
            "Give it in metres and in ship axes, with the blade at this condition's pitch."
        )

    def _side_of(self, found: Location) -> str:
        sides = {"on_face": "face", "on_back": "back", "clamped": "clamp"}
        marked = (side for mark, side in sides.items() if self.nodal.arrays[mark][found.nodes].all())
        return next(marked, "flange" if self.nodal.arrays["in_flange"][found.nodes].any() else "edge")

    def _read(self, found: Location, side: str) -> PointStress:
        arrays, nodes = self.nodal.arrays, self.nodal.body.nodes
        stress, point = found.value(arrays["stress"]), found.value(nodes)
        strain = components(strain_of(self.material, tensors(stress)))
        normal = None if side == "inside" else unit(np.cross(*found.slopes(nodes)))
        axes = None if normal is None else self._gauge_axes(point, normal, side)
        swing = arrays.get("alternating_stress")
        return PointStress(
            side=side,
            r_R=float(found.value(arrays["r_R"])),
            x_c=float(found.value(arrays["x_c"])),
            point=vector(point),
            normal=None if normal is None else vector(normal),
            radial=vector(axes[0]) if axes else None,
            chordwise=vector(axes[1]) if axes else None,
            displacement=vector(found.value(arrays["displacement"])),
            stress=cast("Tensor", listed(stress)),
            strain=cast("Tensor", listed(strain)),
            von_mises=float(von_mises(stress)),
            principal=vector(principal(stress)),
            principal_strain=vector(principal(strain)),
            singular=bool(arrays["singular"][found.nodes[found.weights.argmax()]]),
            is_mean=self.is_mean,
            alternating=None if swing is None else max(float(found.value(swing)), 0.0),
        )

    def _gauge_axes(self, point: Floats, normal: Floats, side: str) -> tuple[Floats, Floats] | None:
        """They are those of the blade at its design pitch, and turn with it as a gauge does."""
        if side not in ("face", "back"):
            return None
        outward = self.turn @ unit((point @ self.turn) * (0, 1, 1))
        radial = outward - (outward @ normal) * normal
        if np.linalg.norm(radial) < _LEAST_RISE:
            return None
        sense = self.propeller.handedness * (1 if side == "face" else -1)
        return unit(radial), sense * np.cross(normal, unit(radial))
