"""The order of elimination against one from METIS: python -m benchmarks.ordering [--time]

It needs pymetis. Operations and memory are counted from the fronts. With --time the ordering, the
factorisation and ten solves are also timed on one thread, as the least CPU time of three.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import pymetis
from threadpoolctl import threadpool_limits

import bladefe
from bladefe.fem import dissection, halving
from bladefe.fem.factorise import bytes_needed
from bladefe.fem.model import Model
from bladefe.solution.model import assemble, mesh_case

PLAIN = "cases/vp1304/plain.toml"


def by_metis(cells, times):
    graph = halving._graph(halving._neighbours(cells), len(cells))
    options = pymetis.Options(ufactor=200, ncuts=3, seed=1)
    adjacency = pymetis.CSRAdjacency(graph.indptr, graph.indices)
    return np.asarray(
        pymetis.part_graph(1 << times, adjacency, recursive=True, options=options)[1], dtype=int
    )


def ordered(mesh, halve):
    cells, held, width = mesh.unknowns
    dissection._leaves.cache_clear()
    with patch.object(dissection, "halve", halve):
        return dissection.dissect(cells, ~held, width)


def operations(top, width):
    own, border = width * np.array([(f.stop - f.start, len(f.border)) for f in top.in_order()], float).T
    return np.sum(2 * own**3 / 3 + own**2 * border + own * border**2)


def counted(mesh, halve):
    """Operations; the same along the longest path, if two threads share the branches; and the most bytes."""
    order, width, threads = ordered(mesh, halve), mesh.unknowns[2], [0.0, 0.0]
    for branch in order.branches():
        threads[np.argmin(threads)] += operations(branch, width)
    whole = operations(order.top, width)
    return np.array(
        [whole, max(threads) + (whole - sum(threads)) / 2, bytes_needed(order, width, "fronts")[1]]
    )


def seconds(mesh, structure, halve):
    fixed, start = np.repeat(*mesh.unknowns[1:]), time.process_time()
    factor = Model.hold(structure, fixed, ordered(mesh, halve)).factor
    for _ in range(10):
        factor.solve(np.ones((8, len(fixed))))
    return time.process_time() - start


def cases(folder):
    bladefe.export(bladefe.load_case(PLAIN), folder / "blade.step")
    return {
        "demo": ("cases/cpp2795", {}),
        "demo, coarse": ("cases/cpp2795", {"mesh.resolution": "coarse"}),
        "demo, fine": ("cases/cpp2795", {"mesh.resolution": "fine"}),
        "KP505": ("cases/kp505", {}),
        "ice": ("cases/ice-cpp", {}),
        "shell": (PLAIN, {"mesh.model": "shell"}),
        "tetrahedra": (PLAIN, {"mesh.file": str(folder / "blade.step"), "mesh.elements": "tetrahedra"}),
        "DTMB 4119": ("cases/dtmb4119", {}),
        "ferry": ("cases/ferry", {}),
    }


if __name__ == "__main__":
    print("Ours over METIS's\n\n| Mesh | Unknowns | Operations | On two threads | Memory | CPU time |")
    print("|---" * 6 + "|")
    with TemporaryDirectory() as folder, threadpool_limits(1):
        for name, (path, keys) in cases(Path(folder)).items():
            case, timed = bladefe.load_case(path, keys), ""
            mesh = mesh_case(case, case.mesh.fineness)
            ratios = " | ".join(f"{r:.2f}" for r in counted(mesh, halving.halve) / counted(mesh, by_metis))
            if "--time" in sys.argv and name in ("demo", "demo, coarse", "shell", "tetrahedra"):
                structure, ways = assemble(mesh, case.material), (halving.halve, by_metis)
                ours, theirs = np.min([[seconds(mesh, structure, way) for way in ways] for _ in range(3)], 0)
                timed = f"{ours / theirs:.2f} ({ours:.2f} s against {theirs:.2f} s)"
            print(
                f"| {name} | {len(mesh.unknowns[1]) * mesh.unknowns[2]:,} | {ratios} | {timed} |", flush=True
            )
