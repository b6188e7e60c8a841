"""Settles the dimensions that the totals and the other sources do not share, and the year."""

from itertools import islice

import numpy as np

from pafdesk.base.guesses import Answer, Question, answer, certain, likely, unsettled
from pafdesk.base.text import _, listing
from pafdesk.model.columns.row_names import EVERYONE, dimension_called
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.matching.dimensions import UNSAID, Dimension, Offer, Value
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.model.steps import conditions
from pafdesk.model.steps.conditions import Comparison, Term
from pafdesk.stats import Array, quietly
from pafdesk.stats.estimate_arrays import EstimateArray

_MOST_OFFERED = 6


class Aligning:
    """`totals` says which rows give the cells. `where` and `lag` are the user's."""

    def __init__(self, stack: Stack, totals: Array, where: str, lag: float) -> None:
        self._stack = stack
        self._totals = totals
        self._where = where
        self._lag = lag

    def _choosing(self, dimension: Dimension, names: list[str]) -> list[Answer]:
        """The answers that each keep one value."""
        found = []
        for name in names[:_MOST_OFFERED]:
            text = conditions.as_text(
                Comparison(Term("column", dimension.heading), "=", conditions.value_term(name))
            )
            found.append(answer(name, where=f"({self._where}) and {text}" if self._where else text))
        return found

    def _names(self, dimension: Dimension, rows: Array) -> list[str]:
        values = (dimension.values[code] for code in dimension.present(rows))
        names = list({value.spelling: value.name for value in values if value.spelling != EVERYONE}.values())
        return sorted(names, reverse=True) if dimension.key == "year" else names

    def check_what_is_added_up(self) -> None:
        """Several years, or several places of a download, are seldom meant to be added."""
        stack = self._stack
        for dimension in (item for item in stack.dimensions if item.key in ("year", "location")):
            names = self._names(dimension, self._totals)
            if len(names) < 2:
                continue
            source = stack.origin(int(np.argmax(self._totals & (dimension.codes >= 0))))[0]
            others_follow = len(self._names(dimension, stack.is_exposure)) > 1
            data = source.shaped.data
            was_chosen = any(
                key == roles.GROUP.key and dimension_called(name) == dimension.key
                for name, key in data.uses.items()
                if name not in data.proposed_uses
            )
            words = {"name": source.name, "names": listing(names, _MOST_OFFERED)}
            if dimension.key == "year" and not was_chosen:
                if source.shaped.is_download or not others_follow:
                    text = _(
                        "{name} has totals for more than one year: {names}. Which year is the study for?"
                    )
                    raise Question(
                        unsettled(text.format(**words), *self._choosing(dimension, names)), "where"
                    )
                text = _("The totals of several years were added up: {names}.")
                stack.guesses.append(likely(text.format(**words), *self._choosing(dimension, names)))
            elif source.shaped.is_download and not (others_follow or was_chosen):
                text = _(
                    "{name} has totals for several places, which were added up with the same exposure: "
                    "{names}."
                )
                stack.guesses.append(likely(text.format(**words), *self._choosing(dimension, names)))

    @quietly
    def _as_bands(self, dimension: Dimension, rows: Array) -> bool:
        """Makes areas that have a mean and a population the bands of the whole. Says whether it could."""
        stack = self._stack
        people = stack.number(roles.POPULATION)[rows]
        has_only_means = np.isnan(stack.share.value[rows]).all() and (stack.level.codes[rows] < 0).all()
        if np.isnan(people).all() or not has_only_means:
            return False
        others = (other.codes[rows] for other in stack.dimensions if other is not dimension)
        factors = numbered(stack.factor.codes[rows], *others)[1]
        shares = stack.share.value.copy()
        shares[rows] = np.nan_to_num(people) / np.bincount(factors, np.nan_to_num(people))[factors]
        stack.share = EstimateArray.exact(shares).where(rows, stack.share)
        stack.level.codes[rows] = dimension.codes[rows] + len(stack.level.values)
        stack.level.values += dimension.values
        dimension.codes[rows] = UNSAID
        stack.origin(int(np.argmax(rows)))[0].numbers.pop(roles.POPULATION)
        text = _(
            "The totals are not split by “{name}”, so the exposure in each part was weighted by that "
            "part's population."
        )
        stack.guesses.append(certain(text.format(name=dimension.heading)))
        return True

    def _settle_year(self, year: Dimension, rows: Array, name: str) -> None:
        """A source for one year serves any. Of several, one must be that of the totals, less the lag."""
        stack = self._stack
        lag = self._lag * bool((rows & stack.is_exposure).any())
        offer = Offer(year, year.present(rows))
        wanted = [year.values[code].earlier(lag) for code in year.present(self._totals)]
        names = self._names(year, rows)
        if not names or any(offer.covering(value) for value in wanted):
            return
        periods = {parent for code in year.present(rows) for parent in year.values[code].parents}
        is_population = not (rows & (stack.is_exposure | stack.is_risk)).any()
        if is_population and wanted and all(value.spelling in periods for value in wanted):
            return
        words = {
            "name": name,
            "names": listing(names, _MOST_OFFERED),
            "wanted": listing(value.spelling for value in wanted),
        }
        if len(names) > 1 and wanted:
            text = _(
                "{name} has nothing for the year {wanted}. Its years are: {names}. Give the lag between the "
                "exposure and the cases."
            )
            gaps = (
                int(wanted[0].spelling) + lag - int(other)
                for other in names
                if other.isdigit() and wanted[0].spelling.isdigit()
            )
            answers = (
                answer(_("A lag of {years:g} years").format(years=gap), lag=f"{gap:g}")
                for gap in gaps
                if gap >= 0
            )
            raise Question(unsettled(text.format(**words), *islice(answers, _MOST_OFFERED)), "lag")
        if len(names) > 1:
            text = _("{name} has more than one year: {names}. Which year is the study for?")
            shifted = [f"{int(other) + lag:g}" if other.isdigit() else other for other in names]
            raise Question(unsettled(text.format(**words), *self._choosing(year, shifted)), "where")
        year.codes[rows] = UNSAID
        if wanted:
            text = _("{name} is for {names}, and was used for {wanted}.")
            stack.guesses.append((likely if lag else certain)(text.format(**words)))

    def _settle_unshared(self, dimension: Dimension, rows: Array, name: str) -> None:
        """A source is split in a way that the totals are not."""
        names = self._names(dimension, rows)
        values: list[Value] = [dimension.values[code] for code in dimension.present(rows)]
        has_whole = any(value.spelling == EVERYONE for value in values) or (dimension.codes[rows] < 0).any()
        if not names or has_whole:
            return
        words = {"name": name, "column": dimension.heading, "names": listing(names, _MOST_OFFERED)}
        if len(names) == 1:
            dimension.codes[rows] = UNSAID
            if dimension.key in ("age", "sex"):
                text = _("{name} is only for {names}, but was applied to all the totals.")
                self._stack.guesses.append(likely(text.format(**words)))
        elif not self._as_bands(dimension, rows):
            text = _(
                "{name} is split by “{column}” ({names}), but the totals are not. Split the totals too, or "
                "keep only one."
            )
            raise Question(unsettled(text.format(**words), *self._choosing(dimension, names)), "where")

    def align(self) -> None:
        stack = self._stack
        for number, source in enumerate(stack.sources):
            rows = (stack.source == number) & (stack.used | stack.joined(lambda item: item.outline.bare))
            if (rows & self._totals).any() or not rows.any():
                continue
            gives_figures = (rows & (stack.is_risk | stack.is_exposure)).any()
            for dimension in stack.dimensions:
                said = self._names(dimension, self._totals)
                if dimension.key == "year":
                    self._settle_year(dimension, rows, source.name)
                elif (
                    gives_figures
                    and not said
                    and not (
                        dimension.key == "age"
                        and dimension.present(self._totals)
                        and len(self._names(dimension, rows)) > 1
                    )
                ):
                    self._settle_unshared(dimension, rows, source.name)
