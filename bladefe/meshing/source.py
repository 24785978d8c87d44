"""The user's own CAD or mesh, held as bytes so that a case can travel without its folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import numpy as np

from bladefe.arrays import Floats, Vector, unit

Axis = Literal["+x", "-x", "+y", "-y", "+z", "-z"]
Elements = Literal["bricks", "tetrahedra"]
CAD = (".step", ".stp", ".iges", ".igs")
SURFACES = (".stl", ".obj", ".ply")
VOLUMES = (".msh", ".inp", ".vtu", ".vtk", ".bdf", ".nas", ".fem", ".blk")


def suffix_of(name: str) -> str:
    """That tells the format, under any .gz."""
    return Path(name.lower().removesuffix(".gz")).suffix


@dataclass(frozen=True)
class StoredFile:
    """One that is read back from results.json has no `content`."""

    name: str
    sha256: str
    content: bytes = field(default=b"", repr=False, compare=False)

    @property
    def suffix(self) -> str:
        return suffix_of(self.name)


@dataclass(frozen=True)
class MeshSource:
    """`unit` is the metres in one of the file's lengths. `shaft_axis` is the file's axis that points aft.

    `clamp` names a group, or a plane as the number of one of the file's axes and a place along it.
    `origin` is where the spindle meets the shaft, in metres, and `hub_taper` the angle by which the hub's
    side closes in aft. What is None is found from the shape; so are the shaft and the unit if it says so.
    """

    files: tuple[StoredFile, ...]
    unit: float
    shaft_axis: Axis | Vector = "+x"
    spindle_axis: Axis | Vector | None = None
    clamp: str | tuple[int, float] | None = None
    origin: Vector | None = None
    hub_taper: float | None = None
    elements: Elements | None = None
    find_shaft: bool = False
    find_unit: bool = False

    @property
    def name(self) -> str:
        names = [file.name for file in self.files]
        return ", ".join(names) if len(names) < 4 else f"{names[0]} with {len(names) - 1} more files"

    @property
    def is_volume_mesh(self) -> bool:
        return self.files[0].suffix in VOLUMES

    @contextmanager
    def on_disk(self) -> Iterator[list[Path]]:
        with TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as folder:
            paths = [Path(folder, f"{i}{file.suffix}") for i, file in enumerate(self.files)]
            for path, file in zip(paths, self.files, strict=True):
                path.write_bytes(file.content)
            yield paths


def direction(axis: str | Vector) -> Floats:
    if not isinstance(axis, str):
        return unit(np.array(axis, dtype=float))
    return np.asarray(np.eye(3)["xyz".index(axis[1])] * (1 if axis[0] == "+" else -1))


def axis_name(along: Floats) -> str:
    """As a case would give it: "+x", or three numbers."""
    if np.abs(along).max() > 1 - 1e-9:
        return "-+"[int(along.sum() > 0)] + "xyz"[np.abs(along).argmax()]
    return "[" + ", ".join(f"{round(share, 5) + 0.0:g}" for share in along.tolist()) + "]"


def members(path: Path) -> list[Path]:
    """A folder's CAD files, or the file itself."""
    return sorted(file for file in path.iterdir() if suffix_of(file.name) in CAD) if path.is_dir() else [path]


def place_name(point: Floats) -> str:
    """Of a point in metres."""
    return "(" + ", ".join(f"{round(1e3 * value, 1) + 0.0:g}" for value in point.tolist()) + ") mm"
