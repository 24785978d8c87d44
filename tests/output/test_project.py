"""The title block's keys, the digest of the inputs, and inch and pound units."""

import datetime
import json
import re
import shutil
import tomllib
from dataclasses import fields, replace
from functools import cache

import numpy as np
import pint
import pytest
from matplotlib.figure import Figure
from rich.console import Console

import bladefe
from bladefe.figures import figure
from bladefe.inputs.project import Project
from bladefe.output.digest import input_digest
from bladefe.output.pictures import blade_drawing
from bladefe.output.pictures.charts import case_charts, result_charts
from bladefe.output.pictures.scenes import scenes
from bladefe.output.record import results_json
from bladefe.output.report.page import report_html
from bladefe.output.report.pdf.tree import parse
from bladefe.output.summary import summary
from bladefe.output.units import SI, US, Unit, units_of
from tests.support import CASES, FLANGED, ROOT, simple

REGISTRY = pint.UnitRegistry()
KSI = 6.894757e6


def test_title_block_takes_bare_dates_and_whole_numbers_but_no_decimals():
    case = simple({"project": {"date": datetime.date(2031, 5, 4), "revision": 2}})
    assert case.project == Project(date="2031-05-04", revision="2")
    with pytest.raises(bladefe.InputError, match=r"project\.revision.*quotes"):
        simple({"project.revision": 1.10})
    with pytest.raises(bladefe.InputError, match=r"project\.units"):
        simple({"project.units": "imperial"})


def test_manuals_title_block_is_read():
    (example,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "report.md").read_text("utf-8"), re.DOTALL)
    assert simple(tomllib.loads(example)).project == Project(
        "Hull 412", "P-412-07", "B", "Design office", "2026-03-09"
    )


def test_digest_follows_each_files_content_and_not_its_folder(tmp_path):
    folder = shutil.copytree(CASES / "fishing-boat", tmp_path / "elsewhere")
    digests = [input_digest(bladefe.load_case(folder))]
    assert digests == [input_digest(bladefe.load_case(CASES / "fishing-boat"))]
    for name in ("case.toml", "blade.csv", "sections.csv"):
        (folder / name).write_bytes((folder / name).read_bytes() + b"\n")
        digests.append(input_digest(bladefe.load_case(folder)))
    assert len(set(digests)) == 4


def test_digest_follows_overrides_and_copies_but_not_the_working_out():
    case = simple()
    assert input_digest(case) == input_digest(replace(case)) == input_digest(bladefe.check(case).case)
    assert input_digest(case) == input_digest(simple({"propeller.diameter": "2000 mm"}))
    assert json.loads(results_json(bladefe.check(case)))["digest"] == input_digest(case)
    others = simple({"conditions.ahead.rpm": 301}), replace(case, water=replace(case.water, density=1000))
    assert len({input_digest(one) for one in (case, *others)}) == 3


def in_pint(number, symbol):
    return float(number) * REGISTRY(symbol.replace("·", "*"))


@pytest.mark.parametrize("units", [SI, US])
def test_each_unit_is_the_size_that_its_symbol_says(units):
    for field in fields(units):
        if isinstance(unit := getattr(units, field.name), Unit):
            base = in_pint(1, unit.symbol).to_base_units()
            assert base.magnitude == pytest.approx(unit.size, rel=1e-9)
            assert base.check(in_pint(1, getattr(SI, field.name).symbol))


def test_rounding_of_the_arithmetic_is_never_printed():
    assert SI.length.each((1e-12, -3e-9, 0.5)) == "0, 0, 500"
    assert SI.force(-1e-8) == "0"
    assert [figure(value) for value in (1e-9, 0.00123, 2e13)] == ["1.00e-09", "0.00123", "2.00e+13"]


@cache
def both():
    harmonics = [{"order": 1, "amplitude": 0.1}]
    changes = {
        "conditions.ahead.harmonics": harmonics,
        "material.fatigue_strength": "100 MPa",
        "modes.count": 2,
    }
    results = bladefe.run(simple({**FLANGED, **changes}))
    return results, replace(results, case=replace(results.case, project=Project(units="us")))


def cells(results):
    """The text of each cell and paragraph after the summary, with that of its row and its table's heading."""
    found = []
    for element in parse(report_html(results, {})).walk():
        if element.tag == "table" and "title-block" not in element.classes:
            heading = "".join(part.text for part in element.parts("thead"))
            rows = [row for row in element.walk() if row.tag == "tr"]
            found += [(cell.text, f"{row.text} {heading}") for row in rows for cell in row.parts("td")]
        elif element.tag == "p" and "digest" not in element.text and US.note[:9] not in element.text:
            found += [] if "class approval" in element.text else [(element.text, element.text)]
    return found


