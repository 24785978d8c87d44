"""What Windows and macOS forbid, as far as it can be played here; and what `doctor` vouches for."""

import io
import os
import queue
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

from bladefe import doctor, processes
from bladefe.errors import AnalysisError, InputError
from bladefe.inputs.origin import Origin
from bladefe.output import folder, terminal
from bladefe.output.names import file_stems

ROOT = Path(__file__).parents[1]


def test_no_condition_names_a_device_or_anothers_file():
    names = [
        "aux",
        "CON",
        "Aux.engine",
        "nul .1",
        "COM¹",
        "lpt1.a.b",
        "Ahead",
        "ahead",
        "한",
        "\u1112\u1161\u11ab",
    ]
    stems = file_stems([*names, "aux engine", "console.1"])
    assert [stems[name] for name in names[:8]] == [
        *("aux-2", "CON-2", "Aux_engine", "nul _1", "COM¹-2", "lpt1_a_b", "Ahead", "ahead-2")
    ]
    assert stems[names[-1]].endswith("-2")
    assert (stems["aux engine"], stems["console.1"]) == ("aux engine", "console.1")


def test_backslash_that_toml_took_for_a_tab_is_named(tmp_path):
    with pytest.raises(InputError, match="for each backslash"):
        Origin("case.toml", tmp_path).file("propeller.table", tomllib.loads(r'a = "blades\table.csv"')["a"])


def write(place, text):
    with folder.staged(place) as stage:
        for name in ("a.png", "report.pdf", "z.vtu"):
            (stage / name).write_text(text)


def test_file_that_is_open_on_windows_is_named_and_nothing_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "_WINDOWS", True)
    write(tmp_path, "first")
    write(tmp_path, "earlier")

    def refusing(move):
        def moved(source, target):
            if target == tmp_path / "report.pdf":
                raise PermissionError(13, "Access is denied")
            return move(source, target)

        return moved

    for name in ("rename", "replace"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))
    with pytest.raises(AnalysisError, match=r"report\.pdf is in use.*Close any program"):
        write(tmp_path, "later")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"] * 3


def test_path_too_long_for_windows_is_told_so(monkeypatch):
    monkeypatch.setattr(folder, "_WINDOWS", True)
    with pytest.raises(AnalysisError, match="too long for Windows"), folder.writing(Path("out")):
        raise FileNotFoundError(2, "No such file or directory", "folder/" * 40)


@pytest.mark.parametrize(("chosen", "written"), [(False, "σ ≥ 한".encode()), (True, b"? ? ?")])
def test_log_on_windows_is_in_utf8_unless_the_user_chose(monkeypatch, chosen, written):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    if not chosen:
        monkeypatch.delenv("PYTHONIOENCODING")
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(sys, "stdout", log := io.TextIOWrapper(io.BytesIO(), "cp1252"))
        windows.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), "cp1252"))
        terminal.choose_encoding()
        print("σ ≥ 한", end="", flush=True)
    assert log.buffer.getvalue() == written


def test_solver_on_windows_ends_with_its_starter_though_its_parent_is_another(monkeypatch):
    ends = queue.Queue()
    with subprocess.Popen([sys.executable, "-S", "-c", "input()"], stdin=subprocess.PIPE) as starter:
        monkeypatch.setenv(processes._STARTER, str(starter.pid))
        monkeypatch.setattr(processes, "sys", SimpleNamespace(platform="win32"))
        monkeypatch.setattr(processes, "os", SimpleNamespace(**vars(os) | {"_exit": ends.put}))
        processes.end_with_starter()
        with pytest.raises(queue.Empty):
            ends.get(timeout=0.2)
        starter.kill()
    assert ends.get(timeout=30) == 1


def test_doctor_covers_every_dependency():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert {re.match(r"[\w-]+", need)[0] for need in needs} == {*doctor.PACKAGES, "gmsh"}


def test_doctor_finds_a_library_that_is_there_but_fails_or_crashes(tmp_path, monkeypatch):
    (tmp_path / "pint.py").write_text("raise TypeError('cannot inherit')")
    (tmp_path / "typst.py").write_text("import os; os._exit(7)")
    monkeypatch.syspath_prepend(tmp_path)
    found = list(doctor.imported({"pint": "pint", "typst": "typst", "tomli-w": "tomli_w"}))
    assert [bool(finding.found) for finding in found] == [False, False, True]
    assert re.fullmatch(r"TypeError: cannot inherit\. Run: .* pint", found[0].cure)
    assert "crashed with status 7" in found[1].cure
