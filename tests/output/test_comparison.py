"""Runs side by side."""

import dataclasses
import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

import bladefe
from bladefe import Check, InputError
from bladefe.inputs.given import PressurePoints
from bladefe.output.comparison.checks import check_rows
from bladefe.output.comparison.figures import Figure, against
from bladefe.output.comparison.inputs import column_of, input_rows
from bladefe.output.comparison.scenes import scene_rows
from bladefe.output.comparison.skins import skin_of
from bladefe.output.pictures.render import Camera
from bladefe.output.report.pdf.tree import parse
from bladefe.output.units import SI, US
from bladefe.problem.worked_out import mark_stored
from tests.support import FLANGED, ROOT, invoke, simple, simple_results

FORMAT1 = ROOT / "tests" / "data" / "format1"
ODD = '<b>$x_$ "a.b" [red]'
ASTERN = {"rpm": 300, "thrust": "-60 kN", "torque": "25 kN*m", "pitch_change": "-40 deg"}
SHELL = {"mesh.model": "shell", "modes": {"count": 2, "wet": False}}


@pytest.fixture(scope="module")
def shell():
    conditions = {"ahead": {"rpm": 300, "thrust": "100 kN", "torque": "35 kN*m"}, ODD: ASTERN}
    changes = {"propeller.hand": "left", "conditions": conditions, "project.units": "us", "name": ODD}
    return bladefe.run(simple(SHELL | changes))


@pytest.fixture(scope="module")
def folders(tmp_path_factory, shell):
    """A right-handed solid and a left-handed shell, in folders of one name."""
    root = tmp_path_factory.mktemp("runs")
    for name, results in (("solid", simple_results()), ("shell", shell)):
        bladefe.save(results, root / name / "results", pictures=False)
    return [root / "solid" / "results", root / "shell" / "results"]


def differing(first, second, units=SI):
    return {row.key: row.shown for row in input_rows([simple(first), simple(second)], units)}


def figure_of(comparison, id, condition=None):
    (row,) = [row for row in comparison.figures if (row.id, row.condition) == (id, condition)]
    return row.figures


@pytest.mark.parametrize(
    ("key", "first", "second"),
    [
        ("root.fillet_radius", "30 mm", "25 mm"),
        ("flange.thickness", "100 mm", "110 mm"),
        ("bolts.preload", "200 kN", "200.001 kN"),
        ("material.youngs_modulus", "120 GPa", "110 GPa"),
        ("material.density", "7600 kg/m³", "7500 kg/m³"),
        ("conditions.ahead.torque", "35 kN·m", "36 kN·m"),
        ("conditions.ahead.pitch_change", "2 deg", "-3 deg"),
        ("water.shaft_depth", "2 m", "3 m"),
        ("mesh.resolution", "coarse", "fine"),
        ("project.revision", "A", "B"),
    ],
)
def test_one_changed_key_is_the_only_difference_and_reads_as_typed(key, first, second):
    assert differing(FLANGED | {key: first}, FLANGED | {key: second}) == {key: (first, second)}


def test_keys_of_rules_and_of_named_tables_have_their_own_names_and_units():
    def keys(allowed, phase, grade):
        harmonics = [{"order": 2, "amplitude": 0.1, "phase": phase}]
        limits = {"my.own": {"source": "Yard", "allowed": allowed}}
        return {"limits": limits, "conditions.ahead.harmonics": harmonics, "ice.class": grade}

    assert differing(keys("60 MPa", "10 deg", "IC"), keys("70 MPa", "20 deg", "IB")) == {
        'limits."my.own".allowed': ("60 MPa", "70 MPa"),
        'conditions.ahead.harmonics."order 2".phase': ("10 deg", "20 deg"),
        "ice.class": ("IC", "IB"),
    }


def test_other_units_are_no_difference_and_us_units_are_shown():
    key = "propeller.edge_thickness"
    assert differing({key: "0.1 in"}, {key: "2.54 mm"}) == {}
    assert differing({key: "2.54 mm"}, {key: "5.08 mm"}, US) == {key: ("0.1 in", "0.2 in")}


def test_a_column_is_given_where_it_differs_most():
    found = differing({}, {"propeller.table.t/D": [0.04, 0.028, 0.019, 0.008, 0.003]})
    assert found == {"propeller.table.thickness": ("34 mm at r/R 0.7", "38 mm at r/R 0.7")}


def test_a_file_of_one_name_is_known_by_its_content(tmp_path):
    file, cases = tmp_path / "curves.csv", []
    for kt in (0.4, 0.41):
        file.write_text(f"J,KT,KQ\n0,{kt},0.055\n0.4,0.3,0.044\n0.8,0.13,0.024\n1,0.04,0.012\n")
        ahead = {"rpm": 300, "advance_speed": "6 m/s"}
        cases.append(simple({"open_water.table": str(file), "conditions.ahead": ahead}))
    # The thrust and torque have changed too, but are no inputs.
    (row,) = input_rows(cases, SI)
    assert row.key == "open_water.table"
    assert row.shown[0] != row.shown[1]


