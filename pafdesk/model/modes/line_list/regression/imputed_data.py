"""The completed copies of a regression's data: the one as it is, those imputed elsewhere, or our own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.columns.levels import group_numbers
from pafdesk.model.modes.line_list import messages, roles
from pafdesk.model.modes.line_list.regression import choices, terms
from pafdesk.model.modes.line_list.regression.helpers import helpers_of
from pafdesk.model.modes.line_list.regression.sample import Columns, Sample
from pafdesk.model.modes.line_list.regression.sampling import renumbered
from pafdesk.model.modes.line_list.regression.summary import Lacking
from pafdesk.model.modes.line_list.regression.variables import Variable
from pafdesk.model.steps.dataset import LeftOut
from pafdesk.stats import Array
from pafdesk.stats.regression.bases import Line
from pafdesk.stats.regression.hazards import RiskSets
from pafdesk.stats.regression.imputing import Imputer

SEED = 1953


@dataclass(frozen=True)
class ImputedDataSets:
    count: int
    #: Each is made when it is wanted.
    samples: Iterator[Sample]
    #: What the original data lacked, where that is known.
    lacking: tuple[Lacking, ...]
    #: The columns outside the model that helped to impute.
    helpers: tuple[str, ...] = ()


def _check_stacked(columns: Columns, name: str) -> None:
    data, _kept = columns.people.data.design()
    numbers = group_numbers(data.values_of(data.column(name, "imputation")))
    sizes = np.bincount(numbers[numbers >= 0])
    if len(set(sizes[sizes > 0].tolist())) > 1:
        message = _(
            "The copies in “{name}” have different numbers of rows. Save them in long form, with "
            "everyone in every copy."
        )
        raise InputError(message.format(name=name), "imputation")


def _imputed_elsewhere(columns: Columns) -> ImputedDataSets:
    people = columns.people
    name = people.recipe.column(roles.IMPUTATION)
    _check_stacked(columns, name)
    rows = columns.every_row
    copy = columns.design[roles.IMPUTATION].take(rows)
    values = people.data.values(name, "imputation")
    is_original = values.by_row(dict.fromkeys(values.called("0"), True), False, bool).take(rows)
    numbers = np.unique(copy[~is_original & ~np.isnan(copy)])
    if len(numbers) < 2:
        message = _("“{name}” must number at least two imputed copies. Copy 0 is the original data.")
        raise InputError(message.format(name=name), "imputation")
    first = rows[copy == numbers[0]]
    people.count = len(first)
    people.data.left_out.append(LeftOut(messages.OTHER_COPIES(), people.data.length - len(np.unique(first))))
    samples = (Sample(columns, rows[copy == number]) for number in numbers)
    return ImputedDataSets(
        len(numbers), samples, columns.lacking(rows[is_original] if is_original.any() else first)
    )


def _complete_predictors(sample: Sample) -> Array:
    """The outcome and what goes with it. With times, that is each cause's Nelson-Aalen cumulative hazard."""
    causes = [sample.y] if sample.competing is None else [sample.y, sample.competing]
    amounts = []
    if sample.has(roles.TIME):
        entry = sample.of(roles.ENTRY) if sample.has(roles.ENTRY) else None
        for events in causes:
            sets = RiskSets.of(events, sample.of(roles.TIME), entry)
            amounts.append(sets.accumulated(sets.leaving(events) / sets.total(np.ones(len(events)))))
    if sample.has(roles.PERSON_TIME):
        amounts.append(sample.time_at_risk)
    if sample.has(roles.WEIGHT):
        amounts += [sample.weights, sample.weights * sample.y]
    return np.vstack([*causes, *(Line.of(values).terms(values) for values in amounts)])


def _imputed_here(
    sample: Sample, complete: Array, helpers: list[Variable], count: int, progress: Callable[[], None]
) -> Iterator[Sample]:
    """The rows are imputed in order of their values, so that the order of the file does not matter."""
    values = sample.values | {item.name: item.values for item in helpers}
    bases = terms.bases_of(sample)
    bases |= {item.name: item.basis(item.values[~np.isnan(item.values)]) for item in helpers}
    design = (sample.of(role) for role in sample.columns.design)
    competing = [] if sample.competing is None else [sample.competing]
    order = np.lexsort([*design, *values.values(), *competing, sample.y])
    imputer = Imputer(
        bases,
        {name: column[order] for name, column in values.items()},
        choices.products(sample.recipe),
        [variable.name for variable in sample.exposures],
        complete[:, order],
        progress,
        _clusters(sample)[order] if sample.has(roles.CLUSTER) else None,
    )
    rng = np.random.default_rng(SEED)
    positions = np.argsort(order)
    for _copy in range(count):
        imputed = imputer.copy(rng)
        yield sample.with_values({name: imputed[name][positions] for name in sample.values})


def _clusters(sample: Sample) -> Array:
    """A cluster's name may recur in another stratum."""
    cluster = sample.of(roles.CLUSTER)
    stratum = sample.of(roles.SURVEY_STRATA) if sample.has(roles.SURVEY_STRATA) else 0
    return renumbered(stratum * (cluster.max() + 1) + cluster)


def imputed_data_sets(columns: Columns, progress: Callable[[], None]) -> ImputedDataSets:
    if roles.IMPUTATION in columns.design:
        return _imputed_elsewhere(columns)
    rows = columns.every_row
    sample = Sample(columns, rows)
    count = choices.copies_to_impute(sample.recipe)
    if count and any(np.isnan(values).any() for values in sample.values.values()):
        complete = _complete_predictors(sample)
        helpers = helpers_of(sample, complete)
        samples = _imputed_here(sample, complete, helpers, count, progress)
        return ImputedDataSets(count, samples, columns.lacking(rows), tuple(item.name for item in helpers))
    return ImputedDataSets(1, iter([sample]), columns.lacking(rows))
