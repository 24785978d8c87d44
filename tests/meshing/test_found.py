"""Whole propellers and blades in any place, against the tables and closed forms that they were drawn from."""

from functools import cache

import numpy as np
import pytest
import trimesh
from scipy.spatial.transform import Rotation

import bladefe
from benchmarks import propellers as drawn
from bladefe.meshing.session import gmsh_session, silenced
from bladefe.study.job import Packer
from bladefe.study.plan import load_study
from tests.support import FLANGED, invoke, simple, unchecked

TURN, SHIFT = Rotation.from_rotvec([0.7, -1.9, 0.4]), np.array([1.3, -0.4, 2.2])
BOSS = [(-0.9, 0), (-0.9, 0.1), (-0.3, 0.1), (-0.3, 0.25), (0.3, 0.25), (0.5, 0)]


@cache
def blade():
    return drawn.blade_surface(simple(), rows=30, stations=25)


@cache
def known():
    return bladefe.check(simple()).blade


def whole(boss=BOSS, blades=4):
    return np.vstack([drawn.round_shaft(blade(), blades), drawn.turned_surface(boss)])


def placed(places):
    return places @ TURN.as_matrix().T + SHIFT


def read(folder, places, changes=None, name="propeller.stl"):
    path = places if hasattr(places, "suffix") else drawn.save_surface(places, folder / name)
    return simple({"mesh.file": str(path), "propeller.table": None, **(changes or {})})


def assert_is_the_blade(case, mass=None):
    found = bladefe.check(case).blade
    assert found.mass == pytest.approx(mass or known().mass, rel=0.01)
    assert found.mean_pitch_ratio == pytest.approx(known().mean_pitch_ratio, rel=0.005)
    assert found.area_ratio == pytest.approx(known().area_ratio, rel=0.01)
    return found.found


def said(case, words):
    return any(words in warning for warning in case.warnings)


@pytest.mark.parametrize(
    ("seed", "suffix"), [(0, ".stl.gz"), (1, ".obj"), (2, ".ply"), (11, ".stl"), (6, ".step")]
)
def test_random_propeller_in_a_random_place_unit_and_format_comes_back(tmp_path, seed, suffix):
    # The last one's peak lies on its trailing nose, which a coarse mesh gives only to a tenth.
    errors, _ = drawn.errors(seed, tmp_path, suffix, "normal" if seed == 6 else "coarse")
    assert abs(errors["mass"]) < 0.01 and abs(errors["pitch"]) < 0.01
    assert errors["spindle torque"] < 0.03
    assert abs(errors["root stress"]) < 0.05 and abs(errors["frequency"]) < 0.015


def test_particulars_axes_and_unit_are_found_and_said(tmp_path):
    case = read(tmp_path, placed(whole()) / 0.0254, {"propeller": {"kind": "cpp", "diameter": "2 m"}})
    found = assert_is_the_blade(case)
    assert (case.propeller.blades, case.propeller.hub_ratio) == (4, pytest.approx(0.25, abs=1e-3))
    assert found.shaft_axis == pytest.approx(TURN.apply([1, 0, 0]), abs=1e-3)
    assert found.origin == pytest.approx(SHIFT, abs=1e-3)
    assert said(case, "holds 4 blades") and said(case, "diameter in in") and said(case, "root's mid-chord")


def test_keys_override_what_is_found(tmp_path):
    keys = {"mesh.origin": ["20 mm", "0 mm", "0 mm"], "mesh.shaft_axis": "-x", "propeller.blades": 5}
    case = read(tmp_path, whole(), {**keys, "propeller.hub_ratio": 0.3})
    results = bladefe.check(case)
    assert results.blade.found.origin == pytest.approx((0.02, 0, 0), abs=1e-4)
    assert results.blade.found.shaft_axis == (-1, 0, 0) and said(case, "seems to face forward")
    assert case.body().blade_mesh.r_R.min() == pytest.approx(0.3, abs=2e-3) and said(case, "cut off")
    assert "holds 4" in unchecked(results)["geometry.blades"]
    with pytest.raises(bladefe.InputError, match="lies inside its boss"):
        read(tmp_path, whole(), {"propeller.hub_ratio": 0.15})
    with pytest.raises(bladefe.InputError, match="stand round the axis"):
        read(tmp_path, whole(), {"mesh.shaft_axis": "y"})


