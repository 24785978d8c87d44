"""The ice rules with finite elements, in the report, and in exported decks."""

import math
from functools import cache

import numpy as np
import pytest

import bladefe
from benchmarks import calculix
from bladefe.fem.stress import principal
from bladefe.output.files.deck import deck_of
from tests.rules.test_ice_formulas import DOWELS, assert_worked_numbers_give_their_results
from tests.support import FLANGED, check_of, program, simple, unchecked

SHELL = {"mesh.model": "shell", "modes.count": 1}


@cache
def bolted():
    ice = {"class": "PC7", "shaft_depth": "3 m", "mean_stress": "1 MPa"}
    return bladefe.run(simple(FLANGED | {"ice": ice, "bolts.dowels": DOWELS, "modes.count": 1}))


def shell(ice, changes=None):
    keys = {"ice": {"shaft_depth": "3 m", **ice}, "material.fatigue_strength": "110 MPa"}
    return bladefe.run(simple(SHELL | keys | (changes or {})))


def ice_checks(results):
    return {check.id: check for check in results.checks if check.id.startswith("ice")}


def test_polar_checks_cite_their_clauses_and_limits():
    found = {id: (check.source.clause, check.limit) for id, check in ice_checks(bolted()).items()}
    assert found == {
        **{f"ice.case{number}.strength": ("6.3.1 and 6.3.2", 1.3) for number in range(1, 6)},
        "ice.fatigue": ("6.3.3", 1.5),
        "ice.bolts.yield": ("6.4", 1.5),
        **dict.fromkeys(
            ("ice.bolts.opening", "ice.bolts.failure_load", "ice.bolts.thread", "ice.dowels"), ("6.4", 1)
        ),
    }
    assert {check.source.rule for check in ice_checks(bolted()).values()} == {"IACS UR I3"}
    assert_worked_numbers_give_their_results(bolted().ice)


def test_joint_opens_when_the_pull_has_spent_the_preload():
    pull = max(bolt.external for case in bolted().ice.cases for bolt in case.bolts)
    # A steel bolt in bronze takes a quarter to a half of an added load, and the rest relieves the joint.
    assert 200e3 / (0.75 * pull) < check_of(bolted(), "ice.bolts.opening").value < 200e3 / (0.5 * pull)


def test_mean_stress_under_that_of_the_nominal_condition_is_not_trusted():
    assert "ice.fatigue.mean_stress" in unchecked(bolted())


def test_polar_fatigue_is_the_least_over_the_surface_with_the_local_thickness():
    results = shell({"class": "PC7"})
    mesh, stress = results.fields.mesh, {k: field.stress for k, field in results.fields.ice.items()}
    nodes, impacts = mesh.regular_nodes, 0.6 * 6e6 * 5
    peak = {k: np.abs(principal(field[nodes])).max(axis=1) / 1e6 for k, field in stress.items()}
    amplitude = np.maximum(peak[1] + peak[3], peak[2] + peak[4]) / 2
    thickness = results.case.blade.thickness(np.clip(mesh.r_R[nodes], 0.25, 1))
    strength = 0.85 * np.minimum(1 - 0.1 * np.log(thickness / 0.025), 1) * 0.75 * 0.75 * 110
    rho = 0.000747 * amplitude**0.0645 * strength**-0.0565 * math.log10(impacts) ** 2.22
    assert check_of(results, "ice.fatigue").value == pytest.approx((strength / (rho * amplitude)).min())


def test_polar_class_beyond_the_regression_is_judged_by_miners_sum():
    results = shell({"class": "PC1", "icebreaker": True, "ducted": True}, {"nozzle.thrust_share": 0.2})
    found = results.ice.fatigue
    assert found.cycles > 1e8 and found.method == "Miner's sum"
    assert [case.number for case in results.ice.cases] == [1, 3, 5]
    assert not {"ice.fatigue.waiver"} & ice_checks(results).keys()
    exceeded = np.geomspace(1, found.cycles, 100_001)
    share = (
        found.safety * found.amplitude / found.strength * (1 - np.log(exceeded[1:]) / np.log(found.cycles))
    )
    assert np.diff(exceeded) @ share ** np.where(share > 1, 4.5, 10) / 1e8 == pytest.approx(1, rel=5e-3)
    assert_worked_numbers_give_their_results(results.ice)


def test_a_nozzle_is_not_passed_on_an_open_propeller_s_ice_loads():
    case = simple({"ice": {"class": "IA", "shaft_depth": "3 m"}, "nozzle.thrust_share": 0.2})
    assert "ice.ducted" in unchecked(bladefe.check(case))


def test_one_slope_and_own_factors_reach_the_verdict():
    results = shell({"class": "IA", "slope": 9, "scatter": 0.9, "size_factor": 0.8})
    rho = (479.002e6 * 0.18) ** (1 / 9) / math.log(1.8e7) ** (4 / 3)
    check = check_of(results, "ice.fatigue")
    assert check.value == pytest.approx(0.72 * 0.5625 * 110e6 / (rho * results.ice.fatigue.amplitude))
    assert str(check.source).endswith("TRAFICOM/68863/03.04.01.00/2021, 6.6, formula 6.44")
    assert "ice.fatigue.root" in unchecked(results)
    assert_worked_numbers_give_their_results(results.ice)


