"""Each expected value is the rule's arithmetic, written out here in its own units."""

from dataclasses import replace

import numpy as np
import pytest

import bladefe
from benchmarks import calculix
from bladefe.fem.stress import von_mises
from bladefe.hydro.panels import area_vectors, grid_panels
from bladefe.loads.patch import patch_forces
from bladefe.rules.ice import formulas as ice
from bladefe.rules.ice.settings import Ice
from bladefe.solution.model import mesh_case
from tests.support import CASES, FLANGED, invoke, program, simple, unchecked

OPEN = Ice("IA", False, "", "centre", False)
DUCTED = replace(OPEN, ducted=True)


@pytest.mark.parametrize(
    ("kind", "diameter", "kilonewtons"),
    [
        (OPEN, 1.4, 27 * 4.2**0.7 * 0.15**0.3 * 1.4**2),
        (OPEN, 4, 23 * 12**0.7 * 0.15**0.3 * 4 * 1.5**1.4),
        (DUCTED, 4, 9.5 * 12**0.7 * 0.15**0.3 * 16),
        (DUCTED, 7, 66 * 21**0.7 * 0.15**0.3 * 7**0.6 * 1.5**1.4),
        (replace(OPEN, ice_class="IA Super"), 4, 23 * 12**0.7 * 0.15**0.3 * 4 * 1.75**1.4),
        (replace(OPEN, ice_class="IB"), 4, 23 * 12**0.7 * 0.15**0.3 * 4 * 1.2**1.4),
        (replace(OPEN, ice_class="IC"), 4, 23 * 12**0.7 * 0.15**0.3 * 4),
    ],
)
def test_backward_force(kind, diameter, kilonewtons):
    assert ice.backward_force(kind, diameter, 0.15, 3) == pytest.approx(1e3 * kilonewtons)


@pytest.mark.parametrize(("diameter", "kilonewtons"), [(4, 600), (5, 500 * 0.15 * 5 * 1.5 / 0.7)])
def test_forward_force(diameter, kilonewtons):
    assert ice.forward_force(OPEN, diameter, 0.15, 0.3) == pytest.approx(1e3 * kilonewtons)


def test_cases_that_apply():
    assert [(p.number, p.force) for p in ice.patches(OPEN, True, 10, 20)] == [
        (1, 10),
        (2, 5),
        (3, 20),
        (4, 10),
        (5, 12),
    ]
    assert [(p.number, p.side, p.x_c) for p in ice.patches(DUCTED, False, 10, 20)] == [
        (1, "back", (0, 0.2)),
        (3, "face", (0, 0.5)),
    ]


def test_reference_stress_root_formula_and_failure_load():
    assert (ice.reference_stress(245, 590), ice.reference_stress(550, 750)) == pytest.approx((383, 525))
    assert ice.root_stress(500e3, 2, 0.35, 0.8, 0.2) == pytest.approx(200e6)
    assert ice.failure_load(400e6, 4, 0.35, 0.8, 0.2) == pytest.approx(
        1e3 * 300 * 0.8 * 0.04 * 400 / (3.2 - 1.4)
    )
    assert ice.failure_spindle_torque(100, 0.125, 0.5, 0.6) == pytest.approx(0.5 * 0.6125 * 100)
    assert ice.failure_spindle_torque(100, 0.24, 0.3, 0.6) == pytest.approx(0.48 * 0.3 * 100)


@pytest.mark.parametrize(("depth", "k2"), [(2.5, 1.3), (4.5, 0.6), (7.5, 0.2), (12, 0.1)])
def test_impacts(depth, k2):
    assert ice.impacts(OPEN, 3, depth, 2) == pytest.approx(k2 * 18e6)
    assert ice.impacts(Ice("IC", False, "", "wing", True), 1, depth - 0.5, 2) == pytest.approx(
        2.4 * k2 * 2.1e6
    )
    assert ice.impacts(Ice("IB", False, "", "pulling", False), 1, depth - 0.3, 2) == pytest.approx(
        3 * k2 * 3.4e6
    )