def test_conical_boss_takes_what_it_covers_of_the_blade(tmp_path):
    cone = [(-0.3, 0), (-0.3, 0.345), (0.3, 0.255), (0.3, 0)]
    case = read(tmp_path, placed(whole(cone)), {"propeller.hub_ratio": 0.3})
    r_R, x_c = np.meshgrid(0.25 + (np.arange(1500) + 0.5) / 2000, (np.arange(200) + 0.5) / 200)
    table = simple().blade
    face, back = table.ordinates(r_R, x_c)
    outside = r_R > 0.3 - 0.15 * table.point(r_R, x_c, 0.5)[..., 0]
    mass = 7600 * np.sum((back - face) * table.chord(r_R) * outside) / 2000 / 200
    results = bladefe.check(case)
    assert results.blade.mass == pytest.approx(mass, rel=0.01)
    assert results.blade.found.hub_taper == pytest.approx(np.arctan(0.15), abs=0.003)


def test_nozzle_open_shaft_keyway_and_loose_patches_do_no_harm(tmp_path):
    nozzle = drawn.turned_surface([(-0.4, 1.1), (0.4, 1.01), (0.4, 1.06), (-0.4, 1.25), (-0.4, 1.1)])
    key = trimesh.creation.box((0.3, 0.04, 0.04)).triangles + np.array([-0.6, 0.07, 0.07])
    # Every other ring of facets is split, and pulled a little from its neighbours.
    outer = blade()[..., 2].mean(axis=1) > 0.6
    split = trimesh.Trimesh(**trimesh.triangles.to_kwargs(blade()[outer])).subdivide().triangles + 5e-5
    blades = drawn.round_shaft(np.vstack([blade()[~outer], split[:, ::-1]]), 4)
    case = read(tmp_path, placed(np.vstack([blades, nozzle, key, drawn.turned_surface(BOSS[1:])])))
    assert_is_the_blade(case)
    assert said(case, "If it is a nozzle")


def test_hole_in_the_blade_is_refused_with_its_place(tmp_path):
    place = simple().blade.point(0.6, 0.5, 1.0)
    holed = blade()[np.linalg.norm(blade().mean(axis=1) - place, axis=1) > 0.03]
    with pytest.raises(bladefe.InputError, match="open surface") as refusal:
        read(tmp_path, np.vstack([drawn.round_shaft(holed, 4), drawn.turned_surface(BOSS)]))
    named = np.array(str(refusal.value).split("(")[1].split(")")[0].split(","), dtype=float)
    assert named / 1e3 == pytest.approx(place, abs=0.03)


def test_cavity_is_never_filled_in_silence(tmp_path):
    cavity = trimesh.creation.icosphere(1, 0.012).triangles[:, ::-1] + simple().blade.point(0.45, 0.45, 0.5)
    hollow = np.vstack([drawn.round_shaft(np.vstack([blade(), cavity]), 4), drawn.turned_surface(BOSS)])
    with pytest.raises(bladefe.InputError, match="cavity"):
        read(tmp_path, hollow)


def test_one_blade_anywhere_shows_its_shaft_by_its_root(tmp_path):
    found = assert_is_the_blade(read(tmp_path, placed(blade())))
    assert found.spindle_axis == pytest.approx(TURN.apply([0, 0, 1]), abs=3e-3)
    assert found.origin == pytest.approx(SHIFT, abs=1e-3)


@pytest.mark.parametrize(("shift", "angle"), [(0.13, 0), (0, 30)])
def test_blade_off_the_spindle_is_put_back_or_warned_of(tmp_path, shift, angle):
    moved = Rotation.from_euler("x", angle, degrees=True).apply(blade().reshape(-1, 3)).reshape(-1, 3, 3)
    case = read(tmp_path, moved + np.array([shift, 0, 0]))
    assert bladefe.check(case).blade.centroid == pytest.approx(known().centroid, abs=1.5e-3)
    assert said(case, "root's mid-chord")
    assert said(
        read(tmp_path, moved + np.array([shift, 0, 0]), {"mesh.spindle_axis": "z"}), "off the spindle"
    )


