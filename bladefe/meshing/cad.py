"""Triangles and tetrahedra from STEP or IGES, by gmsh."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from bladefe.arrays import Floats
from bladefe.errors import AnalysisError, InputError
from bladefe.fem.mesh import Mesh
from bladefe.meshing.cad_unit import stated_unit
from bladefe.meshing.session import gmsh_session, silenced
from bladefe.meshing.source import MeshSource
from bladefe.meshing.tetrahedra import RootPlace, set_sizes, tetrahedra

# OpenCASCADE's triangles stray from a face by this share of the body's width, and turn by this angle.
_DEFLECTION, _TURN = 9e-5, 0.25


def cad_triangles(source: MeshSource) -> tuple[Floats, bool]:
    """Each face on its own, in the file's units: shape (triangles, 3, xyz). And whether it holds a solid."""
    with (
        gmsh_session() as gmsh,
        silenced(),
        TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as folder,
    ):
        width, path = float(np.median(_load(gmsh, source))), Path(folder, "faces.stl")
        # Older releases have no such switch, and take the deflection as a share of each edge.
        with suppress(Exception):
            gmsh.option.setNumber("Mesh.StlLinearDeflection", 10 * _DEFLECTION)
            gmsh.option.setNumber("Mesh.StlLinearDeflectionRelative", 0)
            gmsh.option.setNumber("Mesh.StlLinearDeflection", _DEFLECTION * width)
        gmsh.option.setNumber("Mesh.StlAngularDeflection", _TURN)
        gmsh.option.setNumber("Mesh.Binary", 1)
        with _refusing(source, "its faces cannot be cut into triangles. Export it again."):
            gmsh.write(str(path))
        records = np.frombuffer(path.read_bytes(), [("places", "<f4", (4, 3)), ("spare", "<u2")], offset=84)
        return records["places"][:, 1:].astype(float) * _scale(source), bool(gmsh.model.getEntities(3))


def _scale(source: MeshSource) -> float:
    """OpenCASCADE works in millimetres, whatever the file holds."""
    return 1e-3 / stated_unit(source.files[0])


def mesh_cad(source: MeshSource, hub: RootPlace | None, fineness: float) -> Mesh:
    """In the file's units and axes. Elements shrink towards the hub."""
    scale, failure = _scale(source), ""
    hub = hub and hub.scaled(1 / scale)
    for factor, algorithm in ((1.0, 6), (1.15, 1), (1.5, 6)):
        with gmsh_session() as gmsh, silenced():
            volume, area, extent = _solid(gmsh, source)
            try:
                set_sizes(gmsh, hub, (volume, area, extent), fineness * factor)
                mesh = tetrahedra(gmsh, algorithm)
            except Exception as error:
                failure = str(error)
                continue
        return Mesh(mesh.nodes * scale, mesh.cells, mesh.element).oriented()
    raise AnalysisError(
        f"{source.name}: gmsh cannot fill it with elements ({failure[:150]}). "
        "Look in CAD for faces that cross, or for an edge of no thickness."
    )


@contextmanager
def _refusing(source: MeshSource, problem: str) -> Iterator[None]:
    """gmsh raises plain exceptions."""
    try:
        yield
    except Exception as error:
        raise InputError(f"{source.name}: {problem} (gmsh: {str(error).split(' /')[0][:100]})") from None


def _load(gmsh: Any, source: MeshSource) -> Floats:
    """Returns its extent along each axis."""
    with (
        source.on_disk() as paths,
        _refusing(source, "this is no CAD file that can be read. Export it again."),
    ):
        for path in paths:
            gmsh.model.occ.importShapes(str(path))
        gmsh.model.occ.synchronize()
        return np.asarray(np.ptp(np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3)), axis=0))


def _solid(gmsh: Any, source: MeshSource) -> tuple[float, float, float]:
    """Load the files as one solid. Returns its volume, its area and its greatest extent."""
    occ, extent = gmsh.model.occ, float(_load(gmsh, source).max())
    with _refusing(source, "its faces cannot be joined into one solid. Join them in CAD."):
        for gap in (1e-4, 5e-4):
            if occ.getEntities(3) and not _open_edges(gmsh):
                break
            occ.healShapes(tolerance=gap * extent)
            occ.synchronize()
        if len(solids := occ.getEntities(3)) > 1:
            occ.fuse(solids[:1], solids[1:])
            occ.synchronize()
    if not occ.getEntities(3) or _open_edges(gmsh):
        raise InputError(f"{source.name}: its faces cannot be sewn into one closed solid. Join them in CAD.")
    volume, area = (
        sum(abs(occ.getMass(*entity)) for entity in occ.getEntities(dimensions)) for dimensions in (3, 2)
    )
    return volume, area, extent


def _open_edges(gmsh: Any) -> int:
    edges = [
        abs(tag)
        for face in gmsh.model.getEntities(2)
        for _, tag in gmsh.model.getBoundary([face], combined=False)
    ]
    lone = np.flatnonzero(np.bincount(np.array(edges, dtype=int)) == 1)
    # A seam lies twice on one face, and a pole has no length: neither has two distinct ends.
    return sum(
        len({abs(tag) for _, tag in gmsh.model.getBoundary([(1, int(edge))], combined=False)}) != 1
        for edge in lone
    )