def test_a_measured_blade_has_the_camber_of_the_table_that_it_was_made_from(tmp_path):
    bladefe.export(simple(), tmp_path / "blade.vtu")
    measured = simple(
        {
            "mesh": {"file": str(tmp_path / "blade.vtu"), "unit": "m", "resolution": "coarse"},
            "propeller.table": None,
        }
    )
    r_R, camber = np.transpose(column_of(measured, "camber"))
    assert np.interp(0.7, r_R, camber) == pytest.approx(0.02 * 0.28 * 2, rel=0.05)
    rows = {row.key: row.shown for row in input_rows([simple(), measured], SI)}
    assert [key for key in rows if key.startswith("mesh")] == ["mesh.file", "mesh.unit"]


def test_a_pressure_file_is_known_by_its_content():
    def given(sha256):
        case, points = simple(), PressurePoints("cfd.csv", sha256, False, angle=np.pi / 2)
        record = replace(case.conditions["ahead"].given, pressure=points)
        mark_stored(
            case := replace(case, conditions={"ahead": replace(case.conditions["ahead"], given=record)})
        )
        return case

    (row,) = input_rows([given("a" * 64), given("b" * 64)], SI)
    assert row.key == "conditions.ahead.pressure_file"
    rows = {row.key: row.shown for row in input_rows([simple(), given("a" * 64)], SI)}
    assert rows["conditions.ahead.pressure_angle"] == ("–", "90 deg")


def test_a_check_that_a_run_lacks_is_not_checked():
    def check(id, name, value):
        return Check.at_least(id, name, value, 1, "")

    first = [
        check("a", "a", 2).under("x"),
        check("a", "a", 2).under("y"),
        check("b", "one", 2),
        check("b", "two", 0),
    ]
    second = [check("b", "two", 2), check("a", "renamed", 1.1).within(0.2).under("y"), check("c", "c", 2)]
    assert {row.name: row.statuses for row in check_rows([first, second])} == {
        "x: a": ("pass", "not checked"),
        "y: a": ("pass", "marginal"),
        "one": ("pass", "not checked"),
        "two": ("fail", "pass"),
        "c": ("not checked", "pass"),
    }


@pytest.mark.parametrize(
    ("other", "change", "reach"),
    [
        (Figure(100, 0.05), 0, "same"),
        (Figure(110, 0.05), 0.1, "within mesh error"),
        (Figure(111, 0.05), 0.11, "within load error"),
        (Figure(80, 0.05), -0.2, "beyond error"),
        (Figure(110), 0.1, "no error bar"),
        (Figure(110, singular=True), None, None),
    ],
)
def test_a_change_is_inside_the_bars_if_they_overlap(other, change, reach):
    found = against(Figure(100, 0.05, 0.1), other)
    assert (found.change, found.reach) == (pytest.approx(change), reach)


def test_a_denser_blade_changes_as_the_closed_forms_say():
    light, heavy = (bladefe.run(simple(SHELL | {"material.density": f"{d} kg/m^3"})) for d in (7000, 8470))
    comparison = bladefe.compare({"light": light, "heavy": heavy})
    assert figure_of(comparison, "mass")[1].change == pytest.approx(0.21)
    assert figure_of(comparison, "dry.1")[1].change == pytest.approx(1 / 1.1 - 1)
    assert figure_of(comparison, "thrust", "ahead")[1].reach == "same"
    with pytest.raises(dataclasses.FrozenInstanceError):
        comparison.runs = ()


def test_a_run_is_the_same_fresh_loaded_and_in_its_folder(shell, folders):
    comparison = bladefe.compare([shell, bladefe.load_results(folders[1]), folders[1] / "results.json"])
    assert comparison.inputs == ()
    assert not any(row.changed for row in comparison.checks)
    assert {f.reach for row in comparison.figures for f in row.figures if not f.singular} == {None, "same"}
    fresh, _, stored = comparison.runs
    # The stored field is in ship axes, with the blade turned astern.
    first, second = skin_of(fresh, ODD), skin_of(stored, ODD)
    assert second.points == pytest.approx(first.points, abs=1e-12)
    assert second.von_mises == pytest.approx(first.von_mises)
    assert set(second.triangles.ravel()) == set(first.triangles.ravel())
    assert "hold no fields" in scene_rows(comparison.runs, SI)[1][0]


