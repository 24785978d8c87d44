"""Bolts by name, and joints that cannot be built."""

import re
import tomllib
from dataclasses import replace

import numpy as np
import pytest

import bladefe
from bladefe.closed_forms import vdi
from bladefe.closed_forms.joint import preloaded
from bladefe.rules import joint_checks
from bladefe.solution.model import mesh_case
from tests.support import FLANGED, simple
from tests.test_docs import blocks

NAMED = FLANGED | {
    "bolts": {"count": 6, "circle": "260 mm", "size": "M30", "grade": "8.8", "preload": "200 kN"}
}
CONTACT = NAMED | {"bolts.model": "contact"}


def bolts(changes):
    return simple(changes).root.flange.bolts


@pytest.mark.parametrize("size", ["M30", "M30x3.5", "m 30 × 3,5", " M30X3.5 "])
def test_a_thread_and_a_grade_give_the_numbers(size):
    assert bolts(NAMED | {"bolts.size": size}) == bolts(FLANGED | {"bolts.tensile_strength": "800 MPa"})


@pytest.mark.parametrize(("grade", "strength"), [(10.9, 940e6), ("10,9", 940e6), ("a4 80", 600e6)])
def test_grades_as_they_are_typed(grade, strength):
    assert bolts(NAMED | {"bolts.grade": grade}).yield_strength == strength


def test_the_manuals_example():
    example = blocks("joint.md", "toml")[-1]
    assert bolts(FLANGED | tomllib.loads(example)).dowels.count == 2


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bolts.size": "1 1/4 UNC"}, "bolts.size"),
        ({"bolts.size": "M30x120"}, "not the length"),
        ({"bolts.size": "M31"}, "no coarse pitch"),
        ({"bolts.size": None}, "bolts.diameter"),
        ({"bolts.diameter": "30 mm"}, "bolts.size gives this too"),
        ({"bolts.grade": "9.9"}, "bolts.grade"),
        ({"bolts.grade": None}, "bolts.yield_strength"),
        ({"bolts.counterbore_diameter": "34 mm"}, "bolts.counterbore_diameter"),
        ({"bolts.counterbore_diameter": "66 mm"}, "counterbore"),
        ({"bolts.carrier_thickness": "5 mm"}, "bolts.carrier_thickness"),
        ({"mesh.model": "shell"}, "bolts.model"),
        ({"root.fillet_radius": "0 mm"}, "bolts.model"),
        ({"mesh.solver": "pardiso"}, "mesh.solver"),
    ],
)
def test_what_cannot_be_is_refused_by_name(changes, words):
    with pytest.raises(bladefe.InputError, match=re.escape(words)):
        simple(CONTACT | changes)


@pytest.mark.parametrize(("key", "size"), [("flange.thickness", "68 mm"), ("bolts.grip", "90 mm")])
def test_the_size_that_is_offered_fits(key, size):
    changes = CONTACT | {"bolts.counterbore_diameter": "60 mm"}
    with pytest.raises(bladefe.InputError, match=re.escape(key)) as refused:
        simple(changes | {key: size})
    assert bolts(changes | {key: re.findall(r"([\d.]+ mm) would", str(refused.value))[-1]}).contact


@pytest.mark.parametrize("suffix", ["inp", "bdf"])
def test_a_deck_cannot_hold_the_contact(suffix, tmp_path):
    with pytest.raises(bladefe.InputError, match=re.escape("bolts.model")):
        bladefe.export(simple(CONTACT), tmp_path / f"blade.{suffix}")


def test_three_counterbores_mesh_on_the_coarsest_mesh():
    case = simple(CONTACT | {"bolts.count": None, "bolts.angles": ["70 deg", "110 deg", "270 deg"]})
    assert mesh_case(case, 4 / 9).jacobians.min() > 0


def test_a_bolt_by_hand():
    """M30: 561 mm² of stress area, a core of 25.706 mm, and a shank of 706.9 mm²."""
    found = bolts(CONTACT)
    assert vdi.endurance_limit(found) == pytest.approx(42.5e6)
    assert vdi.preload_range(found, 1e-9) == pytest.approx((143.85e3, 246.15e3), rel=1e-4)
    resilience = ((12 + 60 + 9.9) / 706.9 + 15 / 519.0) * 1e3 / 200e9
    assert vdi.flexibility(found, 0.06, 200e9)[2, 2] == pytest.approx(resilience, rel=1e-3)
    # The thread's torque is 246.15 kN × 2.490 mm, on a polar modulus of 3744 mm³.
    assert vdi.working_stress(found, 250e3) == pytest.approx(np.hypot(446.0e6, 3**0.5 * 81.85e6), rel=1e-3)
    # A push at the head bends the first turn by its lever, the grip.
    bending = vdi.bending_stress(found, 0.06, np.array([1e3, 0, 0, 0, 0, 0]))
    assert bending == pytest.approx((0, 60 / 1872e-9), rel=1e-3)


def test_a_wider_counterbore_does_not_widen_the_head():
    wide = CONTACT | {"bolts.counterbore_diameter": "60 mm"}
    assert vdi.bearing_area(bolts(wide)) == pytest.approx(np.pi / 4 * (0.045**2 - 0.033**2))
    washer = bolts(wide | {"bolts.head_diameter": "56 mm"})
    assert vdi.bearing_area(washer) == pytest.approx(np.pi / 4 * (0.056**2 - 0.033**2))
    for size in ("33 mm", "61 mm"):
        with pytest.raises(bladefe.InputError, match=r"bolts\.head_diameter"):
            simple(wide | {"bolts.head_diameter": size})


def test_the_scatter_may_be_raised_and_not_lowered():
    least, most = vdi.preload_range(bolts(NAMED | {"bolts.tightening_factor": 2}))
    assert (least, most) == pytest.approx((400e3 / 3, 800e3 / 3))
    with pytest.raises(bladefe.InputError, match=r"at least 1\.6"):
        simple(NAMED | {"bolts.tightening_factor": 1.2})


def test_a_rigid_flanges_bolts_do_not_pass_if_the_scatter_yields_or_opens_them():
    case = simple(NAMED | {"bolts.preload": "300 kN"})
    given = case.root.flange.bolts
    loads = preloaded(given, np.full(6, 0.06), 120e9, np.zeros(6), np.zeros(6))
    check = joint_checks.on_yield("", "", given, loads, 1.1)
    # An M30 has a stress area of 561 mm², and 1.6 / 1.3 of its mean preload is past yield.
    assert (check.value, check.status) == (pytest.approx(640 * 561 / 300e3, rel=1e-3), "marginal")
    assert check.value * (1 - check.error) < 640 * 561 / (300e3 * 1.6 / 1.3) < 1
    pulled = [replace(loads[0], opening_safety=1.25)]
    (check,) = joint_checks.on_opening("", "", case, None, pulled, 1.2)
    assert (check.status, check.value * (1 - check.error)) == ("marginal", pytest.approx(1.25 / 1.3))
