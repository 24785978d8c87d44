"""Conditions that take their load from the flow."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import bladefe
from bladefe.closed_forms.spindle import centrifugal_spindle_torque
from bladefe.inputs.formats.toml_file import overridden
from tests.support import SIMPLE, check_of, invoke, simple, unchecked

AHEAD = {"rpm": 300, "advance_speed": "6 m/s"}
ASTERN = {"rpm": 300, "advance_speed": "2 m/s", "pitch_change": "-40 deg"}
QUICK = {"modes.wet": False, "modes.count": 2, "root.fillet_radius": "30 mm"}


def flowing(changes=None, **conditions):
    return simple({"flow": {}, "conditions": conditions, **(changes or {})})


def found(condition, changes=None):
    return flowing(changes, one=condition).conditions["one"]


@cache
def solved(**changes):
    return bladefe.run(flowing(QUICK | changes, ahead=AHEAD, astern=ASTERN))


def test_each_way_to_give_a_condition_finds_the_same_point():
    turned = found({**AHEAD, "pitch_change": "-3 deg"})
    by_power = found({**AHEAD, "power": f"{turned.power} W"})
    assert np.degrees(by_power.pitch_change) == pytest.approx(-3, abs=0.01)
    by_ratio = found({**AHEAD, "pitch_ratio": turned.flow.pitch_ratio})
    by_thrust = found({"rpm": 300, "thrust": f"{turned.thrust} N", "pitch_change": "-3 deg"})
    for other in (by_power, by_ratio, by_thrust):
        assert (other.thrust, other.torque, other.advance_speed) == pytest.approx(
            (turned.thrust, turned.torque, 6), rel=1e-3
        )


@pytest.mark.parametrize(
    ("rpm", "speed", "thrust", "torque"),
    [(300, 0, 1, 1), (300, 14, -1, -1), (-300, 5, -1, 1), (-300, 0, -1, 1), (300, -3, 1, 1), (0, 5, -1, -1)],
)
def test_signs_in_each_quadrant(rpm, speed, thrust, torque):
    condition = found({"rpm": rpm, "advance_speed": f"{speed} m/s"})
    assert (np.sign(condition.thrust), np.sign(condition.torque)) == (thrust, torque)


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ({**AHEAD, "power": "90000 kW"}, "no pitch absorbs this power"),
        ({**AHEAD, "power": "1 kW"}, "absorbs as little as 1 kW"),
        ({**AHEAD, "power": "900 kW", "pitch_change": "0 deg"}, "fix the power already"),
        ({"rpm": 300}, "give a speed"),
    ],
)
def test_what_cannot_be_found_is_refused(condition, message):
    with pytest.raises(bladefe.InputError, match=f"conditions.one.*{message}"):
        found(condition)


def test_a_power_astern_is_not_taken_for_a_crash_stop_in_silence():
    backing = {"rpm": 300, "pitch_change": "-40 deg"}
    power = found({**backing, "advance_speed": "0 m/s"}).power
    warnings = bladefe.check(flowing(one={**backing, "power": f"{0.9 * power} W"})).warnings
    assert any("already going astern" in text for text in warnings)
    with pytest.raises(bladefe.InputError, match=r"no speed astern.*A crash stop needs"):
        found({**backing, "power": f"{100 * power} W"})


def test_a_large_scaling_is_questioned():
    own = found(AHEAD)
    given = {**AHEAD, "thrust": f"{own.thrust / 2} N", "torque": f"{own.torque / 2} N*m"}
    results = bladefe.check(flowing(one=given))
    assert results.conditions["one"].flow.thrust_scale == pytest.approx(0.5)
    assert "large scaling" in unchecked(results)["load.scale"]


@pytest.mark.parametrize(
    ("condition", "changes", "id"),
    [
        ({"rpm": 300, "thrust": "100 N"}, {}, "load.size"),
        ({"rpm": 300, "power": "900 W"}, {}, "load.size"),
        ({"rpm": 300, "thrust": "900 kN"}, {}, "load.size"),
        ({"rpm": -300, "thrust": "60 kN"}, {}, "load.sign"),
        ({"rpm": 5, "advance_speed": "6 m/s"}, {}, "load.idle"),
        ({"rpm": 300, "advance_speed": "12 m/s"}, {}, "load.idle"),
        (AHEAD, {"nozzle.series": "19a", "propeller.blades": 2}, "load.area_ratio"),
    ],
)
def test_a_slip_that_some_speed_would_suit_is_doubted(condition, changes, id):
    assert id in unchecked(bladefe.check(flowing(changes, one=condition)))
    assert id not in unchecked(bladefe.check(flowing(changes, one={**condition, "confirm_load": True})))


def test_a_ducted_cpp_finds_its_pitch_on_the_nozzles_curves():
    bollard, nozzle = {"rpm": 300, "advance_speed": "0 kn"}, {"nozzle.series": "19a"}
    power = found({**bollard, "pitch_ratio": 0.7}, nozzle).power
    assert found({**bollard, "power": f"{power} W"}, nozzle).flow.pitch_ratio == pytest.approx(0.7, abs=1e-3)


def test_a_given_share_leaves_the_whole_thrust_as_it_is():
    none, some = (found(AHEAD, {"nozzle.thrust_share": share}) for share in (0.0, 0.4))
    assert (some.thrust, some.nozzle_thrust) == pytest.approx((0.6 * none.thrust, 0.4 * none.thrust))


def test_a_cad_blade_takes_the_loads_of_its_table(tmp_path):
    bladefe.export(simple(), tmp_path / "blade.step")
    keys = {"mesh.file": str(tmp_path / "blade.step"), "propeller.table": None, "root": None}
    cad = flowing(keys, ahead=AHEAD, astern=ASTERN).conditions
    for name, table in flowing(ahead=AHEAD, astern=ASTERN).conditions.items():
        assert (cad[name].thrust, cad[name].torque) == pytest.approx((table.thrust, table.torque), rel=0.04)


@pytest.mark.parametrize("model", ["solid", "shell"])
def test_the_mesh_carries_the_flows_forces_and_moments(model):
    results = solved() if model == "solid" else solved(**{"mesh.model": "shell"})
    for condition in results.conditions.values():
        assert 4 * condition.reaction.force[0] == pytest.approx(condition.thrust, rel=1e-3)
        assert -4 * condition.reaction.moment[0] == pytest.approx(condition.torque, rel=5e-3)
        water = condition.spindle_torque - condition.centrifugal_spindle_torque
        assert water == pytest.approx(condition.flow.spindle_torque, rel=5e-3)


def test_centrifugal_spindle_torque_is_the_elements():
    results = solved(**{"root.fillet_radius": "0 mm"})
    for name, given in results.case.conditions.items():
        own = centrifugal_spindle_torque(
            results.case.blade, results.case.material.density, given.angular_speed, given.pitch_change
        )
        assert own == pytest.approx(results.conditions[name].centrifugal_spindle_torque, rel=0.02)


def test_a_left_handed_blade_mirrors_a_right_handed_one():
    left = solved(**{"propeller.hand": "left"})
    for name, right in solved().conditions.items():
        mirrored = left.conditions[name]
        assert mirrored.root.von_mises == pytest.approx(right.root.von_mises, rel=1e-4)
        assert mirrored.spindle_torque == pytest.approx(right.spindle_torque, rel=1e-4)
        assert mirrored.reaction.force == pytest.approx(np.multiply(right.reaction.force, (1, -1, 1)), 1e-4)


def test_the_loads_error_is_the_models_and_counts_towards_marginal():
    ahead, astern = (condition.root for condition in solved().conditions.values())
    assert 0.05 < ahead.load_error < 0.12 < astern.load_error
    limit = ahead.proof_safety / (1 + ahead.error + ahead.load_error / 2)
    tight = bladefe.run(flowing(QUICK | {"safety.proof": limit}, ahead=AHEAD))
    assert check_of(tight, "strength.root.proof").status == "marginal"


def test_a_changed_case_keeps_no_stale_load():
    case = flowing(ahead={**AHEAD, "power": "900 kW"})
    faster = replace(case, conditions={"ahead": replace(case.conditions["ahead"], rpm=330)})
    assert faster.conditions["ahead"].pitch_change < case.conditions["ahead"].pitch_change
    moved = replace(case, conditions={"ahead": replace(case.conditions["ahead"], pitch_change=0.0)})
    assert moved.conditions["ahead"].thrust == pytest.approx(found(AHEAD).thrust)
    fresh = replace(case, water=replace(case.water, density=1000.0))
    assert fresh.conditions["ahead"].power == pytest.approx(900e3)
    assert fresh.conditions["ahead"].pitch_change > case.conditions["ahead"].pitch_change


def test_results_are_reported_stored_and_run_again(tmp_path):
    results = solved(**{"water.shaft_depth": "1.2 m"})
    bladefe.save(results, tmp_path)
    assert all(
        (tmp_path / f"astern-{plot}.png").exists() for plot in ("pressure", "circulation", "open-water")
    )
    page = (tmp_path / "report.html").read_text()
    assert all(words in page for words in ("the panel method", "strips with stall", "Schoenherr's</th>"))
    stored = bladefe.load_results(tmp_path)
    assert stored.conditions == results.conditions
    again = bladefe.check(stored.case).conditions["astern"]
    assert again.thrust == pytest.approx(results.conditions["astern"].thrust)


def test_much_cavitation_is_warned_of():
    def warned(rpm):
        case = flowing({"water.shaft_depth": "1.5 m"}, one={"rpm": rpm, "advance_speed": f"{rpm / 60} m/s"})
        return any("under vapour pressure" in warning for warning in case.warnings)

    assert (warned(200), warned(520)) == (False, True)


def test_a_nozzle_takes_its_share_off_the_blades():
    bollard = {"rpm": 300, "advance_speed": "0 kn"}
    shared = found(bollard, {"nozzle.thrust_share": 0.4})
    assert shared.nozzle_thrust / (shared.thrust + shared.nozzle_thrust) == pytest.approx(0.4)
    # Ka 4-70 in nozzle 19A, at P/D 1: the two share the bollard pull about evenly.
    series = found(bollard, {"nozzle.series": "19a"})
    assert series.nozzle_thrust == pytest.approx(series.thrust, rel=0.1)
    tips = [condition.flow.circulation for condition in (series, found(bollard))]
    walled, free = (tip[-1].circulation / max(c.circulation for c in tip) for tip in tips)
    assert walled > free


def test_open_water_command_gives_the_conditions_own_figures(tmp_path):
    keys = overridden(SIMPLE, {"flow": {}, "conditions": {"ahead": AHEAD}})
    sets = [f"{table}={_inline(value)}" for table, value in keys.items()]
    (tmp_path / "case.toml").write_text("\n".join(sets))
    done = invoke("open-water", tmp_path, "-o", tmp_path / "out", "--json")
    printed = json.loads(done.stdout)
    (point,) = (point for point in printed["curves"] if point["J"] == 0.6)
    assert point["KT"] == pytest.approx(found(AHEAD).flow.KT)
    bollard = [point for point in printed["map"] if not point["advance_speed"]]
    assert bollard[0]["thrust"] < 0 < bollard[-1]["thrust"]
    assert (tmp_path / "out" / "pitch-map.png").exists()
    # Its table serves as the curves of Schoenherr's load.
    table = {"open_water.table": str(tmp_path / "out" / "open-water.csv"), "conditions.ahead": AHEAD}
    assert simple(table).conditions["ahead"].thrust == pytest.approx(found(AHEAD).thrust, rel=1e-3)


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {_inline(item)}' for key, item in value.items()) + "}"
    return json.dumps(value)
