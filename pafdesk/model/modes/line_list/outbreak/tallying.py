"""Counts the cases and non-cases at each level of each exposure, in each stratum."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import likely
from pafdesk.base.text import _
from pafdesk.model.columns import levels, yes_no
from pafdesk.model.columns.levels import Levels
from pafdesk.model.columns.meanings import MISSING
from pafdesk.model.columns.messages import UNCALCULATED_FORMULAS
from pafdesk.model.columns.rules import RARE
from pafdesk.model.columns.values import FEW_PEOPLE, occurrences
from pafdesk.model.modes.line_list import messages, roles
from pafdesk.model.modes.line_list.outbreak.counts import ExposureCounts
from pafdesk.model.modes.line_list.people import People
from pafdesk.model.modes.line_list.tally import MOST_STRATA, Tally
from pafdesk.stats import Array

#: A follow-up question is skipped by at least this share of people. In a small file it takes the second
#: share, or so many people.
_FEWEST_SKIPPED = 0.02
_FEWEST_SKIPPED_OF_FEW = 0.1
_ENOUGH_PEOPLE = 10
#: Of those with the exposure that it follows, at least this share answer it; and of those without, at most
#: the second.
_MOST_ANSWER = 0.5
_FEW_ANSWER = 0.05
#: In a longer file, that is judged from about this many rows.
_ROWS_COMPARED = 20_000


def _strata(people: People) -> tuple[list[str], Array]:
    """The strata's names, and each row's stratum or −1."""
    names = [""]
    index = np.zeros(people.data.length, np.int8)
    for column in people.recipe.columns(roles.ADJUST):
        found = levels.categories(people.data.values(column, "by"))
        known = (index >= 0) & (found.index >= 0)
        combined = index.astype(np.int64) * len(found.names) + found.index
        index = np.full(len(index), -1)
        present, index[known] = np.unique(combined[known], return_inverse=True)
        # Strata of single people would adjust for nothing, and storing them would store the people.
        if not 0 < len(present) <= min(MOST_STRATA, people.count / 2):
            message = _(
                "Adjusting by “{name}” gives {count:,} strata for {people:,.0f} people. Use a column with "
                "fewer values, or cut it at a threshold."
            )
            raise InputError(message.format(name=column, count=len(present), people=people.count), "by")
        level_names = found.names_for_saving
        pairs = (divmod(key, len(level_names)) for key in present.tolist())
        names = [
            f"{names[earlier]}, {column} {level_names[level]}".removeprefix(", ") for earlier, level in pairs
        ]
        people.use_levels(roles.ADJUST, found)
    if len(people.recipe.columns(roles.ADJUST)) > 1 and people.in_rows is None:
        # Labels that are each common can together point to a few people.
        for number, stratum in enumerate(np.flatnonzero(np.bincount(index[index >= 0]) < FEW_PEOPLE), 1):
            names[stratum] = f"{RARE} {number}"
    return names, index


def _possible_exposure(people: People, name: str) -> Levels | None:
    """A column that nobody asked for is an exposure if it can be, and is otherwise left out."""
    data = people.data
    rule = data.rule_for(name)
    if name in data.set_aside or (data.columns[name].varied and not rule.codes_values):
        people.leave_out(name, data.set_aside.get(name, messages.HUNDREDS_OF_VALUES()))
        return None
    try:
        values = data.values(name, "exposure")
    except InputError as error:
        if error.wording != UNCALCULATED_FORMULAS(name=name):
            raise
        people.leave_out(name, messages.HAS_FORMULAS())
        data.guess(likely(error.wording, columns=[name], code="uncalculated-formulas"))
        return None
    if levels.has_levels(values):
        return people.exposure(name)
    coding = yes_no.code(values)
    if not (problem := coding.problem):
        data.doubt(name, coding.doubts)
        people.use_coding(roles.EXPOSURE, coding)
        return levels.of_coding(coding)
    people.leave_out(name, problem)
    if coding.looks_yes_no or rule.yes or rule.no or rule.cut:
        data.doubt(name, [coding.question(messages.COLUMN_LEFT_OUT)])
    return None


def _counted(people: People, name: str, found: Levels, groups: Array, strata: int) -> ExposureCounts:
    """`groups` numbers each row's stratum and outcome, with one last number for a row that lacks either."""
    width = len(found.names) + 1  # The first place is for a missing exposure.
    cells = occurrences(groups * width + (found.index + 1), (2 * strata + 1) * width, people.in_rows)
    by_outcome = cells.reshape(-1, width)[:-1, 1:].reshape(strata, 2, -1)
    by_level = by_outcome.transpose(0, 2, 1)
    tables = np.hstack([by_level[:, 1:].sum(axis=1), by_level[:, 0]])
    counts = ExposureCounts(name, people.count - int(tables.sum()), tuple(map(tuple, tables.tolist())))
    if len(found.names) == 2:
        return counts
    level_counts = tuple(map(tuple, by_level.reshape(strata, -1).tolist()))
    return replace(
        counts, levels=tuple(found.names_for_saving), scores=tuple(found.scores), level_counts=level_counts
    )


