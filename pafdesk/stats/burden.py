"""Burden over levels, factors and cells, for many values of the inputs at once.

A cell is one outcome in one group. Cells with the same levels are computed together, in blocks, on all cores.
The blocks and the order of their sums do not depend on the number of cores, so neither do the results.
The last axis of every array runs over the inputs' values: one for the estimate, or the simulation's draws.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from pafdesk.stats import Array, Floats, dose_response
from pafdesk.stats.burden_rows import Kind, Policy, Rows
from pafdesk.stats.doses import Move

T = TypeVar("T")
_CORES = min(os.cpu_count() or 1, 8)


class Level(NamedTuple):
    """The inputs of some rows: each (rows, values), or with 1 for a side that does not vary."""

    rr: Array
    share: Array
    mean: Array
    #: Where the points of risk curves err independently, their scores, as `point_errors` takes them.
    points: Mapping[int, Array] | None = None


#: Gives the inputs of some rows.
Values = Callable[[Array], Level]

#: Each figure has one entry for each level ("level_share"), for each factor, or in all ("joint…").
#: "joint_impact" has one for each policy.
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
    total = np.zeros_like(fractions)
    terms = np.empty_like(fractions)
    for node, weight in _rule(len(fractions)):
        np.subtract(1 / node, fractions, out=terms)
        terms *= node
        total += np.divide(weight * terms.prod(axis=0), terms, out=terms)
    total *= fractions
    return total


def differences(figures: Array) -> Array:
    """Each later policy's figure less each earlier one's. Policies run along the second last axis."""
    earlier, later = np.triu_indices(figures.shape[-2], 1)
    return np.asarray(figures[..., later, :] - figures[..., earlier, :])


def _in_order(work: Callable[[T], Figures], items: Sequence[T]) -> Iterable[Figures]:
    """On all cores, with only a few results waiting at a time."""
    if _CORES == 1 or len(items) < 3:
        yield from map(work, items)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    with ThreadPoolExecutor(_CORES) as pool:
        waiting: deque[Future[Figures]] = deque()
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > _CORES:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)


class Burden:
    def __init__(self, rows: Rows, protective: Iterable[int] = ()) -> None:
        """The `protective` factors get a joint figure apart from that of the others."""
        self.rows = rows
        self._protective = frozenset(protective)
        self.weighted = bool((rows.weight != 1).any())
        self._order = np.lexsort((rows.level, rows.factor, rows.cell))
        self._starts = np.searchsorted(rows.cell[self._order], np.arange(rows.cell.max() + 2))
        levels = (len(Kind) * rows.level + rows.kind)[self._order].astype(np.int16).tobytes()
        shapes = dict[bytes, int]()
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

    def _gap(self, level: Array, inputs: Level, policy: Policy | None = None) -> Array:
        """R − 1 for one level's rows, where R is the mean relative risk of its people."""
        rows = self.rows
        if not rows.measured[level[0]]:
            return inputs.rr - 1
        doses = rows.doses.take(level)
        move = policy.move.take(level) if policy else Move.none(len(level))
        target = policy.mean[level] if policy else np.full(len(level), np.nan)
        has_target = ~np.isnan(target)
        mean = inputs.mean
        if has_target.any():
            mean = np.where(has_target[:, None], target[:, None], mean).astype(mean.dtype)
        logs = dose_response.log_mean_risk(doses, inputs.rr, mean, move)
        if inputs.points:
            central = np.where(has_target, target, rows.mean.value[level])
            logs = logs + dose_response.point_errors(
                doses, rows.rr.value[level], central, move, inputs.points
            )
        return dose_response.excess_risk(logs)

    def excess_risks(self, rows: Array) -> Array:
        """R − 1 at the estimates, for any rows."""
        table = self.rows
        found = table.rr.value[rows] - 1
        if len(measured := rows[table.measured[rows]]):
            rr, share, mean = (part.value[measured, None] for part in (table.rr, table.share, table.mean))
            inputs = Level(rr, share, mean)
            found[table.measured[rows]] = self._gap(measured, inputs)[:, 0]
        return np.asarray(found)

    def _share_moved(self, policy: Policy, level: Array, share: Array) -> Array:
        """The share of people whom a policy takes out of one level."""
        scale, offset = (
            part[level, None].astype(share.dtype) for part in (policy.share_scale, policy.share_offset)
        )
        return np.asarray((share * (1 - scale) if scale.any() else share) - offset)

    def _averted(self, policy: Policy, levels: Array, inputs: list[Level], gaps: list[Array]) -> Floats:
        """Σp(R − 1) now, less that under a policy."""
        parts = []
        gap_of_level = dict(zip(self.rows.level[levels[:, 0]].tolist(), gaps, strict=True))
        for level, own, gap in zip(levels, inputs, gaps, strict=True):
            moved: Floats = 0
            if policy.changes_share[level].any():
                moved = self._share_moved(policy, level, own.share)
                parts.append(moved * gap)
                destination = policy.destination[level, None]
                for number in gap_of_level.keys() & np.unique(destination).tolist():
                    parts.append(-moved * (destination == number) * gap_of_level[number])
            if policy.changes_dose[level].any():
                parts.append((own.share - moved) * (gap - self._gap(level, own, policy)))
        return sum(parts[1:], parts[0]) if parts else 0

    def _with_possible_shares(self, levels: Array, inputs: list[Level]) -> list[Level]:
        """With the shares in the population, which even in a simulation cannot add up past everyone."""
        rows = self.rows
        if len(levels) > 1:
            total = sum(
                own.share * ~rows.reference[level, None] for own, level in zip(inputs, levels, strict=True)
            )
            if np.max(total) > 1:
                inputs = [own._replace(share=own.share / np.maximum(total, 1)) for own in inputs]
        if rows.kind[levels[0, 0]] == Kind.AMONG_CASES:
            whole = 1 + sum(own.share / own.rr - own.share for own in inputs)
            inputs = [own._replace(share=own.share / own.rr / whole) for own in inputs]
        return inputs

    def _factor_figures(self, levels: Array, values: Values) -> tuple[list[Array], list[Floats]]:
        """Each level's share of PAF = 1 − 1 / (1 + Σp(R − 1)); and each policy's impact fraction."""
        policies = self.rows.policies
        inputs = list(map(values, levels))
        if self.rows.kind[levels[0, 0]] == Kind.READY:
            paf = inputs[0].rr
            everyone = inputs[0].share
            return [paf], [paf * self._share_moved(policy, levels[0], everyone) for policy in policies]
        inputs = self._with_possible_shares(levels, inputs)
        gaps = [self._gap(level, own) for level, own in zip(levels, inputs, strict=True)]
        excess = [own.share * gap for own, gap in zip(inputs, gaps, strict=True)]
        inverse = 1 / sum(excess[1:], excess[0] + 1)
        impacts = [self._averted(policy, levels, inputs, gaps) * inverse for policy in policies]
        return [part * inverse for part in excess], impacts

    def joint_of_cells(self, values: Values) -> Array:
        """Each cell's joint PAF, at one value of the inputs."""
        cells = np.arange(len(self._shape))
        return np.asarray(
            self.totals(cells, cells, np.ones((1, len(cells))), values, 1, False, lambda done: None)["joint"][
                0, :, 0, 0
            ]
        )

    def _figures(self, rows: Array, values: Values, length: int, detail: bool) -> dict[str, list[Array]]:
        factors = [
            rows[list(positions)]
            for _factor, positions in groupby(range(len(rows)), self.rows.factor[rows[:, 0]].__getitem__)
        ]
        shares, impacts = zip(*(self._factor_figures(levels, values) for levels in factors), strict=True)
        kind = shares[0][0].dtype

        def stacked(parts: Iterable[Floats]) -> Array:
            found = np.empty((len(factors), rows.shape[1], length), kind)
            for position, part in enumerate(parts):
                found[position] = part
            return found

        pafs = stacked(sum(parts[1:], parts[0]) for parts in shares)
        weights = np.array([self.rows.weight[levels[0], None] for levels in factors], kind)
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
        if self.rows.policies:
            by_policy = [stacked(parts) for parts in zip(*impacts, strict=True)]
            figures["joint_impact"] = np.concatenate(
                [_joint_row(own * weights if self.weighted else own) for own in by_policy]
            )
            figures |= {"impact_fraction": by_policy[0]} if detail else {}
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
        blocks = list(self._blocks(cells, labels, length))
        found = Figures()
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
            first = self.rows_of(cells[block[:1]])[:, 0]
            present = np.unique(labels[block])
            for key, parts in sums.items():
                entries = (
                    range(len(parts))
                    if key.startswith("joint")
                    else self.rows.level[first]
                    if key in counts
                    else np.unique(self.rows.factor[first])
                )
                if key not in found:
                    size = (
                        len(parts) if key.startswith("joint") else counts.get(key, self.rows.factor.max() + 1)
                    )
                    found[key] = np.zeros(
                        (len(shares), labels.max() + 1, size, length), parts.dtype if labels.any() else float
                    )
                with np.errstate(all="ignore"):
                    for entry, part in zip(entries, parts, strict=True):
                        found[key][:, present, entry] += part
        return found
