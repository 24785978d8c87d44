"""The key propeller.skew_angle."""

from math import degrees, radians

import numpy as np
import pytest

import bladefe
from bladefe.geometry.blade import Blade
from bladefe.geometry.properties import skew_angle
from bladefe.geometry.series import wageningen_b
from bladefe.geometry.skewing import with_skew_angle
from tests.support import plain_case, simple


@pytest.mark.parametrize("angle", [0, 25, 35, 50])
def test_skew_keeps_its_run_and_never_passes_the_angle_at_which_a_rule_changes(angle):
    before, after = simple().propeller, simple({"propeller.skew_angle": f"{angle} deg"}).propeller
    factor = radians(angle) / np.ptp(before.table.skew)
    assert after.table.skew == pytest.approx(factor * np.array(before.table.skew))
    assert after.table.rake == before.table.rake
    assert degrees(skew_angle(Blade(after))) <= angle + 1e-12 * (not angle)


@pytest.mark.parametrize("hand", ["right", "left"])
def test_results_give_the_angle_that_was_asked_for(hand):
    case = plain_case("cpp2795", {"propeller.skew_angle": "35 deg", "propeller.hand": hand})
    assert bladefe.check(case).blade.skew_angle == pytest.approx(radians(35))


def test_series_blade_with_lifted_edges_spans_the_angle_as_seen_along_the_shaft():
    blade = Blade(with_skew_angle(wageningen_b(2, 4, 0.7, 1), radians(35)))
    assert skew_angle(blade) == pytest.approx(radians(35))
    assert np.ptp(blade.propeller.table.skew) != pytest.approx(radians(35), rel=0.01)


@pytest.mark.parametrize(
    ("blade", "keys", "cause"),
    [
        ("cpp2795", {"propeller.scale.skew": 1.0}, "Keep one"),
        ("cpp2795", {"propeller.skew_angle": "80 deg"}, "0.0 to 75.0 deg"),
        ("cpp2795", {"propeller.skew_angle": "-5 deg"}, "out of reach"),
        ("cpp2795", {"propeller.skew_angle": 25}, "no unit"),
        ("dtmb4119", {}, "no skew to scale"),
    ],
)
def test_angle_that_cannot_be_given_is_refused(blade, keys, cause):
    with pytest.raises(bladefe.InputError, match=f"propeller.skew_angle.*{cause}"):
        plain_case(blade, {"propeller.skew_angle": "25 deg"} | keys)
