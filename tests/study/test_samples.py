"""Samples, --set, and what a study says of them."""

import csv

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import bladefe
from bladefe.study import store
from bladefe.study.job import Packer
from bladefe.study.plan import load_study
from bladefe.study.report import study_html
from bladefe.study.scatter import FIGURES, populations
from bladefe.study.sensitivity import sensitivity
from bladefe.study.summary import StudyRow, failed_row
from tests.support import CASES, ROOT, invoke

CASE = (CASES / "dtmb4119" / "plain.toml").as_posix()
THICKNESS, DENSITY = "propeller.scale.thickness", "material.density"
RANGE = f"ranges.{THICKNESS} = [1, 2]"


def planned(folder, sample, top="", overrides=None):
    (folder / "study.toml").write_text(f'case = "{CASE}"\n{top}\n[sample]\n{sample}\n', "utf-8")
    return load_study(folder, overrides)


def drawn(study, key, unit=""):
    return np.array([float(str(variant.values[key]).removesuffix(unit)) for variant in study.variants])


@pytest.mark.parametrize("method", ["latin-hypercube", "sobol"])
def test_each_equal_part_of_every_spread_gets_one_sample(tmp_path, method):
    sample = f"""count = 32\nmethod = "{method}"\n{RANGE}
    ranges."propeller.blades" = [3, 6]
    ranges."root.fillet_radius" = ["2 mm", "1 in"]
    tolerances."{DENSITY}" = "± 2 %"
    tolerances.propeller.scale.chord = 0.1
    tolerances.conditions.ahead.rpm = "6 rpm"
    tolerances.propeller.diameter = "0.1 cm"
    deviations.material.youngs_modulus = "4000 MPa"
    """
    study = planned(tmp_path, sample, overrides={DENSITY: "8 t/m3"})
    for key, unit, spread in (
        (THICKNESS, "", stats.uniform(1, 1)),
        ("root.fillet_radius", " mm", stats.uniform(2, 23.4)),
        (DENSITY, " t/m3", stats.uniform(7.84, 0.32)),
        ("propeller.scale.chord", "", stats.uniform(0.9, 0.2)),
        ("conditions.ahead.rpm", " rpm", stats.uniform(594, 12)),
        ("propeller.diameter", " mm", stats.uniform(303, 2)),
        ("material.youngs_modulus", " GPa", stats.norm(120, 4)),
    ):
        assert 32 * np.sort(spread.cdf(drawn(study, key, unit))) == approx(np.arange(32) + 0.5, abs=0.502)
    assert np.bincount([v.values["propeller.blades"] for v in study.variants]).tolist() == [
        0,
        0,
        0,
        8,
        8,
        8,
        8,
    ]


def test_samples_follow_the_seed_alone_and_more_of_sobols_keep_the_first(tmp_path):
    def names(*lines):
        return [
            variant.name for variant in planned(tmp_path, "\n".join(['method = "sobol"', *lines])).variants
        ]

    other = 'ranges."propeller.blades" = [3, 4]'
    first = names("count = 8", RANGE, other)
    assert names("count = 16", other, RANGE)[:8] == first
    assert not set(names("count = 8", "seed = 1", RANGE, other)) & set(first)
    assert len(set(names("count = 8", other))) == 8


@pytest.mark.parametrize(
    ("sample", "cause"),
    [
        ("", "names no key"),
        (f'method = "sobol"\n{RANGE}', "Give 8 or 16"),
        (f"ranges.{THICKNESS} = [2, 1]", "least value first"),
        (f"ranges.{THICKNESS} = [1, 2, 3]", "least and the greatest"),
        (f"ranges.{THICKNESS} = [1, inf]", "plain numbers"),
        (f'ranges.{DENSITY} = [7500, "7700 kg/m3"]', "with their units"),
        ('ranges.conditions.ahead.thrust = ["1,200 N", "2 kN"]', "unclear"),
        ("ranges.propeller.blades = [3, 4.5]", "whole number"),
        ("tolerances.propeller.blades = 1", "whole number"),
        (f"tolerances.{DENSITY} = 50", "with their units"),
        (f'tolerances.{DENSITY} = "-2%"', "over zero"),
        ('tolerances.root.fillet_radius = "2%"', "is nothing"),
        ('deviations.material.fatigue_strength = "2%"', "no value to scatter about"),
        (f'{RANGE}\ndeviations.{THICKNESS} = "2%"', r"also in \[sample.ranges\]"),
        ('tolerances.water.density = "2%"', r"also in \[vary\]"),
        ("ranges.modes.count = [2, 4]", r"also in \[vary\]"),
        ("ranges.propeller.scale.chord = [1, 2]", "also given by --set"),
    ],
)
def test_sample_that_is_unclear_is_refused(tmp_path, sample, cause):
    vary = "vary.modes.count = [3]\nvary.water = [{ density = '1 t/m3' }]"
    with pytest.raises(bladefe.InputError, match=f"sample.*{cause}"):
        planned(tmp_path, f"count = 10\n{sample}", vary, {"propeller.scale.chord": 1})


@pytest.mark.parametrize("vary", ["vary.modes.count = [3]", "vary.modes = [{ wet = false }]"])
def test_key_that_is_both_set_and_varied_is_refused(tmp_path, vary):
    with pytest.raises(bladefe.InputError, match="also given by --set"):
        planned(tmp_path, f"count = 2\n{RANGE}", vary, {"modes.count": 2})


