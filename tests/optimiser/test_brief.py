"""What a search is asked, and the cases that it writes."""

import math

import numpy as np
import pytest
import tomli_w

import bladefe
from bladefe.inputs.formats.toml_file import overridden
from bladefe.optimiser.brief import read_brief
from bladefe.optimiser.case_files import case_files
from bladefe.optimiser.folder import write_files
from bladefe.optimiser.runs import Evaluator
from bladefe.optimiser.search import Trial
from tests.support import CASES, SIMPLE

VARY = "optimise.vary."


def brief_of(folder, changes=None):
    (folder / "case.toml").write_text(tomli_w.dumps(overridden(SIMPLE, changes or {})))
    return read_brief(folder, {})


def written(brief, folder, **values):
    """The case at these values, read back from its files."""
    point = [v.steps_to(values.get(v.name.rpartition(".")[2], v.start)) for v in brief.space.variables]
    text, files = case_files(Evaluator(brief, None).job(Trial(np.array(point), full=True)))
    write_files(folder, {"case.toml": text.encode(), **files})
    return bladefe.load_case(folder)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({VARY + "thickness": False}, "nothing is left to vary"),
        ({VARY + "thicknes": [1, 2]}, 'Did you mean "thickness"'),
        ({VARY + "thickness": [0.8, 1.2]}, "optimise.vary.thickness"),
        ({VARY + "fillet": ["10 mm", "20 mm"]}, "no fillet to vary"),
        ({VARY + "chord": [1.2, 0.8]}, "lower bound first"),
        ({VARY + "chord": [0.8, 1.0, 1.2]}, "two bounds"),
        ({VARY + "pitch": [0.8, 1.2]}, "thrust cannot be kept"),
        ({VARY + "propeller.blades": [3, 5]}, "in a study"),
        ({VARY + "safety.tensile": [1, 3]}, "how the blade is judged"),
        ({VARY + "propeller.diametre": ["1 m", "2 m"]}, "diameter"),
        ({VARY + "chord": [0.8, 1.2], VARY + "propeller.scale.chord": [0.8, 1.2]}, "given twice"),
        ({VARY + "rules.power": ["100 kW", "200 kW"]}, "how the blade is judged"),
        ({VARY + "conditions.ahead.thrust": ["50 kN", "100 kN"]}, "the blade's duty"),
        ({VARY + "conditions.ahaed.rpm": [200, 300]}, 'Did you mean "ahead"'),
        ({"optimise.aim": "efficiency"}, "needs the flow"),
        ({"optimise.condition": "astern"}, "no condition ahead"),
        ({"conditions": {}}, "no condition loads"),
    ],
)
def test_a_search_that_makes_no_sense_is_refused_by_name(changes, words, tmp_path):
    with pytest.raises(bladefe.InputError, match=words):
        brief_of(tmp_path, changes)


def test_a_mesh_file_is_refused():
    with pytest.raises(bladefe.InputError, match="cannot change a CAD file or a mesh"):
        read_brief(CASES / "plate", {})


def test_a_doubt_about_the_table_is_not_lost_with_it(tmp_path):
    (tmp_path / "blade.csv").write_text("r/R,c/D,P/D,t/D,Versatz\n0.25,0.2,1,0.04,1\n1,0.1,1,0.004,9\n")
    with pytest.raises(bladefe.InputError, match="mend this before a search"):
        brief_of(tmp_path, {"propeller.table": "blade.csv"})


def test_every_variable_ends_in_the_written_case_and_its_table(tmp_path):
    changes = {
        "propeller.hand": "left",
        "propeller.scale.pitch": 1.1,
        "root.fillet_radius": ["90 mm", "30 mm"],
        VARY + "skew": ["10 deg", "40 deg"],
        VARY + "rake": ["-5 deg", "10 deg"],
        VARY + "chord": [0.8, 1.3],
        VARY + "material.density": ["0.25 lb/in^3", "8000 kg/m^3"],
    }
    brief = brief_of(tmp_path, changes)
    case = written(brief, tmp_path / "out", skew_angle=20, rake=8, chord=1.2, density=7000, fillet=40)
    assert math.degrees(bladefe.check(case).blade.skew_angle) == pytest.approx(20, abs=0.05)
    assert case.blade.rake(1.0) == pytest.approx(math.tan(math.radians(8)), rel=1e-5)
    assert (case.blade.chord(0.7), case.blade.pitch(0.7)) == pytest.approx((1.2 * 0.56, 1.1 * 2))
    assert (case.root.fillet_radius, case.root.upper_radius) == pytest.approx((0.04, 0.12))
    assert (case.material.density, case.propeller.hand) == (pytest.approx(7000), "left")
    assert "scale" not in (tmp_path / "out" / "case.toml").read_text()


def test_another_program_s_blade_keeps_its_sections(tmp_path):
    source = bladefe.load_case(CASES / "fishing-boat")
    bladefe.export(source, tmp_path / "blade.dat")
    propeller = {key: getattr(source.propeller, key) for key in ("kind", "blades", "hub_ratio")}
    propeller |= {"diameter": f"{source.propeller.diameter} m", "table": "blade.dat"}
    brief = brief_of(tmp_path, {"propeller": propeller, "conditions.ahead.confirm_load": True})
    before, after = brief.start.case.blade, written(brief, tmp_path / "out").blade
    x_c = np.linspace(0.1, 0.9, 9)
    assert after.propeller.section.thickness(0.3, x_c) == pytest.approx(
        before.propeller.section.thickness(0.3, x_c), abs=1e-5
    )


def test_the_written_case_takes_its_wake_with_it(tmp_path):
    (tmp_path / "wake.csv").write_bytes((CASES / "wake" / "wake.csv").read_bytes())
    brief = brief_of(
        tmp_path, {"conditions.ahead.wake_file": "wake.csv", "conditions.ahead.ship_speed": "7 m/s"}
    )
    written(brief, tmp_path / "out")
    (tmp_path / "wake.csv").unlink()
    assert bladefe.check(bladefe.load_case(tmp_path / "out")).case.conditions["ahead"].wake


def test_a_trimmed_pitch_does_not_hand_a_check_to_another_condition(tmp_path):
    speeds = {"ahead": "6 m/s", "trial": "8 m/s"}
    changes = {
        "flow.resolution": "coarse",
        "conditions": {name: {"rpm": 300, "advance_speed": speed} for name, speed in speeds.items()},
        "water.shaft_depth": "2 m",
        "cavitation": {},
    }
    brief = brief_of(tmp_path, changes)
    assert brief.start.case.ship.cavitation == "ahead"
    assert written(brief, tmp_path / "out", pitch_change=0.02).ship.cavitation == "ahead"
