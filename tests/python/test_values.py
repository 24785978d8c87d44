"""Python's own values in a case, and a case that is varied."""

import os
import pickle
import shutil
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest

import bladefe
from bladefe.inputs.formats.toml_file import overridden
from bladefe.output.plain import plain
from bladefe.study.plan import load_study
from tests.support import CASES, FLANGED, ROOT, SIMPLE, simple
from tests.test_interface import leaves

UNITS = pint.UnitRegistry()
TABLE = SIMPLE["propeller"]["table"]
RPM, THRUST = "conditions.ahead.rpm", "conditions.ahead.thrust"


def same(one, other):
    found, expected = (
        {k: v for k, v in leaves(plain(case)).items() if not k.endswith("digest")} for case in (one, other)
    )
    return found == {
        k: pytest.approx(v, rel=1e-12) if isinstance(v, float) else v for k, v in expected.items()
    }


@pytest.mark.parametrize(
    ("key", "value", "written"),
    [
        ("propeller.blades", np.int64(5), 5),
        ("propeller.blades", np.array(5), 5),
        ("propeller.scale.chord", np.float32(0.7), 0.7),
        ("propeller.scale.chord", 90 * UNITS.percent, 0.9),
        ("propeller.hand", np.str_("left"), "left"),
        ("modes.wet", np.False_, False),
        ("propeller.diameter", 80 * UNITS.inch, "2032 mm"),
        ("propeller.diameter", pint.UnitRegistry(system="imperial").Quantity(2.1, "m"), "2.1 m"),
        (RPM, 280 * UNITS.rpm, 280),
        (RPM, 5.5 * UNITS.rps, 330),
        (RPM, 9 * np.pi * UNITS("rad/s"), 270),
        (THRUST, 10 * UNITS.force_metric_ton, "98.0665 kN"),
        ("conditions.ahead.torque", 1000 * UNITS.kW / (300 * UNITS.rpm), f"{1e5 / np.pi} N*m"),
        ("conditions.ahead.pitch_change", -3 * UNITS.deg, "-3 deg"),
        ("conditions.ahead.hours", 2 * UNITS.day, 48),
        ("root.fillet_radius", np.array([90, 30]) * UNITS.mm, ["90 mm", "30 mm"]),
        ("root.fillet_radius", ("90 mm", 3 * UNITS.cm), ["90 mm", "30 mm"]),
        (
            "conditions.ahead.harmonics",
            pd.DataFrame({"order": [2], "amplitude": [0.1]}),
            [{"order": 2, "amplitude": 0.1}],
        ),
        ("propeller.table", pd.DataFrame(TABLE), TABLE),
        ("propeller.table", pd.DataFrame(TABLE, dtype="float32"), TABLE),
        ("propeller.table", pd.DataFrame(TABLE).set_index("r/R"), TABLE),
        ("propeller.table", pd.DataFrame(TABLE).set_index("r/R", drop=False), TABLE),
        ("propeller.table", dict(pd.DataFrame(TABLE).set_index("r/R")), TABLE),
        ("propeller.table", pd.DataFrame(TABLE).to_records(index=False), TABLE),
        ("propeller.table", {name: np.array(column) for name, column in TABLE.items()}, TABLE),
        ("propeller.table.skew [deg]", np.radians([0, 1, 2, 3, 4]) * UNITS.rad, [0, 1, 2, 3, 4]),
    ],
)
def test_a_value_means_what_its_text_does(key, value, written):
    expected = simple({key: written})
    assert same(simple({key: value}), expected)
    assert same(simple().vary({key: value}), expected)


