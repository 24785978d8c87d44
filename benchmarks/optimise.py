"""What `bladefe optimise` saves, how well two starts agree, and what it costs in runs of its case.

python -m benchmarks.optimise [CASE ...]
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import bladefe
from benchmarks.cantilever import least_mass, write_cantilever
from bladefe.output.files.blade_files import table_columns

CASES = Path(__file__).parent.parent / "cases"
SCALE = "propeller.scale.thickness"


def timed(*arguments):
    """The seconds that a command takes, and what it prints as JSON."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "bladefe", *map(str, arguments), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    return time.perf_counter() - start, json.loads(done.stdout)


def other_start(path):
    """An even taper from a thinner root to a thicker tip, with a smaller fillet."""
    case = bladefe.load_case(path)
    table = table_columns(case.propeller)
    ends = 0.9 * table["t/D"][0], 1.5 * table["t/D"][-1]
    table["t/D"] = np.interp(table["r/R"], (table["r/R"][0], 1), ends).tolist()
    return {"propeller.table": table, "root.fillet_radius": f"{0.8 * case.root.fillet_radius} m"}


def evenly_scaled(path):
    """The least factor on the whole thickness that passes, to 1%, and its mass."""

    def passing(scale):
        try:
            case = bladefe.load_case(path, {SCALE: scale})
            results = bladefe.check(case).verdict != "fail" and bladefe.run(case)
        except (bladefe.InputError, bladefe.AnalysisError):
            return None
        return results.blade.mass if results and results.verdict == "pass" else None

    low, high = 0.6, 0.6
    while not (mass := passing(high)):
        low, high = high, 1.08 * high
        if high > 1.6:
            return None, None
    while high > 1.011 * low:
        if found := passing(middle := (low * high) ** 0.5):
            high, mass = middle, found
        else:
            low = middle
    return high, mass


def measure(name, folder):
    path = CASES / name
    search, first = timed("optimise", path, "-o", folder / "first")
    runs = [timed("run", case, "-o", folder / "run") for case in (path, folder / "first")]
    print(
        f"{name}: {first['start_mass']:.1f} to {first['mass']:.1f} kg, {first['saving']:.1%} saved; afresh "
        f"{runs[1][1]['verdict']}; {first['runs']} runs in {search:.0f} s, {search / runs[0][0]:.1f} times "
        f"a run of {runs[0][0]:.1f} s; bound by {[one['check'] for one in first['binding']]}",
        flush=True,
    )
    second = bladefe.optimise(path, folder / "second", other_start(path), pictures=False)
    print(
        f"  from {second.start_mass:.1f} kg: {second.mass:.1f} kg, {second.mass / first['mass'] - 1:+.2%}, "
        f"{second.verdict}, {second.runs} runs",
        flush=True,
    )


def main():
    names = sys.argv[1:] or ["cpp2795", "kp505", "ice-cpp"]
    with TemporaryDirectory() as folder:
        for name in names:
            measure(name, Path(folder, name))
        found = bladefe.optimise(write_cantilever(Path(folder, "strip.toml")), Path(folder, "strip"))
        for bar in (found.results.conditions["bent"].outer.error, 0):
            over = found.mass / least_mass(bar) - 1
            print(f"cantilever: {found.mass:.4f} kg, {over:+.2%} on the optimum with a mesh bar of {bar:.1%}")
    for name in names:
        print(f"{name}, evenly scaled: factor and mass {evenly_scaled(CASES / name)}", flush=True)


if __name__ == "__main__":
    main()
