"""The blade that turns in the report, in Chromium."""

import re
from dataclasses import replace
from io import BytesIO

import meshio
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import bladefe
from benchmarks.blocks import box
from bladefe.figures import hz
from bladefe.output.pictures.colours import COLOURS
from bladefe.output.pictures.scenes import scenes
from bladefe.output.report.page import report_html, with_turntable
from bladefe.output.report.turntable.section import turntable_data, turntable_html
from bladefe.output.report.turntable.views import exaggeration, views
from tests.browser import chromium, opened
from tests.support import simple

NAME = "</script><b>"
KSI, INCH = 6.894757e6, 0.0254
SMALL = {"viewport": {"width": 700, "height": 600}, "reduced_motion": "reduce"}
LOAD = {"rpm": 300, "thrust": "-60 kN", "torque": "25 kN*m", "pitch_change": "-35 deg"}
KEYS = {
    "propeller.hand": "left",
    "project.units": "us",
    "mesh.model": "shell",
    "modes.count": 2,
    "material.fatigue_strength": "110 MPa",
    "conditions.ahead.harmonics": [{"order": 1, "amplitude": 0.3}],
    "conditions.ahead.hours": 1e5,
    "conditions.astern": LOAD,
    "ice": {"class": "IC", "shaft_depth": "3 m"},
}


def written(results, folder):
    file = folder / "report.html"
    file.write_text(
        with_turntable(report_html(results, {}), turntable_html(results, scenes(results))), "utf-8"
    )
    return file


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def results():
    load = {"rpm": 300, "thrust": "100 kN", "torque": "35 kN*m"}
    return bladefe.run(simple({"conditions": {NAME: load, "ahead": dict(load)}} | KEYS))


@pytest.fixture(scope="module")
def file(results, tmp_path_factory):
    return written(results, tmp_path_factory.mktemp("turntable"))


@pytest.fixture(scope="module")
def page(browser, file):
    with opened(browser, file, **SMALL) as found:
        yield found


def choose(page, subject, field="Von Mises stress", eye="Oblique"):
    page.select_option("#turntable-subject", label=subject)
    page.select_option("#turntable-field", label=field)
    page.evaluate("document.getElementById('turntable-note').textContent = ''")
    page.dispatch_event("#turntable-field", "change")
    expect(page.locator("#turntable-note")).not_to_be_empty()
    page.get_by_role("button", name=eye).click()
    page.locator("#turntable-canvas").scroll_into_view_if_needed()


def picture(page):
    """The canvas above the read-out, with the ring that shows its focus painted out."""
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    frame = page.locator("#turntable-canvas").bounding_box()
    shot = page.screenshot(clip=frame | {"height": frame["height"] - 22})
    pixels = np.asarray(Image.open(BytesIO(shot)).convert("RGB")).astype(int)
    pixels[:3] = pixels[:, :3] = pixels[:, -3:] = 255
    return pixels


def changed(first, second):
    return (np.abs(first - second).max(axis=2) > 20).mean()


def covered(pixels):
    return pixels.min(axis=2) < 200


def point_at(page, x, y):
    frame = page.locator("#turntable-canvas").bounding_box()
    page.mouse.move(frame["x"] + x + 0.5, frame["y"] + y + 0.5)
    return page.inner_text("#turntable-read-out")


def top(page):
    return float(page.locator("#turntable-ticks span").last.inner_text())


def test_every_condition_ice_case_and_mode_is_offered_and_names_stay_text(page, results):
    page.wait_for_selector("#turntable-panel")
    offered = page.locator("#turntable-subject option").all_inner_texts()
    ice = [f"Ice case {case.number}" for case in results.ice.cases]
    assert offered[:-4] == [NAME, "ahead", "astern", *ice, "Fatigue damage in 100,000 hours"]
    assert [text[:6] for text in offered[-4:]] == ["Mode 1", "Mode 2"] * 2
    assert page.locator("#turntable b").count() == 0


def test_dragging_and_keys_turn_and_zoom_the_blade(page):
    choose(page, "ahead")
    first = picture(page)
    assert 0.05 < covered(first).mean() < 0.5
    point_at(page, 300, 150)
    page.mouse.down()
    point_at(page, 350, 150)
    page.mouse.up()
    assert changed(first, picture(page)) > 0.05
    choose(page, "ahead")
    page.press("#turntable-canvas", "ArrowLeft")
    assert changed(first, picture(page)) > 0.02
    page.press("#turntable-canvas", "ArrowRight")
    page.press("#turntable-canvas", "-")
    assert covered(picture(page)).sum() == pytest.approx(0.8**2 * covered(first).sum(), rel=0.03)


def test_wheel_scrolls_the_page_and_zooms_only_with_ctrl(page):
    choose(page, "ahead")
    first, start = picture(page), page.evaluate("scrollY")
    point_at(page, 330, 180)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -300)
    page.keyboard.up("Control")
    assert covered(picture(page)).sum() > 1.1 * covered(first).sum()
    assert page.evaluate("scrollY") == start
    page.mouse.wheel(0, 40)
    page.wait_for_function(f"scrollY == {start} + 40")


