"""The outside of a run's blade with its stress, from the fields in memory or from the run's folder."""

from dataclasses import dataclass

import numpy as np

from bladefe.analysis.results import Results
from bladefe.arrays import Floats, Ints
from bladefe.errors import InputError
from bladefe.fem.stress import von_mises
from bladefe.loads.condition import to_ship_axes
from bladefe.output.comparison.runs import Run
from bladefe.output.files.vtu import field_files
from bladefe.sampling.stored import read_nodal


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
    file = run.file.with_name(field_files(results)[condition])
    if not file.is_file():
        raise InputError("its fields are not stored beside its results.json. Run the case again.")
    nodal = read_nodal(file, file.name, results.conditions[condition].max_displacement)
    r_R, stored = nodal.arrays["r_R"], nodal.arrays.get("von_mises")
    if stored is None or not (np.abs([r_R, stored]) < 1e15).all():
        raise InputError(f"{file.name} does not hold the stress on a blade's mesh. Run the case again.")
    turn = to_ship_axes(results.case.blade.propeller, results.case.conditions[condition])
    return Skin(nodal.body.nodes @ turn, nodal.skin.triangles(), r_R.astype(float), stored.astype(float))
