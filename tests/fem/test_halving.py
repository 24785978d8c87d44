import numpy as np
import pytest

from bladefe.fem.halving import halve


def squares(kept):
    """Four-node cells where the grid is true, in a shuffled order; and the row and column of each."""
    places = np.random.default_rng(1).permutation(np.argwhere(kept))
    corners = places[:, None] + [(0, 0), (0, 1), (1, 1), (1, 0)]
    return corners @ [kept.shape[1] + 1, 1], places


def test_strip_is_cut_straight_across_near_each_middle():
    cells, places = squares(np.ones((32, 4), dtype=bool))
    part = halve(cells, 2)
    for rows in (places[part == i, 0] for i in range(4)):
        assert len(rows) == 4 * (np.ptp(rows) + 1)
        assert 0.38**2 <= len(rows) / len(cells) <= 0.62**2


def test_cut_leaves_the_middle_for_a_neck():
    kept = np.ones((40, 8), dtype=bool)
    kept[17, 1:] = False
    cells, places = squares(kept)
    part = halve(cells, 1)
    assert {*part[places[:, 0] < 17]} ^ {*part[places[:, 0] > 17]} == {0, 1}
    assert len({*part[places[:, 0] < 17]}) == 1


@pytest.mark.parametrize("rows", [[1], [1, 1, 1], [1, 0] * 4])
def test_few_or_loose_elements_each_end_in_a_part_of_their_own(rows):
    cells, _ = squares(np.array(rows, dtype=bool)[:, None])
    assert len({*halve(cells, 3)}) == len(cells)