def test_failed_calculation_stands_until_the_waiver_is_claimed():
    thin = {"propeller.scale.thickness": 0.6}
    judged, claimed = (shell({"class": "IA", "fatigue_waiver": flag}, thin) for flag in (False, True))
    assert not check_of(judged, "ice.fatigue").passed
    assert not any("ice.fatigue_waiver" in warning for warning in judged.warnings)
    assert "ice.fatigue" not in ice_checks(claimed) and check_of(claimed, "ice.fatigue.waiver").passed
    assert any("It is claimed" in warning for warning in claimed.warnings)
    weak = shell({"class": "IA", "fatigue_waiver": True}, thin | {"material.fatigue_strength": "60 MPa"})
    assert "ice.fatigue.waiver" not in ice_checks(weak) and not check_of(weak, "ice.fatigue").passed


def test_waiver_is_offered_to_a_blade_that_fails_in_fatigue_alone():
    results = shell({"class": "IC", "mean_stress_factor": 0.05}, {"propeller.scale.thickness": 2})
    assert results.ice.safety_factor > 1.3 and not check_of(results, "ice.fatigue").passed
    assert any("set ice.fatigue_waiver" in warning for warning in results.warnings)


def test_hand_and_pitch_setting_do_not_change_the_verdicts():
    right = ice_checks(shell({"class": "PC5"}))
    left = ice_checks(
        shell({"class": "PC5"}, {"propeller.hand": "left", "conditions.ahead.pitch_change": "-8 deg"})
    )
    assert {id: c.value for id, c in left.items()} == pytest.approx({id: c.value for id, c in right.items()})


@pytest.mark.parametrize("ice", [{"position": "bow"}, {"shaft_depth": "0.99 m"}])
def test_propeller_outside_the_polar_rule_gets_no_figure(ice, tmp_path):
    results = bladefe.save(shell({"class": "PC6", **ice}), tmp_path, pictures=False)
    assert results.ice is None and not ice_checks(results) and results.verdict != "pass"
    assert "IACS UR I3, Rev.2 Corr.1, December 2024, 5.3" in unchecked(results)["ice.scope"]
    assert "Polar Class PC6" in (tmp_path / "report.html").read_text("utf-8")
    assert not deck_of(results.case, results.fields.mesh).ice


def test_polar_results_are_reported_and_read_back(tmp_path):
    bladefe.save(bolted(), tmp_path, pictures=False)
    page, again = (tmp_path / "report.html").read_text("utf-8"), bladefe.load_results(tmp_path)
    assert "Least dowel diameter" in page and "stuck propeller" in page
    assert (again.ice, again.case.ice) == (bolted().ice, bolted().case.ice)


@pytest.mark.parametrize(("model", "tolerance"), [("solid", 0.01), ("shell", 0.05)])
def test_calculix_bends_the_blade_as_far_under_each_exported_ice_case(model, tolerance, tmp_path):
    program("ccx")
    keys = {"ice.class": "PC7", "mesh.model": model, "modes.count": 1, "propeller.hand": "left"}
    results, deck = bladefe.run(simple(keys)), tmp_path / "ice.inp"
    bladefe.export(results.case, deck)
    calculix.run_calculix(deck)
    _, *steps = calculix.displacements(deck)
    for case, moved in zip(results.ice.cases, steps, strict=True):
        assert np.linalg.norm(moved, axis=1).max() == pytest.approx(case.max_displacement, rel=tolerance)
        assert (moved[:, 0].sum() > 0) == (case.side == "back")


def test_each_nastran_subcase_pushes_with_the_rules_force_and_no_spin(tmp_path):
    case, deck = simple({"ice.class": "PC7"}), tmp_path / "ice.bdf"
    bladefe.export(case, deck)
    lines, pitch, skew = deck.read_text().splitlines(), math.atan(1 / (0.7 * math.pi)), math.radians(5)
    aft = [math.cos(pitch), math.sin(pitch) * math.cos(skew), math.sin(pitch) * math.sin(skew)]
    for patch in bladefe.check(case).ice.cases:
        start = next(i for i, line in enumerate(lines) if line.startswith(f"$ Ice case {patch.number}"))
        number = lines[start + 2].partition("= ")[2]
        cards = [i for i, line in enumerate(lines) if line[:1].isalpha() and line[8:24].strip() == number]
        cards = [i for i in cards if not lines[i].startswith("GRID")]
        assert {lines[i][:8].strip() for i in cards} == {"FORCE*"}
        total = np.sum([[float(lines[i + 1][k : k + 16]) for k in (8, 24, 40)] for i in cards], axis=0)
        assert total @ aft == pytest.approx(patch.force * (1 if patch.side == "back" else -1), rel=5e-3)


def test_an_ice_case_s_stress_is_read_at_its_place(tmp_path):
    bladefe.save(bolted(), tmp_path, pictures=False)
    peak = bolted().ice.cases[1].outer
    for results in (bolted(), bladefe.load_results(tmp_path)):
        assert results.stress_at(ice=2, point=peak.point).von_mises == pytest.approx(peak.value)
