"""The fields of results that were loaded, which are read from their VTU files when first asked for."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from bladefe.errors import InputError
from bladefe.fem.mesh import Mesh
from bladefe.inputs.formats.text import MOST_SHAPE_BYTES, read_bytes
from bladefe.meshing.decks.vtu import read_vtu
from bladefe.sampling.nodal import VTK_TYPES, Nodal

# A condition's name, an ice case's number, or None for the modes.
Load = str | int | None
_WIDTHS = {"displacement": (3,), "principal": (3,), "stress": (6,)}


class StoredFields:
    """Notes each file's size and time, so that a later run's file is never taken for this one's."""

    def __init__(self, files: Mapping[Load, Path]) -> None:
        self.files = {load: file.absolute() for load, file in files.items()}
        self._stamps = {load: _stamp(file) for load, file in self.files.items()}

    def read(self, load: Load, deflection: float | None) -> Nodal:
        file = self.files[load]
        if (stamp := _stamp(file)) is None:
            raise InputError(
                f"{file} is not there, so these results hold no fields. Run the case again; in a study, "
                "with fields = true."
            )
        if stamp != self._stamps[load]:
            raise InputError(f"{file} has changed since these results were loaded. Load them again.")
        return read_nodal(file, str(file), deflection)


def read_nodal(file: Path, shown: str, deflection: float | None) -> Nodal:
    """Errors call the file `shown`. The greatest `deflection` tells whether it is of this very run."""
    with np.errstate(all="ignore"):
        nodal = _read(
            file, shown, ("r_R", "x_c", *(() if deflection is None else ("displacement", "stress")))
        )
    if deflection is not None:
        found = np.linalg.norm(nodal.arrays["displacement"], axis=1).max()
        if not np.isclose(found, deflection, rtol=1e-6, atol=0):
            raise InputError(f"{shown} is not of the same run as results.json. Run the case again.")
    return nodal


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        return (found := file.stat()).st_size, found.st_mtime_ns
    except OSError:
        return None


def _read(file: Path, shown: str, needed: tuple[str, ...]) -> Nodal:
    dataset = read_vtu(shown, read_bytes(file, MOST_SHAPE_BYTES))
    points, arrays = dataset.points.astype(float), dataset.point_data
    element = next((one for one, kind in VTK_TYPES.items() if set(dataset.types.tolist()) == {kind}), None)
    sound = all(
        values.shape == (len(points), *((3,) if "mode_" in name else _WIDTHS.get(name, ())))
        and (np.abs(values) < 1e30).all()
        for name, values in arrays.items()
    )
    if not (
        element
        and (np.diff(dataset.offsets) == len(element.nodes)).all()
        and (np.abs(points) < 1e9).all()
        and sound
        and set(needed) <= set(arrays)
    ):
        raise InputError(f"{shown} does not hold the fields that bladefe wrote there. Run the case again.")
    return Nodal(Mesh(points, dataset.connectivity.reshape(-1, len(element.nodes)), element), arrays)
