"""Reads a burden table's numbers, a column at a time. Every bad cell is reported with its place."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Answer, Guess, Question, certain, likely
from pafdesk.base.messages import LABELLED
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.columns.messages import UNCALCULATED_FORMULAS
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.shaped import Shaped
from pafdesk.model.modes.burden.sources.units import unit_of
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array
from pafdesk.stats.distributions import z_for
from pafdesk.stats.estimate_arrays import EstimateArray
from pafdesk.tables.table import UNCALCULATED

MOST_FLAGGED = 1000
_MOST_REMARKS = 50
#: The values that need none of the reader's checks, by their kind; and for any other kind.
_SAFE_RANGES = {Kind.PROPORTION: (1e-15, 1), Kind.RATIO: (1e-6, 1e6)}
_SAFE_RANGE = (1e-15, 1e15)


class _Texts(NamedTuple):
    """The cells of one row that give an estimate."""

    value: str
    lower: str = ""
    upper: str = ""
    limits: str = ""


#: A value, its limits, and the z-score of their level. NaN stands for what is not given.
_Figures = tuple[float, float, float, float]
_BLANK: _Figures = (np.nan,) * 4


def factorised(texts: Sequence[object]) -> tuple[list[Any], Array]:
    """The distinct items in order of first appearance, and each one's number."""
    numbers = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, texts), np.int64, len(texts))


def problem_key(source: int, row: int, position: int, is_typed: bool = True) -> str:
    """What names a cell among an InputError's problems: one as it was typed, or one that the steps made."""
    return (
        f"grid:{row}:{position}" + (f":{source}" if source or not is_typed else "") + ":made" * (not is_typed)
    )


def sources_with(problems: Iterable[str]) -> set[int]:
    """The numbers of the sources that have any of these problems in their cells."""
    cells = (key.split(":") for key in problems if key.startswith("grid:"))
    return {int(parts[3]) if len(parts) > 3 else 0 for parts in cells}


def key_of_cell(shaped: Shaped, row: int, position: int, text: str) -> str:
    """The `problem_key` of a cell of a source after its steps."""
    if cell := shaped.typed_cell(row, shaped.data.header[position], text):
        return problem_key(shaped.number_of(cell.source), cell.row, cell.column)
    return problem_key(shaped.number_of(shaped.data.source), row, position, is_typed=False)


def _is_reference(text: str) -> bool:
    return words.is_a("reference", re.sub(r"^1([.,]0+)? ?", "", text).strip("()[] "))


def _quickly(reader: NumberReader, texts: _Texts, z: float, takes_limits: bool) -> _Figures | None:
    """The figures of a cell in the commonest form, or None. Without this, a long table takes far longer."""
    if texts.limits:
        return None
    text = f"{texts.value} ({texts.lower}-{texts.upper})" if texts.lower or texts.upper else texts.value
    numbers = parsing.usual_estimate(text, reader.per, reader.large, reader.kind is Kind.PROPORTION)
    if numbers is None:
        return None
    value, lower, upper = numbers
    least, most = _SAFE_RANGES.get(reader.kind, _SAFE_RANGE)
    is_safe = (
        least <= value <= most
        if math.isnan(lower)
        else takes_limits and least <= lower <= value <= upper <= most
    )
    return (value, lower, upper, z) if is_safe else None


def _carefully(reader: NumberReader, texts: _Texts, level: str, takes_limits: bool) -> tuple[_Figures, str]:
    """The figures of a cell in any form, and a remark if it could be read in two ways.

    Raises an InputError.
    """
    text, lower, upper, both = ("" if is_missing(part) else part.strip().rstrip("*†‡§¶‖") for part in texts)
    if not text:
        return _BLANK, ""
    if text.startswith("#"):
        raise InputError(
            _("It holds the error {text}. Correct the formula in the workbook.").format(text=shorten(text))
        )
    if _is_reference(text) and reader.kind is not Kind.PROPORTION:
        return (float(reader.kind is Kind.RATIO), np.nan, np.nan, 1), ""
    if both and not _is_reference(both):
        text = f"{text} ({both.strip('()[]')})"
    lower, upper = ("" if _is_reference(part) else part for part in (lower, upper))
    remarks: list[str] = []
    found = reader.estimate(text, lower, upper, level, remarks)
    if found.has_limits and not takes_limits:
        raise InputError(_("It takes one number, without limits."))
    if lower and found.lower != reader.number(lower, [], limit=True):
        raise InputError(_("It has limits both in the cell and in other columns, and they differ."))
    is_doubtful = remarks and parsing.read_quantity(parsing.split_estimate(text).value, reader.large).doubtful
    low, high = (np.nan if limit is None else limit for limit in (found.lower, found.upper))
    return (found.value, low, high, z_for(found.level)), remarks[0] if is_doubtful else ""


