"""The age bands of a study's life tables, and the years of life that each of its deaths loses."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pafdesk.base.guesses import likely
from pafdesk.base.text import _
from pafdesk.model.modes.burden import population, roles
from pafdesk.model.modes.burden.matching.groups import GroupFigures
from pafdesk.model.modes.burden.matching.joining import Joining
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.matching.totals import Cells
from pafdesk.model.modes.burden.periods import Periods
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.stats import Array, life_table, quietly


class NoLifeTable(Exception):
    """Says what is wrong."""


@dataclass(frozen=True)
class LifeBands:
    """Every group, such as each sex, has the same bands. The arrays are (groups, bands)."""

    #: The age at which each band starts, and its width. The last is infinite.
    starts: Array
    widths: Array
    deaths: Array
    people: Array
    #: For each cell, its group and its band.
    group: Array
    band: Array

    @property
    @quietly
    def rates(self) -> Array:
        return np.asarray(self.deaths / self.people)


def _check_ages(spans: list[tuple[float, float]]) -> None:
    for (_start, end), (start, _end) in pairwise(spans):
        if abs(start - end) > 0.02:
            text = _("The ages have a gap or an overlap between {first:g} and {second:g}.")
            raise NoLifeTable(text.format(first=min(start, end), second=max(start, end)))
    if spans[-1][1] < math.inf:
        text = _("The last age band is closed, at {age:g}. It must be open, such as {start:g}+.")
        raise NoLifeTable(text.format(age=spans[-1][1] - 1, start=spans[-1][0]))


def _bands(
    periods: Periods, deaths: GroupFigures, people: GroupFigures | None, cells: Cells
) -> LifeBands | None:
    stack = periods.stack
    age = stack.dimension("age")
    codes = deaths.groups.codes
    own = [age.value(code).spans for code in codes[stack.dimensions.index(age)].tolist()] if age else []
    if not (age and people and len(set(own)) > 1):
        raise NoLifeTable(_("A life table needs the deaths from all causes and the population, both by age."))
    known = np.array(list(map(bool, own)))  # Deaths at an unknown age are in no band.
    spans = sorted({item[0] for item in own if item})
    _check_ages(spans)
    band = np.array([spans.index(item[0]) if item else 0 for item in own])
    group = numbered(np.zeros(len(band)), *np.delete(codes, stack.dimensions.index(age), axis=0))[1]
    counts = np.full((2, group.max() + 1, len(spans)), np.nan)
    person_years = periods.person_years(people.summed(codes), codes)
    if not population.is_possible(stack, deaths.groups, deaths.amounts, person_years):
        return None
    counts[:, group[known], band[known]] = deaths.amounts[known], person_years[known]
    if np.isnan(counts).any():
        raise NoLifeTable(_("Some group lacks the deaths of all causes, or the population, in an age band."))
    holding = deaths.holding(cells.codes)
    if (holding < 0).any():
        raise NoLifeTable(_("Some of the analysed deaths are at ages that the life table does not cover."))
    starts, ends = np.array(spans).T
    return LifeBands(starts, ends - starts, counts[0], counts[1], group[holding], band[holding])


@quietly
def _expectancy_at_death(stack: Stack, bands: LifeBands, cells: Cells) -> Array:
    """That at the middle of each cell's own age band. An area with no people takes that of everyone."""
    age = stack.dimension("age")
    assert age is not None
    spans = (age.value(code).spans or ((0, 0),) for code in cells.codes[stack.dimensions.index(age)].tolist())
    middles = np.array([sum(own[0]) / 2 for own in spans])
    to_go = np.nan_to_num((bands.starts + bands.widths)[bands.band] - middles, posinf=0)
    pooled = bands.deaths.sum(axis=0) / bands.people.sum(axis=0)
    rates = np.where(
        np.isfinite(bands.rates) & ((bands.rates > 0) | np.isfinite(bands.widths)), bands.rates, pooled
    )
    return life_table.expectancy_within(rates.T, bands.widths, bands.band, bands.group, to_go)


def _say(stack: Stack, text: str) -> None:
    stack.guesses.append(likely(text, code="no-life-table"))


def years_of_life(
    joining: Joining, periods: Periods, cells: Cells, totals: dict[str, Array]
) -> tuple[LifeBands | None, dict[str, Array]]:
    """The life tables' bands; and each cell's years of life lost, as a total, unless the study has those."""
    stack = joining.stack
    all_deaths = joining.figures_of_groups(roles.ALL_DEATHS)
    given = joining.figures_of_groups(roles.LIFE_EXPECTANCY)
    people = joining.figures_of_groups(roles.POPULATION) if stack.dimension("age") else None
    if not all_deaths and people and roles.DEATHS.key in totals:
        all_deaths = joining.deaths_of_all_causes()
    if not (all_deaths or given):
        return None, {}
    if roles.DEATHS.key not in totals:
        _say(stack, _("Years of life need a column of deaths."))
        return None, {}
    bands = None
    expectancy = None
    try:
        if all_deaths:
            bands = _bands(periods, all_deaths, people, cells)
    except NoLifeTable as problem:
        _say(stack, _("There is no life table, and so no life expectancy. {problem}").format(problem=problem))
    if given:
        expectancy = given.at(cells.codes)
        if np.isnan(expectancy).any():
            _say(
                stack,
                _(
                    "Some of the deaths have no life expectancy for their age, so there are no years of "
                    "life lost."
                ),
            )
            expectancy = None
    elif bands:
        expectancy = _expectancy_at_death(stack, bands, cells)
    if expectancy is None or roles.YLLS.key in totals or not np.isfinite(expectancy).all():
        return bands, {}
    return bands, {roles.YLLS.key: totals[roles.DEATHS.key] * expectancy}
