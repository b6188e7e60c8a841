"""The one solver: Newton's method, with halved steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pafdesk.stats import Array, quietly
from pafdesk.stats.regression.models import Likelihood

Objective = Callable[[Array], Likelihood]

#: No coefficient moves further than this in one step.
_LONGEST_STEP = 4
_MOST_HALVINGS = 12
#: A likelihood that falls by less than this share has only been rounded.
_ROUNDING = 1e-12
#: A term follows from others if they leave less than this share of its sum of squares.
_COLLINEAR = 1e-9


@dataclass(frozen=True)
class Solution:
    beta: Array
    value: float
    information: Array
    converged: bool
    #: The last step. Where the data are separated, it points to the coefficients that run off.
    step: Array


def _newton_step(current: Likelihood, fixed: Array | None) -> Array:
    """The step to the top of the quadratic approximation, which leaves the combination `fixed` as it is."""
    if fixed is None:
        return np.linalg.solve(current.information, current.score)
    free, along_fixed = np.linalg.solve(current.information, np.array([current.score, fixed]).T).T
    return np.asarray(free - along_fixed * (fixed @ free) / (fixed @ along_fixed))


@quietly
def newton(
    objective: Objective,
    start: Array,
    fixed: Array | None = None,
    tolerance: float = 1e-8,
    most_steps: int = 30,
) -> Solution:
    """The maximum of a likelihood.

    With `fixed`, that combination of the coefficients stays as it is at `start`.
    """
    beta = start
    step = np.zeros(len(start))
    current = objective(beta)
    for _iteration in range(most_steps):
        try:
            full_step = _newton_step(current, fixed)
        except np.linalg.LinAlgError:
            break
        size = np.abs(full_step).max(initial=0)
        if not np.isfinite(size):
            break
        if size < tolerance:
            return Solution(beta, current.value, current.information, True, full_step)
        step = full_step * min(1, _LONGEST_STEP / size)
        for _halving in range(_MOST_HALVINGS):
            tried = objective(beta + step)
            if tried.value >= current.value - _ROUNDING * abs(current.value):
                break
            step = step / 2
        else:
            break
        beta = beta + step
        current = tried
    return Solution(beta, current.value, current.information, False, step)


def dependent_terms(gram: Array) -> list[int]:
    """The first term that follows from earlier ones, then those; empty if there is none.

    `gram` holds the sums of the products of the centred terms.
    """
    for term in range(len(gram)):
        slopes = np.linalg.solve(gram[:term, :term], gram[:term, term])
        residual = gram[term, term] - slopes @ gram[:term, term]
        if residual <= _COLLINEAR * gram[term, term] + 1e-18:
            return [term, *np.flatnonzero(np.abs(slopes) > 1e-5).tolist()]
    return []
