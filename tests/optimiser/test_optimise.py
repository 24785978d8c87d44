import json
import signal
import subprocess
import sys
import time

import psutil
import pytest
import tomli_w

import bladefe
from benchmarks.cantilever import least_mass, write_cantilever
from bladefe.inputs.formats.toml_file import overridden
from tests.study.fake_slurm import FakeSlurm
from tests.study.test_queue import LOOPBACK
from tests.support import SIMPLE, invoke


def finished(folder):
    return {file.parent.name: file.stat().st_mtime_ns for file in folder.glob("search/[!.]*/results.json")}


def test_killed_in_mid_search_it_resumes_and_finds_the_cantilever_s_optimum(tmp_path):
    case, out = write_cantilever(tmp_path / "strip.toml"), tmp_path / "out"
    arguments = ["optimise", str(case), "-o", str(out), "--workers", "1", "--no-pictures"]
    first = psutil.Popen([sys.executable, "-m", "bladefe", *arguments], stderr=subprocess.DEVNULL)
    while len(finished(out)) < 9 and first.poll() is None:
        time.sleep(0.02)
    for process in (*first.children(recursive=True), first):
        process.kill()
    assert first.wait() == -signal.SIGKILL
    before = finished(out)
    assert not (out / "case.toml").exists()

    again = invoke(*arguments, "--json")
    assert again.returncode == 0, again.stderr
    record = json.loads(again.stdout)
    assert before.items() < finished(out).items()
    # Beside those under search/ there are the start and the best, so no run of the first try went unused.
    assert record["runs"] == len(finished(out)) + 2
    assert again.stderr.count("... run") == record["runs"] - len(before) - 1

    afresh = bladefe.run(bladefe.load_case(out))
    assert {check.status for check in afresh.checks} == {"pass"}
    known = least_mass(afresh.conditions["bent"].outer.error)
    assert known < afresh.blade.mass < 1.02 * known
    assert (record["mass"], record["verdict"]) == (pytest.approx(afresh.blade.mass), "incomplete")
    assert [one["check"] for one in record["binding"]] == ["strength.outer.tensile (bent)"]

    made = []
    assert bladefe.optimise(case, out, pictures=False, progress=lambda *counts: made.append(counts)).found
    assert not made
    (out / "blade.csv").write_text("my own changes")
    with pytest.raises(bladefe.InputError, match=r"blade\.csv is not as a search wrote it"):
        bladefe.optimise(case, out)


def test_if_nothing_passes_it_names_the_conflict_and_writes_no_case_toml(tmp_path):
    case, out = write_cantilever(tmp_path / "strip.toml", (0.024, 0.002)), tmp_path / "out"
    keys = ["optimise.max_mass=1.1 kg", "optimise.rounds=2", "mesh.resolution=coarse", "name=<i>Strip</i>"]
    done = invoke(
        "optimise", case, "-o", out, "--workers", 1, "--no-pictures", *(f"--set={key}" for key in keys)
    )
    assert done.returncode == 3, done.stderr
    conflicts = json.loads((out / "optimise.json").read_text())["conflicts"]
    named = {name for one in conflicts for name in (one["check"], *one["opposed_by"])}
    assert {"optimise.max_mass", "strength.outer.tensile (bent)"} <= named
    assert not (out / "case.toml").exists()
    assert bladefe.load_case(out / "nearest.toml").name == "<i>Strip</i>"
    report = (out / "report.html").read_text("utf-8")
    assert "NONE FOUND" in report
    assert "<i>Strip" not in report


def test_on_a_queue_a_cpp_keeps_its_thrust_though_less_pitch_would_lighten_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    queue = FakeSlurm(tmp_path / "queue", monkeypatch)
    changes = {
        "mesh.model": "shell",
        "modes": {"count": 2, "wet": False, "margin": 0},
        "flow.resolution": "coarse",
        "conditions.ahead": {"rpm": 300, "advance_speed": "6 m/s"},
        "optimise": {"rounds": 1, "vary": {"thickness": False, "chord": [0.8, 1.0], "pitch": [0.9, 1.0]}},
        "optimise.cluster": {"kind": "slurm", "memory": "2 GB", "interface": LOOPBACK},
    }
    (tmp_path / "case.toml").write_text(tomli_w.dumps(overridden(SIMPLE, changes)))
    optimum = bladefe.optimise(tmp_path, tmp_path / "out", pictures=False)
    assert len(queue.jobs("cancelled")) == 1
    assert optimum.found
    assert optimum.saving > 0.1
    thrust = bladefe.check(bladefe.load_case(optimum.case)).conditions["ahead"].thrust
    assert thrust == pytest.approx(optimum.start.conditions["ahead"].thrust, rel=0.005)


def test_the_case_s_own_folder_is_never_written_in(tmp_path):
    case = write_cantilever(tmp_path / "case.toml")
    with pytest.raises(bladefe.InputError, match="holds the case itself"):
        bladefe.optimise(case, tmp_path)