def test_pictures_share_their_scales_and_a_left_hand_is_mirrored(folders, shell):
    rows, notes = scene_rows(bladefe.compare(folders).runs, SI)
    peaks = [c.clear_of_clamp.value for r in (shell, simple_results()) for c in r.conditions.values()]
    assert {scene.limits for row in rows for scene in row.scenes} == {(0, max(peaks) / 1e6)}
    assert [len(row.scenes) for row in rows if row.view == "the face"] == [2, 1]
    assert "mirrored" in notes[0]
    for solid, mirrored in (row.scenes for row in rows if row.condition == "ahead"):
        first, second = (Camera.filling(scene, scene.points) for scene in (solid, mirrored))
        assert np.array_equal(first.axes, second.axes) and np.array_equal(first.origin, second.origin)
        for end in (np.min, np.max):
            assert end(mirrored.points, axis=0) == pytest.approx(end(solid.points, axis=0), abs=0.02)


def test_the_page_stands_alone_and_keeps_text_as_text(folders, tmp_path):
    comparison = bladefe.compare([*folders, FORMAT1], tmp_path / "new" / "page.html")
    assert [run.name for run in comparison.runs] == ["solid/results", "shell/results", "format1"]
    page = parse((tmp_path / "new" / "page.html").read_text("utf-8"))
    sources = [element.attributes["src"] for element in page.walk() if element.tag == "img"]
    assert len(sources) > 12 and all(source.startswith("data:image/png") for source in sources)
    said = (f"Stress in {ODD}", "not checked", "Run A has no such condition", "C 0.1.0", "The meshes differ")
    for words in (*said, "The stress of C is not drawn", "different units", "from bladefe 0.1"):
        assert words in page.text
    assert "could not be drawn" not in page.text
    assert figure_of(comparison, "root", "ahead")[1].change is None


def test_format_1_against_its_own_case_differs_in_no_input():
    assert input_rows([bladefe.load_results(FORMAT1).case, bladefe.load_case(FORMAT1)], SI) == ()


@pytest.mark.parametrize("content", [b"<VTKFile", None])
def test_fields_that_are_damaged_or_of_another_run_are_not_drawn(folders, tmp_path, content):
    shutil.copy(folders[0] / "results.json", tmp_path)
    (tmp_path / "ahead.vtu").write_bytes(content or (folders[1] / "ahead.vtu").read_bytes())
    rows, notes = scene_rows(bladefe.compare([folders[0], tmp_path]).runs, SI)
    assert {len(row.scenes) for row in rows} == {1}
    assert notes[0].startswith("The stress of B is not drawn: ahead.vtu")


def test_what_is_no_run_is_refused(folders, tmp_path):
    for runs, words in (
        (folders[:1], "two runs or more"),
        (str(folders[0]), "two runs or more"),
        (folders * 6, "at most 10"),
        ([folders[0], tmp_path], "no results.json"),
        ([folders[0], FORMAT1 / "case.toml"], "no JSON"),
        ([folders[0], bladefe.check(simple())], "Estimate is no run"),
    ):
        with pytest.raises(InputError, match=words):
            bladefe.compare(runs)


@pytest.mark.parametrize(
    "name", ["report.html", "report.pdf", "new/../report.html", "results.json", "ahead.vtu", "."]
)
def test_no_file_of_a_run_is_overwritten(folders, name):
    before = {file: file.read_bytes() for file in folders[0].iterdir()}
    with pytest.raises(InputError, match=r"belongs to a run|ends in \.html"):
        bladefe.compare(folders, folders[0] / name)
    assert {file: file.read_bytes() for file in folders[0].iterdir()} == before


def test_other_bytes_with_the_same_values_are_said(shell):
    files = (bladefe.load_case(FORMAT1).files[0],)
    other = replace(shell, case=replace(shell.case, files=files))
    assert any("digests do" in note for note in bladefe.compare([shell, other]).notes)


def test_the_command_gives_a_summary_or_json_and_a_pdf(folders, tmp_path):
    done = invoke("compare", *folders, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert all(words in done.stdout for words in ("propeller.hand", "NOT CHECKED", ODD))
    assert (tmp_path / "comparison.html").exists()
    done = invoke("compare", FORMAT1, FORMAT1, "--json", "-o", tmp_path / "both.pdf")
    record = json.loads(done.stdout)
    assert (record["inputs"], [run["version"] for run in record["runs"]]) == ([], ["0.1.0"] * 2)
    assert not any("PDF" in note for note in record["notes"])
    assert (tmp_path / "both.pdf").read_bytes().startswith(b"%PDF")


def test_the_manuals_example(tmp_path, monkeypatch, capsys):
    (tmp_path / "cases").symlink_to(ROOT / "cases")
    monkeypatch.chdir(tmp_path)
    exec((ROOT / "docs" / "compare.md").read_text("utf-8").split("```python")[1].split("```")[0], {})
    keys, change = capsys.readouterr().out.rsplit(" ", 1)
    assert (keys, float(change)) == ("['propeller.table.thickness']", pytest.approx(-0.1, abs=0.005))
