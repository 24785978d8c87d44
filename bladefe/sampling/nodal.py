"""A mesh with named values at its nodes: what one VTU file of a run holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bladefe.arrays import Floats, Numbers
from bladefe.fem.brick import BRICK20, BRICK27
from bladefe.fem.mesh import Mesh
from bladefe.fem.stress import principal, rotated, von_mises
from bladefe.fem.surface import Surface
from bladefe.fem.tetrahedron import TETRAHEDRON10
from bladefe.meshing.blade_mesh import BladeMesh
from bladefe.results.fields import Fields, StaticField

if TYPE_CHECKING:
    import pyvista

VTK_TYPES = {BRICK20: 25, BRICK27: 29, TETRAHEDRON10: 24}


@dataclass(frozen=True, eq=False)
class Nodal:
    """In SI. Each of `arrays` has a row for each node of `body`."""

    body: Mesh
    arrays: Mapping[str, Numbers]

    @cached_property
    def skin(self) -> Surface:
        return Surface(self.body.nodes, self.body.boundary(), self.body.element.facet)

    def volume(self) -> "pyvista.UnstructuredGrid":
        import pyvista

        cells = {VTK_TYPES[self.body.element]: self.body.cells.astype(np.int64)}
        grid = pyvista.UnstructuredGrid(cells, self.body.nodes.copy())
        for name, values in self.arrays.items():
            grid.point_data[name] = values.copy()
        grid.set_active_scalars("von_mises" if "von_mises" in self.arrays else None)
        return grid

    def surface(self) -> "pyvista.PolyData":
        import pyvista

        nodes, triangles = np.unique(self.skin.triangles(), return_inverse=True)
        skin = pyvista.PolyData.from_regular_faces(self.body.nodes[nodes], triangles.reshape(-1, 3))
        for name, values in self.arrays.items():
            skin.point_data[name] = values[nodes]
        skin.set_active_scalars("von_mises" if "von_mises" in self.arrays else None)
        return skin


def of_condition(fields: Fields, name: str, turn: Floats, damage: Floats | None) -> Nodal:
    """`turn` takes blade axes to ship axes. `damage` is that of the blade's whole life."""
    arrays = _static(fields.conditions[name], turn)
    if cyclic := fields.cyclic.get(name):
        arrays |= {"mean_stress": cyclic.mean, "alternating_stress": cyclic.alternating}
        arrays |= {} if cyclic.safety is None else {"fatigue_safety": cyclic.safety}
    if damage is not None:
        arrays["fatigue_damage"] = damage
    body = fields.mesh.body
    return Nodal(Mesh(body.nodes @ turn.T, body.cells, body.element), arrays | _places(fields.mesh))


def of_ice(fields: Fields, number: int) -> Nodal:
    return Nodal(fields.mesh.body, _static(fields.ice[number], np.eye(3)) | _places(fields.mesh))


def of_modes(fields: Fields) -> Nodal:
    shapes = {f"mode_{i}": shape for i, shape in enumerate(fields.dry_shapes, start=1)}
    shapes |= {f"wet_mode_{i}": shape for i, shape in enumerate(fields.wet_shapes, start=1)}
    return Nodal(fields.mesh.body, shapes | _places(fields.mesh))


def of_mesh(mesh: BladeMesh) -> Nodal:
    return Nodal(mesh.body, {"r_R": mesh.r_R, "x_c": mesh.x_c, "clamped": mesh.clamped.astype(np.uint8)})


def _static(field: StaticField, turn: Floats) -> dict[str, Numbers]:
    arrays = {
        "displacement": field.displacement @ turn.T,
        "stress": rotated(field.stress, turn),
        "von_mises": von_mises(field.stress),
        "principal": principal(field.stress),
    }
    return arrays | ({} if field.contact_pressure is None else {"contact_pressure": field.contact_pressure})


def _places(mesh: BladeMesh) -> dict[str, Numbers]:
    marks = {f"on_{name}": np.isin(np.arange(len(mesh.r_R)), side.faces) for name, side in mesh.sides.items()}
    marks |= {"in_flange": mesh.in_flange, "singular": mesh.singular}
    return {**of_mesh(mesh).arrays, **{name: mark.astype(np.uint8) for name, mark in marks.items()}}
