"""The model for other programs, in metres; but STEP, which names its unit, is in millimetres."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

import meshio
import numpy as np

from bladefe.case.case import Case
from bladefe.case.read import CaseSource, as_case
from bladefe.errors import InputError
from bladefe.meshing.step import write_step
from bladefe.output.files.blade_files import ist_text
from bladefe.output.files.calculix import calculix_deck
from bladefe.output.files.nastran import nastran_deck
from bladefe.output.files.vtu import write_vtu
from bladefe.output.folder import staged
from bladefe.sampling.nodal import of_mesh
from bladefe.solution.model import mesh_case


def export(case: CaseSource, file: str | PathLike[str]) -> None:
    """Write a case's model for another program, as `bladefe export` does.

    Args:
        case: A case, or the path of its file or folder.
        file: Its suffix names the format: .inp, .bdf, .msh, .vtu, .stl, .step, or .dat for IST.
    """
    case, path = as_case(case), Path(file)
    write = _WRITERS.get(path.suffix.lower())
    if write is None:
        raise InputError(
            f'{path}: "{path.suffix}" is no format for export. End the name with {", ".join(_WRITERS)}.'
        )
    if write in (_inp, _bdf) and case.root.flange and case.root.flange.contact:
        raise InputError(
            f'{path.name}: a deck holds the flange rigidly, and this case has bolts.model = "contact". '
            "Export it with --set bolts.model=rigid."
        )
    case = case.ready()
    with staged(path.parent) as stage:
        write(stage / path.name, case)


def _inp(path: Path, case: Case) -> None:
    mesh = mesh_case(case, case.mesh.fineness)
    path.write_text(calculix_deck(case, mesh), "ascii", newline="\n")


def _msh(path: Path, case: Case) -> None:
    mesh = mesh_case(case, case.mesh.fineness)
    held = mesh.skin.faces[mesh.on_clamp]
    cells = [(mesh.body.element.name, mesh.body.cells), (mesh.skin.facet.name, held)]
    tags = [np.full(len(block), tag) for tag, (_, block) in enumerate(cells, start=1)]
    grid = meshio.Mesh(
        mesh.body.nodes,
        cells,
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={"blade": np.array([1, 3]), "clamp": np.array([2, 2])},
    )
    meshio.gmsh.write(str(path), grid, fmt_version="2.2", binary=False)


def _vtu(path: Path, case: Case) -> None:
    mesh = mesh_case(case, case.mesh.fineness)
    write_vtu(path, of_mesh(mesh))


def _stl(path: Path, case: Case) -> None:
    mesh = mesh_case(case, case.mesh.fineness)
    meshio.stl.write(
        str(path), meshio.Mesh(mesh.body.nodes, [("triangle", mesh.skin.triangles())]), binary=True
    )


def _bdf(path: Path, case: Case) -> None:
    path.write_text(nastran_deck(case, mesh_case(case, case.mesh.fineness)), "ascii", newline="\n")


def _step(path: Path, case: Case) -> None:
    if case.mesh.file:
        raise InputError(
            f"{path.name}: STEP is written from a radial table, and this blade comes from mesh.file."
        )
    write_step(case.blade, case.root, path.with_suffix(".step"))
    path.with_suffix(".step").replace(path)


def _ist(path: Path, case: Case) -> None:
    if case.mesh.file:
        raise InputError(
            f"{path.name}: IST is written from a radial table, and this blade comes from mesh.file."
        )
    path.write_text(ist_text(case.blade, case.name), "ascii", newline="\n")


_WRITERS: dict[str, Callable[[Path, Case], None]] = {
    ".inp": _inp,
    ".msh": _msh,
    ".vtu": _vtu,
    ".stl": _stl,
    ".bdf": _bdf,
    ".step": _step,
    ".stp": _step,
    ".dat": _ist,
    ".ist": _ist,
}
