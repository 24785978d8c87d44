"""The outside of a run's blade with its stress, from the fields in memory or from the run's folder."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bladefe.analysis.results import Results
from bladefe.arrays import Floats, Ints
from bladefe.errors import InputError
from bladefe.fem.brick import BRICK20, BRICK27
from bladefe.fem.mesh import Mesh
from bladefe.fem.stress import von_mises
from bladefe.fem.surface import Surface
from bladefe.fem.tetrahedron import TETRAHEDRON10
from bladefe.inputs.formats.text import MOST_SHAPE_BYTES, read_bytes
from bladefe.loads.condition import to_ship_axes
from bladefe.meshing.decks.vtk_cells import grid_of
from bladefe.meshing.decks.vtu import read_vtu
from bladefe.output.comparison.runs import Run
from bladefe.output.names import file_stems

_ELEMENTS = {len(element.nodes): element for element in (BRICK20, BRICK27, TETRAHEDRON10)}


@dataclass(frozen=True, eq=False)
class Skin:
    """In blade axes and SI. `r_R` and `von_mises` have one value for each of `points`."""

    points: Floats
    triangles: Ints
    r_R: Floats
    von_mises: Floats


def skin_of(run: Run, condition: str) -> Skin:
    """An `InputError` says why there is none."""
    results = run.results
    if isinstance(results, Results):
        mesh, stress = results.fields.mesh, results.fields.conditions[condition].stress
        return Skin(mesh.body.nodes, mesh.skin.triangles(), mesh.r_R, von_mises(stress))
    if run.file is None:
        raise InputError("results that were loaded hold no fields. Give their folder instead.")
    file = run.file.with_name(f"{file_stems(results.conditions)[condition]}.vtu")
    if not file.is_file():
        raise InputError("its fields are not stored beside its results.json. Run the case again.")
    turn = to_ship_axes(results.case.blade.propeller, results.case.conditions[condition])
    with np.errstate(all="ignore"):
        return _stored(file, turn, results.conditions[condition].max_displacement)


def _stored(file: Path, turn: Floats, deflection: float) -> Skin:
    """The greatest `deflection` tells whether the file is of this very run."""
    dataset = read_vtu(file.name, read_bytes(file, MOST_SHAPE_BYTES))
    solids, points = grid_of(dataset).solids, dataset.points.astype(float)
    r_R, stress, moved = (
        dataset.point_data.get(name, np.zeros(0)).astype(float)
        for name in ("r_R", "von_mises", "displacement")
    )
    whole = len(solids) == 1 and len(solids[0].nodes) == len(dataset.types)
    element = _ELEMENTS.get(solids[0].nodes.shape[1]) if whole else None
    fits = r_R.shape == stress.shape == (len(points),) and moved.shape == points.shape
    if not (element and fits and all((np.abs(values) < 1e15).all() for values in (points, r_R, stress))):
        raise InputError(f"{file.name} does not hold the stress on a blade's mesh. Run the case again.")
    if not np.isclose(np.linalg.norm(moved, axis=1).max(), deflection, rtol=1e-6, atol=0):
        raise InputError(f"{file.name} is not of the same run as results.json. Run the case again.")
    body = Mesh(points @ turn, dataset.connectivity.reshape(solids[0].nodes.shape), element)
    return Skin(body.nodes, Surface(body.nodes, body.boundary(), element.facet).triangles(), r_R, stress)
