"""The search on made-up blades, whose optima are known."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bladefe.inputs.settings import ModeSettings
from bladefe.optimiser.goal import Reading
from bladefe.optimiser.margins import Margin
from bladefe.optimiser.search import Search, Trial
from bladefe.optimiser.space import Space
from bladefe.optimiser.step import clearances
from bladefe.optimiser.thickness import ThicknessCurve
from bladefe.optimiser.variable import Variable

MODES = ModeSettings(orders=2, margin=0.2)


def searched(blade, start, rounds=6):
    """`blade` gives the mass, the safety factors and the frequencies over blade rate; or None."""
    variables = (Variable(f"v{i}", "key", value, 0.2, 5, 0.1, relative=True) for i, value in enumerate(start))
    space = Space(tuple(variables), {}, None, None)

    def read(trial):
        if not (found := blade(*space.values(trial.point), trial.full)):
            return replace(trial, reason="It cannot be built.")
        mass, safeties, rates = found
        margins = {name: Margin(name, math.log(safety)) for name, safety in safeties.items()}
        modes = {f"mode {i}": Margin("resonance", math.log(rate)) for i, rate in enumerate(rates)}
        reading = Reading(math.log(mass), margins, modes, True, False)
        return replace(trial, reading=replace(reading, passes=min(clearances(reading, MODES).values()) >= 0))

    first = read(Trial(np.zeros(len(start)), full=False))
    best = Search(space, MODES, lambda trials: [read(trial) for trial in trials]).run(first, rounds).best
    assert best.full
    return space.values(best.point), best.reading


@pytest.mark.parametrize("start", [(3, 3), (0.5, 2), (1.5, 0.4)])
def test_a_flattering_cheap_model_still_leads_to_the_full_one_s_optimum(start):
    """The least a + 4 b with a² b ≥ 1 is at a = 2, b = 1/4: on a curve, and at no corner."""
    _, reading = searched(
        lambda a, b, full: (a + 4 * b, {"s": a * a * b * (1 if full else 1.3)}, []), start, 9
    )
    assert reading.passes
    assert math.exp(reading.aim) == pytest.approx(3, rel=0.02)


@pytest.mark.parametrize(("least", "expected"), [(1.3, 1.3), (1.61, 2.4), (0.9, 1.2)])
@pytest.mark.parametrize("start", [1.4, 2.0, 2.6, 4.0])
def test_a_mode_crosses_blade_rate_to_the_lightest_gap_that_is_strong_enough(start, least, expected):
    (found,), reading = searched(lambda a, full: (a, {"s": a / least}, [a]), (start,))
    assert reading.passes
    assert found == pytest.approx(expected, rel=0.01)


def test_a_variable_that_cannot_be_built_does_not_stop_the_others():
    def blade(a, b, full):
        return None if b > 1.15 else (a * b**0.01, {"s": a * b**0.2}, [])

    (a, b), reading = searched(blade, (2.5, 1))
    assert reading.passes
    assert b <= 1.15
    assert a == pytest.approx(1.15**-0.2, rel=0.03)


def test_a_hopeless_check_does_not_cost_the_others_their_pass():
    (found,), reading = searched(lambda a, full: (a, {"s": a / 2, "hopeless": 0.5}, []), (1,))
    assert not reading.passes
    assert 2 <= found < 2.04


def test_the_nearest_fair_curve_keeps_a_fair_one_and_never_grows_or_falls_under_its_floor():
    curve, r_R, random = ThicknessCurve(0.2), np.linspace(0.2, 1, 41), np.random.default_rng(1)
    fair = 0.003 + 0.05 * (1 - r_R) ** 2
    assert curve.at(r_R, curve.nearest_fair(r_R, fair, 0.002)) == pytest.approx(fair)
    for _ in range(50):
        found = curve.at(r_R, curve.nearest_fair(r_R, random.uniform(0, 0.05, 41), 0.004))
        assert (np.diff(found) <= 1e-12).all()
        assert found.min() >= 0.004 - 1e-12