class CellReader:
    """The cells of a table, by role. What is wrong is collected under each cell's `problem_key`."""

    def __init__(self, assignment: Assignment, values: Values, shaped: Shaped) -> None:
        self._shaped = shaped
        self.assignment = assignment
        self.values = values
        self.length = assignment.length
        self.guesses: list[Guess] = [*shaped.guesses, *assignment.guesses]
        #: For each column of shares, what a bare number is out of.
        self.units: dict[Role, int] = {}
        self._problems: dict[tuple[int, int], tuple[Role, str]] = {}
        self._remarks: list[str] = []
        self._nothing = EstimateArray.exact(np.full(self.length, np.nan))
        self.has = assignment.has
        self.texts = assignment.texts
        self.blank = assignment.blank

    def heading(self, *wanted: Role) -> str:
        return self.assignment.header[self.assignment.positions(*wanted)[0]]

    def role_among(self, wanted: Sequence[Role]) -> Role:
        """The first of some roles that the table has; or else the first of them all."""
        return next(filter(self.has, wanted), wanted[0])

    def flag(self, rows: Iterable[int], role: Role, reason: str, position: int | None = None) -> None:
        """Notes a problem in some rows. If the table lacks the column, a related cell is marked."""
        if position is None:
            nearest = roles.RATIOS if role in roles.OF_DOSES else ()
            positions = self.assignment.positions
            position = next(iter(positions(role) or positions(*nearest) or positions(roles.FACTOR)), 0)
        for row in islice(rows, MOST_FLAGGED):
            self._problems.setdefault((int(row), position), (role, reason))

    def flag_where(self, wrong: Array, role: Role, reason: str) -> None:
        self.flag(np.flatnonzero(wrong), role, reason)

    def check_calculated(self, used: Array) -> None:
        """Refuses formulas that have no values, in any row and column that is used."""
        for position, role in enumerate(self.assignment.roles):
            column = self.assignment.column(position) if role is not roles.IGNORED else []
            if UNCALCULATED in column and used[np.array(column) == UNCALCULATED].any():
                raise InputError(UNCALCULATED_FORMULAS(name=self.assignment.header[position]), role.key)

    def _reader(self, role: Role, position: int, texts: Sequence[str]) -> NumberReader:
        label = role.subject or role.label.capitalize()
        if role.holds is not Kind.PROPORTION:
            return NumberReader(label, role.holds)
        per, guesses = unit_of(role, position, texts, self.assignment, self.values, self.units)
        self.units[role] = per
        self.guesses += guesses
        text = {
            1: _("The {column} column was read as proportions (0.25 is 25%)."),
            100: _("The {column} column was read as percentages."),
        }.get(per, _("The {column} column was read as per {per:,}."))
        guess = certain(text.format(column=role.label, per=per), code="column-unit")
        if any(texts) and guess not in self.guesses:
            self.guesses.append(guess)
        return NumberReader(label, Kind.PROPORTION, per)

    def _level(self, *columns: Role) -> str:
        """The confidence level of some columns' limits, in percent: the user's choice, or their headings'."""
        if self.values["limits_level"] != "95":
            return str(self.values["limits_level"])
        return str(
            max(
                (
                    self.assignment.headings[position].level
                    for position in self.assignment.positions(*columns)
                ),
                default=0,
            )
            or 95
        )

    def read(self, role: Role | None, used: Array, reader: NumberReader | None = None) -> EstimateArray:
        """A column's values with any limits, and NaN where blank.

        Only the rows that are `used` can be wrong.
        """
        if role is None or not self.has(role):
            return self._nothing
        return self._read(self.assignment.positions(role)[0], role, self.texts(role), used, reader)

    def read_at(
        self, position: int, role: Role, rows: Array, texts: Sequence[str] | None = None
    ) -> EstimateArray:
        """Some rows of one column, read as a role. `texts` stand in for the column's own."""
        if not rows.any():
            return self._nothing
        cells = zip(texts or self.assignment.column(position), rows.tolist(), strict=True)
        return self._read(position, role, [text if is_read else "" for text, is_read in cells], rows, None)

    def _read(
        self, position: int, role: Role, texts: Sequence[str], used: Array, reader: NumberReader | None
    ) -> EstimateArray:
        reader = reader or self._reader(role, position, texts)
        takes_limits = role in roles.ESTIMATES and role is not roles.EXPOSED_COUNT
        limit_roles = [role.precision(end) if takes_limits else None for end in ("lower", "upper", "limits")]
        present = [other for other in limit_roles if other and self.has(other)]
        level = self._level(role, *present)
        z = z_for(int(level) / 100)
        columns = [texts, *map(self.texts, limit_roles)] if present else [texts]
        distinct, codes = factorised(list(zip(*columns, strict=True)))
        found = []
        for number, cells in enumerate(distinct):
            parts = _Texts(*cells)
            figures = _quickly(reader, parts, z, takes_limits)
            remark = ""
            try:
                if figures is None:
                    figures, remark = _carefully(reader, parts, level, takes_limits)
            except InputError as error:
                if len(self._problems) < MOST_FLAGGED:
                    self.flag(np.flatnonzero((codes == number) & used), role, str(error), position)
            if remark and len(self._remarks) < _MOST_REMARKS:
                row = self._shaped.line(int(np.argmax(codes == number)))[1]
                self._remarks.append(_("Row {row}: {remark}").format(row=row, remark=remark))
            found.append(figures or _BLANK)
        value, lower, upper, z_scores = np.array(found).reshape(-1, 4)[codes].T
        on_logit = np.full(self.length, reader.kind is Kind.PROPORTION)
        return EstimateArray(
            value, lower, upper, z_scores, on_logit, np.full(self.length, reader.kind is Kind.NUMBER)
        )

    def _problem(self, row: int, position: int, reason: str) -> str:
        """A cell is named as it was typed, unless the steps made it."""
        table = self._shaped.typed
        heading = self.assignment.header[position]
        text = _("{name}, after its steps. Row {row}, column “{column}”: {reason}")
        if cell := self._shaped.typed_cell(row, heading, self.assignment.column(position)[row]):
            table = self._shaped.tables[cell.source]
            row = cell.row
            heading = table.header[cell.column]
            text = _("{name}. Row {row}, column “{column}”: {reason}")
            text = text if table.name else _("Row {row}, column “{column}”: {reason}")
        return text.format(
            name=table.name or _("Typed table"), row=row + 1, column=shorten(heading), reason=reason
        )

    def _refusal(self) -> InputError:
        found = sorted(self._problems.items(), key=lambda item: item[0])
        problems: dict[str, str] = {}
        for (row, position), (_role, reason) in found[:MOST_FLAGGED]:
            key = key_of_cell(self._shaped, row, position, self.assignment.column(position)[row])
            problems.setdefault(key, self._problem(row, position, reason))
        message = next(iter(problems.values()))
        if (others := len(problems) - 1 + len(found[MOST_FLAGGED:])) > 0:
            message += _(" Other cells with problems: {count:,}.").format(count=others)
        _cell, (role, _reason) = found[0]
        return InputError(message, role.key, problems)

    def _named(self, guess: Guess) -> Guess:
        name = self._shaped.typed.name

        def own(item: Answer) -> Answer:
            pairs = ((key, f"{name}:{text}" if key == "columns" else text) for key, text in item.arguments)
            return replace(item, arguments=tuple(pairs))

        return replace(
            guess, wording=LABELLED(label=name, value=guess.wording), answers=tuple(map(own, guess.answers))
        )

    def named_guesses(self) -> list[Guess]:
        """Among several sources, each says which it is about."""
        is_named = len(self._shaped.tables) > 1 and self._shaped.typed.name
        return list(map(self._named, self.guesses)) if is_named else self.guesses

    def stop_at_question(self) -> None:
        for guess in self.named_guesses():
            if guess.certainty == "open":
                raise Question(guess, "grid")

    def finish(self) -> None:
        """Stops at an open guess, or else at a bad cell."""
        self.stop_at_question()
        if self._problems:
            raise self._refusal()
        if self._remarks:
            self.guesses.append(likely(listing(self._remarks, 3), code="read-as"))
            self._remarks = []
