"""The tutorial and the worked examples, by the commands that their pages print."""

import re
import runpy
import shutil
import tomllib

import numpy as np
import pytest
from typer.testing import CliRunner

import bladefe
from bladefe.cli import app
from examples.pictures import PICTURES, commands
from tests.support import ROOT

EXAMPLES = ROOT / "examples"
TUTORIAL, WORKED = ((ROOT / "docs" / page).read_text("utf-8") for page in ("tutorial.md", "examples.md"))
COARSE = ["--no-pictures", "--set", "mesh.resolution=coarse"]
COARSE_FLOW = ["--set", "flow.resolution=coarse"]
SHELL = [*COARSE, "--set", "mesh.model=shell"]


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def listings(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def section(title):
    return WORKED.split(f"\n## {title}\n")[1].split("\n## ")[0]


def printed(words, *more):
    program, *arguments = words
    assert program == "bladefe"
    done = CliRunner().invoke(app, [*arguments, *more], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return " ".join(done.output.split())


def assert_shown(text, output):
    (listing,) = listings(text, "text")
    for line in listing.splitlines():
        assert " ".join(line.split()) in output


def typed_so_far(text):
    """The case of a reader who has come this far. A table that is listed again replaces the earlier one."""
    tables = re.split(r"(?m)^(?=\[)", "".join(listings(text, "toml")))
    return "".join({table.split("\n")[0]: table for table in tables}.values())


def test_tutorial_lists_its_files_as_they_are():
    blade, wake = listings(TUTORIAL, "csv")
    assert blade == (EXAMPLES / "tanker" / "blade.csv").read_text()
    assert wake in (EXAMPLES / "tanker" / "wake.csv").read_text()
    finished = (EXAMPLES / "tanker" / "case.toml").read_text()
    assert tomllib.loads(typed_so_far(TUTORIAL)) == tomllib.loads(finished)


@pytest.mark.parametrize("step", [2, 3, 5, 6])
def test_tutorial_shows_what_each_check_prints(step, tmp_path):
    before, after = TUTORIAL.split(f"\n## {step}. ")
    after = after.split("\n## ")[0]
    shutil.copytree(EXAMPLES / "tanker", "tanker")
    (tmp_path / "tanker" / "case.toml").write_text(typed_so_far(before + after.split("```sh")[0]))
    (words,) = commands(after)
    # Only the third step shows figures of the flow.
    assert_shown(after, printed(words, *(COARSE_FLOW if step > 3 else [])))


def test_tutorial_ends_in_a_pass_and_a_pdf(tmp_path):
    shutil.copytree(EXAMPLES / "tanker", "tanker")
    printed(commands(TUTORIAL)[-1], *COARSE, *COARSE_FLOW, "--require-pass")
    assert (tmp_path / "tanker-results" / "report.pdf").read_bytes().startswith(b"%PDF")
    shown = re.findall(r"([\d.]+) MPa", re.search("Root von Mises.*", TUTORIAL)[0])
    conditions = bladefe.load_results("tanker-results").conditions.values()
    for condition, stress in zip(conditions, shown, strict=True):
        assert float(stress) * 1e6 == pytest.approx(condition.root.von_mises, rel=condition.root.error)


def test_tug_pulls_more_than_an_ideal_open_disc_and_less_than_an_ideal_duct():
    text = section("A ducted tug at bollard pull")
    assert listings(text, "toml") == [(EXAMPLES / "tug" / "case.toml").read_text()]
    assert_shown(text, printed(*commands(text), *SHELL))
    bollard = bladefe.load_results("tug-results").conditions["bollard"]
    # By momentum theory T³ = 2 ρ A P², and twice that in a duct whose jet does not contract.
    disc = 2 * 1025 * np.pi * 1.2**2 * bollard.power**2
    assert disc < (bollard.thrust + bollard.nozzle_thrust) ** 3 < 2 * disc
    assert 4 * bollard.reaction.force[0] == pytest.approx(bollard.thrust, rel=0.01)


def test_boat_has_its_inches_and_the_thrust_of_its_series():
    text = section("A boat propeller in inches")
    new, run = commands(text)
    printed(new)
    assert_shown(text, printed(run, *SHELL))
    results = bladefe.load_results("launch-results")
    pitch = results.blade.mean_pitch_ratio * results.case.propeller.diameter
    assert pitch == pytest.approx(14 * 0.0254, rel=1e-3)
    # The polynomials of the B series' tank tests, within the flow's stated accuracy on that series.
    series = bladefe.load_case("launch", {"conditions.ahead.load": "schoenherr"}).conditions["ahead"]
    assert results.conditions["ahead"].thrust == pytest.approx(series.thrust, rel=0.18)


def test_step_file_gives_back_the_tug(tmp_path):
    text = section("A whole propeller from STEP")
    (_, script), new = commands(text)
    runpy.run_path(script)
    assert_shown(text, printed(new))
    written = tomllib.loads((tmp_path / "bought" / "case.toml").read_text("utf-8"))
    assert written["placeholders"] is True
    found = written["propeller"]
    drawn = tomllib.loads((EXAMPLES / "tug" / "case.toml").read_text())["propeller"]
    assert all(found[key] == drawn[key] for key in ("diameter", "blades", "hub_ratio"))
    assert found["hand"] == "right"
    assert (tmp_path / PICTURES["example-step"]).exists()


def test_gauges_read_the_bending_of_a_beam(tmp_path, monkeypatch):
    script, load = EXAMPLES / "gauge.py", bladefe.load_case
    assert listings(section("Strain gauges as the thickness varies"), "python")[0] in script.read_text(
        "utf-8"
    )
    quick = {"mesh.model": "shell", "modes": {"wet": False, "count": 1}}
    monkeypatch.setattr(bladefe, "load_case", lambda path, keys: load(path, keys | quick))
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = runpy.run_path(str(script))
    names["plt"].close(names["figure"])
    bending = np.subtract(*names["readings"].values()) / 2e6
    assert np.polyfit(np.log(names["scales"]), np.log(bending), 1)[0] == pytest.approx(-2, abs=0.2)
    # So wide a blade is partly a plate, which beam theory gives only roughly.
    (beam,) = (cut for cut in names["results"].conditions["bollard"].sections if cut.r_R == 0.4)
    assert 120e9 * bending[-1] == pytest.approx((beam.beam_face - beam.beam_back) / 2, rel=0.2)
    assert (tmp_path / PICTURES["example-gauge"]).exists()


def test_every_picture_is_shown_and_small():
    assert set(re.findall(r"\(([\w-]+)\.png\)", TUTORIAL + WORKED)) == set(PICTURES)
    assert all((ROOT / "docs" / f"{name}.png").stat().st_size < 80_000 for name in PICTURES)
