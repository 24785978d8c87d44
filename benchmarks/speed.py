"""Today's code beside the first release and its peers: python -m benchmarks.speed [demo] [UNKNOWNS ...]

Each program is timed as a whole process. First both releases run the demo. Then they, NGSolve and CalculiX
do one job on one mesh, from the mesh and loads on disk to the answers. It needs the extra "peers", and
CalculiX; with --alone, neither NGSolve nor CalculiX is run.
"""

import json
import os
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import bladefe
from benchmarks import calculix, released
from benchmarks.measure import measure
from bladefe.fem.structure import Solid
from bladefe.loads.forces import centrifugal_acceleration
from bladefe.output.files.calculix import calculix_deck
from bladefe.solution.model import mesh_case
from bladefe.solution.solve import water_loads

CASE, FINENESS = "cases/cpp2795/plain.toml", {32_000: 0.95, 126_000: 1.52}


def prepare(folder, fineness):
    case = bladefe.load_case(CASE)
    # The peers integrate every element in full, and so must we.
    mesh, conditions = replace(mesh_case(case, fineness), layered=False), case.conditions.values()
    spin = np.array([centrifugal_acceleration(mesh.body.nodes, case.propeller, c) for c in conditions])
    forces = Solid.assemble(mesh.body, case.material).inertia(spin) + np.array(
        [load.mean for load in water_loads(case, mesh).values()]
    )
    np.savez(
        folder / "job.npz", nodes=mesh.body.nodes, cells=mesh.body.cells, clamped=mesh.clamped, forces=forces
    )
    (folder / "job.inp").write_text(calculix_deck(case, mesh))


def runs(folder, size, release):
    """Each program's name, solve seconds (NaN if it has no such clock), cost, unknowns and answers."""
    alone = "--alone" in sys.argv
    programs = {"bladefe": released.TODAY, "first release": release} | (
        {} if alone else {"NGSolve": released.TODAY}
    )
    for name, tree in programs.items():
        options, program = released.within(tree), "ngsolve" if name == "NGSolve" else "bladefe"
        options["env"] |= {"OPENBLAS_NUM_THREADS": "1"} if name == "NGSolve" else {}
        command = [sys.executable, "-m", "benchmarks.peers", program, folder / "job.npz"]
        costs = [measure(command, **options) for _ in range(3 if name == "bladefe" or size < 50_000 else 1)]
        cost = sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]
        seconds, unknowns, answers = json.loads(cost.output.splitlines()[-1])
        yield name, seconds, cost, unknowns, np.array(answers)
    if alone:
        return
    cost = measure(["ccx", "job"], cwd=folder, env=os.environ | {"OMP_NUM_THREADS": "2"})
    deck = folder / "job.inp"
    greatest = [np.linalg.norm(moved, axis=1).max() for moved in calculix.displacements(deck)]
    yield "CalculiX", np.nan, cost, unknowns, np.append(greatest, calculix.frequencies(deck)[0])


def beside_peers(sizes, release):
    print(
        "| Unknowns | Program | Solve, s | Ratio | Process, s | Ratio | Peak, MB | Ratio | Answers differ "
        "by |"
    )
    print("|---" * 9 + "|")
    for size in sizes:
        with TemporaryDirectory() as folder:
            prepare(Path(folder), FINENESS[size])
            ours = None
            for name, seconds, cost, unknowns, answers in runs(Path(folder), size, release):
                figures = np.array([seconds, cost.seconds, cost.megabytes])
                ours = ours or (figures, answers)
                differ = np.abs(answers / ours[1] - 1).max()
                cells = " | ".join(
                    "|" if np.isnan(value) else f"{value:.{int(value < 100)}f} | {ratio:.2f}"
                    for value, ratio in zip(figures, figures / ours[0], strict=True)
                )
                print(f"| {unknowns:,} | {name} | {cells} | {differ:.0e} |", flush=True)
                assert differ < 2e-3, "the answers disagree"


if __name__ == "__main__":
    asked = [word for word in sys.argv[1:] if word != "--alone"] or ["demo", *map(str, FINENESS)]
    with TemporaryDirectory() as home:
        release = released.install(home)
        if "demo" in asked:
            released.compare(release)
        if sizes := [int(word) for word in asked if word.isdigit()]:
            beside_peers(sizes, release)
