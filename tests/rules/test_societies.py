"""RINA and CCS, against a designer's sheet and values worked by hand from the rules' formulas."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import bladefe
from bladefe.inputs.formats.toml_file import overridden
from bladefe.output.files.starter import new_case
from bladefe.rules.societies import ccs_formulas as ccs
from bladefe.rules.societies import rina_formulas as rina
from bladefe.rules.societies.alloy import Alloy
from tests.support import CASES, FLANGED, check_of, simple, unchecked

RADII = [0.2, 0.25, 0.35, 0.6, 0.8, 0.9, 1.0]
# The outer widths are chosen to give an area ratio of 0.55.
B = {
    "propeller": {
        "kind": "fpp",
        "diameter": "5 m",
        "blades": 4,
        "hub_ratio": 0.2,
        "table": {
            "r/R": RADII,
            "chord [mm]": [1040, 1120, 1270, 1540, 1510, 1345, 0],
            "pitch [mm]": [4000] * 7,
            "thickness [mm]": [210, 197, 171, 106, 56, 34, 15],
            "rake [mm]": [350 * r for r in RADII],
            "skew [deg]": [0] * 7,
        },
    },
    "material": {"name": "cu3"},
    "root": {"fillet_radius": "140 mm"},
    "conditions": {"ahead": {"rpm": 130, "thrust": "600 kN", "power": "6000 kW"}},
    "rules": {"apply": ["rina", "ccs"], "power": "6000 kW", "rpm": 130},
}
CPP = {"propeller.kind": "cpp", "rules.blade_only": True}


def checked(changes=None):
    return bladefe.check(bladefe.build_case(overridden(B, changes or {})))


def required(changes=None, rule="rina"):
    return {row.r_R: 1e3 * row.required for row in checked(changes).rules[rule].thickness}


def skewed(degrees):
    return {"propeller.table.skew [deg]": [degrees * ((r - 0.2) / 0.8) ** 2 for r in RADII]}


def test_designers_sheet():
    torque = rina.torque(759, 257.5)
    tug = rina.Design(1.93, 4, 0.70, 0, 492.7, 257.5, torque, Alloy(470, 7.95, 9))
    root, outer = (
        rina.thickness(tug, r, 1.93 / 2.27, width, "")[0] for r, width in ((0.25, 492.7), (0.6, 686.2))
    )
    assert (torque, root, outer) == approx((28.15, 59.76, 30.07), abs=0.006)
    ducted = [rina.in_nozzle(0, t)[0] for t in (root, outer)]
    assert [rina.FILLET_SHARE * root, *ducted] == approx([44.8, 65.7, 33.1], abs=0.05)


def test_blade_b_from_its_case():
    assert checked().blade.area_ratio == approx(0.55, abs=0.002)
    assert required() == approx({0.25: 179.6, 0.6: 85.7}, abs=0.08)
    assert required(CPP) == approx({0.35: 141.2, 0.6: 86.1}, abs=0.08)
    assert required(rule="ccs") == approx({0.25: 162.0, 0.6: 80.3}, abs=0.08)
    assert required(CPP, "ccs") == approx({0.35: 139.6, 0.6: 80.3}, abs=0.08)
    assert required({"propeller.hand": "left"}) == required()


@pytest.mark.parametrize(
    ("r_R", "width", "expected"),
    [
        (0.25, 1.12, (2160.4, 30269, 1148.0, 0.2263, 162.0)),
        (0.35, 1.27, (1838.7, 22719, 1233.2, 0.2144, 139.6)),
        (0.6, 1.54, (782.6, 7974, 996.3, 0.1428, 80.3)),
    ],
)
def test_ccs_terms(r_R, width, expected):
    design = ccs.Design(5, 4, 0.55, 4, 7.97, 6000, 130, ccs.ALLOYS["cu3"])
    found, lifted = (ccs.terms(design, r_R, 4, width, lifted=lifted) for lifted in (False, True))
    assert (found.a1, found.y, found.a2, found.x, found.thickness) == approx(expected, rel=5e-4)
    assert lifted.thickness == approx(1.3**0.5 * found.thickness)


def test_studs_and_bolts():
    design = rina.Design(5, 4, 0.55, 350, 1270, 130, rina.torque(6000, 130), rina.ALLOYS["cu3"])
    assert rina.stud_diameter(design, 1.25, 8, 800, 800)[0] == approx(42.9, abs=0.05)
    assert rina.stud_diameter(replace(design, rake=-1e5), 1.25, 8, 800, 800) is None
    # W = 0.11 · 1000 · 100² = 1.1e6, and 2.6 · √(1.1e6 · 250 · 1.6 / (550 · 8 · 640)) = 2.6 · 12.5.
    assert ccs.bolt_diameter(1000, 100, 250, 1.6, 550, 8, 640)[0] == approx(32.5)
    assert ccs.bolt_diameter(1000, 100, 250, 1.1, 550, 8, 640)[0] == approx(32.5 * 0.75**0.5)


def test_a_worked_line_gives_its_own_result():
    case = simple({**FLANGED, "rules.apply": ["rina", "ccs"], "nozzle.thrust_share": 0.1})
    found = bladefe.check(case).rules
    lines = [line for rule in found.values() for line in rule.worked] + list(checked().rules["rina"].worked)
    signs = {
        "·": "*",
        "−": "-",
        "√": "sqrt",
        "10¹⁰": "1e10",
        "10⁶": "1e6",
        "10⁷": "1e7",
        "²": "**2",
        "³": "**3",
    }
    assert len(lines) > 25
    for line in lines:
        text = line.numbers
        for sign, spelt in signs.items():
            text = text.replace(sign, spelt)
        assert eval(text, {"sqrt": np.sqrt}) == approx(float(line.result.split()[0]), rel=2e-3), line


def test_skew_and_nozzle():
    solid, built = required(), required(CPP)
    assert required(skewed(24.9)) == approx(solid)
    assert required(skewed(40)) == approx(
        {0.25: 1.048 * solid[0.25], 0.6: 1.096 * solid[0.6], 0.9: 0.41 * solid[0.6]}
    )
    assert required({**CPP, **skewed(40)})[0.35] == approx(1.06 * built[0.35])
    ducted = {"nozzle.thrust_share": 0.1}
    assert required(ducted) == approx({r: 1.1 * t for r, t in solid.items()})
    assert required({**ducted, "rina.wide_tip": False}) == approx(solid)


def test_over_fifty_degrees_nothing_is_extrapolated():
    found = checked(skewed(55))
    assert (found.rules["rina"].thickness, found.rules["rina"].least_safety) == ((), 9)
    assert "11.4.3" in unchecked(found)["ccs.skew"]


def test_thin_blade_and_small_fillet_fail_by_their_clause():
    found = checked({"propeller.scale.thickness": 0.85, "root.fillet_radius": "130 mm"})
    failed = {check.id: check for check in found.checks if not check.passed}
    assert set(failed) == {"rina.thickness.25", "rina.fillet"}
    assert failed["rina.fillet"].value == approx(130 / (0.75 * 179.6), rel=1e-3)
    assert str(failed["rina.fillet"].source).endswith("2026, Pt C Ch 1 Sec 8, solid propellers (2.2.1)")
    assert check_of(found, "ccs.thickness.25").source.clause == "11.4.3"


def test_fillet_that_is_not_given_or_has_two_radii():
    assert "Give root.fillet_radius" in unchecked(checked({"root": {}}))["rina.fillet"]
    two = {"root.fillet_radius": "two-radius"}
    assert "constant_stress_fillet" in unchecked(checked(two))["rina.fillet"]
    assert "rina.fillet" not in unchecked(checked({**two, "rina.constant_stress_fillet": True}))
    small = {"root.fillet_radius": ["30 mm", "60 mm"], "rina.constant_stress_fillet": True}
    assert not check_of(checked(small), "rina.fillet").passed


def test_hub_past_the_rules_radius():
    radii = [0.4, 0.5, 0.6, 0.8, 1.0]
    table = {"r/R": radii, "c/D": [0.2, 0.2, 0.2, 0.2, 0.1], "P/D": [0.8] * 5}
    big = {
        "propeller.hub_ratio": 0.4,
        "propeller.table": {**table, "thickness [mm]": [260 - 250 * r for r in radii]},
    }
    solid = checked(big)
    assert solid.rules["rina"].thickness[0].actual == approx(0.260 - 0.0625)
    assert "inside the hub" in unchecked(solid)["ccs.thickness"]
    assert "inside the hub" in unchecked(checked({**big, **CPP}))["rina.thickness"]


def test_rake_from_any_origin_and_forward():
    def raked(rake, more=None):
        return required({"propeller.table.rake [mm]": [rake(r) for r in RADII], **(more or {})})[0.25]

    assert raked(lambda r: 350 * (r - 0.2) / 0.8) == approx(179.6, abs=0.08)
    assert raked(lambda r: 500) == raked(lambda r: 0) > raked(lambda r: -100 * r)
    # The skew carries this tip aft, so its generator's forward rake earns nothing.
    assert raked(lambda r: -100 * r, skewed(24)) == approx(raked(lambda r: 0))
    far = checked({"propeller.table.rake [mm]": [-1500 * r for r in RADII], "rules.rpm": 200})
    assert "outweighs" in unchecked(far)["rina.thickness"]


def test_ccs_fails_a_blade_that_spin_alone_would_break():
    found = checked({"rules.rpm": 400})
    assert (check_of(found, "ccs.spin.25").passed, found.verdict) == (False, "fail")
    assert 0.25 not in {row.r_R for row in found.rules["ccs"].thickness}


def test_materials():
    own = {
        "youngs_modulus": "200 GPa",
        "poisson_ratio": 0.3,
        "density": "7950 kg/m^3",
        "tensile_strength": "470 MPa",
    }
    steel = checked({"material": own})
    assert (steel.rules["rina"].alloy, steel.rules["ccs"].alloy) == ("steel", "carbon-steel")
    assert any("by its properties" in warning for warning in steel.warnings)
    light = checked({"material": {**own, "youngs_modulus": "70 GPa", "density": "2700 kg/m^3"}})
    assert {"rina.material", "ccs.material"} <= set(unchecked(light))
    assert required({"material.name": "cu4"}) == approx(required())
    weak = {"material.tensile_strength": "500 MPa"}
    assert required(weak)[0.25] == approx(required()[0.25] * (590 / 500) ** 0.5)
    assert "590 MPa" in unchecked(checked(weak))["ccs.material"]
    assert [checked({"material.name": g}).rules["ccs"].alloy for g in ("16cr5ni", "19cr11ni")] == [
        "martensitic",
        "austenitic",
    ]


def test_resonance_is_not_passed_well_under_the_rated_speed():
    assert "rules.rating" in unchecked(checked({"rules.rpm": 150}))


@pytest.mark.parametrize(("power", "judged"), [("24000 kW", False), ("9000 kW", False), ("8000 kW", True)])
def test_conditions_far_under_the_rating_never_pass(power, judged):
    assert ("rules.rating" not in unchecked(checked({"rules.power": power}))) == judged


def test_rating():
    lent = checked({"rules": {"apply": "RINA"}})
    assert (lent.rules["rina"].rating.power, lent.rules["rina"].rating.condition) == (approx(6e6), "ahead")
    assert "give rules.power" in check_of(lent, "rina.thickness.25").warnings[-1]
    assert "engine's" in unchecked(checked({"rules.rpm": 750, "rules.apply": ["rina"]}))["rules.rating"]
    assert "rina.rating" in unchecked(checked({"rules": {"apply": ["rina"]}, "conditions": {}}))


@pytest.mark.parametrize(
    ("changes", "count"), [({}, 0), ({"rules.rpm": 140}, 1), ({"rules.power": "9000 kW"}, 1)]
)
def test_conditions_that_fall_short_of_the_rating_are_warned_of(changes, count):
    warnings = checked(changes).warnings
    assert sum("reach only 6000 kW and 130 rpm" in warning.replace(",", "") for warning in warnings) == count


def test_cpp_is_sized_at_the_pitch_of_greatest_thrust():
    bollard = {"rpm": 130, "thrust": "800 kN", "power": "6000 kW", "pitch_change": "-4 deg"}
    pitch = 0.7 * np.pi * np.tan(np.arctan(0.8 / 0.7 / np.pi) - np.radians(4))
    found = required({**CPP, "conditions.bollard": bollard})
    assert found == approx(required({**CPP, "rina.pitch_ratio": float(pitch)}))
    assert found[0.35] > 1.08 * 141.2


def test_joint():
    assert {"rina.bolts", "ccs.bolts"} <= set(unchecked(checked({"propeller.kind": "cpp"})))
    keys = {**FLANGED, "rules.apply": ["rina", "ccs"]}
    safe, known = (bladefe.check(simple(keys | more)) for more in ({}, {"bolts.tensile_strength": "800 MPa"}))
    assert check_of(known, "rina.studs").value == approx(check_of(safe, "rina.studs").value * 1.25**0.5)
    parts = {part.id: part for part in known.rules["rina"].parts}
    assert parts["studs"].actual == approx(0.025706, abs=1e-6)  # ISO 724, M30
    assert parts["flange.diameter"].required == approx(
        0.26 + 1.8 * max(0.025706, parts["studs"].required), rel=1e-4
    )
    assert parts["flange.thickness"].required == approx(0.035)
    assert check_of(known, "ccs.bolts").source.clause == "11.3.6.8"


def test_direct_analysis_and_stored_results(tmp_path):
    keys = {"root.fillet_radius": "40 mm", "rina.method": "direct", "rules.blade_only": True}
    results = bladefe.run(simple({**keys, "rules.power": "2000 kW", "rules.rpm": 300}))
    check, root = check_of(results, "rina.direct"), results.conditions["ahead"].root
    assert check.limit == 9  # its skew is 28 degrees
    assert check.value <= 590e6 / max(root.von_mises, root.max_principal, -root.min_principal) * (1 + 1e-9)
    assert check.error > 0
    assert not [check for check in results.checks if check.id.startswith("rina.thickness")]
    assert "rated 2000 kW" in unchecked(results)["rina.direct"]
    assert rina.least_safety(20) == 8
    bladefe.save(results, tmp_path, pictures=False)
    assert bladefe.load_results(tmp_path).rules == results.rules
    row = json.loads((tmp_path / "results.json").read_text())["rules"]["rina"]["thickness"][0]
    assert {"r_R", "required", "actual"} <= set(row)
    assert "The hub, its fit on the shaft" in (tmp_path / "report.html").read_text("utf-8")


def test_unknown_rule():
    with pytest.raises(bladefe.InputError, match=r'rules.apply: "dnv" is no rule.*\[limits.NAME\]'):
        checked({"rules.apply": ["dnv"]})


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"blades": 3, "area_ratio": 0.35, "pitch_ratio": 1.3, "rpm": 450},
        {"series": "mau", "blades": 5, "diameter": "6 m"},
        {"power": "900 kW", "rpm": 280, "ship_speed": "12 kn", "wake_fraction": 0.2, "blades": 4},
    ],
)
def test_new_sizes_a_blade_that_passes(options, tmp_path):
    new_case(tmp_path, None, options)
    found = bladefe.check(bladefe.load_case(tmp_path))
    statuses = {check.id: check.status for check in found.checks if check.id.startswith("rina")}
    assert statuses == dict.fromkeys(("rina.thickness.25", "rina.thickness.60", "rina.fillet"), "pass")
    assert not [id for id in unchecked(found) if id.startswith(("rina", "rules"))]


@pytest.mark.parametrize("given", [{"rpm": 750}, {"power": "600 kW"}])
def test_half_a_rating_that_the_conditions_belie_is_unchecked(given):
    assert "rules.rating" in unchecked(checked({"rules": {"apply": ["rina"], **given}}))


@pytest.mark.parametrize(
    ("rule", "grade", "row", "holds"),
    [
        ("rina", "cu3", "cu1", False),
        ("rina", "13cr4ni", "cu3", False),
        ("rina", "cu3", "steel", False),
        ("rina", "cu1", "cu3", True),
        ("ccs", "cu4", "cu3", False),
        ("ccs", "13cr4ni", "cu1", False),
        ("ccs", "cu3", "cu1", True),
        ("ccs", "cu3", "cu3", True),
    ],
)
def test_a_named_row_cannot_ease_the_rule_for_a_known_grade(rule, grade, row, holds):
    found = checked({"material.name": grade, f"{rule}.material": row})
    assert (f"{rule}.material" not in unchecked(found)) == holds


def test_a_pitch_that_eases_the_rule_is_told():
    assert "rina.pitch" in unchecked(checked({**CPP, "rina.pitch_ratio": 1.2}))
    bollard = {"rpm": 130, "thrust": "800 kN", "power": "6000 kW", "pitch_change": "-4 deg"}
    design = checked({**CPP, "rina.pitch_ratio": 0.8, "conditions.bollard": bollard})
    assert "rina.pitch" not in unchecked(design)
    assert any('"bollard" has a P/D' in text for text in check_of(design, "rina.thickness.35").warnings)
    assert any(
        "rina.pitch_ratio does nothing" in text for text in checked({"rina.pitch_ratio": 1.2}).warnings
    )


def test_direct_analysis_under_the_rated_power_widens_its_bar():
    keys, power = {"rina.method": "direct", "rules.rpm": 300, "modes.count": 1}, 35e3 * 10 * np.pi
    full, short = (
        check_of(bladefe.run(simple({**keys, "rules.power": f"{power / share} W"})), "rina.direct")
        for share in (1, 0.96)
    )
    assert short.error - full.error == approx(0.04)


def test_large_figures_have_no_exponent():
    found = bladefe.check(simple({"conditions.ahead.thrust": "12000 kN", "ice.class": "PC1"}))
    texts = " ".join([*found.warnings, *(check.detail for check in found.checks)])
    assert "12000 kN" in texts
    assert re.search(r"\d{4} MPa", texts)
    assert "e+0" not in texts


def test_ccs_finds_the_lifted_trailing_edge_of_a_blade_from_cad(tmp_path):
    keys, file = {"rules.apply": ["ccs"], "mesh.resolution": "coarse"}, tmp_path / "blade.stl"
    drawn = bladefe.load_case(CASES / "fishing-boat", keys)
    bladefe.export(drawn, file)
    keys |= dict.fromkeys(("propeller.table", "propeller.section", "propeller.edge_thickness", "root"))
    measured = bladefe.load_case(CASES / "fishing-boat", keys | {"mesh.file": str(file)})
    table, cad = (
        [row.required for row in bladefe.check(c).rules["ccs"].thickness] for c in (drawn, measured)
    )
    assert cad == approx(table, rel=0.02)
