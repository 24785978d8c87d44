from functools import cache

import meshio
import numpy as np
import pytest

import bladefe
from benchmarks.blocks import block, box, diced
from bladefe.fem.brick import BRICK27
from bladefe.meshing.session import gmsh_session
from bladefe.solution.model import mesh_case
from tests.support import CASES, FLANGED, plain_case, reference, simple, simple_results

STEEL = {"youngs_modulus": "200 GPa", "poisson_ratio": 0.0, "density": "8000 kg/m^3"}
# Euler and Bernoulli, for a cantilever 1 m long and 20 mm thick.
FIRST = 3.516 / (2 * np.pi) * np.sqrt(200e9 / 8000 / 12) * 0.02


def bare(path, **mesh):
    return bladefe.build_case(
        {"mesh": {"file": str(path), "unit": "m", "clamp": "x = 0", **mesh}, "material": STEEL}
    ).ready()


def from_file(path, changes=None):
    return simple({"mesh": {"file": str(path)}, "propeller.table": None, **(changes or {})})


@cache
def blade_grid():
    body = simple_results().fields.mesh.body
    return body.nodes, body.cells


def written(path, nodes, cells=None, kind="hexahedron20", **more):
    meshio.Mesh(nodes, [(kind, blade_grid()[1] if cells is None else cells)], **more).write(path)
    return path


def test_step_file_runs_to_the_reference(tmp_path):
    bladefe.export(plain_case("dtmb4119"), tmp_path / "blade.step")
    keys = {"mesh.file": str(tmp_path / "blade.step"), "propeller.table": None, "propeller.section": None}
    found, expected = bladefe.run(plain_case("dtmb4119", keys)), reference("dtmb4119")
    assert found.blade.mass == pytest.approx(expected["mass"], rel=0.02)
    assert found.modes.dry == pytest.approx(expected["dry"], rel=0.03)
    sag = expected["conditions"]["ahead"]["max_displacement"]
    assert found.conditions["ahead"].max_displacement == pytest.approx(sag, rel=0.04)
    drawn, section = plain_case("dtmb4119").blade, found.conditions["ahead"].sections[4]
    for depth, (side, greatest) in enumerate(
        {"face": section.face_von_mises, "back": section.back_von_mises}.items()
    ):
        spots = {
            x: found.stress_at("ahead", r_R=section.r_R, x_c=x, side=side) for x in np.linspace(0.1, 0.9, 17)
        }
        assert all(
            s.point == pytest.approx(drawn.point(section.r_R, x, depth), abs=5e-4) for x, s in spots.items()
        )
        assert max(spot.von_mises for spot in spots.values()) == pytest.approx(greatest, rel=0.03)
        assert spots[0.5].chordwise @ np.subtract(spots[0.9].point, spots[0.1].point) > 0


def test_step_of_a_flanged_blade_is_one_solid_of_its_volume(tmp_path, capfd):
    case = simple(FLANGED)
    bladefe.export(case, tmp_path / "blade.step")
    assert capfd.readouterr().out == ""
    with gmsh_session() as gmsh:
        (solid,) = gmsh.model.occ.importShapes(str(tmp_path / "blade.step"))
        assert 7600e-9 * gmsh.model.occ.getMass(*solid) == pytest.approx(
            bladefe.check(case).blade.mass, rel=0.01
        )


@pytest.mark.parametrize("suffix", [".msh", ".inp", ".vtu", ".bdf"])
def test_exported_mesh_gives_the_tables_results_with_no_table(tmp_path, suffix):
    bladefe.export(simple(), tmp_path / f"blade{suffix}")
    found, expected = bladefe.run(from_file(tmp_path / f"blade{suffix}")), simple_results()
    assert found.modes.dry == pytest.approx(expected.modes.dry, rel=1e-5)
    for ours, theirs in zip(*(r.conditions["ahead"].sections[:5] for r in (found, expected)), strict=True):
        assert ours.face_von_mises == pytest.approx(theirs.face_von_mises, rel=0.03)
        assert ours.beam_back == pytest.approx(theirs.beam_back, rel=0.03)


def test_other_axes_units_and_hand_give_the_same_blade(tmp_path):
    x, y, z = blade_grid()[0].T
    path = written(tmp_path / "blade.vtu", 1000 * np.column_stack([y, -z, -x]))
    case = from_file(path, {"mesh.unit": "mm", "mesh.shaft_axis": "-z"})
    found = bladefe.run(case).conditions["ahead"]
    assert found.max_displacement == pytest.approx(
        simple_results().conditions["ahead"].max_displacement, rel=0.01
    )
    assert any("stands on -y" in warning for warning in case.warnings)
    assert not any("face forward" in warning for warning in case.warnings)
    mirrored = written(tmp_path / "left.vtu", blade_grid()[0] * (1, -1, 1))
    assert from_file(mirrored).propeller.hand == "left"
    with pytest.raises(bladefe.InputError, match="is left-handed"):
        from_file(mirrored, {"propeller.hand": "right"})
    assert any(
        "face forward" in w
        for w in from_file(written(tmp_path / "a.vtu", blade_grid()[0] * (-1, -1, 1))).warnings
    )


