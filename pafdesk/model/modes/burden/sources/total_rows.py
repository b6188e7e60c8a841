"""Finds the rows that total others, such as "Both sexes", which would otherwise be added to their parts."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base.guesses import Guess, answer, certain, likely
from pafdesk.base.text import _, listing
from pafdesk.model.modes.burden.sources.outline import Names, Outline, numbered
from pafdesk.stats import Array, quietly

#: Two parts and their sum.
_FEWEST_WITH_A_SUM = 3


@dataclass
class TotalRows:
    """Takes them out of the outline's `used`. Each array has a value for each row."""

    outline: Outline
    cases: Array
    exposure: Array
    rr: Array
    #: Whether the row's risk follows from its dose, so that sharing an RR with others says nothing.
    has_dose: Array
    #: Whether the user has said that they are totals.
    confirmed: bool

    def __post_init__(self) -> None:
        self.guesses: list[Guess] = []
        outline = self.outline
        self._columns = [*outline.groups, *filter(None, [outline.outcome])]
        self._drop_levels()
        if (named := outline.factor.are("total") & outline.used).any() and (outline.used & ~named).any():
            self._drop(np.flatnonzero(named), outline.factor, False)
        for column in self._columns:
            self._drop_groups(column, [other for other in self._columns if other is not column])
        if len(outline.groups) > 1:  # A national row may have a name of its own in every column.
            first, codes = numbered(*(names.codes for names in outline.groups))
            names = [" / ".join(names.name(row) for names in outline.groups) for row in first.tolist()]
            by_words = np.all([names.are("total") for names in outline.groups], axis=0)
            self._drop_groups(Names("", names, codes), list(filter(None, [outline.outcome])), by_words)

    def _drop(self, rows: Array, names: Names, sure: bool) -> None:
        if not len(rows):
            return
        self.outline.used = self.outline.used.copy()
        self.outline.used[rows] = False
        text = _("These rows are totals of other rows, so they were left out: {names}.").format(
            names=listing((names.names[code] for code in np.unique(names.codes[rows])), 5)
        )
        answers = (
            answer(_("They are not totals"), total_rows="keep"),
            answer(_("That is right"), total_rows="drop"),
        )
        self.guesses.append(
            (certain if sure or self.confirmed else likely)(text, *answers, code="totals-left-out")
        )

    def _within_the_rest(self, rows: Array, suspects: Array, slices: Array) -> Array:
        """For each of `rows`, whether its figures could be a mean of those that are not suspects, as a
        total's are.
        """
        kinds = numbered(slices, self.outline.factor.codes[rows], self.outline.level.codes[rows])[1]
        within = np.ones(len(rows), bool)
        for figures in (self.exposure[rows], self.rr[rows]):
            low = np.full(kinds.max() + 1, np.inf)
            high = np.full(kinds.max() + 1, -np.inf)
            np.fmin.at(low, kinds[~suspects], figures[~suspects])
            np.fmax.at(high, kinds[~suspects], figures[~suspects])
            within &= (figures >= low[kinds] * 0.98) & (figures <= high[kinds] * 1.02)
        return within

    def _drop_groups(self, column: Names, others: list[Names], by_words: Array | None = None) -> None:
        """Within each slice of the other columns, a group is a total by its name or by its cases."""
        rows = np.flatnonzero(self.outline.used)
        is_named_so = column.are("total") if by_words is None else by_words
        if not len(rows) or (len(column.names) < _FEWEST_WITH_A_SUM and not is_named_so.any()):
            return
        slices = numbered(np.zeros(len(rows)), *(names.codes[rows] for names in others))[1]
        first, cells = numbered(slices, column.codes[rows])
        cases = np.full(len(first), np.nan)
        slice_of = slices[first]
        np.fmax.at(cases, cells, self.cases[rows])
        named = is_named_so[rows][first]
        parts, rest = (
            np.bincount(slice_of, weights * ~named)[slice_of] - weights * ~named
            for weights in (np.ones(len(first)), np.nan_to_num(cases))
        )
        adds_up = (np.abs(cases - rest) <= np.minimum(parts / 2, 0.002 * cases)) & (cases > 0) & (parts > 1)
        suspects = adds_up & ~named & (np.bincount(slice_of, named)[slice_of] == 0)
        if suspects.any():
            suspects &= np.bincount(cells, ~self._within_the_rest(rows, suspects[cells], slices)) == 0
            # A total is one in every slice in which it has parts.
            codes = column.codes[rows][first] + 1
            suspects &= np.bincount(codes, ~suspects & (parts > 1))[codes] == 0
        for chosen, sure in (
            (named & adds_up, True),
            (named & ~adds_up & (parts > 0), False),
            (suspects, False),
        ):
            self._drop(rows[chosen[cells]], column, sure)

    @quietly
    def _drop_levels(self) -> None:
        """A level such as "any" has the prevalence of the others together, and their mean RR."""
        level = self.outline.level
        rows = np.flatnonzero(self.outline.used & (self.rr != 1))
        if len(level.names) < _FEWEST_WITH_A_SUM or not len(rows):
            return
        kinds = numbered(self.outline.factor.codes[rows], *(names.codes[rows] for names in self._columns))[1]
        share = self.exposure[rows]
        rr = self.rr[rows]
        parts, rest, risk = (
            np.bincount(kinds, figures)[kinds] - figures
            for figures in (np.ones(len(rows)), share, share * rr)
        )
        adds_up = (np.abs(share - rest) <= 0.02 * share) & (parts > 1)
        named = level.are("total")[rows]
        suspects = adds_up & (np.abs(rr - risk / rest) <= 0.03 * rr) & ~named & ~self.has_dose[rows]
        codes = level.codes[rows] + 1
        suspects &= np.bincount(codes, ~suspects)[codes] == 0
        for chosen, sure in (
            (named & adds_up, True),
            (named & ~adds_up & (parts > 1), False),
            (suspects & (codes > 0), False),
        ):
            self._drop(rows[chosen], level, sure)