@pytest.mark.parametrize("skew", [0.015, 0.4, 2.5])
def test_closed_stl_with_a_sharp_edge_meshes_to_its_own_volume(tmp_path, skew):
    places = drawn.blade_surface(
        simple({"propeller.scale.skew": skew, "propeller.edge_thickness": "0.002 mm"}), 25, 21
    )
    case = read(tmp_path, places)
    assert bladefe.check(case).blade.mass == pytest.approx(
        7600 * abs(np.linalg.det(places).sum()) / 6, rel=0.005
    )
    assert not said(case, "radians")


def test_step_blade_cut_on_a_cone_is_held_on_that_face(tmp_path):
    bladefe.export(simple(), tmp_path / "blade.step")
    with gmsh_session() as gmsh, silenced():
        occ = gmsh.model.occ
        (solid,), _ = occ.cut(
            occ.importShapes(str(tmp_path / "blade.step")),
            [(3, occ.addCone(-300, 0, 0, 600, 0, 0, 345, 255))],
        )
        occ.synchronize()
        gmsh.write(str(tmp_path / "cut.step"))
        mass = 7600e-9 * occ.getMass(*solid)
    case = read(tmp_path, tmp_path / "cut.step", {"propeller.hub_ratio": 0.3})
    mesh = case.body().blade_mesh
    x, y, z = mesh.body.nodes[mesh.clamped].T
    assert np.hypot(y, z) == pytest.approx(0.3 - 0.15 * x, abs=1e-3) and np.ptp(x) > 0.2
    assert bladefe.check(case).blade.mass == pytest.approx(mass, rel=0.01)


def test_palm_shows_the_spindle_of_a_blade_whose_root_is_off_it(tmp_path):
    table = simple({**FLANGED, "propeller.table.skew [deg]": [-3, -2, 5, 18, 26], "bolts": None})
    drawn.save_cad(table, tmp_path / "cpp.step", TURN, SHIFT, "in")
    case = read(tmp_path, tmp_path / "cpp.step")
    found = bladefe.check(case).blade.found
    assert (found.spindle_by, found.unit) == ("palm", pytest.approx(0.0254))
    assert found.origin == pytest.approx(SHIFT, abs=3e-4)
    assert case.root_extent.fillet_end == pytest.approx(table.root_extent.fillet_end, abs=0.008)


def test_of_blades_that_differ_the_weakest_is_taken_and_the_rest_are_unchecked(tmp_path):
    thin = simple({"propeller.scale.thickness": 0.8})
    blades = drawn.round_shaft(blade(), 4)
    blades[2 * len(blade()) : 3 * len(blade())] = drawn.blade_surface(thin, rows=30, stations=25) * (
        1,
        -1,
        -1,
    )
    results = bladefe.check(read(tmp_path, np.vstack([blades, drawn.turned_surface(BOSS)])))
    assert results.blade.mass == pytest.approx(bladefe.check(thin).blade.mass, rel=0.01)
    assert "differ by up to 20%" in unchecked(results)["geometry.unlike"]


@pytest.mark.parametrize("blades", [1, 4])
def test_flat_palm_with_bolts_is_no_part_of_the_blade(tmp_path, blades):
    def on_spindle(outline, x=0.0, y=0.0):
        return drawn.turned_surface(outline, 64)[..., [1, 2, 0]] + np.array([x, y, 0])

    palm = on_spindle([(0.2, 0), (0.2, 0.2), (0.28, 0.2), (0.28, 0)])
    bolts = [
        on_spindle([(0.28, 0), (0.28, 0.015), (0.31, 0.015), (0.31, 0)], 0.1 * way, 0.1 * way)
        for way in (-1, 1)
    ]
    parts = [drawn.round_shaft(np.vstack([blade(), palm, *bolts]), blades), drawn.turned_surface(BOSS)]
    results = bladefe.check(read(tmp_path, np.vstack(parts[:blades])))
    table, r_R, x_c = (
        simple().blade,
        *np.meshgrid(0.25 + (np.arange(1500) + 0.5) / 2000, (np.arange(200) + 0.5) / 200),
    )
    face, back = table.ordinates(r_R, x_c)
    mass = 7600 * np.sum((back - face) * table.chord(r_R) * (table.point(r_R, x_c, 0.5)[..., 2] > 0.28)) / 4e5
    assert results.blade.mass == pytest.approx(mass, rel=0.01)
    assert results.blade.bare_mass == pytest.approx(known().mass, rel=0.01)
    assert (results.blade.found.hub_ratio, results.blade.found.spindle_by) == (
        pytest.approx(0.28, abs=1e-3),
        "palm",
    )


