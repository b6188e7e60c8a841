"""Builds the model for a sample. Where it could not be fitted, says why in plain words."""

from collections.abc import Iterable

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.regression.choices import quoted
from pafdesk.model.modes.line_list.regression.sample import Sample, check_size
from pafdesk.model.modes.line_list.regression.sampling import renumbered
from pafdesk.model.modes.line_list.regression.summary import ModelKind
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Indicators
from pafdesk.stats.regression.cox import Cox, RiskSets
from pafdesk.stats.regression.design import Design
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.matched import Matched
from pafdesk.stats.regression.models import Model
from pafdesk.stats.regression.solver import dependent_terms

#: By default, cases are counted until this share of people have left.
_HORIZON_QUANTILE = 0.8


def _check_exposure(variable: Variable, basis: Indicators, values: Array) -> None:
    has_reference = bool((values == 0).any())
    if not (has_reference and basis.others):
        message = _(
            "Among the people analysed, “{name}” has nobody at the level “{level}”, so there is nothing "
            "to compare."
        )
        raise InputError(message.format(name=variable.name, level=variable.levels[has_reference]), "exposure")


def _no_variation(names: Iterable[str]) -> InputError:
    message = _("{names} does not vary enough among the people analysed to have an effect. Leave it out.")
    return InputError(message.format(names=quoted(names)), "by")


def design_of(sample: Sample) -> Design:
    """The terms for the rows in use, with the exposures first."""
    values = {variable.name: variable.values.take(sample.rows) for variable in sample.variables}
    bases = {variable.name: variable.basis(values[variable.name]) for variable in sample.variables}
    terms = 0
    for variable in sample.variables:
        basis = bases[variable.name]
        if isinstance(basis, Indicators) and variable.is_exposure:
            _check_exposure(variable, basis, values[variable.name])
        elif isinstance(basis, Indicators) and not basis.others:
            raise _no_variation([variable.name])
        terms += len(basis.terms(np.zeros(1)))
    check_size(len(sample.rows), terms)
    cases = int(sample.y.sum())
    others = len(sample.rows) - cases
    if cases < terms or (others < terms and not sample.has(roles.TIME)):
        message = _(
            "There are too few cases or non-cases for the model's terms. Cases: {cases:,}. Non-cases: "
            "{others:,}. Terms: {terms}. Adjust for less, or merge categories."
        )
        raise InputError(message.format(cases=cases, others=others, terms=terms), "by")
    return Design(bases, values)


def _check_independent(design: Design, x: Array, sets: Array | None) -> None:
    """The terms must vary, and differ from each other. With matched sets they must do so within those."""
    terms = x[: len(design.terms)]
    if sets is None:
        centred = terms - terms.mean(axis=1, keepdims=True)
    else:
        sizes = np.bincount(sets)
        centred = np.array([term - (np.bincount(sets, term) / sizes)[sets] for term in terms])
    names = design.variables_of(dependent_terms(centred @ centred.T))
    if len(names) > 1:
        message = _(
            "These columns are collinear: one follows from the rest, so their effects cannot be told "
            "apart: {names}. Leave one out."
        )
        raise InputError(message.format(names=quoted(names)), "by")
    if names and sets is not None:
        message = _(
            "{names} does not vary within matched sets, so matching already adjusts for it and its effect "
            "cannot be estimated. Leave it out."
        )
        raise InputError(message.format(names=quoted(names)), "by")
    if names:
        raise _no_variation(names)


def _horizon(sample: Sample) -> float:
    """The time by which cases are counted.

    By default it is a round time at which a fifth were still followed.
    """
    times = sample.of(roles.TIME)
    first_case = float(times[sample.y == 1].min())
    if not (text := sample.recipe.text(options.AT)):
        late = float(np.quantile(times, _HORIZON_QUANTILE))
        second_digit = 10 ** np.floor(np.log10(late or 1) - 1)
        return max(float(f"{np.floor(late / second_digit) * second_digit:.3g}"), first_case)
    try:
        horizon = NumberReader(_("The time for the answer"), Kind.AMOUNT).number(text, [])
    except InputError as error:
        raise InputError(str(error), "at") from error
    if horizon > times.max():
        message = _("The time {at} is past the end of follow-up, which is {last}. Choose an earlier time.")
        raise InputError(message.format(at=trimmed(horizon), last=trimmed(times.max())), "at")
    if horizon < first_case:
        message = _("There was no case by the time {at}. Choose a later time.")
        raise InputError(message.format(at=trimmed(horizon)), "at")
    return horizon


def kind_of(sample: Sample) -> ModelKind:
    if sample.has(roles.MATCHED):
        return "matched"
    return "cox" if sample.has(roles.TIME) else "logistic"


def weights_of(sample: Sample) -> Array:
    return sample.of(roles.WEIGHT) if sample.has(roles.WEIGHT) else np.ones(len(sample.rows))


def model_of(sample: Sample, design: Design) -> Model:
    kind = kind_of(sample)
    x = design.matrix(len(sample.rows), intercept=kind == "logistic")
    y = sample.y
    weights = weights_of(sample)
    weights = weights / weights.mean()
    sets = renumbered(sample.of(roles.MATCHED)) if kind == "matched" else None
    _check_independent(design, x, sets)
    if sets is not None:
        return Matched(x, y, weights, sets)
    if kind == "cox":
        return Cox(x, y, weights, RiskSets.of(y, sample.of(roles.TIME)), _horizon(sample))
    return Logistic(x, y, weights)
