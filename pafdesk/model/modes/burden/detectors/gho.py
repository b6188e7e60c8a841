"""A download from the WHO's Global Health Observatory, in which an indicator of exposure is a factor."""

import re

from pafdesk.base import words
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.detectors import downloads
from pafdesk.model.modes.burden.detectors.downloads import Reading
from pafdesk.model.modes.burden.detectors.proposal import (
    Proposal,
    column,
    computing,
    either,
    free_name,
    keeping,
    text,
)
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps import conditions
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Step

#: For each of our headings, those that the downloads use, the likeliest first.
_LAYOUT = {
    "value": "factvaluenumeric|numericvalue|numeric|rate per 100 n|percent pop n|"
    "count n|amount n|first tooltip",
    "measure": "indicator|ind name|gho (display)|indicatorcode",
    "lower": "factvaluenumericlow|low|rate per 100 nl|percent pop nl|amount nl",
    "upper": "factvaluenumerichigh|high|rate per 100 nu|percent pop nu|amount nu",
    "location": "location|geo name short|country (display)|spatialdim",
    "sex": "dim sex|sex (display)",
    "age": "dim age|agegroup (display)",
    "year": "period|dim time|year (display)|timedim",
}


def columns_read(header: list[str]) -> list[str]:
    found = list(downloads.headings_in(header, _LAYOUT).values())
    return found and found + [name for name in header if re.fullmatch(r"dim\d ?(type)?", words.folded(name))]


def _role_of_indicator(indicator: str, heading: str) -> Role | None:
    said = words.folded(f"{indicator} {heading}")
    if re.search(r"per 1[ ,]?0{3}|per 100[ ,]?000|mortality rate|death rate", said):
        return None
    if re.search(r"%|prevalence|percent|per 100\b", said):
        return roles.PREVALENCE
    if re.search(r"\bmean\b|concentration|per capita", said):
        return roles.MEAN
    return downloads.total_named(said)


def _dimensions(data: Dataset) -> Reading:
    """The Observatory's columns Dim1 to Dim3, each named by the column that gives its type."""
    header = {words.folded(name).replace(" ", ""): name for name in data.header}
    found: Reading = {}
    for key in ("dim1", "dim2", "dim3"):
        name = header.get(key)
        if name and name not in data.uses and any(downloads.values_in(data, name)):
            kind = next(filter(None, downloads.values_in(data, header.get(f"{key}type"))), name)
            found[name] = kind, roles.OUTCOME if "cause" in kind.lower() else roles.GROUP
    return found


def _indicators(data: Dataset, found: dict[str, str]) -> dict[Role, list[str]]:
    value = found["value"]
    by_role: dict[Role, list[str]] = {}
    for indicator in downloads.values_in(data, found["measure"]):
        role = ROLES.get(data.uses.get(value, "")) or _role_of_indicator(indicator, value)
        if role is None or (role in roles.TOTALS and role in by_role):
            raise downloads.what_is_it(value, indicator)
        by_role.setdefault(role, []).append(indicator)
    return by_role


def detect(data: Dataset, company: Company) -> Proposal:
    if not (found := downloads.headings_in(data.header, _LAYOUT)):
        return Proposal()
    indicator = found["measure"]
    by_role = _indicators(data, found)
    exposures = [name for role, names in by_role.items() if role in roles.EXPOSURES for name in names]
    is_wanted = conditions.one_of(indicator, (name for names in by_role.values() for name in names))
    has_figure = conditions.Not(conditions.blank(found["value"]))
    # A blank total is unknown, and has to be reported.
    steps: list[Step] = [keeping(has_figure if exposures else is_wanted)]
    reading = _dimensions(data) | downloads.naming_columns(
        data, found | ({"factor": indicator} if exposures else {})
    )
    for role, names in by_role.items():
        figures = downloads.figure_columns(
            found, f"{role.key} (%)" if role is roles.PREVALENCE else role.key, role
        )
        if len(by_role) == 1:
            reading |= figures
            continue
        for name, (heading, own_role) in figures.items():
            new = free_name(heading, data.header)
            steps.append(computing(new, either(conditions.one_of(indicator, names), column(name), text(""))))
            reading[new] = heading, own_role
    return Proposal([*steps, *downloads.renaming(data, reading)])
