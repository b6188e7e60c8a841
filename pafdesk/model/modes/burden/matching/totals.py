"""The cells of a study: the rows of its totals, without those that are subtotals of others."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pafdesk.base.guesses import answer, certain, likely
from pafdesk.base.text import _, listing, whole
from pafdesk.model.columns.ranges import contains
from pafdesk.model.columns.row_names import EVERYONE
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.matching import causes
from pafdesk.model.modes.burden.matching.dimensions import UNSAID, Dimension, Lookup, Offer
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.stats import Array

#: A subtotal and its parts agree if they differ by less than this share, and by rounding.
_AGREEMENT = 0.005


@dataclass(frozen=True)
class Cells:
    """A cell is one outcome in one group. Each array has a value for each."""

    #: As (dimensions, cells).
    codes: Array
    #: The row of the stack that first gives it.
    rows: Array
    amounts: dict[Role, Array] = field(default_factory=dict)

    def take(self, cells: Array) -> "Cells":
        return Cells(
            self.codes[:, cells], self.rows[cells], {role: own[cells] for role, own in self.amounts.items()}
        )


def kinds_of(stack: Stack, codes: Array) -> tuple[Array, Array]:
    """Gives rows with the same names one number. Returns the first row of each, and the numbers."""
    spelled = []
    for dimension, own in zip(stack.dimensions, codes, strict=True):
        numbers: dict[object, int] = {}
        of_value = [
            numbers.setdefault((value.spelling, value.spans), len(numbers)) for value in dimension.values
        ]
        spelled.append(np.array([*of_value, UNSAID])[own])
    return numbered(np.zeros(codes.shape[1]), *spelled)


def _of_one_source(stack: Stack, role: Role, rows: Array, amounts: Array, by_group: bool) -> Cells:
    codes = stack.codes(rows)
    if by_group and stack.dimension(roles.OUTCOME.key):
        codes[0] = UNSAID
    first, cell = kinds_of(stack, codes)
    source = stack.origin(rows[0])[0]
    if kinds.only_add_up(source.kinds) and not by_group:
        if len(first) < len(rows):
            text = _(
                "Some rows have the same names as an earlier row, and were added to it. Rows: {count:,}."
            )
            source.cells.guesses.append(likely(text.format(count=len(rows) - len(first))))
        return Cells(codes[:, first], rows[first], {role: np.bincount(cell, amounts[rows])})
    message = _(
        "This cell has {value}, but row {row} has {first}. A group has one case total, which must be "
        "the same in all its rows."
    )
    if role is roles.POPULATION:
        message = _(
            "This cell has {value}, but row {row} has {first}. All rows of one group must have the "
            "same population."
        )
    return Cells(codes[:, first], rows[first], {role: stack.agreed(amounts[rows], rows, cell, role, message)})


def _merged(stack: Stack, parts: Sequence[Cells]) -> Cells:
    """Cells with the same names become one. Where sources disagree, the earlier is used."""
    if len(parts) == 1:
        return parts[0]
    codes = np.hstack([part.codes for part in parts])
    rows = np.concatenate([part.rows for part in parts])
    first, cell = kinds_of(stack, codes)
    amounts: dict[Role, Array] = {}
    for part, own in zip(
        parts, np.split(cell, np.cumsum([len(part.rows) for part in parts])[:-1]), strict=True
    ):
        for role, values in part.amounts.items():
            known = amounts.setdefault(role, np.full(len(first), np.nan))
            if (np.abs(known[own] - values) > 1e-9 * values).any():
                text = _(
                    "{name} repeats rows of an earlier source with other figures for {role}. The earlier "
                    "ones were used."
                )
                stack.guesses.append(
                    likely(text.format(name=stack.origin(part.rows[0])[0].name, role=role.label))
                )
            known[own] = np.where(np.isnan(known[own]), values, known[own])
    return Cells(
        codes[:, first], rows[first], {role: np.nan_to_num(values) for role, values in amounts.items()}
    )


def _give_parents(dimension: Dimension, code: int, parents: Sequence[str]) -> None:
    value = dimension.values[code]
    dimension.values[code] = replace(value, parents=tuple(dict.fromkeys([*value.parents, *parents])))


class Subtotals:
    """Takes the subtotals out of the rows that give one total. `setting` is the user's choice."""

    def __init__(self, stack: Stack, setting: str, is_quiet: bool = False) -> None:
        self._is_quiet = is_quiet
        self._stack = stack
        self._setting = setting
        #: The sum of the rows that were left out, by their role.
        self.amounts: dict[Role, float] = {}
        self.found = False
        self._rests: dict[int, int] = {}

    def _say(self, text: str, is_sure: bool) -> None:
        answers = (
            answer(_("They are not totals"), total_rows="keep"),
            answer(_("That is right"), total_rows="drop"),
        )
        guess = (certain if is_sure or self._setting == "drop" else likely)(
            text, *answers, code="totals-left-out"
        )
        if guess not in self._stack.guesses and not self._is_quiet:
            self._stack.guesses.append(guess)

    def _find_sums(self, cells: Cells, amounts: Array, number: int) -> None:
        """Gives a parent to each name that is a part of another by its figures."""
        dimension = self._stack.dimensions[number]
        present, name = np.unique(cells.codes[number], return_inverse=True)
        values = list(map(dimension.value, present.tolist()))
        if dimension.key in ("sex", "year") or not 2 < len(present) <= causes.MOST_NAMES:
            return
        if all(value.spans for value in values):
            return
        slices = numbered(np.zeros(len(amounts)), *np.delete(cells.codes, number, axis=0))[1]
        by_slice = np.zeros((len(present), slices.max() + 1))
        by_slice[name, slices] = amounts
        for found in causes.sums_among(values, by_slice[:, :200]):
            parent = values[found.whole]
            if parent.spelling == EVERYONE or any(
                parent.spelling in values[part].parents for part in found.parts
            ):
                continue
            if found.is_sure:
                for part in found.parts:
                    _give_parents(dimension, present[part], [parent.spelling, *parent.parents])
            elif self._setting == "auto" and (
                dimension.key == roles.OUTCOME.key or len(self._stack.sources) > 1
            ):
                text = _(
                    "“{name}” equals the sum of {parts}. If it is their subtotal, it was counted "
                    "twice, and you should remove it."
                )
                parts = listing((values[part].name for part in found.parts), 4)
                keep = answer(_("They are not totals"), total_rows="keep")
                self._stack.guesses.append(
                    likely(text.format(name=parent.name, parts=parts), keep, code="totals-left-out")
                )

    def _could_have_subtotals(self, cells: Cells) -> bool:
        for dimension, codes in zip(self._stack.dimensions, cells.codes, strict=True):
            present = [code for code in np.unique(codes).tolist() if code >= 0]
            values = [dimension.values[code] for code in present]
            if any(value.spans or value.parents or value.spelling == EVERYONE for value in values):
                offer = Offer(dimension, present)
                if any(len(offer.covering(value)) > 1 for value in values):
                    return True
        return False

    def _holders(self, cells: Cells) -> list[list[int]]:
        """For each row, the other rows that hold it. Where both have ICD-10 codes, the codes decide."""
        lookup = Lookup(self._stack.dimensions, cells.codes)
        found = [
            {other for rows in lookup.hits(codes) for other in rows} - {row}
            for row, codes in enumerate(cells.codes.T.tolist())
        ]
        outcome = self._stack.dimension(roles.OUTCOME.key)
        spans = [outcome.value(code).spans if outcome else () for code in cells.codes[0].tolist()]

        def holds(outer: int, inner: int) -> bool:
            if spans[outer] and spans[inner]:
                return contains(spans[outer], spans[inner])
            return inner not in found[outer]

        return [[other for other in others if holds(other, row)] for row, others in enumerate(found)]

    def _names(self, cells: Cells, holders: list[list[int]], chosen: Array) -> str:
        """The values that make some rows subtotals."""
        names: dict[str, None] = {}
        for row, others in enumerate(holders):
            for other in (other for other in others if chosen[other]):
                (differing,) = np.nonzero(cells.codes[:, other] != cells.codes[:, row])
                if len(differing) == 1:
                    names[self._stack.dimensions[differing[0]].name(cells.codes[differing[0], other])] = None
        return listing(filter(None, names), 6)

    def without_subtotals(self, cells: Cells, role: Role) -> Cells:
        """Where a cause's parts do not add up to it, the rest of it stays as a cell."""
        amounts = cells.amounts[role].copy()
        if self._setting == "keep" or len(amounts) < 2:
            return cells
        for number in range(len(self._stack.dimensions)) if role in roles.TOTALS else ():
            self._find_sums(cells, amounts, number)
        if not self._could_have_subtotals(cells):
            return cells
        holders = self._holders(cells)
        parts = np.bincount([other for others in holders for other in others], minlength=len(amounts))
        has_outcome = self._stack.dimension(roles.OUTCOME.key) is not None
        has_narrower_group = np.zeros(len(amounts), bool)
        for row, others in enumerate(holders):
            groups = cells.codes[has_outcome:]
            has_narrower_group[others] |= (groups[:, others] != groups[:, [row]]).any(axis=0)
        in_parts = np.zeros(len(amounts))
        gaps = np.zeros(len(amounts))
        for row in np.argsort(parts, kind="stable").tolist():
            gap = amounts[row] - in_parts[row]
            gaps[row] = gap if parts[row] and abs(gap) > _AGREEMENT * amounts[row] + parts[row] / 2 else 0
            if parts[row]:
                amounts[row] = max(gaps[row], 0) * (not has_narrower_group[row])
            in_parts[holders[row]] += amounts[row]
        is_subtotal = parts > 0
        self.found |= bool(is_subtotal.any())
        self.amounts[role] = float(cells.amounts[role].sum() - amounts.sum())
        doubtful = (gaps < 0) | ((gaps > 0) & has_narrower_group & ~self._is_for_all_ages(cells))
        if role in roles.TOTALS and (names := self._names(cells, holders, is_subtotal & ~doubtful)):
            self._say(
                _("These rows are totals of other rows, so they were left out: {names}.").format(names=names),
                True,
            )
        if role in roles.TOTALS and (names := self._names(cells, holders, doubtful)):
            worst = int(np.argmax(np.abs(gaps) * doubtful))
            text = _(
                "These rows were left out as subtotals, though their parts do not add up to them: "
                "{names}. For example, the parts give {parts}, but the subtotal is {whole}."
            )
            self._say(
                text.format(
                    names=names, parts=whole(in_parts[worst]), whole=whole(cells.amounts[role][worst])
                ),
                False,
            )
        codes = cells.codes.copy()
        for row in np.flatnonzero(is_subtotal & (amounts > 0)).tolist():
            codes[0, row] = self._rest_of(codes[0, row])
        return Cells(codes, cells.rows, {role: amounts}).take(~is_subtotal | (amounts > 0))

    def _rest_of(self, code: int) -> int:
        """The code of what is left of a cause without the parts of it that have rows of their own."""
        values = self._stack.dimensions[0].values
        if code not in self._rests:
            whole_cause = self._stack.dimensions[0].value(code)
            self._rests[code] = len(values)
            values.append(
                replace(
                    whole_cause, name=_("the rest of “{name}”").format(name=whole_cause.name), is_rest=True
                )
            )
        return self._rests[code]

    def _is_for_all_ages(self, cells: Cells) -> Array:
        """Younger ages are often left out of a download on purpose."""
        age = self._stack.dimension("age")
        codes = cells.codes[self._stack.dimensions.index(age)] if age else np.zeros(len(cells.rows), int)
        return np.array([bool(age and age.value(code).spelling == EVERYONE) for code in codes.tolist()], bool)


def cells_of(stack: Stack, wanted: Sequence[Role], subtotals: Subtotals, rows: Array) -> Cells | None:
    """Those of the chosen rows that give any of some totals; None if none does."""
    found = []
    for role in wanted:
        amounts = stack.number(role)
        given = rows & ~np.isnan(amounts)
        each = (np.flatnonzero(given & (stack.source == number)) for number in np.unique(stack.source[given]))
        parts = [_of_one_source(stack, role, own, amounts, role not in roles.TOTALS) for own in each]
        stack.finish()
        if parts:
            found.append(subtotals.without_subtotals(_merged(stack, parts), role))
    return _merged(stack, found) if found else None
