from itertools import product

import numpy as np
import pytest

import bladefe
from bladefe.hydro.open_water import area_range, pitch_range
from bladefe.output.files.starter import new_case
from bladefe.rules.sizing.rules_of_thumb import quick_diameters, quick_thrust, small_boat_wake
from tests.support import CASES, invoke

PS, KNOT, KGF = 735.49875, 1852 / 3600, 9.80665
CORNERS = [
    (series, blades, area, pitch)
    for series, counts in (("wageningen-b", (2, 7)), ("mau", (3, 5)))
    for blades in counts
    for area, pitch in product(area_range(series, blades), pitch_range(series, blades))
]


def test_kims_fishing_boat():
    assert quick_diameters(110 * PS, 790, 11.1 * KNOT, 3)["Kim, small FRP boats"] == pytest.approx(
        0.78, abs=0.01
    )
    assert [small_boat_wake("keel", length, 12e3) for length in (13, 11, 10)] == [0.10, 0.15, 0.25]
    assert quick_thrust(110 * PS, 0.615, 9.99 * KNOT) == pytest.approx(941 * KGF, rel=1e-3)
    found = bladefe.check(bladefe.load_case(CASES / "fishing-boat")).sizing
    assert found.pitch_ratio == pytest.approx(0.71, rel=0.1)
    # Kim's efficiency is another series', so his area ratio is compared at his thrust.
    assert found.least_area_ratio * 941 * KGF / found.thrust == pytest.approx(0.38, abs=0.005)


def test_moons_two_formulas_agree():
    first, second = quick_diameters(3000 * PS, 200, 15 * KNOT, 4).values()
    assert first == pytest.approx((143 / 200 * 200**0.5) ** 0.5)
    assert second == pytest.approx(4 * 0.5**0.25)


@pytest.mark.parametrize(("series", "blades", "area", "pitch"), CORNERS)
def test_corner_of_a_series_has_its_area_and_solves_with_a_fillet(tmp_path, series, blades, area, pitch):
    new_case(tmp_path, None, {"series": series, "blades": blades, "area_ratio": area, "pitch_ratio": pitch})
    results = bladefe.run(
        bladefe.load_case(
            tmp_path,
            {"mesh.resolution": "coarse", "flow.resolution": "coarse", "modes.wet": False, "modes.count": 2},
        )
    )
    assert results.blade.area_ratio == pytest.approx(area, rel=0.03)
    assert not results.conditions["ahead"].root.singular


def test_sized_blade_absorbs_the_power_at_the_speed_where_thrust_meets_resistance(tmp_path):
    speeds = np.arange(6, 15.0)
    np.savetxt(
        tmp_path / "hull.csv",
        np.column_stack([speeds, 0.06 * speeds**2]),
        delimiter=",",
        header="speed [kn],resistance [kN]",
    )
    keys = (
        'blades = 4\npower = "80 kW"\nrpm = 800\nresistance = "hull.csv"\nwake_fraction = '
        "0.15\nthrust_deduction = 0.1"
    )
    (tmp_path / "boat.toml").write_text(
        f'[sizing]\n{keys}\n[material]\nname = "cu1"\nallowed_stress = "15 MPa"'
    )
    new_case(tmp_path / "boat", tmp_path / "boat.toml", {})
    found = bladefe.check(bladefe.load_case(tmp_path / "boat"))
    ahead, speed = found.conditions["ahead"], found.sizing.ship_speed
    assert 0.9 * ahead.thrust == pytest.approx(60 * (speed / KNOT) ** 2, rel=5e-3)
    assert ahead.torque * 800 * np.pi / 30 == pytest.approx(80e3 * 0.98 * 0.97, rel=5e-3)
    matches = found.sizing.matches
    assert np.interp(speed, [m.ship_speed for m in matches], [m.rpm for m in matches]) == pytest.approx(
        800, rel=5e-3
    )
    assert ahead.beam_root.least_thickness == pytest.approx(found.blade.sections[0].thickness, rel=2e-3)
    assert all(check.passed for check in found.checks if "Burrill" in check.name)


def test_engine_to_report_in_two_commands(tmp_path):
    flags = ("--power", "110 PS", "--rpm", 790, "--ship-speed", "11 kn", "--blades", 3)
    assert invoke("new", "boat", *flags, cwd=tmp_path).returncode == 0
    assert (
        invoke("run", "boat", "--no-pictures", "--set", "mesh.resolution=coarse", cwd=tmp_path).returncode
        == 0
    )
    assert "Sizing" in (tmp_path / "boat-results" / "report.html").read_text()
    again = invoke("new", "boat", cwd=tmp_path)
    assert (again.returncode, "there already" in again.stderr) == (2, True)


@pytest.mark.parametrize(
    ("typed", "written"), [("18 in", "18 in"), ("1' 6\"", "18 in"), ("457.2 mm", "457.2 mm")]
)
def test_new_case_keeps_to_inches_if_its_diameter_is_in_them(tmp_path, typed, written):
    new_case(tmp_path, None, {"diameter": typed})
    text = (tmp_path / "case.toml").read_text("utf-8")
    assert f'diameter = "{written}"' in text
    assert ("\n[project]" in text) == ('\nunits = "us"' in text) == written.endswith("in")
    checks = bladefe.check(bladefe.load_case(tmp_path, {"flow.resolution": "coarse"})).checks
    assert next(check.value for check in checks if "fillet" in check.id) == pytest.approx(1.02, abs=0.01)


def test_outside_a_series_the_range_is_named(tmp_path):
    with pytest.raises(bladefe.InputError, match=r"0\.35 to 0\.5, not 0\.7"):
        new_case(tmp_path, None, {"series": "mau", "blades": 3, "area_ratio": 0.7})
