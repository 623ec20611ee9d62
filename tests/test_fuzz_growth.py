import math

import pytest

from fuzz.growth import steep_costs


@pytest.mark.parametrize(
    ("cost", "is_steep"),
    [
        (lambda size: size, False),
        (lambda size: size * math.log(size), False),
        (lambda size: min(size, 1 << 15) ** 2, False),  # a square, but only of a bounded sample
        (lambda size: size**2, True),
    ],
)
def test_the_fuzzer_tells_a_square_from_a_line(cost, is_steep):
    assert bool(steep_costs(cost, 0, math.inf)) == is_steep