def test_patch_carries_the_resultant_of_its_pressure_on_the_true_shape():
    case = simple()
    mesh = mesh_case(case, 1.0)
    for patch in (*ice.patches(OPEN, True, 1, 1), ice.patches(DUCTED, False, 1, 1)[1]):
        turns = np.sin(np.linspace(0, np.pi / 2, 201))
        r_R, x_c = np.meshgrid(patch.r_R + (1 - patch.r_R) * turns, np.interp(turns**2, (0, 1), patch.x_c))
        true = area_vectors(grid_panels(case.blade.point(r_R, x_c, float(patch.side == "back"))))
        forces, area = patch_forces(mesh, case.blade, patch.side, patch.r_R, patch.x_c)
        assert np.abs(forces.sum(axis=0)) * area == pytest.approx(np.abs(true.sum(axis=0)), abs=2e-3 * area)
        assert (forces[:, 0].sum() > 0) == (patch.side == "back")


def test_whole_assessment_of_a_bolted_fixed_pitch_blade(tmp_path):
    keys = {
        "ice.class": "IC",
        "propeller.kind": "fpp",
        "water.shaft_depth": "2 m",
        "material.fatigue_strength": "110 MPa",
    }
    results = bladefe.save(bladefe.run(simple(FLANGED | keys)), tmp_path, pictures=False)
    found, area = results.ice, results.blade.area_ratio / 4
    assert found.backward_force == pytest.approx(23e3 * 8.5**0.7 * area**0.3 * 2)
    assert found.cycles == pytest.approx(0.8 * 2.1e6 * 5)
    assert [case.number for case in found.cases] == [1, 2, 3, 4, 5]
    assert found.spindle_torque >= 0.25 * found.forward_force * 0.56
    assert sum(bolt.external for bolt in found.failure_bolts) > found.failure_load
    names = [check.name for check in results.checks]
    assert {"ice case 5: strength", "ice: fatigue", "ice, blade failure load: bolt safety on yield"} <= set(
        names
    )
    assert "TRAFICOM" in (tmp_path / "report.html").read_text()


HARBOUR = {"rpm": 90, "advance_speed": "4 kn"}
# The corners of each face of a CalculiX brick, in the order of their labels.
FACES = [{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 4, 5}, {1, 2, 5, 6}, {2, 3, 6, 7}, {0, 3, 4, 7}]


def ice_cpp(changes):
    return bladefe.check(bladefe.load_case(CASES / "ice-cpp", changes))


def test_ice_stress_is_that_of_calculix_under_its_own_pressure_load(tmp_path):
    program("ccx")
    keys = {"ice.class": "IA", "root.fillet_radius": "40 mm", "mesh.resolution": "normal", "modes.count": 1}
    results, deck = bladefe.run(simple(keys)), tmp_path / "ice.inp"
    mesh, found = results.fields.mesh, results.ice.cases[0]
    bladefe.export(results.case, deck)
    back, steps = mesh.sides["back"], np.linspace(-0.975, 0.975, 40)
    values = back.facet.values(np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2))
    inside = ((mesh.r_R[back.faces] @ values.T > 0.6) & (mesh.x_c[back.faces] @ values.T < 0.2)).mean(axis=1)
    loads = []
    for face, share in zip(back.faces[inside > 0], inside[inside > 0], strict=True):
        (cell,) = np.flatnonzero(np.isin(mesh.body.cells[:, :8], face[:4]).sum(axis=1) == 4)
        label = FACES.index(set(np.flatnonzero(np.isin(mesh.body.cells[cell, :8], face[:4])))) + 1
        loads.append(f"{cell + 1}, P{label}, {share * found.pressure:.8e}")
    step = ["*STEP", "*STATIC", "*DLOAD", *loads, "*EL FILE", "S", "*END STEP", ""]
    deck.write_text(deck.read_text().partition("** Condition")[0] + "\n".join(step))
    calculix.run_calculix(deck)
    theirs, nodes = von_mises(calculix.stresses(deck)[0]), mesh.regular_nodes
    assert found.max_von_mises.value == pytest.approx(theirs[nodes].max(), rel=0.02)
    assert found.outer.value == pytest.approx(theirs[nodes[mesh.r_R[nodes] >= 0.5]].max(), rel=0.02)


