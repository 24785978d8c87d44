"""Meshes, and the stress at a place, against closed forms and invariants."""

import json
import shutil
from dataclasses import replace
from functools import cache

import meshio
import numpy as np
import pint
import pytest

import bladefe
from benchmarks import cantilever
from tests.support import ROOT, simple, simple_results

PLACE = {"r_R": 0.53, "x_c": 0.37, "side": "face"}
QUICK = {"mesh.model": "shell", "modes": {"count": 1, "wet": False}}


@cache
def shell(hand="right"):
    turned = {"rpm": 300, "thrust": "-40 kN", "torque": "20 kN*m", "pitch_change": "-35 deg"}
    swinging = {"conditions.ahead.harmonics": [{"order": 1, "amplitude": 0.2}]}
    return bladefe.run(simple({**QUICK, **swinging, "propeller.hand": hand, "conditions.astern": turned}))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    bladefe.save(shell(), folder, pictures=False)
    return folder


def with_stress(results, name, of_points):
    """The same mesh, with a stress that is known everywhere."""
    fields = results.fields
    static = replace(fields.conditions[name], stress=of_points(fields.mesh.body.nodes))
    return replace(results, fields=replace(fields, conditions={name: static}))


@pytest.mark.parametrize("model", ["shell", "solid"])
def test_a_strip_bends_as_a_beam(model, tmp_path):
    changes = {"mesh": {"model": model, "resolution": "coarse"}, "material.poisson_ratio": 0.3}
    file = cantilever.write_cantilever(tmp_path / "strip.toml", (0.01, 0.01))
    results = bladefe.run(bladefe.load_case(file, {**changes, "root.fillet_radius": "0 mm"}))
    # The moment is that of the forces beyond the section, whatever the elements make of them.
    heights, forces = results.fields.mesh.body.nodes[:, 2], results.fields.conditions["bent"].force[:, 0]
    for r_R in (0.613, 0.707):
        moment = -forces @ np.maximum(heights - r_R, 0)
        stress = 6 * moment / (cantilever.CHORD * 0.01**2)
        for side, sign in (("face", 1), ("back", -1)):
            found = results.stress_at("bent", r_R=r_R, x_c=0.5, side=side)
            assert found.point == pytest.approx((sign * 0.005, 0, r_R), abs=2e-5)
            assert found.von_mises == pytest.approx(stress, rel=0.02)
            assert found.stress_along(0) == pytest.approx(sign * stress, rel=0.02)
            gauges = [200e9 * found.strain_along(angle) / (sign * stress) for angle in (0, 45, 90)]
            assert gauges == pytest.approx([1, 0.35, -0.3], abs=0.02)


def test_a_linear_field_is_met_exactly_on_the_surface_and_inside():
    slopes = np.random.default_rng(0).normal(size=(3, 6)) * 1e7
    results = with_stress(simple_results(), "ahead", lambda points: points @ slopes)
    blade = results.case.blade
    for r_R, x_c in [(0.41, 0.03), (0.53, 0.37), (0.88, 0.99), (0.6, 0.0), (0.97, 0.5)]:
        for depth, side in enumerate(("face", "back")):
            found = results.stress_at("ahead", r_R=r_R, x_c=x_c, side=side)
            assert found.point == pytest.approx(blade.point(r_R, x_c, depth), abs=2e-3)
            assert found.stress == pytest.approx(np.array(found.point) @ slopes, abs=1)
    inner = blade.point(0.53, 0.37, 0.4)
    found = results.stress_at("ahead", point=inner)
    assert (found.side, found.stress) == ("inside", pytest.approx(inner @ slopes, abs=1))
    with pytest.raises(bladefe.InputError, match="no radial direction"):
        found.strain_along(0)


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize("side", ["face", "back"])
def test_ninety_degrees_points_to_the_trailing_edge(hand, side):
    def at(r_R, x_c):
        return shell(hand).stress_at("astern", r_R=r_R, x_c=x_c, side=side)

    here = at(0.6, 0.4)
    aft, out = (np.subtract(other.point, here.point) for other in (at(0.6, 0.41), at(0.61, 0.4)))
    assert aft @ here.chordwise / np.linalg.norm(aft) > 0.999
    assert out @ here.radial > 0.009


def test_a_left_handed_blade_reads_the_same_gauges():
    right, left = (shell(hand).stress_at("astern", **PLACE) for hand in ("right", "left"))
    assert left.point == pytest.approx(np.multiply(right.point, (1, -1, 1)))
    for angle in (0, 30, -30, 90):
        assert left.strain_along(angle) == pytest.approx(right.strain_along(angle), rel=1e-5)
    assert right.strain_along(30) != pytest.approx(right.strain_along(-30), rel=0.01)