@pytest.mark.parametrize("kind", ["hexahedron", "hexahedron27", "tetra", "tetra10"])
def test_each_element_gives_a_cantilevers_frequency(tmp_path, kind):
    mesh = block((20, 2, 1), lambda points: points * (1, 0.1, 0.02), BRICK27)
    cells = (diced(mesh) if "tetra" in kind else mesh).cells[:, : {"hexahedron": 8, "tetra": 4}.get(kind)]
    path = written(
        tmp_path / "bar.vtu", mesh.nodes, cells, kind, point_data={"Root": 1 * (mesh.nodes[:, 0] == 0)}
    )
    results = bladefe.run(bare(path, clamp="root"))
    assert results.modes.dry[0] == pytest.approx(FIRST, rel=0.005)
    assert any("raised to quadratic" in warning for warning in results.warnings) == kind.isalpha()
    bladefe.export(results.case, tmp_path / "bar.inp")
    assert bladefe.run(bare(tmp_path / "bar.inp", clamp="CLAMP")).modes.dry[0] == pytest.approx(
        FIRST, rel=0.005
    )


def test_closed_stl_gives_a_cantilevers_frequency(tmp_path):
    path = tmp_path / "bar.stl"
    with gmsh_session() as gmsh:
        gmsh.model.occ.addBox(0, 0, 0, 1000, 100, 20)
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
    assert bladefe.run(bare(path, unit="mm")).modes.dry[0] == pytest.approx(FIRST, rel=0.005)


def test_loose_iges_faces_give_a_cantilevers_frequency():
    """The same bar, kept as a file because Debian's gmsh reads IGES but does not write it."""
    path = CASES.parent / "tests" / "data" / "bar.iges"
    assert bladefe.run(bare(path, unit="mm")).modes.dry[0] == pytest.approx(FIRST, rel=0.005)


def test_inverted_curved_element_is_mended(tmp_path):
    mesh = box((10, 2, 1), (1, 0.1, 0.02))
    mesh.nodes[mesh.cells[9, 8], 2] += 0.05
    case = bare(written(tmp_path / "bar.vtu", mesh.nodes, mesh.cells))
    assert any("inverted" in warning for warning in case.warnings)
    assert mesh_case(case, 1).jacobians.min() > 0


def test_plate_case_runs_to_a_report_with_modes_alone(tmp_path):
    results = bladefe.save(bladefe.run(bladefe.load_case(CASES / "plate")), tmp_path, pictures=False)
    assert 2 * np.pi * np.array(results.modes.dry) == pytest.approx(
        [12.84, 31.27, 78.53, 99.96, 113.65], rel=0.01
    )
    assert "Natural modes" in (tmp_path / "report.html").read_text()


def test_usual_mistakes_are_named(tmp_path):
    nodes, cells = blade_grid()
    twice = np.vstack([cells, cells + len(nodes)])
    skin = simple_results().fields.mesh.skin.triangles()
    mistakes = {
        "open surface": written(
            tmp_path / "open.stl",
            nodes,
            np.delete(
                skin, np.linalg.norm(nodes[skin].mean(axis=1) - nodes.mean(axis=0), axis=1).argmin(), 0
            ),
            "triangle",
        ),
        "whole propeller": written(tmp_path / "whole.vtu", np.vstack([nodes, nodes * (1, -1, -1)]), twice),
        "Correct propeller.diameter": written(tmp_path / "large.vtu", 1100 * nodes),
        "wedge elements": written(tmp_path / "wedge.vtu", nodes, cells[:, :6], "wedge"),
        "clamp is empty": written(tmp_path / "cut.vtu", nodes, cells[nodes[cells, 2].min(axis=1) > 0.3]),
        "loose part": written(tmp_path / "loose.vtu", np.vstack([nodes, nodes / 20 + (0.3, 0, 0.6)]), twice),
        "no .msh mesh": tmp_path / "junk.msh",
        "no CAD file|open surface": tmp_path / "junk.step",
    }
    for suffix in ("msh", "step"):
        (tmp_path / f"junk.{suffix}").write_text("junk")
    for cause, path in mistakes.items():
        with pytest.raises(bladefe.InputError, match=cause):
            from_file(path)
    with pytest.raises(bladefe.InputError, match=r'unit factor: set mesh\.unit = "mm"'):
        from_file(written(tmp_path / "large.vtu", 1000 * nodes), {"mesh.unit": "m"})
    with pytest.raises(bladefe.InputError, match='no group "root"'):
        bare(CASES.parent / "meshes" / "plate.msh", clamp="root")
