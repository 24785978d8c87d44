"""What later releases must keep."""

import inspect
import json
import re

import pytest

import bladefe
from bladefe.output.record import plain
from bladefe.study.plan import load_study
from tests.support import ROOT, command

STORED = ROOT / "tests" / "data" / "format1"
SIGNATURES = {
    "register_rule": "(rule)",
    "build_case": "(keys, folder='.')",
    "check": "(case)",
    "compare": "(runs, file=None)",
    "export": "(case, file)",
    "load_case": "(path, overrides=None)",
    "load_results": "(folder)",
    "optimise": "(case, folder, overrides=None, *, workers=None, scheduler=None, wait=None, tls=None, "
    "pictures=True, progress=None)",
    "open_water": "(case)",
    "run": "(case, *, progress=None)",
    "run_study": "(path, folder, *, workers=None, scheduler=None, pictures=False, progress=None, "
    "overrides=None, wait=None, tls=None)",
    "save": "(results, folder, *, pictures=True, pdf=False)",
}
FLAGS = {
    "run": "output set no-pictures json strict pdf",
    "check": "set json strict",
    "compare": "output json",
    "export": "set",
    "open-water": "output set json",
    "optimise": "output set workers scheduler wait tls no-pictures json require-pass",
    "study": "output workers scheduler pictures strict set wait tls",
    "new": "from series blades area-ratio pitch-ratio diameter rpm advance-speed power ship-speed "
    "wake-fraction max-diameter hub-ratio thickness",
    "view": "",
    "doctor": "",
}


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, f"{path}.{key}").items()}


def stored():
    record = json.loads((STORED / "results.json").read_text())
    return {key: part for key, part in record.items() if key not in ("format", "version")}


def test_public_names_and_signatures():
    assert set(bladefe.__all__) == {
        *SIGNATURES,
        "AnalysisError",
        "Case",
        "Comparison",
        "InputError",
        "Optimum",
        "Results",
        *("Caveat", "Check", "ClassRule", "Evidence", "Keys", "Source", "Unchecked"),
        *("Estimate", "OpenWaterResults", "PointStress", "SavedResults", "StudyRow", "StudyRows"),
        "__version__",
    }
    for name, expected in SIGNATURES.items():
        given = inspect.signature(getattr(bladefe, name)).parameters.values()
        assert str(inspect.Signature([p.replace(annotation=p.empty) for p in given])) == expected


@pytest.mark.parametrize("name", FLAGS)
def test_commands_keep_their_flags(name):
    shown = command(name, "--help")
    assert shown.returncode == 0
    assert set(FLAGS[name].split()) <= set(re.findall(r"--([a-z-]+)", shown.stdout))


def test_format_1_results_open_whole():
    assert leaves(stored()).items() <= leaves(plain(bladefe.load_results(STORED))).items()


def test_format_1_case_means_what_it_did():
    expected, found = leaves(stored()["case"]), leaves(plain(bladefe.load_case(STORED)))
    for place, value in expected.items():
        if not place.startswith(".warnings"):
            assert found[place] == (pytest.approx(value) if isinstance(value, float) else value), place


def test_format_1_study_opens():
    study = load_study(STORED)
    assert [variant.values for variant in study.variants] == [
        {"propeller.scale.thickness": t} for t in (0.9, 1.0)
    ]
    assert (study.keys.timeout, study.keys.cluster.kind) == (600, "slurm")


@pytest.mark.parametrize("name", ["run", "check", "study"])
def test_commands_can_require_a_pass(name):
    assert "--require-pass" in command(name, "--help").stdout


def test_format_1_results_gain_ids_and_never_read_as_passed():
    loaded, today = bladefe.load_results(STORED), bladefe.run(bladefe.load_case(STORED))
    ids = {check.name: check.id for check in today.checks}
    assert [check.id for check in loaded.checks] == [ids[check.name] for check in loaded.checks]
    assert loaded.verdict in ("fail", "incomplete")
    assert [item.id for item in loaded.unchecked] == ["release"]
    again = bladefe.run(loaded.case).conditions["ahead"]
    assert again.root.von_mises == pytest.approx(today.conditions["ahead"].root.von_mises)
