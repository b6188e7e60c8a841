"""Where values fall along an axis."""

import math

import pytest

from pafdesk.charts.marks import along, position
from pafdesk.model.results.chart import Axis


@pytest.mark.parametrize(
    ("axis", "value", "expected"),
    [
        (Axis("", -1, 3), 0, 0.25),
        (Axis("", -1, 3), 5, 1.5),
        (Axis("", -1, 3), math.inf, 20),
        (Axis("", -1, 3), math.nan, math.nan),
        (Axis("", 2, 2), 3, 20),
        (Axis("", 0.1, 1000, "log"), 1, 0.25),
        (Axis("", 0.1, 1000, "log"), 0, -20),
    ],
)
def test_one_value_and_many_fall_in_the_same_position(axis, value, expected):
    assert [position(axis, value), *along(axis, [value])] == pytest.approx([expected] * 2, nan_ok=True)
