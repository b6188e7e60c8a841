"""Joins a study's sources: its cells, and the rows of risk and of exposure for each."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import certain, likely
from pafdesk.base.text import _, listing
from pafdesk.model.columns.row_names import EVERYONE
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden import filtered_out, roles
from pafdesk.model.modes.burden.matching import accounts, causes, pairing, straddling, unknown_totals
from pafdesk.model.modes.burden.matching.accounts import Accounts
from pafdesk.model.modes.burden.matching.aligning import Aligning
from pafdesk.model.modes.burden.matching.dimensions import UNSAID, Offer
from pafdesk.model.modes.burden.matching.groups import GroupFigures
from pafdesk.model.modes.burden.matching.linking import Gaps, Linking, Links
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.matching.totals import Cells, Subtotals, cells_of, kinds_of
from pafdesk.model.modes.burden.matching.unknown_totals import UnknownTotals
from pafdesk.model.modes.burden.roles import Role
from pafdesk.stats import Array

#: The shares of a factor's levels are all there is if they add up to within this of 1.
_NEARLY_WHOLE = 0.02


@dataclass(frozen=True)
class Joined:
    #: Those that are analysed. Their amounts may include the population.
    cells: Cells
    links: Links
    accounts: Accounts
    unknown: UnknownTotals
    #: The groups of the population that have no row among the totals.
    uncounted: Cells | None


class Joining:
    def __init__(self, stack: Stack, inputs: Inputs) -> None:
        self.stack = stack
        self._inputs = inputs
        self._lag = inputs.number("lag") or 0
        self._subtotals = Subtotals(stack, inputs.values["total_rows"])
        self._counted = stack.used | stack.joined(lambda source: source.outline.bare)
        self._totals = [
            role for role in roles.TOTALS if any(role in source.numbers for source in stack.sources)
        ]
        self._uncounted: Cells | None = None
        #: The rows that give the cells.
        self.givers = np.zeros(len(stack.used), bool)
        for role in self._totals:
            self.givers |= self._counted & ~np.isnan(stack.number(role))
        if outcome := stack.dimension(roles.OUTCOME.key):
            outcome.values = [
                replace(value, parents=causes.known_parents(value.spelling)) for value in outcome.values
            ]
        pairing.apply_pairs(stack, inputs.values["same"])

    def figures_of_groups(self, role: Role) -> GroupFigures | None:
        subtotals = Subtotals(self.stack, self._inputs.values["total_rows"])
        found = cells_of(self.stack, [role], subtotals, self._counted)
        return GroupFigures(self.stack, found) if found else None

    def deaths_of_all_causes(self) -> GroupFigures | None:
        """Those of the totals' own rows for all causes."""
        if not (outcome := self.stack.dimension(roles.OUTCOME.key)):
            return None
        is_for_all = np.array([*(value.spelling == EVERYONE for value in outcome.values), False])[
            outcome.codes
        ]
        quiet = Subtotals(self.stack, "drop", is_quiet=True)
        found = cells_of(self.stack, [roles.DEATHS], quiet, self._counted & is_for_all)
        if not found:
            return None
        found.codes[0] = UNSAID
        return GroupFigures(self.stack, found)

    def _cells_without_totals(self) -> Cells:
        """Each group that has an exposure, for each outcome and further group that has a risk."""
        stack = self.stack
        rows = np.flatnonzero(stack.is_exposure)
        of_exposure = stack.codes(rows)
        first = kinds_of(stack, of_exposure)[0]
        of_risk = stack.codes(np.flatnonzero(stack.is_risk))
        of_risk[(of_exposure >= 0).any(axis=1)] = UNSAID
        of_risk = of_risk[:, kinds_of(stack, of_risk)[0]]
        codes = np.maximum(of_exposure[:, first, None], of_risk[:, None, :]).reshape(
            len(of_risk), len(first) * of_risk.shape[1]
        )
        return Cells(codes, np.repeat(rows[first], of_risk.shape[1]))

    def _row_by_row(self) -> tuple[Cells, Links, Gaps]:
        """In one table that holds everything, each row is its own risk and exposure."""
        stack = self.stack
        rows = np.flatnonzero(self._counted)
        codes = stack.codes(rows)
        first, cell = kinds_of(stack, codes)
        amounts = {}
        is_analysed = (stack.is_risk & (stack.is_exposure | ~np.isnan(stack.ready.value)))[rows]
        has_links = np.bincount(cell, is_analysed) > 0
        for role in self._totals:
            message = _(
                "This cell has {value}, but row {row} has {first}. A group has one case total, which "
                "must be the same in all its rows."
            )
            found = stack.agreed(stack.number(role)[rows], rows, cell, role, message)
            amounts[role] = np.nan_to_num(found)
        linked = rows[is_analysed]
        links = Links(cell[is_analysed], linked, linked, np.full(len(linked), -1))
        return Cells(codes[:, first], rows[first], amounts), links, Gaps(has_links)

    def _with_population(self, cells: Cells, people: GroupFigures | None) -> Cells:
        if not (people and self._totals):
            return cells
        return replace(cells, amounts=cells.amounts | {roles.POPULATION: people.summed(cells.codes)})

    def _own_population(self, cells: Cells) -> Cells:
        """In one table that holds everything."""
        stack = self.stack
        rows = np.flatnonzero(self._counted)
        people = stack.number(roles.POPULATION)[rows]
        if np.isnan(people).all() or not self._totals:
            return cells
        codes = stack.codes(rows)
        if stack.dimension(roles.OUTCOME.key):
            codes[0] = UNSAID
        group = kinds_of(stack, codes)[1]
        message = _(
            "This cell has {value}, but row {row} has {first}. All rows of one group must have the "
            "same population."
        )
        found = stack.agreed(people, rows, group, roles.POPULATION, message)[
            group[np.searchsorted(rows, cells.rows)]
        ]
        return replace(cells, amounts=cells.amounts | {roles.POPULATION: found})

    @property
    def _is_counted(self) -> bool:
        """Whether a step counted the totals from a register."""
        sources = (source for source in self.stack.sources if source.cells.has(*roles.TOTALS))
        return any(step.count for source in sources for step in source.shaped.summaries)

    def _with_groups_of_none(
        self, cells: Cells, links: Links, linking: Linking, people: GroupFigures
    ) -> Cells:
        """In a register, a group with no row had no deaths, and its people belong in a rate's denominator.

        After a filter, that is known only of the sexes, ages and places that some row still has.
        """
        stack = self.stack
        analysed = np.unique(links.cell)
        codes = people.groups.codes[:, people.outside(cells.codes[:, analysed])]
        if any(source.shaped.filters for source in stack.sources if source.cells.has(*roles.TOTALS)):
            for number, dimension in enumerate(stack.dimensions):
                offer = Offer(dimension, np.unique(cells.codes[number]).tolist())
                codes = codes[
                    :,
                    [
                        code < 0 or bool(offer.covering(dimension.value(code)))
                        for code in codes[number].tolist()
                    ],
                ]
        first = cells.take(analysed[:1])
        if not codes.shape[1]:
            return cells
        if stack.dimension(roles.OUTCOME.key):
            codes[0] = first.codes[0]
        codes = codes[:, np.unique(linking.links(codes)[0].cell)]
        zeros = np.zeros(codes.shape[1])
        amounts = {role: np.append(values, zeros) for role, values in cells.amounts.items()}
        return Cells(
            np.hstack([cells.codes, codes]), np.append(cells.rows, first.rows.repeat(len(zeros))), amounts
        )

    def _by_lookup(self, cells: Cells | None) -> tuple[Cells, Links, Gaps]:
        stack = self.stack
        values = self._inputs.values
        if cells and len(stack.sources) > 1:
            aligning = Aligning(stack, self.givers, values["where"].strip(), self._lag)
            aligning.check_what_is_added_up()
            aligning.align()
        pairing.pair_names(stack, self.givers, values["same"])
        people = self.figures_of_groups(roles.POPULATION)
        if cells and people:
            self._uncounted = people.groups.take(people.outside(cells.codes))
        cells = self._with_population(cells, people) if cells else self._cells_without_totals()
        linking = Linking(stack, self._lag, self._inputs.number("per") is not None)
        if values["straddling"] != "leave-out" and (edges := linking.straddled_ages(cells.codes)):
            cells = straddling.split(stack, cells, edges, values["straddling"], people)
        links, gaps = linking.links(cells.codes)
        if people and self._is_counted and len(links.cell):
            cells = self._with_population(self._with_groups_of_none(cells, links, linking, people), people)
            self._uncounted = people.groups.take(people.outside(cells.codes))
            links, gaps = linking.links(cells.codes)
        self._say_what_is_unmatched(cells, links, gaps, linking)
        return cells, links, gaps

    def _level_names(self, rows: list[int]) -> str:
        stack = self.stack
        names = (
            ", ".join(filter(None, (item.name(item.codes[row]) for item in (stack.factor, stack.level))))
            for row in rows
        )
        return listing(dict.fromkeys(name or _("Exposure") for name in names), 5)

    def _say_what_is_unmatched(self, cells: Cells, links: Links, gaps: Gaps, linking: Linking) -> None:
        stack = self.stack

        def warn(text: str, **words: str) -> None:
            stack.guesses.append(likely(text.format(**words), code="rows-unmatched"))

        if gaps.no_exposure:
            lacking, risks = np.array(gaps.no_exposure).T
            groups = accounts.describe(stack.dimensions, cells, np.isin(np.arange(len(cells.rows)), lacking))
            text = _(
                "There is an RR but no exposure for {names}, so nothing is attributed to it in: {groups}."
            )
            warn(text, names=self._level_names(np.unique(risks).tolist()), groups=groups or _("Everyone"))
        if gaps.no_risk:
            warn(
                _("These levels of exposure have no RR, and were taken as the reference: {names}."),
                names=self._level_names(list(gaps.no_risk)),
            )
        outcome = stack.dimension(roles.OUTCOME.key)
        if outcome and self._totals:
            used = {outcome.values[code].spelling for code in outcome.present(links.risk)}
            used |= {outcome.value(outcome.codes[risk]).spelling for _cell, risk in gaps.no_exposure}
            wanted = (outcome.values[code] for code in outcome.present(stack.is_risk & ~self.givers))
            if unused := [value.name for value in wanted if value.spelling not in used]:
                warn(
                    _("These outcomes have an RR but no totals, so they are not in the answer: {names}."),
                    names=listing(dict.fromkeys(unused), 6),
                )
            # What is left of a parent cause does not hold those of its parts that have rows of their own.
            linked = set(links.risk.tolist())
            partly = zip(
                cells.codes[0].tolist(), linking.risks.crossing(cells.codes, outcome.key), strict=True
            )
            crossing = np.array(
                [bool(set(rows) - linked if outcome.value(code).is_rest else rows) for code, rows in partly]
            )
            if crossing.any():
                text = _(
                    "An RR covers only some of the codes in these rows of the totals, so it was not "
                    "applied: {names}."
                )
                warn(text, names=accounts.describe(stack.dimensions, cells, crossing))

    def _dropped_by_name(self) -> dict[str, float]:
        """The totals of the rows that one table showed to be totals, where no other row is for their cell."""
        stack = self.stack
        dropped = stack.joined(lambda source: source.subtotals)
        if not dropped.any():
            return {}
        rows = np.concatenate([np.flatnonzero(self._counted), np.flatnonzero(dropped)])
        own = rows[kinds_of(stack, stack.codes(rows))[0]]
        return {role.key: float(np.nansum(stack.number(role)[own[dropped[own]]])) for role in self._totals}

    def _filtered_out(self) -> accounts.Entry:
        sources = self.stack.sources
        now = (filtered_out.amounts(source.shaped.history, source.assignment) for source in sources)
        return accounts.summed(
            _("Filtered out"), [*now, *(source.shaped.typed.filtered_out for source in sources)]
        )

    def _accounts(self, cells: Cells, is_analysed: Array, gaps: Gaps, unknown: str) -> Accounts:
        dimensions = self.stack.dimensions
        subtotals = {role.key: amount for role, amount in self._subtotals.amounts.items()}
        return Accounts(
            accounts.entry(_("Analysed"), dimensions, cells, is_analysed, is_named=False),
            accounts.summed(_("Subtotals of other rows"), [subtotals, self._dropped_by_name()]),
            cache(self._filtered_out),
            accounts.entry(_("No RR"), dimensions, cells, ~is_analysed & ~gaps.has_risk),
            accounts.entry(_("No exposure"), dimensions, cells, ~is_analysed & gaps.has_risk),
            accounts.Entry(_("Blank or withheld"), {}, unknown),
        )

    def _are_only_rests(self, cells: Cells, chosen: Array) -> bool:
        """Nobody expects an RR for what is left of "All causes"."""
        outcome = self.stack.dimension(roles.OUTCOME.key)
        return bool(
            outcome and all(outcome.value(code).is_rest for code in set(cells.codes[0, chosen].tolist()))
        )

    def joined(self) -> Joined:
        stack = self.stack
        is_one_table = len(stack.sources) == 1
        if self._lag and (not self._totals or (self.givers & stack.is_exposure).any()):
            raise InputError(_("A lag needs the exposure and the totals in separate sources."), "lag")
        if is_one_table:
            cells, links, gaps = self._row_by_row()
            stack.finish()
            for role in self._totals:
                self._subtotals.without_subtotals(replace(cells, amounts={role: cells.amounts[role]}), role)
            cells = self._own_population(cells)
        if not is_one_table or self._subtotals.found:
            cells, links, gaps = self._by_lookup(
                cells_of(stack, self._totals, self._subtotals, self._counted)
            )
        is_analysed = np.bincount(links.cell, minlength=len(cells.rows)) > 0
        if not is_analysed.any():
            reasons = " ".join(
                str(guess.wording) for guess in stack.guesses if guess.code == "rows-unmatched"
            )
            raise InputError(
                f"{_('No row of the totals has both an RR and an exposure.')} {reasons}".strip(), "grid"
            )
        unknown = unknown_totals.find(stack, self._totals, self._counted)
        found = self._accounts(cells, is_analysed, gaps, unknown.every)
        if found.no_risk.which and not is_one_table:
            text = _("These have no RR, so they are not in the answer: {names}.")
            if not (stack.is_risk & ~stack.is_exposure).any():
                text = _("These have no RR or no exposure, so they are not in the answer: {names}.")
            guess = certain if self._are_only_rests(cells, ~gaps.has_risk) else likely
            stack.guesses.append(guess(text.format(names=found.no_risk.which), code="rows-unmatched"))
        links = replace(links, cell=(np.cumsum(is_analysed) - 1)[links.cell])
        return Joined(cells.take(is_analysed), links, found, unknown, self._uncounted)
