"""A sheet that is called "Men", or after a disease, says that of all its rows.

So does a heading such as "Smoking prevalence".
"""

import re

from pafdesk.base import words
from pafdesk.model.columns.row_names import dimension_called
from pafdesk.model.columns.spellings import has_all_words
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.as_typed import title_of
from pafdesk.model.modes.burden.detectors.proposal import Proposal, computing, free_name, text
from pafdesk.model.modes.burden.sources.assigning import assign, sampled
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.use import Use


def detect(data: Dataset, company: Company) -> Proposal:
    if company.is_alone:
        return Proposal()
    title = title_of(data.source)
    assignment = assign(sampled(data), company)
    figures = assignment.positions(*roles.EXPOSURES, *roles.RATIOS, *roles.TOTALS)
    titles = [*(assignment.header[position] for position in figures), title]
    sexes = [
        word
        for word in re.split(r"[\W_]+", title)
        if len(word) > 1 and (words.is_a("male", word) or words.is_a("female", word))
    ]
    constants = []
    if len(sexes) == 1 and "sex" not in map(dimension_called, data.header):
        constants.append(("sex", roles.GROUP, sexes[0]))
    for role in (roles.FACTOR, roles.OUTCOME):
        known = company.names.get(role.key, ())
        named = [name for name in known if any(has_all_words(heading, name) for heading in titles)]
        if len(named) == 1 and not assignment.has(role):
            constants.append((free_name(role.key, data.header), role, named[0]))
    if not constants:
        return Proposal()
    steps = [computing(name, text(value)) for name, _role, value in constants]
    return Proposal([*steps, Use(columns=tuple((name, role.key) for name, role, _value in constants))])
