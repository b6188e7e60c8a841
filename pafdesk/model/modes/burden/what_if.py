"""What sensitivity analysis varies in a burden table: the rows that contribute most."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from pafdesk.base.errors import no_progress
from pafdesk.base.text import _
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.results.measure import Lazy, Measure
from pafdesk.model.results.measures import measure
from pafdesk.model.results.result import PafSurface, Sensitivity, WhatIf
from pafdesk.stats import Array
from pafdesk.stats.burden_rows import Kind

#: A part (0 for a ratio, 1 for a share, 2 for a mean) and an estimate's number.
Source = tuple[int, int]
#: In a study with more rows, no one input has much say, and a tornado would show only a few of them.
_FEW_ROWS = 12


def offered(calculation: Calculation) -> tuple[Sensitivity, ...]:
    """A grid and an E-value are about one ratio, so they would mislead for a study with several."""
    rows = calculation.study.rows
    exposed = ~rows.reference if not rows.reference.all() else rows.reference
    ratios, *exposures = (len(np.unique(numbers[exposed])) for numbers in calculation.uncertainty.estimates)
    has_one_ratio = ratios == 1 and not (rows.kind == Kind.READY).any()
    applies: dict[Sensitivity, bool] = {
        "grids": has_one_ratio and max(exposures) == 1,
        "tornado": exposed.sum() <= _FEW_ROWS,
        "e-value": has_one_ratio,
    }
    return tuple(kind for kind in applies if applies[kind] and calculation.addable)


def _total_with(calculation: Calculation, changes: Mapping[Source, Array], length: int) -> Array:
    """The overall PAF with some estimates changed. Only the cells that hold them are computed again."""
    varying = calculation.uncertainty
    overall = calculation.overall
    touched = np.zeros(len(varying.rows.cell), bool)
    from_now = {}
    for (part, estimate), values in changes.items():
        rows = varying.estimates[part] == estimate
        touched |= rows
        from_now[part, estimate] = np.append(varying.curves[part].value[rows.argmax()], values)
    cells = np.unique(varying.rows.cell[touched])
    found = calculation.burden.totals(
        cells, cells * 0, overall.shares[:1, cells], varying.changed(from_now), 1 + length, False, no_progress
    )["joint"][0, 0, 0]
    return np.asarray(overall.points(0, "joint")[0] - found[0] + found[1:])


def _sources(calculation: Calculation) -> dict[Source, int]:
    """The estimates of the rows that contribute most. Each comes with the first of those rows that has it."""
    rows = calculation.study.rows
    found = dict[Source, int]()
    level_totals = np.bincount(
        rows.level,
        excess := np.abs(rows.share.value * (rows.rr.value - (rows.kind != Kind.READY)))
        * calculation.overall.shares[0, rows.cell],
    )
    sizes = (
        np.abs(calculation.overall.points(0, "level_share"))[rows.level]
        * excess
        / np.maximum(level_totals[rows.level], 1e-300)
    )
    for row in np.argsort(-sizes, kind="stable")[:_FEW_ROWS].tolist():
        has_share = rows.share.value[row] < 1 or not rows.measured[row]
        parts = (
            [0]
            if rows.kind[row] == Kind.READY
            else [0, *([2] if rows.measured[row] else []), *([1] if has_share else [])]
        )
        for part in parts:
            found.setdefault((part, int(calculation.uncertainty.estimates[part, row])), row)
    return found


def _driver(calculation: Calculation, part: int, row: int) -> Measure:
    study = calculation.study
    curves = calculation.uncertainty.curves[part]
    name = study.level_name(study.rows.level[row])
    limits = curves.limits(row, calculation.inputs.z)
    key, label = ("paf", _("PAF: {name}")) if study.rows.kind[row] == Kind.READY else ("rr", _("RR: {name}"))
    estimates = calculation.uncertainty.estimates[part][study.rows.level == study.rows.level[row]]
    if np.ptp(estimates):
        name = ", ".join(filter(None, (name, study.cell_name(study.rows.cell[row]))))
    if part:
        key, label = (
            ("mean_exposure", _("Mean: {name}")) if part == 2 else ("prevalence", _("Prevalence: {name}"))
        )
    return replace(measure(key, curves.value[row], limits), label=label.format(name=name))


def what_if(calculation: Calculation) -> WhatIf:
    if not calculation.addable:
        return WhatIf(None)
    rows = _sources(calculation)
    sources = list(rows)
    drivers = Lazy(
        len(sources),
        cache(lambda position: _driver(calculation, sources[position][0], rows[sources[position]])),
    )

    def swing(pairs: Sequence[tuple[float, float]]) -> Array:
        changes = {
            source: np.full((len(sources), 2), item.value)
            for source, item in zip(sources, drivers, strict=True)
        }
        for position, source in enumerate(sources):
            changes[source][position] = pairs[position]
        return _total_with(
            calculation, {source: values.ravel() for source, values in changes.items()}, 2 * len(sources)
        ).reshape(-1, 2)

    def paf_at(amounts: Array, ratios: Array) -> Array:
        return _total_with(calculation, {sources[1]: amounts, sources[0]: ratios}, len(amounts))

    has_both = len(sources) > 1 and sources[1][0] > 0
    surface = PafSurface(drivers[1], drivers[0], paf_at) if has_both else None
    several = len(calculation.study.rows.cell) > 1
    scope = _("The PAF is that of the whole study.") if several else ""
    return WhatIf(surface, drivers, swing, scope, stands_in=calculation.study.stands_in)
