"""The cumulative incidence of one of two competing causes, for many people at once.

A person's incidence is a smooth function of their two linear predictors. It is worked out at Chebyshev
nodes and interpolated, which spares a product of people and event times. That shortcut is ours.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from pafdesk.stats import Array

#: Neighbouring event times are merged, to leave at most this many steps.
_MOST_STEPS = 500
#: The nodes for one predictor: this many, and so many more for each unit of its range, up to a limit.
_LEAST_NODES = 6
_NODES_PER_UNIT = 1.5
_MOST_NODES = 48


class _Nodes:
    """Chebyshev nodes that span some values."""

    def __init__(self, values: Array) -> None:
        low = values.min()
        width = max(values.max() - low, 1e-6)
        count = min(int(_LEAST_NODES + _NODES_PER_UNIT * width), _MOST_NODES)
        standard = chebyshev.chebpts1(count)
        self.points = low + width * (standard + 1) / 2
        #: From a function at the nodes to its coefficients, and from those to the function at the values.
        self.to_coefficients = np.linalg.inv(chebyshev.chebvander(standard, count - 1))
        self.polynomials = chebyshev.chebvander(2 * (values - low) / width - 1, count - 1).T


class Incidence(NamedTuple):
    #: Each row's cumulative incidence of the first cause.
    risk: Array
    #: For each cause: its derivative in that cause's linear predictor.
    by_predictor: tuple[Array, Array]
    #: For each cause: the derivatives of the weighted sum of the risks in the steps of that cause's baseline.
    by_step: tuple[Array, Array]


def incidence(predictors: list[Array], steps: list[Array], weights: Array) -> Incidence:
    """From each cause's linear predictors, and its baseline's steps up to the horizon."""
    first, second = map(_Nodes, predictors)
    times = len(steps[0])
    merged = np.arange(times) * min(times, _MOST_STEPS) // times
    # These arrays are (first's nodes, second's nodes, steps).
    relative = np.exp(first.points)[:, None, None], np.exp(second.points)[None, :, None]
    own, other = (ratio * np.bincount(merged, step) for ratio, step in zip(relative, steps, strict=True))
    both = np.maximum(own + other, 1e-300)
    survival = np.exp(both - np.cumsum(both, axis=2))
    per_hazard = -np.expm1(-both) / both
    gains = survival * per_hazard * own
    risk = gains.sum(axis=2)
    later = risk[..., None] - np.cumsum(gains, axis=2)
    by_other = survival * own * (np.exp(-both) - per_hazard) / both - later
    by_own = by_other + survival * per_hazard

    def by_row(at_nodes: Array) -> Array:
        coefficients = first.to_coefficients @ at_nodes @ second.to_coefficients.T
        return np.asarray(np.einsum("nr,nr->r", coefficients.T @ first.polynomials, second.polynomials))

    moments = (first.polynomials * weights) @ second.polynomials.T
    node_weights = first.to_coefficients.T @ moments @ second.to_coefficients
    return Incidence(
        by_row(risk),
        (by_row((by_own * own).sum(axis=2)), by_row((by_other * other).sum(axis=2))),
        (
            np.tensordot(node_weights, by_own * relative[0])[merged],
            np.tensordot(node_weights, by_other * relative[1])[merged],
        ),
    )