def test_a_point_and_an_angle_may_have_units():
    units, found = pint.UnitRegistry(), shell().stress_at("astern", **PLACE)
    again = shell().stress_at("astern", point=np.array(found.point) * 1e3 * units.mm)
    assert (again.side, again.r_R, again.x_c) == ("face", pytest.approx(0.53), pytest.approx(0.37))
    for angle in ("30 deg", np.pi / 6 * units.rad, np.int64(30)):
        assert again.strain_along(angle) == pytest.approx(found.strain_along(30))


def test_the_greatest_stress_is_found_at_its_place():
    peak = simple_results().conditions["ahead"].outer
    assert simple_results().stress_at("ahead", point=peak.point).von_mises == pytest.approx(peak.value)


def test_a_varying_load_gives_its_mean_and_says_so():
    varying, steady = (shell().stress_at(name, **PLACE) for name in ("ahead", "astern"))
    assert varying.is_mean and "mean over a turn" in repr(varying)
    assert 0.1 < varying.alternating / varying.von_mises < 0.4
    assert (steady.is_mean, steady.alternating) == (False, None)


def test_a_singular_place_is_warned_of():
    with pytest.warns(UserWarning, match="singular"):
        assert shell().stress_at("ahead", r_R=0.25, x_c=0.5, side="back").singular


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"r_R": 0.2}, "off the blade"),
        ({"r_R": 1.01}, "off the blade"),
        ({"x_c": 40}, "off the blade"),
        ({"x_c": np.nan}, "finite"),
        ({"side": "suction"}, "no side"),
        ({"side": None}, "Give r_R, x_c and side"),
        ({"point": (0, 0, 0.5)}, "or else a point"),
        ({**dict.fromkeys(PLACE), "point": (0.5, 0, 0.5)}, "mm off the blade"),
        ({"condition": "ahaed"}, 'Did you mean "ahead"'),
        ({"condition": None}, "Name the condition"),
        ({"condition": None, "ice": 1}, "no ice case"),
    ],
)
def test_what_is_not_there_is_refused(changes, words):
    with pytest.raises(bladefe.InputError, match=words):
        shell().stress_at(**{"condition": "ahead", **PLACE, **changes})


def test_meshes_hold_the_blade_and_share_nothing_with_the_results():
    results = simple_results()
    surface, volume = results.surface("ahead"), results.volume("ahead")
    assert surface.n_open_edges == 0
    assert surface.volume * results.case.material.density == pytest.approx(results.blade.mass, rel=0.03)
    assert surface["von_mises"].max() == pytest.approx(results.conditions["ahead"].max_von_mises.value)
    assert volume.n_cells == results.mesh.elements
    assert np.linalg.norm(results.surface()["wet_mode_1"], axis=1).max() == pytest.approx(1)
    volume["stress"][:], volume.points[:] = 0, 0
    assert results.volume("ahead")["stress"].any() and results.volume("ahead").points.any()


def test_loaded_results_equal_fresh_ones(saved):
    loaded = bladefe.load_results(saved)
    assert loaded.stress_at("astern", **PLACE) == shell().stress_at("astern", **PLACE)
    for name in ("ahead", "astern", None):
        one, other = loaded.surface(name), shell().surface(name)
        assert np.array_equal(one.points, other.points) and one.array_names == other.array_names
        assert all(np.array_equal(one[array], other[array]) for array in one.array_names)


def test_the_fields_of_another_run_are_never_read(saved, tmp_path):
    shutil.copytree(saved, tmp_path, dirs_exist_ok=True)
    before = bladefe.load_results(tmp_path)
    shutil.copyfile(tmp_path / "astern.vtu", tmp_path / "ahead.vtu")
    with pytest.raises(bladefe.InputError, match="has changed since"):
        before.surface("ahead")
    with pytest.raises(bladefe.InputError, match="not of the same run"):
        bladefe.load_results(tmp_path).surface("ahead")
    assert "stored" not in json.loads((saved / "results.json").read_text())


def test_fields_that_are_missing_or_unmarked_are_refused_by_name(saved, tmp_path):
    with pytest.raises(bladefe.InputError, match=r"ahead\.vtu is not there"):
        bladefe.load_results(ROOT / "tests" / "data" / "format1").surface("ahead")
    shutil.copytree(saved, tmp_path, dirs_exist_ok=True)
    grid = meshio.read(tmp_path / "ahead.vtu")
    del grid.point_data["on_face"]
    grid.write(tmp_path / "ahead.vtu")
    loaded = bladefe.load_results(tmp_path)
    assert loaded.surface("ahead").n_points
    with pytest.raises(bladefe.InputError, match="do not mark the face"):
        loaded.stress_at("ahead", **PLACE)
