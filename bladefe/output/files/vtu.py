"""Fields on the mesh as VTU files, in SI and in ship axes."""

from pathlib import Path

from bladefe.analysis.results import Results, SavedResults, nodal_of
from bladefe.output.names import file_stems
from bladefe.sampling.nodal import Nodal
from bladefe.sampling.stored import Load


def field_files(results: SavedResults) -> dict[Load, str]:
    files: dict[Load, str] = {name: f"{stem}.vtu" for name, stem in file_stems(results.conditions).items()}
    files |= {case.number: f"ice-{case.number}.vtu" for case in (results.ice.cases if results.ice else ())}
    return files | {None: "modes.vtu"}


def write_fields(results: Results, folder: Path) -> None:
    for load, name in field_files(results).items():
        write_vtu(folder / name, nodal_of(results, load))


def write_vtu(path: Path, nodal: Nodal) -> None:
    import meshio  # It is slow to load, and results are read without it.

    cells = [(nodal.body.element.name, nodal.body.cells)]
    grid = meshio.Mesh(nodal.body.nodes, cells, point_data=dict(nodal.arrays))
    meshio.vtu.write(str(path), grid, compression=None)
