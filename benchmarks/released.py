"""The first release, installed beside today's code, and whole runs of the demo in both."""

import json
import os
import subprocess
import sys
import tarfile
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measure import measure

RELEASE = "456c729"
TODAY = Path(__file__).parent.parent


def install(folder):
    """Its tree, which a process that starts there imports."""
    if not find_spec("pymetis"):
        sys.exit('The first release needs pymetis. Run: pip install ".[peers]"')
    archive = subprocess.run(["git", "archive", RELEASE], cwd=TODAY, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return Path(folder)


def within(tree):
    """As an installed package would be, it is compiled to bytecode once."""
    paths = os.pathsep.join(filter(None, (str(tree), os.environ.get("PYTHONPATH"))))
    return {"cwd": tree, "env": os.environ | {"PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": ""}}


def run_case(tree, case, *options):
    with TemporaryDirectory() as folder:
        cost = measure([sys.executable, "-m", "bladefe", "run", case, "-o", folder, *options], **within(tree))
        return cost, json.loads((Path(folder) / "results.json").read_text())


def with_bars(results):
    """Rows of a value and its bar: the root stresses, then the frequencies."""
    roots, modes = [found["root"] for found in results["conditions"].values()], results["modes"]
    frequencies = zip(modes["dry"] + modes["wet"], modes["dry_error"] + modes["wet_error"], strict=True)
    return np.array([*((root["von_mises"], root["error"]) for root in roots), *frequencies])


def compare(released):
    """Medians of three, taken in turn, after a run that compiles."""
    old, new = (tree / "cases/cpp2795" for tree in (released, TODAY))
    jobs = {
        "First release, its demo": (released, old),
        "Today, that demo": (TODAY, old),
        "Today, its own demo": (TODAY, new),
    }
    for job in ((released, old), (TODAY, new)):
        run_case(*job, "--set", "mesh.resolution=coarse")
    rounds = [[run_case(*job) for job in jobs.values()] for _ in range(3)]
    fine = [run_case(tree, old, "--set", "mesh.resolution=fine") for tree in (released, TODAY)]
    print("| Run, with pictures | Unknowns | Seconds | Ratio | Peak, MB | Ratio |\n" + "|---" * 6 + "|")
    _rows(dict(zip(jobs, zip(*rounds, strict=True), strict=True)))
    _rows({f"{name}, fine": [run] for name, run in zip(jobs, fine, strict=False)})
    (before, old_bars), (after, bars) = (with_bars(results).T for _, results in rounds[0][:2])
    moved = np.abs(after / before - 1)
    print(
        f"\nOf {len(bars)} stresses and frequencies, {sum(moved <= old_bars)} moved by less than the first "
        f"release's bar and {sum(moved <= bars)} by less than today's. {sum(bars <= old_bars)} bars are no "
        f"wider.\nMoved, %: {np.round(100 * moved, 2)}\nBars over the old: {np.round(bars / old_bars, 2)}\n"
    )


def _rows(runs):
    first = None
    for name, repeats in runs.items():
        figures = np.array([median(getattr(c, key) for c, _ in repeats) for key in ("seconds", "megabytes")])
        first = figures if first is None else first
        (seconds, megabytes), (slower, larger) = figures, figures / first
        unknowns = repeats[0][1]["mesh"]["dofs"]
        print(
            f"| {name} | {unknowns:,} | {seconds:.1f} | {slower:.2f} | {megabytes:.0f} | {larger:.2f} |",
            flush=True,
        )
