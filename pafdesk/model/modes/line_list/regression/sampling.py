"""How the rows of a regression were drawn: one by one, in matched sets, or by a survey's design."""

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.columns.levels import group_numbers
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression.sample import Sample
from pafdesk.model.modes.line_list.roles import Role
from pafdesk.stats import Array
from pafdesk.stats.regression.variance import FixedRows, Sampling


def renumbered(keys: Array) -> Array:
    """Numbers from 0 with no gaps, which are equal where the keys are."""
    return np.unique(keys, return_inverse=True)[1]


def _survey(sample: Sample) -> Sampling:
    """People who were filtered or left out stay in the design, as they do in a subpopulation's analysis."""
    data, kept = sample.people.data.design()
    length = data.length

    def groups(role: Role, otherwise: Array) -> Array:
        name = sample.recipe.column(role)
        return group_numbers(data.values_of(data.column(name, role.key))) if name else otherwise

    stratum = groups(roles.SURVEY_STRATA, np.zeros(length, int))
    unit = groups(roles.CLUSTER, groups(roles.MATCHED, np.arange(length)))
    known = (stratum >= 0) & (unit >= 0)
    if sample.has(roles.IMPUTATION):
        copy = groups(roles.IMPUTATION, stratum)
        known &= copy == copy[kept[sample.rows[0]]]
    # Clusters are numbered within their strata.
    width = unit.max() + 1
    keys, numbers = np.unique((stratum * width + unit)[known], return_inverse=True)
    unit_of_row = np.full(length, -1)
    unit_of_row[known] = numbers
    sampling = Sampling(unit_of_row[kept[sample.rows]], renumbered(keys // width))
    if sampling.degrees_of_freedom < 1:
        message = _("No stratum has people in two clusters, so no variance can be estimated.")
        if not sample.has(roles.SURVEY_STRATA):
            message = _("There is only one cluster, so no variance can be estimated.")
        raise InputError(message, "cluster")
    return sampling


def sampling_of(sample: Sample) -> Sampling:
    if sample.columns.outcome.is_table:
        return FixedRows.of_units(np.arange(len(sample.rows)))
    if not sample.has(roles.MATCHED):
        return _survey(sample) if sample.is_survey else Sampling.of_units(np.arange(len(sample.rows)))
    sets = renumbered(sample.of(roles.MATCHED))
    if not sample.is_survey:
        if sets.max() == 0:
            raise InputError(_("There is only one matched set."), "matched")
        return Sampling.of_units(sets)
    sampling = _survey(sample)
    if np.unique([sets, sampling.unit], axis=1).shape[1] > sets.max() + 1:
        raise InputError(_("Each matched set must lie within one cluster."), "cluster")
    return sampling