def test_rank_regression_of_normal_keys_has_its_closed_form():
    """Two normal variables of correlation r have the rank correlation (6 / π) asin(r / 2)."""
    a, b, idle = np.random.default_rng(0).normal(size=(3, 20_000))
    found = sensitivity({"idle": idle, "a": a, "b": b}, np.exp(0.6 * a - 0.8 * b))
    expected = 6 / np.pi * np.arcsin(np.array([-0.8, 0.6]) / 2)
    assert list(found.coefficients) == ["b", "a"]
    assert list(found.coefficients.values()) == approx(expected, abs=0.01)
    assert (found.r_squared, found.remark) == (approx(expected @ expected, abs=0.01), "")


def test_no_key_is_named_on_thin_evidence():
    random = np.random.default_rng(0)
    keys = dict(zip("abc", random.normal(size=(3, 40)), strict=True))
    by_chance = [bool(sensitivity(keys, random.normal(size=40)).coefficients) for _ in range(300)]
    assert np.mean(by_chance) == approx(0.05, abs=0.035)
    assert "too few" in sensitivity({"a": range(9)}, range(9)).remark
    assert "does not change" in sensitivity(keys, 1 + 1e-13 * keys["a"]).remark
    assert "apart" in sensitivity({"a": keys["a"], "b": keys["a"]}, keys["a"]).remark
    x, y = random.uniform(-1, 1, (2, 500))
    assert "poor" in sensitivity({"x": x, "y": y}, x**2 + 0.2 * y).remark


def test_only_a_pass_counts_and_each_listed_value_has_its_own_share(tmp_path):
    study = planned(tmp_path, f"count = 200\n{RANGE}", 'vary.name = ["<b>", "thin"]')
    verdicts = ["pass"] * 200 + ["pass"] * 160 + ["marginal", "incomplete", "fail", None] * 10
    rows = [
        failed_row(variant, "No mesh.")
        if verdict is None
        else StudyRow(
            *(variant.name, variant.case, variant.values, "ok", "", verdict == "pass"),
            figures=dict.fromkeys([*FIGURES, "root_error"], variant.values[THICKNESS]),
            verdict=verdict,
        )
        for variant, verdict in zip(study.variants, verdicts, strict=True)
    ]
    every, some = populations(study, rows)
    assert every.interval == approx((0.025 ** (1 / 200), 1))
    assert (some.label, some.passed, some.others["not solved"]) == ("name = thin", 160, 10)
    low, high = some.interval
    assert (stats.binom.sf(159, 200, low), stats.binom.cdf(160, 200, high)) == approx((0.025, 0.025))
    assert some.scatter["mass"].count == 190
    html = study_html(study, rows)
    assert "200 of 200 samples pass: 100%, or 98.1 to 100%" in html
    assert "name = &lt;b&gt;" in html
    assert "No mesh." in html
    assert html.count("<tr>") < 100


def test_case_kept_without_its_fields_is_unfinished_for_a_study_that_wants_them(tmp_path):
    job, folder = Packer(False).pack(planned(tmp_path, f"count = 2\n{RANGE}").variants[0]), tmp_path / "case"
    files = {"results.json": (ROOT / "tests/data/format1/results.json").read_bytes(), "modes.vtu": b""}
    store.keep(folder, job, files, fields=False)
    assert store.finished(folder, job, fields=False)
    assert not store.finished(folder, job)
    store.keep(folder, job, files)
    assert store.finished(folder, job)
    assert store.finished(folder, job, fields=False)


def test_sampled_masses_follow_density_and_thickness_and_the_study_resumes(tmp_path):
    sample = f'count = 20\ntolerances.{THICKNESS} = "20%"\ntolerances.{DENSITY} = "8%"\n'
    planned(tmp_path, sample + 'ranges.material.youngs_modulus = ["100 GPa", "140 GPa"]', "fields = false")
    quick, out = {"mesh.model": "shell", "mesh.resolution": "coarse", "modes.count": 2}, tmp_path / "out"
    settings = [f"--set={key}={value}" for key, value in quick.items()]
    done = invoke("study", tmp_path, "-o", out, "--workers", 1, *settings, "--set=modes.wet=false")
    assert "All 20 samples are incomplete, so none can pass." in done.stdout
    (mass,) = [line for line in done.stdout.splitlines() if "Mass:" in line]
    assert 0 < mass.index(f"{THICKNESS} +") < mass.index(f"{DENSITY} +")
    assert "modulus" not in mass
    rows = list(csv.DictReader((out / "summary.csv").read_text().splitlines()))
    volumes = [float(row["mass"]) / float(row[DENSITY].split()[0]) / float(row[THICKNESS]) for row in rows]
    assert volumes == approx([volumes[0]] * 20, rel=0.005)
    assert {row["mesh.model"] for row in rows} == {"shell"}
    assert not list(out.glob("*/*.vtu"))

    left = []
    again = bladefe.run_study(
        tmp_path, out, overrides=quick | {"modes.wet": False}, progress=lambda _, total: left.append(total)
    )
    assert left == [0]
    checks = bladefe.load_results(out / again[0].name).checks
    least = min(1 - c.value / c.limit if c.upper else c.value / c.limit - 1 for c in checks)
    assert again[0].figures["least_margin"] == approx(least)
