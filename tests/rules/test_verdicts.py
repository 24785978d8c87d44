"""What was not judged, or not surely, never reads as passed."""

import json
from dataclasses import replace
from functools import cache

import pytest

import bladefe
from bladefe.verdicts import Check, Unchecked, overall
from tests.support import CASES, FLANGED, check_of, invoke, simple, simple_results, unchecked

FILLET = {"root.fillet_radius": "40 mm", "modes.count": 2}
NO_PRESET = {"youngs_modulus": "120 GPa", "poisson_ratio": 0.3, "density": "7.6 t/m3"}
SHELL = {"mesh.model": "shell", "modes.count": 2}


@cache
def sound():
    return bladefe.run(simple(FILLET))


@pytest.mark.parametrize(
    ("make", "value", "status"),
    [
        (Check.at_least, 1.99, "fail"),
        (Check.at_least, 2.1, "marginal"),
        (Check.at_least, 2.3, "pass"),
        (Check.at_most, 2.01, "fail"),
        (Check.at_most, 1.9, "marginal"),
        (Check.at_most, 1.8, "pass"),
        (Check.at_least, float("nan"), "fail"),
    ],
)
def test_status_of_a_check_with_a_bar_of_a_tenth(make, value, status):
    check = make("a", "a", value, 2, "").within(0.1)
    assert (check.status, check.passed) == (status, status != "fail")


def test_verdict_is_the_first_that_applies():
    good, close, bad = (Check.at_least("a", "a", value, 2, "").within(0.1) for value in (3, 2.1, 1))
    left = [Unchecked("b", "")]
    assert overall([good, close, bad], left) == "fail"
    assert overall([good, close], left) == overall([], []) == "incomplete"
    assert (overall([good, close], []), overall([good], [])) == ("marginal", "pass")


def test_sound_blade_passes_and_its_checks_carry_the_warnings_that_bear_on_them():
    results = sound()
    assert (results.verdict, results.unchecked) == ("pass", ())
    check = check_of(results, "strength.root.proof")
    root = results.conditions["ahead"].root
    assert (check.condition, check.error) == ("ahead", root.error + root.load_error)
    assert any("not certified" in warning for warning in check.warnings)


def test_factor_within_the_bar_of_its_limit_is_marginal():
    limit = 0.99 * min(check.value for check in sound().checks if "tensile" in check.id)
    assert bladefe.run(simple({**FILLET, "safety.tensile": limit})).verdict == "marginal"


def test_resonance_margin_within_the_frequencys_bar_is_marginal():
    margin = min(sound().conditions["ahead"].margins, key=lambda margin: margin.margin)
    rpm = margin.frequency / 1.201 / 8 * 60
    loads = {"rpm": rpm, "thrust": "100 kN", "torque": "35 kN*m"}
    first = bladefe.run(simple({**FILLET, "conditions.ahead": loads}))
    limit = check_of(first, "resonance.margin").value - 0.001
    check = check_of(
        bladefe.run(replace(first.case, modes=replace(first.case.modes, margin=limit))), "resonance.margin"
    )
    assert (check.passed, check.status) == (True, "marginal")


@pytest.mark.parametrize(
    ("changes", "id"),
    [
        ({**FILLET, "material": NO_PRESET}, "strength.proof"),
        (SHELL, "strength.root"),
        ({**SHELL, "conditions": {}}, "strength"),
        ({**SHELL, **FLANGED}, "bolts"),
        ({**SHELL, "modes.wet": False}, "resonance.wet"),
        ({**SHELL, "material.youngs_modulus": "10 GPa", "modes.margin": 0.0}, "strength.linearity"),
        ({**SHELL, "material.fatigue_strength": "100 MPa"}, "fatigue"),
        (
            {
                **SHELL,
                "material": {**NO_PRESET, "tensile_strength": "590 MPa"},
                "conditions.ahead.harmonics": [{"order": 1, "amplitude": 0.1}],
            },
            "fatigue",
        ),
        (
            {
                **SHELL,
                "conditions.ahead.harmonics": [{"order": 1, "amplitude": 0.1}],
                "material.fatigue_strength": "100 MPa",
                "response.enabled": False,
            },
            "fatigue",
        ),
        ({**SHELL, "clearance": {"ship_length": "60 m", "waterline_angle": "14 deg"}}, "clearance"),
    ],
)
def test_what_is_not_judged_is_named(changes, id):
    results = bladefe.run(simple(changes))
    assert results.verdict == "incomplete"
    assert unchecked(results)[id] in results.warnings


def test_beam_theory_fails_a_root_that_the_elements_cannot_judge_but_passes_none():
    assert bladefe.check(simple()).verdict == simple_results().verdict == "incomplete"
    thin = simple({**SHELL, "propeller.scale.thickness": 0.35})
    for results in (bladefe.check(thin), bladefe.run(thin)):
        assert check_of(results, "strength.beam.proof").status == "fail"


def test_tolerance_covers_the_stress_that_governs(monkeypatch):
    """Its thin trailing edge carries the greatest stress, and is far less sure than its root."""
    monkeypatch.setattr("bladefe.fem.memory.MOST_UNKNOWNS", 30_000)
    keys = {"mesh.resolution": "coarse", "mesh.tolerance": 0.055, "modes.count": 2, "response.enabled": False}
    results = bladefe.run(bladefe.load_case(CASES / "wake", keys | {"conditions.slow": None}))
    found, check = results.conditions["ahead"], check_of(results, "mesh.tolerance")
    assert found.root.error < 0.055 < found.clear_of_clamp.error == check.value
    assert check.status == "fail"


def test_terminal_report_and_flags_obey_the_verdict(tmp_path):
    run = ("run", CASES / "dtmb4119" / "plain.toml", "-o", tmp_path, "--no-pictures")
    run += ("--set", "mesh.resolution=coarse", "--set", "modes.count=1", "--set", "safety.tensile=8")
    clamped = (*run, "--set", "root.fillet_radius=0 mm")
    done = invoke(*clamped, "--strict")
    assert (done.returncode, invoke(*clamped, "--require-pass").returncode) == (0, 3)
    assert "Verdict: INCOMPLETE" in done.stdout
    assert "UNCHECKED The root is a plain clamp" in done.stdout
    assert "INCOMPLETE" in (tmp_path / "report.html").read_text()
    assert set(json.loads((tmp_path / "results.json").read_text())["unchecked"][0]) == {"id", "reason"}
    assert invoke(*run, "--set", "root.fillet_radius=5 mm", "--require-pass").returncode == 0
    assert invoke("check", CASES / "dtmb4119", "--require-pass").returncode == 3


def test_check_prints_each_conditions_speed_and_loads():
    ahead = (
        "--set",
        'conditions.ahead={rpm = 600, thrust = "128 N", torque = "7.27 N*m", advance_speed = "2.5 m/s"}',
    )
    lines = invoke("check", CASES / "dtmb4119" / "plain.toml", *ahead).stdout.splitlines()
    row = lines[next(i for i, line in enumerate(lines) if "Power, kW" in line) + 1].split()
    assert row == ["ahead", "600", "–", "2.50", "0.0", "0.128", "0.00727", "0.457", "schoenherr"]
