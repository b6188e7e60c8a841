"""A traced formula gives the numbers that NumPy gives."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from pafdesk.model.working.tracing import Expr

FUNCTIONS = st.sampled_from([np.add, np.subtract, np.multiply, np.divide, np.power])


@given(FUNCTIONS, st.floats(), st.floats() | st.just(0.0))
def test_zeros_and_infinities_come_out_as_in_numpy(function, first, second):
    traced = function(Expr(first, "x"), second)
    with np.errstate(all="ignore"):
        np.testing.assert_equal([traced.value, traced.evaluate(float)], [function(first, second)] * 2)
