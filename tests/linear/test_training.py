import numpy as np
import pytest

from fastnp.linear.layout import Region, lay_out
from fastnp.linear.training import BEGIN, END, INSIDE, OUTSIDE, SINGLE, places_of


def test_a_row_goes_to_the_first_feature_that_falls_in_it():
    keys = np.random.default_rng(0).integers(2**32, size=500, dtype=np.uint32)
    firsts = {}
    for i, key in enumerate(keys.tolist()):
        firsts.setdefault(key * 77 % 2**32 >> 24, i)
    assert sorted(Region(8, 77).winners(keys)) == sorted(firsts.values())


@pytest.mark.parametrize("rows", [350, 1500])
def test_rows_go_where_they_keep_the_most(rows):
    rng = np.random.default_rng(0)
    keys = [rng.integers(2**32, size=size, dtype=np.uint32) for size in (2000, 2000, 3, 0)]
    worth = [np.full(len(some), value) for some, value in zip(keys, (1, 100, 100, 100), strict=True)]
    poor, rich, small, empty = regions = lay_out(keys, worth, rows)
    assert sum(2**region.bits for region in regions) <= rows
    assert rich.bits > poor.bits > small.bits > empty.bits == 0
    assert len(small.winners(keys[2])) == 3


def test_a_span_ends_with_its_sentence():
    places = places_of(np.array([1, 1, 1, 0, 2, 3, 3, 3]), np.array([0, 7, 8]))
    assert places.tolist() == [BEGIN, INSIDE, END, OUTSIDE, SINGLE, BEGIN, END, SINGLE]
