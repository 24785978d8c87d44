"""Memory along a study of coarse shells, and the time in which its report opens.

python -m benchmarks.large_study [COUNT [FOLDER]]
"""

import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

CASE = Path("cases/dtmb4119/plain.toml").resolve()
STUDY = """case = "{case}"
fields = false

[sample]
count = {count}
seed = 1

[sample.ranges]
"propeller.scale.thickness" = [0.7, 1.3]
"conditions.ahead.thrust" = ["100 N", "150 N"]

[sample.tolerances]
"material.density" = "2%"

[sample.deviations]
"material.youngs_modulus" = "4 GPa"
"""
SETTINGS = ("mesh.model=shell", "mesh.resolution=coarse", "modes.wet=false", "modes.count=2")


def megabytes(driver):
    """Resident in the driver, its workers and their solvers."""
    sizes = [driver.memory_info().rss, 0, 0]
    for child in driver.children(recursive=True):
        sizes[2 if "bladefe.study.solver" in child.cmdline() else 1] += child.memory_info().rss
    return np.divide(sizes, 1e6)


def watched(folder):
    """A row for each look: the cases done, and the three sizes."""
    command = [sys.executable, "-m", "bladefe", "study", folder, "-o", folder / "results", "--workers", "1"]
    log, trace = folder / "progress.log", []
    with log.open("w") as progress:
        driver = psutil.Popen([*command, *(f"--set={text}" for text in SETTINGS)], stderr=progress)
        while driver.poll() is None:
            done = re.findall(r"(?m)^(\d+) of", log.read_text()[-500:])
            with suppress(psutil.Error):
                trace.append([int(done[-1]) if done else 0, *megabytes(driver)])
            time.sleep(0.5)
    if driver.returncode:
        raise subprocess.CalledProcessError(driver.returncode, command)
    return np.array(trace)


def opening_time(report):
    """From asking for the page until its pictures are decoded and a frame is drawn, in a fresh browser."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        start = time.perf_counter()
        page.goto(report.resolve().as_uri())
        page.evaluate("Promise.all([...document.images].map(image => image.decode()))")
        page.evaluate("new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
        return time.perf_counter() - start


def main(count, folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "study.toml").write_text(STUDY.format(case=CASE.as_posix(), count=count))
    start, trace = time.perf_counter(), watched(folder)
    print(f"{count} cases in {time.perf_counter() - start:.0f} s. Peak MB of driver, worker and solver:")
    for tenth in range(10):
        part = trace[(trace[:, 0] * 10 // count == tenth) & (trace[:, 0] > 0)]
        if len(part):
            print(f"  to case {(tenth + 1) * count // 10:5}:", *(f"{size:6.1f}" for size in part.max(0)[1:]))
    print(f"  the driver's at any time, as in writing the report: {trace[:, 1].max():.1f}")
    report = folder / "results" / "report.html"
    disk = sum(file.stat().st_size for file in report.parent.glob("case-*/*"))
    print(f"{disk / count / 1e3:.0f} kB on disk for each case", flush=True)
    print(f"The report has {report.stat().st_size / 1e6:.2f} MB, and opens in {opening_time(report):.2f} s")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 2000, Path(sys.argv[2] if sys.argv[2:] else scratch))
