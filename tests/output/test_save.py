import json

import meshio
import numpy as np
import pytest
import pyvista
from matplotlib.image import imread

import bladefe
from bladefe.output import save, viewer
from tests.browser import chromium, opened
from tests.support import simple, simple_results


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_report_opens_in_chromium_with_its_pictures_and_no_error(tmp_path):
    folder = tmp_path / "results"
    bladefe.save(simple_results(), folder)
    pictures = list(folder.glob("*.png"))
    assert {"mesh.png", "ahead-face.png", "ahead-back.png", "mode-6.png"} <= {file.name for file in pictures}
    assert all((imread(file)[..., :3] < 0.9).mean() > 0.01 for file in pictures)
    alone = (folder / "report.html").rename(tmp_path / "report.html")
    with chromium() as browser, opened(browser, alone) as page:
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        assert page.locator("h2").first.inner_text() == "Verdicts"
        page.wait_for_selector("#turntable-canvas")
        page.emulate_media(media="print")
        assert not page.is_visible("#turntable")
        assert page.locator("img:visible").count() == len(pictures)
    assert len(widths) == len(pictures) + len(list(folder.glob("*.gif")))
    assert min(widths) > 300


def test_fields_are_written_in_ship_axes(tmp_path):
    results = bladefe.run(simple({"conditions.ahead.pitch_change": "90 deg"}))
    bladefe.save(results, tmp_path, pictures=False)
    grid, field = meshio.read(tmp_path / "ahead.vtu"), results.fields.conditions["ahead"]
    assert grid.points[:, 1] == pytest.approx(results.fields.mesh.body.nodes[:, 0])
    assert grid.point_data["displacement"][:, 1] == pytest.approx(field.displacement[:, 0])
    assert grid.point_data["stress"][:, 1] == pytest.approx(field.stress[:, 0], abs=1e-3)
    assert grid.point_data["von_mises"].max() >= results.conditions["ahead"].max_von_mises.value


def test_pictures_that_cannot_be_drawn_are_named_and_nothing_else_is_lost(tmp_path, monkeypatch):
    def fail(*_):
        raise RuntimeError("no ink")

    monkeypatch.setattr("bladefe.output.pictures.render.draw_lines", fail)
    monkeypatch.setattr("bladefe.output.pictures.blade_drawing._draw_views", fail)
    bladefe.save(simple_results(), tmp_path)
    warning = "Some pictures could not be drawn: blade-views.png, mesh.png (RuntimeError: no ink)"
    assert warning in json.loads((tmp_path / "results.json").read_text())["warnings"][-1]
    assert warning in (tmp_path / "report.html").read_text()
    assert {"ahead.vtu", "ahead-face.png", "blade-sections.png"} <= set(contents(tmp_path))


@pytest.mark.parametrize(
    ("fault", "seen"),
    [(OSError(28, "No space left"), bladefe.AnalysisError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_failed_save_leaves_earlier_results_whole(tmp_path, monkeypatch, fault, seen):
    bladefe.save(simple_results(), tmp_path, pictures=False)
    before = contents(tmp_path)

    def fail(results):
        raise fault

    monkeypatch.setattr(save, "results_json", fail)
    with pytest.raises(seen):
        bladefe.save(bladefe.run(simple({"conditions.ahead.rpm": 100})), tmp_path, pictures=False)
    assert contents(tmp_path) == before


def test_new_run_removes_its_own_stale_files_and_no_others(tmp_path):
    bladefe.save(simple_results(), tmp_path, pictures=False)
    (tmp_path / "mine.vtu").write_text("kept")
    bladefe.save(bladefe.run(simple({"conditions": {}})), tmp_path, pictures=False)
    assert {file.name for file in tmp_path.glob("*.vtu")} == {"mine.vtu", "modes.vtu"}


def test_users_names_stay_text(tmp_path):
    load = {"rpm": 100, "thrust": "1 kN", "torque": "1 kN*m"}
    case = simple(
        {"name": "<script>x</script>", "conditions": dict.fromkeys(["../x", "modes", "A", "a"], load)}
    )
    bladefe.save(bladefe.run(case), tmp_path / "out", pictures=False)
    assert [file.name for file in tmp_path.iterdir()] == ["out"]
    assert len({file.name.lower() for file in tmp_path.glob("out/*.vtu")}) == 5
    assert "<script>" not in (tmp_path / "out" / "report.html").read_text()


def test_viewer_turns_from_stress_to_modes(tmp_path):
    bladefe.save(simple_results(), tmp_path, pictures=False)
    plotter = pyvista.Plotter(off_screen=True)
    window = viewer.Viewer(plotter, tmp_path, viewer.pages(tmp_path))
    window.start()
    peak = simple_results().conditions["ahead"].max_von_mises.value
    assert np.max(plotter.actors["blade"].mapper.dataset["shown"]) == pytest.approx(peak / 1e6)
    window.turn(1)
    assert np.max(plotter.actors["blade"].mapper.dataset["shown"]) == pytest.approx(1, abs=0.01)
