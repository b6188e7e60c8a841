"""Burden over levels, factors and groups, for many values of the inputs at once.

The last axis of every array runs over those values: one for the point estimate, or the simulation's draws.
Groups are taken one at a time, so memory does not grow with their number.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from pafdesk.stats import Array, Floats
from pafdesk.stats.uncertainty import Estimate


@dataclass(frozen=True, slots=True)
class Level:
    """One row. `index` numbers the (factor, level) pair over all groups."""

    index: int
    prevalence: Estimate
    rr: Estimate
    target: float | None = None

    @property
    def is_reference(self) -> bool:
        return self.rr.value == 1 and self.rr.lower in (None, 1) and self.rr.upper in (None, 1)


@dataclass(frozen=True, slots=True)
class Factor:
    """A risk factor in one group. `index` numbers it over all groups."""

    index: int
    levels: tuple[Level, ...]
    weight: float = 1.0
    #: Whether it is to be kept apart from the harmful factors, as one that protects.
    protective: bool = False


@dataclass(frozen=True, slots=True)
class Group:
    factors: tuple[Factor, ...]
    #: This group's share of all cases.
    share: float = 1.0


#: Gives a level's prevalences and ratios.
Values = Callable[[Level], tuple[Array, Array]]

#: Each figure has one row for each level ("level_share"), for each factor, or in all ("joint…").
Figures = dict[str, Array]


@cache
def _rule(factors: int) -> list[tuple[float, float]]:
    nodes, weights = np.polynomial.legendre.leggauss(min((factors + 1) // 2, 96))
    return [(float(node + 1) / 2, float(weight) / 2) for node, weight in zip(nodes, weights, strict=True)]


def joint(fractions: Sequence[Floats] | Array) -> Floats:
    """1 − Π(1 − fraction), for independent factors.

    >>> joint([0.5, 0.5])
    0.75
    """
    remaining = 1 - fractions[0]
    for fraction in fractions[1:]:
        remaining = remaining * (1 - fraction)
    return 1 - remaining


def _joint_row(fractions: Array) -> Array:
    """`joint`, built up as a sum, since in single precision 1 − (1 − x) loses a small x."""
    total = fractions[:1].copy()
    for fraction in fractions[1:]:
        total += fraction * (1 - total)
    return total


def shapley(fractions: Array) -> Array:
    """Each factor's mean gain over all orders of removal (Eide and Gefeller 1995).

    That is qᵢ ∫₀¹ Π(1 − t·qⱼ) dt over the other factors (Owen 1972): a polynomial, which
    Gauss–Legendre quadrature integrates exactly.

    >>> shapley(np.array([[0.5], [0.2]])).round(6).ravel().tolist()
    [0.45, 0.15]
    """
    total, terms = np.zeros_like(fractions), np.empty_like(fractions)
    for node, weight in _rule(len(fractions)):
        np.subtract(1 / node, fractions, out=terms)
        terms *= node
        total += np.divide(weight * terms.prod(axis=0), terms, out=terms)
    total *= fractions
    return total


def _factor_figures(factor: Factor, values: Values, targets: bool) -> tuple[list[Array], Array | None]:
    """Each level's share of the PAF, and the impact fraction."""
    prevalences, ratios = zip(*map(values, factor.levels), strict=True)
    exposed = [p for p, level in zip(prevalences, factor.levels, strict=True) if not level.is_reference]
    # Simulated levels are scaled back when they would sum past 100%.
    if len(exposed) > 1 and (total := sum(exposed[1:], exposed[0])).max() > 1:
        total = np.maximum(total, 1)
        prevalences = tuple(p / total for p in prevalences)
    gaps = [ratio - 1 for ratio in ratios]
    excess = [p * gap for p, gap in zip(prevalences, gaps, strict=True)]
    mean_risk = sum(excess[1:], excess[0] + 1)
    shares = [part / mean_risk for part in excess]
    if not targets:
        return shares, None
    moves = zip(factor.levels, excess, gaps, strict=True)
    return shares, sum(
        part - level.target * gap for level, part, gap in moves if level.target is not None
    ) / mean_risk


def group_figures(group: Group, values: Values, targets: bool, apart: bool = False) -> Figures:
    with np.errstate(all="ignore"):
        shares, impacts = zip(
            *(_factor_figures(factor, values, targets) for factor in group.factors), strict=True
        )
        pafs = np.array([sum(parts[1:], parts[0]) for parts in shares])
        weights = np.array([[factor.weight] for factor in group.factors], dtype=pafs.dtype)
        weighted = pafs if (weights == 1).all() else pafs * weights
        figures = {
            "level_share": np.array([share for parts in shares for share in parts]),
            "paf": pafs,
            "shapley_share": shapley(weighted),
            "joint": _joint_row(weighted),
        }
        figures["joint_unweighted"] = figures["joint"] if weighted is pafs else _joint_row(pafs)
        if apart:
            protects = np.array([[factor.protective] for factor in group.factors])
            figures["joint_harmful"] = _joint_row(weighted * ~protects)
            figures["joint_protective"] = _joint_row(weighted * protects)
        if targets:
            figures["impact_fraction"] = np.array(impacts)
            figures["joint_impact"] = _joint_row(figures["impact_fraction"] * weights)
    return figures


def burden(groups: Sequence[Group], values: Values, targets: bool) -> Iterator[Figures]:
    """The figures of each group in turn, and last the totals, weighted by cases and ordered by `index`."""
    levels = 1 + max(level.index for group in groups for factor in group.factors for level in factor.levels)
    factors = 1 + max(factor.index for group in groups for factor in group.factors)
    apart = any(factor.protective for group in groups for factor in group.factors)
    totals: Figures = {}
    for group in groups:
        figures = group_figures(group, values, targets, apart)
        for key, rows in figures.items():
            places, size = [factor.index for factor in group.factors], factors
            if key == "level_share":
                places, size = [level.index for factor in group.factors for level in factor.levels], levels
            elif key.startswith("joint"):
                places, size = [0], 1
            if key not in totals:
                totals[key] = np.zeros((size, rows.shape[1]), rows.dtype)
            with np.errstate(all="ignore"):
                for place, row in zip(places, rows, strict=True):
                    totals[key][place] += row * group.share
        yield figures
    yield totals
