"""The denominator of a study's rates: who is in it, and whether it is possible."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base.guesses import certain, likely
from pafdesk.base.text import _
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching import accounts
from pafdesk.model.modes.burden.matching.dimensions import UNSAID, Lookup
from pafdesk.model.modes.burden.matching.joining import Joined
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.matching.totals import Cells, kinds_of
from pafdesk.model.modes.burden.periods import Periods
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.stats import Array

#: Among the very old, a year's deaths can pass the mid-year population. Past this share of all deaths,
#: that is an error.
_FEW_DEATHS = 0.01
#: More groups than this are not searched for overlaps.
_MOST_COMPARED = 5000


@dataclass(frozen=True)
class Population:
    #: For each cell, those of its group.
    person_years: Array
    #: The youngest age that was analysed, and the end of the oldest band; or None if there are no ages.
    ages: tuple[float, float] | None
    #: The groups at those ages that have people but no row among the totals, and their person-years.
    uncounted_names: str
    uncounted: float


def is_possible(stack: Stack, groups: Cells, deaths: Array, person_years: Array) -> bool:
    """Warns of groups that have more deaths than people. Says whether they are few enough to go on."""
    is_wrong = deaths > person_years
    if not is_wrong.any():
        return True
    are_few = bool(deaths[is_wrong].sum() <= _FEW_DEATHS * np.nansum(deaths))
    text = (
        _("These groups have more deaths than people: {names}. Check their population.")
        if are_few
        else _(
            "These groups have more deaths than people, so there are no rates and no life table: {names}. "
            "If the population is in thousands, say so in its heading."
        )
    )
    names = accounts.describe(stack.dimensions, Cells(groups.codes, groups.rows), is_wrong) or _("Everyone")
    if not any(guess.code == "more-deaths-than-people" for guess in stack.guesses):
        stack.guesses.append(likely(text.format(names=names), code="more-deaths-than-people"))
    return are_few


def _age_spans(stack: Stack, codes: Array) -> Array:
    """As (rows, 2). NaN where there is no age."""
    if not (age := stack.dimension("age")):
        return np.full((codes.shape[1], 2), np.nan)
    spans = [value.spans[0] if value.spans else (np.nan, np.nan) for value in (*age.values, age.value(-1))]
    return np.asarray(np.array(spans, float)[codes[stack.dimensions.index(age)]])


def _group_codes(stack: Stack, cells: Cells) -> Array:
    return cells.codes[1:] if stack.dimension(roles.OUTCOME.key) else cells.codes


def _groups_overlap(stack: Stack, cells: Cells) -> bool:
    """Whether some people would be counted twice, as when one outcome is by sex and another is not."""
    codes = cells.codes.copy()
    codes[: len(codes) - len(_group_codes(stack, cells))] = UNSAID
    codes = codes[:, kinds_of(stack, codes)[0]]
    if not stack.dimension(roles.OUTCOME.key) or codes.shape[1] > _MOST_COMPARED:
        return False
    lookup = Lookup(stack.dimensions, codes)
    return any(sum(map(len, lookup.hits(own))) > 1 for own in codes.T.tolist())


def population_of(stack: Stack, joined: Joined, periods: Periods) -> Population | None:
    cells = joined.cells
    if (people := cells.amounts.get(roles.POPULATION)) is None:
        return None
    if np.isnan(people).any():
        stack.guesses.append(
            certain(_("There is no population for some of the groups, so there are no rates."))
        )
        return None
    if _groups_overlap(stack, cells):
        stack.guesses.append(certain(_("The outcomes' groups overlap, so there are no rates.")))
        return None
    person_years = periods.person_years(people, cells.codes)
    if (deaths := cells.amounts.get(roles.DEATHS)) is not None:
        group = numbered(np.zeros(len(deaths)), *_group_codes(stack, cells))[1]
        if not is_possible(stack, cells, np.bincount(group, deaths)[group], person_years):
            return None
    spans = _age_spans(stack, cells.codes)
    ages = None if np.isnan(spans).all() else (float(np.nanmin(spans)), float(np.nanmax(spans)))
    if not (others := joined.uncounted):
        return Population(person_years, ages, "", 0)
    starts, ends = _age_spans(stack, others.codes).T
    is_within = ~((ends <= ages[0]) | (starts >= ages[1])) if ages else np.ones(len(starts), bool)
    amounts = others.amounts[roles.POPULATION] * is_within
    codes = np.hstack([others.codes, cells.codes])
    for position, dimension in enumerate(stack.dimensions):
        codes[position] = dimension.spelled(codes[position])
    every = Cells(codes, np.concatenate([others.rows, cells.rows]))
    chosen = np.append(amounts > 0, np.zeros(len(people), bool))
    names = accounts.describe(stack.dimensions, every, chosen) if chosen.any() else ""
    return Population(person_years, ages, names, float(periods.person_years(amounts, others.codes).sum()))
