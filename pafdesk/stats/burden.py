"""Burden over levels, factors and cells, for many values of the inputs at once.

A cell is one outcome in one group. Cells with the same levels are computed together, in blocks, on all cores.
The blocks and the order of their sums do not depend on the number of cores, so neither do the results.
The last axis of every array runs over the inputs' values: one for the estimate, or the simulation's draws.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby, pairwise
from typing import TypeVar

import numpy as np

from pafdesk.stats import Array, Floats, continuous
from pafdesk.stats.curves import Curves

T = TypeVar("T")


@dataclass(frozen=True)
class Rows:
    """Each array has one value a row. Factors and levels are numbered over the whole table."""

    cell: Array
    factor: Array
    level: Array
    #: A prevalence; or, where it moves on its own scale, a mean exposure.
    exposure: Curves
    rr: Curves
    #: NaN where there is none.
    target: Array
    weight: Array
    #: For a mean exposure.
    sd: Array
    minimum_risk: Array
    per: Array
    #: Whether the prevalences are those among the cases.
    among_cases: bool = False

    @property
    def measured(self) -> Array:
        return self.exposure.linear

    @cached_property
    def reference(self) -> Array:
        return np.asarray((self.rr.value == 1) & ~(self.rr.lower < 1) & ~(self.rr.upper > 1))


#: Gives the exposures and the ratios of some rows: each (rows, values), or with 1 for a side that does not
#: vary.
Values = Callable[[Array], tuple[Array, Array]]

#: Each figure has one entry for each level ("level_share"), for each factor, or in all ("joint…").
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


def _in_order(work: Callable[[T], Figures], items: Sequence[T]) -> Iterable[Figures]:
    """On all cores, with only a few results waiting at a time."""
    cores = min(os.cpu_count() or 1, 8)
    if cores == 1 or len(items) < 3:
        yield from map(work, items)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    with ThreadPoolExecutor(cores) as pool:
        waiting: deque[Future[Figures]] = deque()
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > cores:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)


class Burden:
    def __init__(self, rows: Rows, protective: Iterable[int] = ()) -> None:
        """The `protective` factors get a joint figure apart from that of the others."""
        self.rows, self._protective = rows, frozenset(protective)
        self.targets, self.weighted = bool((~np.isnan(rows.target)).any()), bool((rows.weight != 1).any())
        self._order = np.lexsort((rows.level, rows.factor, rows.cell))
        self._starts = np.searchsorted(rows.cell[self._order], np.arange(rows.cell.max() + 2))
        levels, shapes = (
            (2 * rows.level + rows.measured)[self._order].astype(np.int16).tobytes(),
            dict[bytes, int](),
        )
        self._shape = np.array(
            [
                shapes.setdefault(levels[2 * start : 2 * end], len(shapes))
                for start, end in pairwise(self._starts.tolist())
            ]
        )

    def rows_of(self, cells: Array) -> Array:
        """For cells with the same levels: their rows, as (levels, cells)."""
        return np.asarray(
            self._order[
                self._starts[cells] + np.arange(self._starts[cells[0] + 1] - self._starts[cells[0]])[:, None]
            ]
        )

    def _factor_figures(self, levels: Array, values: Values) -> tuple[list[Array], Floats]:
        """Each level's share of the PAF, and the impact fraction."""
        rows = self.rows
        shares, ratios = map(list, zip(*map(values, levels), strict=True))
        kind = ratios[0].dtype
        if rows.measured[levels[0, 0]]:
            sd, minimum, per = (
                part[levels[0], None].astype(kind) for part in (rows.sd, rows.minimum_risk, rows.per)
            )
            return [-np.expm1(-continuous.log_mean_risk_of_normal(shares[0], sd, minimum, per, ratios[0]))], 0
        exposed = [~rows.reference[level, None] for level in levels]
        if (
            len(levels) > 1
            and np.max(total := sum(p * counts for p, counts in zip(shares, exposed, strict=True))) > 1
        ):
            shares = [p / np.maximum(total, 1) for p in shares]  # Simulated levels cannot sum past everyone.
        if rows.among_cases:
            whole = 1 + sum(p / rr - p for p, rr in zip(shares, ratios, strict=True))
            shares = [p / rr / whole for p, rr in zip(shares, ratios, strict=True)]
        gaps = [ratio - 1 for ratio in ratios]
        excess = [p * gap for p, gap in zip(shares, gaps, strict=True)]
        inverse = 1 / sum(excess[1:], excess[0] + 1)
        averted: Floats = 0
        for level, p, gap in zip(levels, shares, gaps, strict=True) if self.targets else ():
            target = rows.target[level, None].astype(kind)
            averted = averted + np.where(np.isnan(target), 0, p - target) * gap
        return [part * inverse for part in excess], averted * inverse if self.targets else 0

    def _figures(self, rows: Array, values: Values, length: int, detail: bool) -> dict[str, list[Array]]:
        factors = [
            rows[list(places)]
            for _factor, places in groupby(range(len(rows)), self.rows.factor[rows[:, 0]].__getitem__)
        ]
        shares, impacts = zip(*(self._factor_figures(levels, values) for levels in factors), strict=True)
        kind = shares[0][0].dtype

        def stacked(parts: Iterable[Floats]) -> Array:
            found = np.empty((len(factors), rows.shape[1], length), kind)
            for place, part in enumerate(parts):
                found[place] = part
            return found

        pafs, weights = (
            stacked(sum(parts[1:], parts[0]) for parts in shares),
            np.array([self.rows.weight[levels[0], None] for levels in factors], kind),
        )
        weighted = pafs * weights if self.weighted else pafs
        figures = {"joint": _joint_row(weighted)}
        if self.weighted:
            figures["joint_unweighted"] = _joint_row(pafs)
        if self._protective:
            protects = np.array([self.rows.factor[levels[0, 0]] in self._protective for levels in factors])[
                :, None, None
            ]
            figures |= {
                "joint_harmful": _joint_row(weighted * ~protects),
                "joint_protective": _joint_row(weighted * protects),
            }
        if self.targets:
            averted = stacked(impacts)
            figures |= {"joint_impact": _joint_row(averted * weights)} | (
                {"impact_fraction": averted} if detail else {}
            )
        if detail:
            figures |= {"paf": pafs, "shapley_share": shapley(weighted) if len(factors) > 1 else weighted}
        parts = (
            {"level_share": [np.broadcast_to(share, pafs.shape[1:]) for parts in shares for share in parts]}
            if detail
            else {}
        )
        return {key: list(part) for key, part in figures.items()} | parts

    def _blocks(self, cells: Array, labels: Array, length: int) -> Iterator[Array]:
        """Places in `cells`, in blocks that have the same levels and are in order of label."""
        order = np.lexsort((labels, self._shape[cells]))
        for alike in np.split(order, np.flatnonzero(np.diff(self._shape[cells[order]])) + 1):
            levels = self._starts[cells[alike[0]] + 1] - self._starts[cells[alike[0]]]
            size = max(1, min(160_000, 2_000_000 // levels) // length)
            yield from (alike[start : start + size] for start in range(0, len(alike), size))

    def totals(
        self,
        cells: Array,
        labels: Array,
        shares: Array,
        values: Values,
        length: int,
        detail: bool,
        progress: Callable[[float], None],
    ) -> Figures:
        """The figures of the cells that have each label, as (totals, labels, entries, values).

        `shares` is (totals, cells): each cell's share of its label's cases, deaths and so on. Without
        `detail`, only the joint figures are found.
        """
        blocks, found = list(self._blocks(cells, labels, length)), Figures()
        counts = {"level_share": self.rows.level.max() + 1}

        def summed(block: Array) -> Figures:
            starts = np.flatnonzero(np.diff(labels[block], prepend=-1))
            with np.errstate(all="ignore"):
                figures = self._figures(self.rows_of(cells[block]), values, length, detail)
                weights = shares[:, block].astype(figures["joint"][0].dtype)
                if len(starts) == 1:
                    return {
                        key: np.array([np.einsum("kc,cv->kv", weights, part)[:, None] for part in parts])
                        for key, parts in figures.items()
                    }
                weighted = {
                    key: np.array(parts)[:, None] * weights[:, :, None] for key, parts in figures.items()
                }
                return {
                    key: np.add.reduceat(part, starts, axis=2) if len(starts) < len(block) else part
                    for key, part in weighted.items()
                }

        for done, (block, sums) in enumerate(zip(blocks, _in_order(summed, blocks), strict=True)):
            progress(done / len(blocks))
            first, present = self.rows_of(cells[block[:1]])[:, 0], np.unique(labels[block])
            for key, parts in sums.items():
                entries = (
                    [0]
                    if key.startswith("joint")
                    else self.rows.level[first]
                    if key in counts
                    else np.unique(self.rows.factor[first])
                )
                if key not in found:
                    size = 1 if key.startswith("joint") else counts.get(key, self.rows.factor.max() + 1)
                    found[key] = np.zeros(
                        (len(shares), labels.max() + 1, size, length), parts.dtype if labels.any() else float
                    )
                with np.errstate(all="ignore"):
                    for entry, part in zip(entries, parts, strict=True):
                        found[key][:, present, entry] += part
        return found