def _fewest_skipped(people: int) -> float:
    return max(_FEWEST_SKIPPED * people, min(_FEWEST_SKIPPED_OF_FEW * people, _ENOUGH_PEOPLE))


def _asked_of(exposure: ExposureCounts, level_of_row: Mapping[str, Array], people: int) -> str:
    """The rarest exposure to which this one is a follow-up question, or "".

    `level_of_row` is −1 where missing.
    """
    if exposure.missing < _fewest_skipped(people):
        return ""
    every = 1 + len(level_of_row[exposure.name]) // _ROWS_COMPARED
    answered = level_of_row[exposure.name][::every] >= 0
    followed = {}
    for name, level in level_of_row.items():
        unexposed = answered[level[::every] == 0]
        if len(unexposed) < _fewest_skipped(len(answered)) or unexposed.mean() > _FEW_ANSWER:
            continue
        exposed = answered[level[::every] > 0]
        if len(exposed) and exposed.mean() >= _MOST_ANSWER:
            followed[name] = len(exposed)
    return min(followed, key=followed.__getitem__, default="")


def tally_of(people: People) -> Tally:
    """The counts for the exposures that were chosen; or else for every column that can be one."""
    recipe = people.recipe
    outcome = people.outcome().states
    strata, stratum = _strata(people)
    no_outcome = outcome == MISSING
    no_stratum = ~no_outcome & (stratum < 0)
    # YES is 0 and NO is 1. The numbers stay one byte wide where they can, which counts a long file sooner.
    groups = np.where(no_outcome | no_stratum, 2 * len(strata), stratum * 2 + outcome.view(np.int8))
    groups = groups.astype(stratum.dtype)

    chosen = recipe.columns(roles.EXPOSURE)
    taken = {name for _role, name in recipe.assigned}
    names = chosen or [name for name in people.data.columns if name not in taken]
    exposures = []
    level_of_row = {}
    for done, name in enumerate(names):
        people.progress(done / len(names))
        if found := people.exposure(name) if chosen else _possible_exposure(people, name):
            exposures.append(_counted(people, name, found, groups, len(strata)))
            level_of_row[name] = found.index
    exposures = [replace(item, asked_of=_asked_of(item, level_of_row, people.count)) for item in exposures]
    if recipe.headline:
        people.data.column(recipe.headline, "headline")

    def people_in(rows: Array) -> int:
        return int(rows.sum() if people.in_rows is None else people.in_rows[rows].sum())

    return Tally(
        no_outcome=people_in(no_outcome),
        no_stratum=people_in(no_stratum),
        strata=tuple(strata),
        exposures=tuple(exposures),
    )
