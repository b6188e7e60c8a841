"""Gives each column of a burden table its role, by its heading and by its values."""

import numpy as np

from pafdesk.base import language
from pafdesk.model.modes.burden.sources import doubtful_roles, roles_by_heading, roles_by_values
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.company import ALONE, Company
from pafdesk.model.steps.dataset import Dataset

#: What a long source is, and what it says about another, is judged on this many of its rows.
_ROWS_SAMPLED = 3000


def sampled(data: Dataset) -> Dataset:
    """A long table with only some rows, from all over it."""
    if data.length < _ROWS_SAMPLED:
        return data
    if (sample := data.remembered.get(sampled)) is None:
        sample = data.copy()
        sample.take(np.arange(0, data.length, 1 + data.length // _ROWS_SAMPLED))
        data.remembered[sampled] = sample
    assert isinstance(sample, Dataset)
    return sample


def _assigned(data: Dataset, company: Company, guessing: bool) -> Assignment:
    """Each stage sees what the earlier ones decided."""
    assignment = Assignment(data, company)
    assignment.roles = roles_by_heading.by_headings(assignment)
    roles_by_heading.find_doses(assignment)
    roles_by_heading.settle_rivals(assignment)
    if not guessing:
        return assignment
    roles_by_values.find_by_values(assignment)
    doubtful_roles.check_lone_p(assignment)
    doubtful_roles.find_counts_of_exposed(assignment)
    spare = roles_by_values.spare_columns(assignment)
    spare = roles_by_values.find_factor(assignment, spare)
    roles_by_values.find_groups(assignment, spare)
    doubtful_roles.check_weights(assignment)
    doubtful_roles.drop_unneeded(assignment)
    doubtful_roles.say_what_was_not_understood(assignment)
    return assignment


def assign(data: Dataset, company: Company = ALONE, guessing: bool = True) -> Assignment:
    """Without `guessing`, only the headings give roles. It is worked out once for the same table."""
    key = assign, company, guessing, language.current()
    if (found := data.remembered.get(key)) is None:
        found = data.remembered[key] = _assigned(data, company, guessing)
    assert isinstance(found, Assignment)
    return found
