"""What sensitivity analysis varies in a burden table: the rows that contribute most."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pafdesk.base.errors import no_progress
from pafdesk.base.text import _
from pafdesk.model.modes.burden.calculation import Calculation
from pafdesk.model.results.measures import measure
from pafdesk.model.results.result import Measure, PafSurface, WhatIf
from pafdesk.stats import Array

#: A part (0 for a ratio, 1 for an exposure) and an estimate's number.
Source = tuple[int, int]


def _total_with(calculation: Calculation, changes: Mapping[Source, Array], length: int) -> Array:
    """The overall PAF with some estimates changed. Only the cells that hold them are computed again."""
    varying, overall = calculation.uncertainty, calculation.overall
    touched, from_now = np.zeros(len(varying.rows.cell), bool), {}
    for (part, estimate), values in changes.items():
        rows = varying.estimates[part] == estimate
        touched |= rows
        from_now[part, estimate] = np.append(varying.curves[part].value[rows.argmax()], values)
    cells = np.unique(varying.rows.cell[touched])
    found = calculation.burden.totals(
        cells, cells * 0, overall.shares[:1, cells], varying.changed(from_now), 1 + length, False, no_progress
    )["joint"][0, 0, 0]
    return np.asarray(overall.points(0, "joint")[0] - found[0] + found[1:])


def _drivers(calculation: Calculation) -> dict[Source, Measure]:
    study, rows, found = calculation.study, calculation.study.rows, dict[Any, Any]()
    level_totals = np.bincount(
        rows.level,
        excess := np.abs(np.where(rows.measured, 1, rows.exposure.value) * (rows.rr.value - 1))
        * calculation.overall.shares[0, rows.cell],
    )
    sizes = (
        np.abs(calculation.overall.points(0, "level_share"))[rows.level]
        * excess
        / np.maximum(level_totals[rows.level], 1e-300)
    )
    largest, scores = np.argsort(-sizes, kind="stable")[:12], np.array([[-1, 1]]) * calculation.inputs.z
    limits = [curves.at(largest, scores) for curves in calculation.uncertainty.curves]
    for rank, row in enumerate(largest.tolist()):
        name = study.level_name(rows.level[row])
        where = ", ".join(filter(None, (name, study.cell_name(rows.cell[row]))))
        exposure = (
            ("mean_exposure", _("Mean: {name}"))
            if rows.measured[row]
            else ("prevalence", _("Prevalence: {name}"))
        )
        for part, (key, label) in enumerate(
            (("rr", _("RR: {name}").format(name=name)), (exposure[0], exposure[1].format(name=where)))
        ):
            curves = calculation.uncertainty.curves[part]
            low, high = limits[part][rank]
            item = measure(key, curves.value[row], (low, high) if curves.has_limits[row] else None)
            found.setdefault(
                (part, int(calculation.uncertainty.estimates[part, row])), replace(item, label=label)
            )
    return found


def what_if(calculation: Calculation) -> WhatIf:
    if not calculation.addable:
        return WhatIf(None, [], lambda pairs: np.empty((0, 2)))
    drivers = _drivers(calculation)
    rr, exposure = list(drivers)[:2]

    def swing(pairs: Sequence[tuple[float, float]]) -> Array:
        changes = {source: np.full((len(drivers), 2), item.value) for source, item in drivers.items()}
        for place, source in enumerate(drivers):
            changes[source][place] = pairs[place]
        return _total_with(
            calculation, {source: values.ravel() for source, values in changes.items()}, 2 * len(drivers)
        ).reshape(-1, 2)

    surface = PafSurface(
        drivers[exposure],
        drivers[rr],
        lambda amounts, ratios: _total_with(calculation, {exposure: amounts, rr: ratios}, len(amounts)),
    )
    several = len(calculation.study.rows.cell) > 1
    scope = _("The PAF is the joint one; the rows that contribute most are varied.") if several else ""
    return WhatIf(surface, list(drivers.values()), swing, scope, stands_in=calculation.study.stands_in)