def test_a_quantity_gives_its_column_a_unit():
    chords = np.array(TABLE["c/D"]) * 2000 * UNITS.mm
    skews = pd.Series([angle * UNITS.deg for angle in TABLE["skew [deg]"]], dtype=object)
    changes = {"c/D": None, "chord": chords, "skew [deg]": None, "skew": skews}
    assert same(simple().vary({f"propeller.table.{k}": v for k, v in changes.items()}), simple())


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        (RPM, 5 * UNITS.Hz, "turns or radians"),
        (RPM, (300 * UNITS.rpm).to("1/s"), "turns or radians"),
        (THRUST, 3 * UNITS.m, "not a unit of force"),
        (THRUST, np.nan * UNITS.kN, "finite"),
        (THRUST, np.float64(1e5), "no unit"),
        ("conditions.ahead.torque", 35 * UNITS.Nm, "unit of nothing"),
        ("conditions.ahead.pitch_change", 0.1 * UNITS.dimensionless, "no unit"),
        ("propeller.scale.skew", 2 * UNITS.deg, "no quotes or unit"),
        ("propeller.blades", np.float64(4.5), "whole number"),
        ("propeller.table", pd.DataFrame(TABLE).replace(0.28, np.nan), "c/D: row 3 holds nan"),
        ("propeller.table", pd.DataFrame(TABLE).set_index("r/R").rename_axis(None), "index holds numbers"),
        ("propeller.table", pd.DataFrame(TABLE)[[*TABLE, "c/D"]], "same heading"),
        ("propeller.table", {**pd.DataFrame(TABLE), "c/D": pd.Series(TABLE["c/D"])[::-1]}, "differ in their"),
        ("propeller.table.skew [deg]", np.ones(5) * UNITS.mm, "not a unit of length"),
        ("propeller.table.skew [deg]", np.ones(5) * UNITS.dimensionless, "pure numbers"),
        ("propeller.table", {**TABLE, "P/D": np.ones(5) * UNITS.deg}, "P/D"),
    ],
)
def test_a_doubtful_value_is_refused(key, value, words):
    with pytest.raises(bladefe.InputError, match=words):
        simple().vary({key: value})


def test_the_callers_values_are_neither_changed_nor_kept():
    table, diameter = pd.DataFrame(TABLE).set_index("r/R"), 2000 * UNITS.mm
    keys = overridden(SIMPLE, {})
    keys["propeller"] |= {"table": table, "diameter": diameter}
    before, case = deepcopy(table), bladefe.build_case(keys)
    assert table.equals(before) and str(diameter) == "2000 millimeter"
    table["c/D"] *= 2
    keys["conditions"]["ahead"]["rpm"] = 1
    assert case.vary({}) == case


def test_a_path_serves_for_a_case_and_for_a_table(tmp_path):
    file = CASES / "cpp2795" / "plain.toml"
    case = bladefe.load_case(file, {"propeller.table": Path("blade.csv")})
    assert bladefe.check(file) == bladefe.check(str(file)) == bladefe.check(case)
    bladefe.export(file, tmp_path / "blade.dat")
    assert (tmp_path / "blade.dat").stat().st_size
    with pytest.raises(bladefe.InputError, match="dict is no case"):
        bladefe.run(SIMPLE)
    with pytest.raises(bladefe.InputError, match="give its path"):
        bladefe.optimise(case, tmp_path)


def test_a_study_takes_the_same_values():
    stored = ROOT / "tests" / "data" / "format1"
    one, other = (load_study(stored, {"modes.count": count}) for count in (np.int64(3), 3))
    assert one.variants == other.variants


def test_a_varied_case_is_the_one_read_with_those_keys(tmp_path, monkeypatch):
    file = Path(os.path.relpath(CASES / "cpp2795" / "plain.toml"))
    first, second = {"propeller.scale.thickness": 0.9}, {"propeller.scale.pitch": 1.05}
    case = bladefe.load_case(file, first)
    expected = bladefe.load_case(file, first | second)
    assert case.vary(second) == expected != case == bladefe.load_case(file, first)
    monkeypatch.chdir(tmp_path)
    assert pickle.loads(pickle.dumps(case)).vary(second).vary({}) == expected


def test_a_varied_case_finds_its_loads_again():
    case = simple(
        {"conditions.ahead": {"rpm": 300, "advance_speed": "6 m/s"}, "open_water.series": "wageningen-b"}
    )
    steeper = case.vary({"propeller.scale.pitch": 1.1})
    assert steeper.conditions["ahead"].thrust > 1.15 * case.conditions["ahead"].thrust


def test_a_case_that_its_keys_no_longer_describe_is_not_varied(tmp_path):
    with pytest.raises(bladefe.InputError, match=r"dataclasses\.replace"):
        replace(simple(FLANGED), name="other").vary({})
    shutil.copytree(ROOT / "tests" / "data" / "format1", tmp_path, dirs_exist_ok=True)
    with pytest.raises(bladefe.InputError, match="loaded from results"):
        bladefe.load_results(tmp_path).case.vary({})
    case = bladefe.load_case(tmp_path)
    (tmp_path / "blade.csv").write_text((tmp_path / "blade.csv").read_text() + "\n")
    with pytest.raises(bladefe.InputError, match=r"blade\.csv has changed"):
        case.vary({})
