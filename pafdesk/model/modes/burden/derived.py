"""The figures that follow from a division's fractions: numbers of cases, rates, ratios and gains.

Each function gives columns of a `FigureTable`, by their measures' keys, for some parts of the division.
"""

from typing import Literal

import numpy as np

from pafdesk.model.modes.burden.figures import exact
from pafdesk.model.modes.burden.partition import Partition
from pafdesk.stats import Array, fractions
from pafdesk.stats.burden_rows import Kind

Layer = Literal["joint", "factor", "level", "policy", "difference"]


def ratios(division: Partition, parts: slice, layer: Layer, entries: int) -> dict[str, Array]:
    """The RR and the fraction among the exposed, where an entry's rows have just one RR between them."""
    table = division.study.rows
    rows = np.flatnonzero((division.row_labels >= parts.start) & (division.row_labels < parts.stop))
    entry = {"factor": table.factor, "level": table.level}.get(layer, table.cell * 0)[rows]
    slots = (division.row_labels[rows] - parts.start) * entries + entry
    size = (parts.stop - parts.start) * entries
    counted = ~table.reference[rows] | (np.bincount(slots, minlength=size)[slots] == 1)
    rows = rows[counted]
    slots = slots[counted]
    chosen = np.full(size, -1)
    chosen[slots] = rows
    estimates = division.calculation.uncertainty.estimates[0]
    is_plain = np.isin(table.kind[rows], (Kind.PLAIN, Kind.AMONG_CASES))
    chosen[slots[(estimates[rows] != estimates[chosen[slots]]) | ~is_plain]] = -1
    found = np.full((size, 3), np.nan)
    found[chosen >= 0] = table.rr.with_limits(chosen[chosen >= 0], division.calculation.inputs.z)
    found = found.reshape(-1, entries, 3)
    return {"rr": found, "af_exposed": fractions.af_exposed(fractions.finite(found))}


def attributable(division: Partition, parts: slice, shares: Array, layer: Layer) -> dict[str, Array]:
    """What is attributable of each total, and its rate. The first total is also called cases."""
    found = {}
    people = (
        None
        if division.population is None
        else np.where(division.population > 0, division.population, np.nan)
    )
    for position, (role, counts) in enumerate(division.totals.items()):
        if position and layer != "level":
            found[f"paf_{role}"] = shares[position]
        for name in dict.fromkeys((role, role if position else "cases")):
            found[f"attributable_{name}"] = shares[position] * counts[parts, None, None]
            if people is not None:
                key = "attributable_rate" if name == "cases" else f"attributable_{name}_rate"
                found[key] = shares[position] * (counts / people * 1e5)[parts, None, None]
    return found


def averted(division: Partition, parts: slice, impacts: Array) -> dict[str, Array]:
    found = {"impact_fraction": impacts[0]}
    for position, (role, counts) in enumerate(division.totals.items()):
        for name in dict.fromkeys((role, role if position else "cases")):
            found[f"{name}_averted"] = impacts[position] * counts[parts, None, None]
            if division.calculation.years > 1:
                found[f"{name}_averted_yearly"] = found[f"{name}_averted"] / division.years[parts, None, None]
    return found


def prevented(division: Partition, parts: slice, found: dict[str, Array]) -> dict[str, Array]:
    """The prevented fractions of the entries that are protective, and what follows from other figures."""
    cases = next((counts[parts, None, None] for counts in division.totals.values()), np.nan)
    more = {}
    signs = [found[key][..., :1] < -1e-14 for key in ("paf", "af_exposed") if key in found]
    if (protective := np.any(signs, axis=0)).any():
        for key, source in (("pf_population", "paf"), ("pf_exposed", "af_exposed")):
            if source in found:
                more[key] = np.where(protective, fractions.prevented(fractions.finite(found[source])), np.nan)
        if "paf" in found:
            more["prevented_cases"] = np.where(protective, -cases * found["paf"], np.nan)
    if "paf_harmful" in found:
        more["harmful_cases"] = cases * found["paf_harmful"]
        more["pf_protective"] = fractions.prevented(found["pf_protective"])
    return more


def totals(division: Partition, parts: slice) -> dict[str, Array]:
    counts = {"cases": next(iter(division.totals.values()))} | division.totals if division.totals else {}
    counts |= {} if division.population is None else {"population": division.population}
    counts |= {"life_expectancy": division.life.now} if division.life else {}
    return {key: exact(values[parts, None]) for key, values in counts.items()}


def life_gains(
    gains: tuple[Array, Array] | None, has_target: bool, parts: slice, layer: Layer
) -> dict[str, Array]:
    if layer in ("factor", "level") or not gains:
        return {}
    gained, gaps = (figures[parts] for figures in gains)
    if layer == "joint":
        under_target = {"life_expectancy_gain_target": gained[:, 1:2]} if has_target else {}
        return {"life_expectancy_gain": gained[:, :1]} | under_target
    return {"life_expectancy_gain": gained[:, 1:] if layer == "policy" else gaps}
