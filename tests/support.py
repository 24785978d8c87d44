"""Cases and tools that many tests share."""

import io
import json
import os
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path

import pytest

import bladefe
from bladefe.cli import obey
from bladefe.inputs.formats.toml_file import overridden

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cases"
BLADES = ("cpp2795", "vp1304", "dtmb4119")

SIMPLE = {
    "propeller": {
        "kind": "cpp",
        "diameter": "2 m",
        "blades": 4,
        "hub_ratio": 0.25,
        "table": {
            "r/R": [0.25, 0.5, 0.7, 0.9, 1.0],
            "c/D": [0.18, 0.26, 0.28, 0.2, 0.0],
            "P/D": [0.9, 1.0, 1.0, 0.95, 0.9],
            "t/D": [0.04, 0.027, 0.017, 0.008, 0.003],
            "f/c": [0.02, 0.025, 0.02, 0.015, 0.01],
            "skew [deg]": [0, -2, 5, 18, 26],
            "rake/D": [0, 0.005, 0.012, 0.02, 0.025],
        },
    },
    "material": {"name": "cu3"},
    "root": {"fillet_radius": "0 mm"},
    "mesh": {"resolution": "coarse"},
    "safety": {"tensile": 3},
    "conditions": {"ahead": {"rpm": 300, "thrust": "100 kN", "torque": "35 kN*m"}},
}


FLANGED = {
    "propeller.table.c/D": [0.13, 0.22, 0.28, 0.2, 0.0],
    "root.fillet_radius": "30 mm",
    "flange": {"diameter": "350 mm", "thickness": "100 mm"},
    "bolts": {
        "count": 6,
        "circle": "260 mm",
        "diameter": "30 mm",
        "thread_pitch": "3.5 mm",
        "preload": "200 kN",
        "yield_strength": "640 MPa",
    },
}


def simple(changes=None):
    """A small skewed and raked CPP, with dotted keys changed."""
    return bladefe.build_case(overridden(SIMPLE, changes or {})).ready()


@cache
def simple_results():
    return bladefe.run(simple())


def plain_case(blade, changes=None):
    """A real blade as its reference.json describes it."""
    return bladefe.load_case(CASES / blade / "plain.toml", changes)


def check_of(results, id):
    (found,) = [check for check in results.checks if check.id == id]
    return found


def unchecked(results):
    return {item.id: item.reason for item in results.unchecked}


def reference(blade):
    return json.loads((CASES / blade / "reference.json").read_text())


def command(*arguments, **options):
    return subprocess.run(
        [sys.executable, "-m", "bladefe", *map(str, arguments)],
        capture_output=True,
        text=True,
        check=False,
        **options,
    )


def invoke(*arguments, cwd="."):
    """As `command`, but in this process, which saves a few seconds of imports."""
    out, err = io.StringIO(), io.StringIO()
    with chdir(cwd), redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        obey(list(map(str, arguments)))
    return subprocess.CompletedProcess(arguments, ended.value.code or 0, out.getvalue(), err.getvalue())


def program(name):
    """The path of a program that a test needs. Only outside CI may the test skip without it."""
    path = shutil.which(name)
    if path is None and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
    assert path, f"{name} must be installed in CI"
    return path
