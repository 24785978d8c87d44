"""What is installed, what is missing, and the command that mends it.

Each library is loaded in another process, as a broken one may crash the process that loads it.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import metadata

from bladefe.errors import PARDISO_CURE
from bladefe.meshing.session import GMSH_CURE

# Every dependency but gmsh, which is tried on a mesh, and the modules that bladefe loads from it.
PACKAGES = {
    "numpy": "numpy",
    "scipy": "scipy.linalg, scipy.sparse.csgraph",
    "numba": "numba",
    "meshio": "meshio",
    "trimesh": "trimesh",
    "vtk": "vtkmodules.vtkFiltersCore, vtkmodules.vtkFiltersGeometry",
    "pyvista": "pyvista",
    "pydantic": "pydantic.main",
    "pint": "pint",
    "typer": "typer",
    "rich": "rich.console",
    "matplotlib": "matplotlib.figure",
    "pillow": "PIL.Image",
    "jinja2": "jinja2",
    "typst": "typst",
    "threadpoolctl": "threadpoolctl",
    "psutil": "psutil",
    "distributed": "distributed",
    "dask-jobqueue": "dask_jobqueue",
    "cryptography": "cryptography.x509",
    "cloudpickle": "cloudpickle",
    "tomli-w": "tomli_w",
    "filelock": "filelock",
    "openpyxl": "openpyxl",
    "defusedxml": "defusedxml.ElementTree",
}
_MESH = """
from bladefe.meshing.plane import parameter_plane
parameter_plane(1, 1)
import gmsh
print(gmsh.__version__)
"""
_DRAW = """
import numpy as np
from bladefe.output.pictures.plots import LinePlot
from bladefe.output.pictures.render import rendered
from bladefe.output.pictures.scene import Scene
rendered(Scene("test.png", "", np.eye(3), np.array([[0, 1, 2]]), np.ones(3)))
LinePlot("", "", "")()
print("can be drawn")
"""
_REINSTALL = "Run: python -m pip install --upgrade --force-reinstall"


@dataclass(frozen=True)
class Finding:
    """`found` is None for what is missing. Only what is `needed` stops an analysis."""

    name: str
    found: str | None
    cure: str
    needed: bool = True


def examine() -> Iterator[Finding]:
    yield Finding("python", sys.version.split()[0], "")
    yield from imported(PACKAGES)
    yield _tried("gmsh", _MESH, GMSH_CURE)
    yield _tried("pictures", _DRAW, f"{_REINSTALL} matplotlib pillow numba", needed=False)
    yield _tried("PARDISO", "import pypardiso; print('installed')", PARDISO_CURE, needed=False)
    cure = "sudo apt-get install calculix-ccx" if sys.platform == "linux" else "put its ccx on the PATH"
    yield Finding("CalculiX", shutil.which("ccx"), f"To run exported decks: {cure}", needed=False)


def imported(packages: Mapping[str, str]) -> Iterator[Finding]:
    """One process imports them in turn, and a new one goes on after each that fails."""
    left = list(packages)
    while left:
        done = _python("\n".join(f"import {packages[name]}; print({name!r}, flush=True)" for name in left))
        while left and left[0] in done.stdout.splitlines():
            yield Finding(left[0], _version(left.pop(0)), "")
        if left:
            name = left.pop(0)
            yield Finding(name, None, f"{_fault(done)}. {_REINSTALL} {name}")


def _tried(name: str, code: str, cure: str, *, needed: bool = True) -> Finding:
    """What is found is what the code prints."""
    done = _python(code)
    if not done.returncode:
        return Finding(name, done.stdout.strip(), cure, needed)
    fault = _fault(done)
    return Finding(name, None, fault if cure in fault else f"{fault.rstrip('.')}. {cure}", needed)


def _python(code: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        [sys.executable, "-P", "-c", code],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={
            **os.environ,
            "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            "PYTHONIOENCODING": "utf-8",
        },
        check=False,
    )


def _fault(done: "subprocess.CompletedProcess[str]") -> str:
    if done.returncode == 1 and done.stderr.strip():
        return done.stderr.strip().splitlines()[-1].removeprefix("bladefe.errors.AnalysisError: ")
    return f"It crashed with status {done.returncode}"


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "installed"
