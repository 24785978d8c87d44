import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support import CASES, command, invoke

QUICK = ("--set", "mesh.resolution=coarse", "--set", "root.fillet_radius=0 mm", "--no-pictures")


def test_json_is_alone_on_standard_output_and_equals_the_file(tmp_path):
    done = command("run", CASES / "dtmb4119", "-o", tmp_path, "--json", "--set", "modes.count=3", *QUICK)
    results = json.loads(done.stdout)
    assert done.returncode == 0
    assert results == json.loads((tmp_path / "results.json").read_text())
    assert len(results["modes"]["dry"]) == 3
    assert [s["r_R"] for s in results["conditions"]["ahead"]["sections"]] == [
        0.25,
        0.3,
        0.35,
        0.4,
        0.5,
        0.6,
        0.7,
        0.8,
        0.9,
    ]
    assert {"mesh", "assemble", "factor", "static", "modes", "stress"} <= results["timing"].keys()
    assert results["case"]["propeller"]["table"]["chord"][0] == pytest.approx(0.32 * 0.304)


def test_failed_check_gives_status_three_only_when_strict(tmp_path):
    resonant = ("run", CASES / "dtmb4119", "-o", tmp_path, "--set", "conditions.ahead.rpm=20000", *QUICK)
    lenient = invoke(*resonant)
    assert (lenient.returncode, invoke(*resonant, "--strict").returncode) == (0, 3)
    assert "FAIL" in lenient.stdout
    assert "singular" in lenient.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "gone.toml"), "gone.toml: there is no such file"),
        (("check", CASES / "vp1304", "--set", "modes.cont=3"), 'Did you mean "count"'),
        (("check", CASES / "vp1304", "--set", "modes"), "KEY=VALUE"),
        (("check", CASES / "vp1304" / "blade.csv"), "not valid TOML"),
        (("view", CASES), "no results"),
    ],
)
def test_bad_input_gives_one_line_and_status_two(arguments, words):
    done = invoke(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert words in done.stderr


def test_check_gives_closed_forms_and_no_mesh():
    results = json.loads(invoke("check", CASES / "vp1304", "--json").stdout)
    assert results["blade"]["area_ratio"] == pytest.approx(0.779, rel=0.015)
    assert "mesh" not in results


def test_doctor_finds_all_well():
    done = command("doctor")
    assert done.returncode == 0
    assert "can be drawn" in done.stdout


def test_missing_gmsh_library_names_the_cure(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = command("run", CASES / "vp1304", "-o", tmp_path / "out", env=environment)
    assert done.returncode == 1
    assert "apt-get install libglu1-mesa" in done.stderr
    assert "Traceback" not in done.stderr


def test_import_loads_nothing_heavy():
    heavy = {"vtkmodules", "gmsh", "matplotlib", "dask", "scipy"}
    code = f"import sys, bladefe.cli; print(*{heavy} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "\n"
    )


def test_ctrl_c_ends_with_a_message_and_the_earlier_results_whole(tmp_path):
    (tmp_path / "results.json").write_text("earlier")
    arguments = [sys.executable, "-m", "bladefe", "run", CASES / "dtmb4119", "-o", tmp_path]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert (process.returncode, "Stopped" in said, "Traceback" in said) == (130, True, False)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]
