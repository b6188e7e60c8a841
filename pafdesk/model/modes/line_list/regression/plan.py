"""What is settled from the first copy of the data, so that every imputed copy estimates the same things."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.regression import choices, terms
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.regression.summary import Contrast
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.model.numbers.formatting import as_shown, trimmed
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Basis, Indicators, Line
from pafdesk.stats.regression.cox import Strata

#: By default, cases are counted until this share of people have left.
_HORIZON_QUANTILE = 0.8
#: The PAF is traced at this many times, or fewer in a large study, until this share of people have left.
_TIMES = 21
_TIMES_IF_LARGE = 5
_LARGE_STUDY = 50_000
_LAST_QUANTILE = 0.95
#: A measured exposure is drawn between these quantiles, in about this many bins.
_DRAWN_QUANTILES = (0.01, 0.99)
_BINS = 30


@dataclass(frozen=True)
class Comparison:
    """Two values of a variable, between which a ratio is given."""

    low: float
    high: float
    step: Contrast


@dataclass(frozen=True)
class Plan:
    bases: dict[str, Basis]
    comparisons: dict[str, list[Comparison]]
    #: For each measured exposure, the edges of the bins of its chart.
    edges: dict[str, Array]
    #: The time by which cases are counted, if there is one; and the times at which the PAF is traced.
    horizon: float | None
    times: list[float]
    #: For each reading of the model, the exposures that the first copy found to be protective.
    protective: dict[object, list[str]] = field(default_factory=dict)


def _power_of_ten(size: float) -> float:
    return float(10.0 ** math.floor(math.log10(size)))


def _rounded(value: float, unit: float) -> float:
    return float(f"{round(value / unit) * unit:.12g}")


def _comparisons(variable: Variable, basis: Basis, values: Array) -> list[Comparison]:
    name = variable.name
    if isinstance(basis, Indicators):
        reference = variable.levels[basis.reference]
        return [
            Comparison(basis.reference, level, Contrast(name, (variable.levels[level], reference)))
            for level in basis.others
        ]
    if isinstance(basis, Line):
        unit = _power_of_ten(2 * basis.sd)
        return [Comparison(0, unit, Contrast(name, amounts=(unit,)))]
    unit = _power_of_ten(values.std() / 2)
    lowest, low, high, highest = (
        _rounded(value, unit) for value in np.quantile(values, (0.1, 0.25, 0.75, 0.9))
    )
    if measured := variable.measured:
        low = measured.minimum_risk
        high = highest if measured.harm == "above" else lowest
    high = high if high != low else low + unit
    return [Comparison(low, high, Contrast(name, amounts=(high, low)))]


def _edges(values: Array, minimum_risk: float) -> Array:
    """Round numbers, which give away nobody's own value."""
    low, high = np.quantile(values, _DRAWN_QUANTILES)
    low = min(low, minimum_risk)
    high = max(high, minimum_risk)
    least = (high - low or values.std()) / _BINS
    width = next(size for times in (1, 2, 5, 10) if (size := times * _power_of_ten(least)) >= least)
    return np.arange(math.floor(low / width), math.floor(high / width) + 2) * width


def strata_of(sample: Sample) -> Strata | None:
    """Those that have separate hazards."""
    if not choices.has_separate_hazards(sample.recipe):
        return None
    return Strata({variable.name: sample.values[variable.name] for variable in sample.exposures})


def _first_case(sample: Sample) -> float:
    """The time by which there was a case; with separate hazards, at every level of exposure."""
    times = sample.of(roles.TIME)
    is_case = sample.y == 1
    if not (strata := strata_of(sample)):
        return float(times[is_case].min(initial=times.max()))
    firsts = np.full(strata.count if strata.count <= len(times) else 1, np.inf)
    if len(firsts) > 1:
        np.minimum.at(firsts, strata.observed[is_case], times[is_case])
    if np.isinf(firsts).any():
        message = _("Separate hazards need cases at every level, or combination of levels, of {names}.")
        raise InputError(message.format(names=choices.quoted(strata.values)), "hazards")
    return float(firsts.max())


def _last_time(sample: Sample) -> float:
    """The end of follow-up; with separate hazards, of the level in which it ends first."""
    times = sample.of(roles.TIME)
    if not (strata := strata_of(sample)):
        return float(times.max())
    lasts = np.zeros(strata.count)
    np.maximum.at(lasts, strata.observed, times)
    return float(lasts.min())


def _horizon(sample: Sample, first_case: float, last: float) -> float:
    """By default it is a round time at which a fifth were still followed."""
    times = sample.of(roles.TIME)
    if first_case > last:
        message = _("Separate hazards need a time by which every level had a case, and was still followed.")
        raise InputError(message, "hazards")
    if not (text := sample.recipe.text(options.AT)):
        late = min(float(np.quantile(times, _HORIZON_QUANTILE)), last)
        second_digit = 10 ** np.floor(np.log10(late or 1) - 1)
        return max(float(f"{np.floor(late / second_digit) * second_digit:.3g}"), first_case)
    try:
        horizon = NumberReader(_("The time for the answer"), Kind.AMOUNT).number(text, [])
    except InputError as error:
        raise InputError(str(error), "at") from error
    if horizon > last:
        message = _("The time {at} is past the end of follow-up, which is {last}. Choose an earlier time.")
        if last < times.max():
            message = _(
                "Some level of exposure was followed only until {last}, so separate hazards give no "
                "estimate for {at}. Choose {last} or earlier."
            )
        # Rounding down keeps the time that is named a possible one.
        shown = last if as_shown(last, 6) <= last else last * (1 - 1e-5)
        raise InputError(message.format(at=trimmed(horizon), last=trimmed(shown)), "at")
    if horizon < first_case:
        message = _("There was no case by the time {at}. Choose a later time.")
        if strata_of(sample):
            message = _("Some level of exposure had no case by the time {at}. Choose a later time.")
        raise InputError(message.format(at=trimmed(horizon)), "at")
    return horizon


def _times(sample: Sample, first_case: float, horizon: float) -> list[float]:
    followed = sample.of(roles.TIME)
    last = max(horizon, min(float(np.quantile(followed, _LAST_QUANTILE)), _last_time(sample)))
    evenly = np.linspace(0, last, _TIMES if len(followed) < _LARGE_STUDY else _TIMES_IF_LARGE)
    return sorted({horizon, *evenly[evenly >= first_case].tolist()})


def plan_of(sample: Sample, known_bases: Mapping[str, Basis] | None = None) -> Plan:
    bases = terms.bases_of(sample, known_bases)
    values = sample.values
    comparisons = {
        item.name: _comparisons(item, bases[item.name], values[item.name]) for item in sample.variables
    }
    edges = {
        item.name: _edges(values[item.name], item.measured.minimum_risk)
        for item in sample.exposures
        if item.measured
    }
    if not sample.has(roles.TIME) or sample.has(roles.ENTRY):
        return Plan(bases, comparisons, edges, None, [])
    first_case = _first_case(sample)
    horizon = _horizon(sample, first_case, _last_time(sample))
    return Plan(bases, comparisons, edges, horizon, _times(sample, first_case, horizon))