def test_scales_end_at_the_results_in_the_chosen_units(page, results):
    astern, case = results.conditions["astern"], results.ice.cases[0]
    choose(page, f"Ice case {case.number}")
    assert top(page) == pytest.approx(case.max_von_mises.value / KSI, rel=5e-3)
    assert page.inner_text("#turntable-legend") == "von Mises stress, ksi"
    ice = picture(page)
    choose(page, "astern", "Deflection")
    assert top(page) == pytest.approx(astern.max_displacement / INCH, rel=5e-3)
    assert page.inner_text("#turntable-legend") == "Deflection, in"
    assert changed(ice, picture(page)) > 0.05
    choose(page, "ahead", "Safety on fatigue")
    assert top(page) == pytest.approx(results.conditions["ahead"].response.fatigue.safety, rel=5e-3)


@pytest.mark.parametrize("side", ["face", "back"])
def test_read_out_and_colour_agree_with_the_stress_along_that_radius(page, results, side):
    choose(page, "astern", eye=side.title())
    pixels, mesh = picture(page), results.fields.mesh
    y, x = np.argwhere(covered(pixels)).mean(axis=0).astype(int)
    found = re.fullmatch(rf"von Mises stress, ksi: (.*) at {side}, r/R (.*), x/c (.*)", point_at(page, x, y))
    value, r_R, x_c = map(float, found.groups())
    still = next(scene for scene in scenes(results) if scene.file == f"astern-{side}.png")
    places, stresses = np.hsplit(mesh.sides[side].cut(mesh.r_R - r_R, np.c_[mesh.x_c, still.values]), 2)
    order = places.ravel().argsort()
    assert value == pytest.approx(np.interp(x_c, places.ravel()[order], stresses.ravel()[order]), rel=0.04)
    assert top(page) == pytest.approx(still.limits[1], rel=5e-3)
    band = (COLOURS @ pixels[y, x] / np.linalg.norm(COLOURS, axis=1)).argmax()
    assert band + 0.5 == pytest.approx(len(COLOURS) * value / top(page), abs=0.6)


def test_singular_stress_does_not_set_the_scale(results):
    field, singular = results.fields.conditions["ahead"], results.fields.mesh.singular
    spiked = replace(field, stress=np.where(singular[:, None], 100, 1) * field.stress)
    fields = replace(results.fields, conditions={**results.fields.conditions, "ahead": spiked})
    other = replace(results, fields=fields)
    stress = next(
        view for view in turntable_data(other, scenes(other))["views"] if view["subject"] == "ahead"
    )
    assert stress["limits"] == pytest.approx([0, results.conditions["ahead"].max_von_mises.value / KSI])


def test_singular_stress_is_named(page):
    choose(page, "ahead", eye="Face")
    assert "singular" in page.inner_text("#turntable-note")
    y, x = np.argwhere(covered(picture(page))).T
    foot = y > y.max() - 12
    column = int(np.median(x[foot]))
    assert "singular" in point_at(page, column, y[x == column].max() - 1)


def test_left_handed_blade_leads_to_the_left_when_seen_from_astern(page):
    choose(page, "ahead", eye="Face")
    x_c = [float(point_at(page, x, 180).rpartition(" ")[2]) for x in (300, 370)]
    assert x_c[0] < x_c[1]


def test_deflection_is_drawn_as_large_as_its_note_says(results):
    found = views(results, {scene.file: scene for scene in scenes(results)})
    (view,) = [view for view in found if (view.subject, view.field) == ("astern", "Deflection")]
    times = int(re.search(r"drawn (\d+) times", view.scene.note)[1])
    assert view.shift == pytest.approx(times * results.fields.conditions["astern"].displacement)
    assert [exaggeration(deflection, 1) for deflection in (0, 3, 0.6, 0.3, 0.019, 0.007)] == [
        1,
        1,
        1,
        2,
        50,
        100,
    ]


def test_bare_mesh_swings_in_its_modes_until_it_is_stopped(browser, tmp_path):
    mesh = box((4, 2, 1), (1, 0.5, 0.02))
    meshio.Mesh(mesh.nodes, [("hexahedron20", mesh.cells)]).write(tmp_path / "plate.vtu")
    keys = {"mesh": {"file": str(tmp_path / "plate.vtu"), "unit": "m"}, "material": {"name": "cu3"}}
    plate = bladefe.run(bladefe.build_case(keys | {"modes": {"support": "free", "count": 2, "wet": False}}))
    with opened(browser, written(plate, tmp_path), viewport=SMALL["viewport"]) as page:
        page.locator("#turntable-canvas").scroll_into_view_if_needed()
        first = picture(page)
        assert any(changed(first, picture(page)) > 0.002 for _ in range(20))
        page.uncheck("#turntable-swing")
        page.wait_for_timeout(200)
        still = picture(page)
        assert changed(still, picture(page)) == 0
        y, x = np.argwhere(covered(still)).mean(axis=0).astype(int)
        assert re.fullmatch(r"Displacement over its peak: 0\.\d\d", point_at(page, x, y))
        page.select_option("#turntable-subject", index=1)
        expect(page.locator("#turntable-note")).to_contain_text(f"{hz(plate.modes.dry[1])} Hz in air")
        assert changed(still, picture(page)) > 0.02


@pytest.mark.parametrize(
    "lack",
    [{"java_script_enabled": False}, {"before": "HTMLCanvasElement.prototype.getContext = () => null"}],
)
def test_browser_with_no_scripts_or_no_webgl_is_told_so(browser, file, lack):
    with opened(browser, file, **lack) as page:
        assert page.is_visible("#turntable-absent")
        assert not page.is_visible("#turntable-panel")