def test_every_figure_of_the_report_changes_with_its_unit_and_only_so():
    pairs = [(getattr(SI, f.name), getattr(US, f.name)) for f in fields(SI) if f.name != "note"]
    converted = 0
    for (metric, around), (customary, us_around) in zip(*map(cells, both()), strict=True):
        ratios = [si.size / us.size for si, us in pairs if si.symbol in around and us.symbol in us_around]
        numbers = (re.findall(r"-?\d+\.?\d*(?:e-\d+)?", text) for text in (metric, customary))
        changed = [(float(a), float(b)) for a, b in zip(*numbers, strict=True) if a != b]
        for before, after in changed:
            assert any(after == pytest.approx(before * ratio, rel=0.011) for ratio in ratios), us_around
        converted += len(changed)
        # A unit that stands beside its number changes only with it.
        assert changed or metric == customary or re.search(r"\b0 ", metric), customary
    assert converted > 150


def test_terminal_is_in_inches_and_pounds_and_the_record_stays_in_si():
    metric, customary = both()
    console = Console(width=200)
    with console.capture() as shown:
        console.print(summary(customary))
    assert f"{metric.conditions['ahead'].root.von_mises / KSI:#.3g} ksi" in shown.get()
    assert re.search(r"Thrust, kip +Torque, kip ft +Power, hp.*\nahead.* 22\.5 +25\.8 +1475", shown.get())
    assert json.loads(results_json(customary))["conditions"] == json.loads(results_json(metric))["conditions"]
    assert units_of(metric.case) is SI


def test_colour_scales_are_in_ksi():
    pairs = [pair for pair in zip(*map(scenes, both()), strict=True) if "MPa" in pair[0].legend]
    assert len(pairs) >= 5
    for metric, customary in pairs:
        assert customary.legend == metric.legend.replace("MPa", "ksi")
        assert "MPa" not in customary.note
        assert customary.limits[1] == pytest.approx(metric.limits[1] * 1e6 / KSI)
        assert customary.values == pytest.approx(metric.values * 1e6 / KSI, rel=1e-5)


def test_plots_axes_change_with_their_labels(monkeypatch):
    drawn = []
    monkeypatch.setattr(Figure, "draw", lambda figure, _: drawn.extend(figure.axes))
    for results in both():
        for _, chart in (*case_charts(results.case), *result_charts(results)):
            chart()
    half, changed = len(drawn) // 2, 0
    for metric, customary in zip(drawn[:half], drawn[half:], strict=True):
        for way, axis in enumerate(("xaxis", "yaxis")):
            labels = [getattr(axes, axis).get_label_text() for axes in (metric, customary)]
            symbols = [label.partition(";")[0].rpartition(", ")[2] for label in labels]
            assert not re.search(r"MPa|kN|mm", labels[1])
            if labels[0] != labels[1]:
                changed += 1
                ratio = in_pint(1, symbols[0]).m_as(symbols[1].replace("·", "*"))
                reach = [np.abs(axes.dataLim.get_points()[:, way]).max() for axes in (metric, customary)]
                assert reach[1] == pytest.approx(reach[0] * ratio, rel=1e-4), labels
    assert changed >= 10


@pytest.mark.parametrize(("hand", "way"), [("right", 1), ("left", -1)])
def test_drawing_has_the_leading_edge_where_the_blade_turns_to_and_its_true_size(monkeypatch, hand, way):
    drawn = []
    monkeypatch.setattr(Figure, "draw", lambda figure, _: drawn.extend(figure.axes))
    blade = simple({"propeller.hand": hand}).blade
    blade_drawing.views(blade, SI)()
    blade_drawing.sections(blade, SI)()
    astern, port, expanded = drawn
    seen, side = ({line.get_label(): line.get_xydata() for line in axes.lines} for axes in (astern, port))
    assert way * seen["leading edge"][0, 0] > 0 > way * seen["trailing edge"][0, 0]
    assert side["leading edge"][0, 0] < side["trailing edge"][0, 0]
    assert np.hypot(*seen["leading edge"][-1]) == pytest.approx(1000, rel=1e-3)
    assert np.ptp(expanded.patches[0].get_xy()[:, 0]) == pytest.approx(0.18 * 2000)
