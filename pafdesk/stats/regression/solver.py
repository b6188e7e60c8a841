"""The one solver: Newton's method, with halved steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array, quietly

#: From coefficients to the log likelihood, its gradient and the information.
Objective = Callable[[Array], tuple[float, Array, Array]]


@dataclass(frozen=True)
class Solution:
    beta: Array
    value: float
    information: Array
    converged: bool
    #: The last step. Where the data are separated, it points to the coefficients that run off.
    step: Array


@quietly
def newton(
    objective: Objective, start: Array, fixed: Array | None = None, tolerance: float = 1e-8, most: int = 30
) -> Solution:
    """The maximum. With `fixed`, that combination of the coefficients stays as it is at `start`."""
    beta, step = start, np.zeros(len(start))
    value, score, information = objective(beta)
    for _iteration in range(most):
        try:
            solved = np.linalg.solve(information, np.array([score] if fixed is None else [score, fixed]).T).T
        except np.linalg.LinAlgError:
            break
        new = (
            solved[0] if fixed is None else solved[0] - solved[1] * (fixed @ solved[0]) / (fixed @ solved[1])
        )
        if not np.isfinite(size := np.abs(new).max()):
            break
        if size < tolerance:
            return Solution(beta, value, information, True, new)
        step = new * min(1, 4 / size)
        for _halving in range(12):
            tried = objective(beta + step)
            if tried[0] >= value - 1e-12 * abs(value):
                break
            step = step / 2
        else:
            break
        beta, (value, score, information) = beta + step, tried
    return Solution(beta, value, information, False, step)


def dependent_columns(x: Array) -> list[int]:
    """The first term that follows from earlier ones, then those; empty if there is none.

    `x` is (terms, rows).
    """
    gram = x @ x.T
    for term in range(len(gram)):
        weights = np.linalg.solve(gram[:term, :term], gram[:term, term])
        if gram[term, term] - weights @ gram[:term, term] <= 1e-9 * gram[term, term] + 1e-18:
            return [term, *np.flatnonzero(np.abs(weights) > 1e-5).tolist()]
    return []