def test_shaft_that_nothing_shows_is_not_guessed(tmp_path):
    flat = blade().copy()
    flat[..., 2] = np.maximum(flat[..., 2], 0.251) + 0.1
    with pytest.raises(bladefe.InputError, match="shaft"):
        read(tmp_path, flat, {"propeller": {"kind": "fpp", "blades": 4}, "mesh.unit": "m"})


def test_study_packs_a_case_that_leaves_its_particulars_to_the_file(tmp_path):
    drawn.save_surface(whole(), tmp_path / "screw.stl")
    keys = '[propeller]\nkind = "fpp"\n[mesh]\nfile = "screw.stl"\nunit = "m"\n[material]\nname = "cu3"\n'
    (tmp_path / "case.toml").write_text(keys)
    (tmp_path / "study.toml").write_text('case = "case.toml"\n[vary]\n"modes.count" = [2]\n')
    assert Packer(False).pack(load_study(tmp_path).variants[0]).keys["propeller"]["blades"] == 4


def test_new_writes_a_case_that_holds_its_file_and_a_picture(tmp_path):
    source = drawn.save_surface(1000 * placed(whole() * (1, -1, 1)), tmp_path / "screw.obj.gz")
    made = invoke("new", tmp_path / "case", "--from", source)
    assert made.returncode == 0, made.stderr
    source.unlink()
    case = bladefe.load_case(tmp_path / "case")
    assert_is_the_blade(case)
    assert case.propeller.hand == "left" and 'suggests "mm"' in made.stderr
    assert (tmp_path / "case" / "found.png").stat().st_size > 10_000
    # Each finding that the case shows as a comment is a key that changes nothing.
    file = tmp_path / "case" / "case.toml"
    for key in ("shaft_axis", "spindle_axis", "origin", "hub_taper"):
        file.write_text(file.read_text().replace(f"# {key} =", f"{key} ="))
    again = bladefe.check(bladefe.load_case(file)).blade
    assert again.found.spindle_by == "case"
    assert again.centroid == pytest.approx(bladefe.check(case).blade.centroid, abs=2e-4)


@cache
def symmetric_blade():
    """With no camber, skew or rake it is much the same when turned over about its spindle."""
    flat = {f"propeller.table.{column}": None for column in ("f/c", "skew [deg]", "rake/D")}
    return drawn.blade_surface(simple(flat), rows=30, stations=25)


@pytest.mark.parametrize("keys", [{}, {"mesh.shaft_axis": "+x", "mesh.origin": [0, 0, 0]}])
@pytest.mark.parametrize("blades", [1, 2])
def test_a_blade_that_can_be_turned_over_does_not_show_a_shaft_along_its_spindle(tmp_path, blades, keys):
    places = symmetric_blade()
    if blades == 2:
        long_boss = [(-0.6, 0), (-0.6, 0.25), (0.6, 0.25), (0.6, 0)]
        places = np.vstack([drawn.round_shaft(places, 2), drawn.turned_surface(long_boss)])
    found = read(tmp_path, places, {"propeller.blades": 2, **keys}).taken.found
    assert (found.blades, found.diameter) == (blades, pytest.approx(2, rel=0.005))
    assert found.shaft_axis == pytest.approx((1, 0, 0), abs=2e-3)


def test_a_filleted_blade_that_was_cut_from_a_cone_is_held_on_it(tmp_path):
    keys = {"propeller.kind": "fpp", "root.fillet_radius": "60 mm", "root.hub_taper": "10 deg"}
    bladefe.export(simple(keys), path := tmp_path / "cone.stl")
    stated = {"kind": "fpp", "diameter": "2 m", "blades": 4, "hub_ratio": 0.25}
    case = bladefe.build_case({"propeller": stated, "material": {"name": "cu3"}, "mesh": {"file": str(path)}})
    assert np.degrees(case.taken.found.hub_taper) == pytest.approx(10, abs=0.3)
    assert case.taken.fillet and not case.taken.stand.sunk