def test_each_patch_pushes_square_to_the_chord_with_the_rules_force():
    results = bladefe.run(simple({"ice.class": "IA", "mesh.model": "shell"}))
    pitch, skew = np.arctan(1 / (0.7 * np.pi)), np.radians(5)
    aft = np.array([np.cos(pitch), np.sin(pitch) * np.cos(skew), np.sin(pitch) * np.sin(skew)])
    for case in results.ice.cases:
        pushed = results.fields.ice[case.number].force.sum(axis=0) @ aft
        assert abs(pushed) == pytest.approx(case.force, rel=5e-3)
        assert case.normal_force == pytest.approx(case.force)
        assert case.pressure * case.area > case.force
    assert {"ice.bolts", "ice.fatigue"} <= set(unchecked(results))


def test_nominal_speed_is_the_fastest_whichever_condition_stands_first():
    conditions = {"harbour": HARBOUR, "ahead": {"rpm": 170, "advance_speed": "11.5 kn"}}
    found = ice_cpp({"conditions": conditions, "cavitation": {}})
    assert found.ice.backward_force == pytest.approx(466.4e3, rel=1e-3)
    assert found.cavitation.condition == "ahead"
    named = ice_cpp({"conditions": conditions, "ice.condition": "harbour"})
    assert named.ice.backward_force == pytest.approx(299e3, rel=2e-3)
    first, second = (item.reason for item in named.unchecked if item.id == "ice.speed")
    assert "runs at 170" in first and "rules.rpm is 170" in second


@pytest.mark.parametrize(("name", "least", "block"), [("IB", 0.6, 1.2), ("IC", 0.4, 1.0)])
def test_shallow_propeller_is_designed_to_ia(name, least, block):
    whole = ice_cpp({"ice.class": "IA"}).ice
    for key in ("ice.ballast_shaft_depth", "ice.shaft_depth", "water.shaft_depth"):
        shallow = ice_cpp({"ice.class": name, key: f"{1.79 + least} m"})
        assert (shallow.ice.design_class, shallow.ice.backward_force) == ("IA", whole.backward_force)
        assert any("raises class" in warning for warning in shallow.warnings)
    assert shallow.ice.cycles == whole.cycles
    deep = ice_cpp({"ice.class": name, "ice.ballast_shaft_depth": f"{1.81 + least} m"})
    assert deep.ice.backward_force == pytest.approx(whole.backward_force * (block / 1.5) ** 1.4)
    assert "ice.immersion" not in unchecked(deep)
    assert "ballast_shaft_depth" in unchecked(ice_cpp({"ice.class": name}))["ice.immersion"]


def test_impacts_are_counted_at_the_lower_ice_waterline():
    found = ice_cpp({"ice.shaft_depth": "2.65 m"}).ice
    assert found.cycles == pytest.approx((0.8 + 0.5) * 9e6 * 170 / 60)


def test_thin_root_fails_without_a_mesh():
    thin = ("--set", "propeller.scale.thickness=0.4", "--set", "root.fillet_radius=40 mm")
    done = invoke("check", CASES / "ice-cpp", *thin, "--strict")
    assert done.returncode == 3
    assert (
        "FAIL      ice: root formula: 0.2" in done.stdout or "FAIL      ice: root formula: 0.3" in done.stdout
    )


def test_few_impacts_and_no_fatigue_strength_do_not_read_as_checked():
    found = ice_cpp({"ice.class": "IC", "material.fatigue_strength": None})
    assert found.ice.cycles < 5e6
    assert "material.fatigue_strength" in unchecked(found)["ice.fatigue"]
    assert not any("is used" in warning for warning in found.warnings)
