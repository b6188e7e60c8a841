"""Says which rows of a file are its headings, or gives headings to a file that has none."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.messages import Message
from pafdesk.base.text import _, listing
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.origins import Origin, stacked
from pafdesk.model.steps.step import Holds, Step, key, quoted
from pafdesk.tables import messages
from pafdesk.tables.layout import distinct_names
from pafdesk.tables.table import Column, Top

#: What the reader said of the headings that it chose.
_OUTDATED = (messages.TITLE_ROWS.code, messages.DESCRIBING_ROWS.code)


def numbered_rows(data: Dataset) -> dict[int, list[str]]:
    """The first rows of a table as it was read, headings and all, by their numbers in its file."""
    top = data.top or Top()
    early = np.arange(min(len(top.numbers), data.length))
    cells = zip(*(column.take(early).texts() for column in data.columns.values()), strict=True)
    found = dict(enumerate(map(list, top.rows), 1)) | dict(zip(top.numbers, map(list, cells), strict=False))
    return {
        number: found.get(number, [""] * len(data.columns)) for number in range(1, max(found, default=0) + 1)
    }


def _joined(rows: list[list[str]]) -> list[str]:
    """In an upper row, a blank takes the text on its left, unless a row above it starts afresh there."""
    parts: list[list[str]] = [[] for _cell in rows[0]]
    starts: set[int] = set()
    for row in rows:
        carried = ""
        for position, cell in enumerate(row):
            if cell or row is rows[-1] or position in starts:
                carried = cell
            if cell:
                starts.add(position)
            if carried and parts[position][-1:] != [carried]:  # A merged cell repeats its text.
                parts[position].append(carried)
    return [" ".join(own) for own in parts]


def _with_cells_above(column: Column, cells: list[str]) -> Column:
    if not cells:
        return column

    def compute() -> tuple[list[str], np.ndarray]:
        texts, codes = column.factor()
        return [*texts, *cells], np.concatenate([np.arange(len(cells)) + len(texts), codes])

    return Column.derived(column.name, compute, column)


@dataclass(frozen=True, kw_only=True)
class Headings(Step):
    do = "headings"
    title = _("Choose the headings")
    keeps_rows = False

    rows: tuple[int, ...] = key(
        Holds.ROWS, _("Rows of the file"), _("Several rows are joined into one heading."), (), "headings"
    )
    names: tuple[str, ...] = key(
        Holds.NAMES, _("Names, for a file with no headings"), _("One for each column."), (), "headings"
    )

    def sentence(self) -> str:
        if self.names:
            return _("Read every row as data, under the headings {names}.").format(names=quoted(self.names))
        return _("Take the headings from these rows: {rows}.").format(rows=listing(map(str, self.rows)))

    def _chosen(self, data: Dataset) -> list[list[str]]:
        known = numbered_rows(data)
        if beyond := [number for number in self.rows if number not in known]:
            message = _("Row {row} cannot be a heading. Choose among rows 1 to {most}.")
            raise InputError(message.format(row=beyond[0], most=len(known)))
        return [known[number] for number in sorted(set(self.rows))]

    def _names(self, chosen: list[list[str]], is_empty: list[bool]) -> list[str]:
        """A column that holds nothing needs no name."""
        if chosen:
            has_own = [any(cells) for cells in zip(*chosen, strict=True)]
            return [
                name * (own or not empty)
                for name, own, empty in zip(_joined(chosen), has_own, is_empty, strict=True)
            ]
        if len(self.names) == len(is_empty):
            return list(self.names)
        if len(self.names) != is_empty.count(False):
            message = _("The table has {columns:,} columns, but there are {names:,} names.")
            raise InputError(message.format(columns=is_empty.count(False), names=len(self.names)))
        names = iter(self.names)
        return ["" if empty else next(names) for empty in is_empty]

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        if (top := data.top) is None:
            raise InputError(_("The headings must be chosen before any other step changes the table."))
        chosen = self._chosen(data)
        last = max(self.rows, default=0)
        returned = [row for row in top.rows[last:] if any(row)]
        skipped = sum(number <= last for number in top.numbers)
        length = len(returned) + data.length - skipped
        if length < 1:
            raise InputError(_("The table has a header but no rows of data."))
        body = data.copy()
        if skipped:
            body.take(np.arange(skipped, data.length))
        columns = [
            _with_cells_above(column, [row[position] for row in returned])
            for position, column in enumerate(body.columns.values())
        ]
        is_empty = [not (column.varied or any(column.texts())) for column in columns]
        names = self._names(chosen, is_empty)

        def lengthened(origin: Origin) -> Origin:
            heading = origin.taken(np.zeros(len(returned), int)).headings()
            return stacked([heading, origin], [len(returned), body.length])

        data.columns = {column.name: column for column in columns}
        data.origins = {name: lengthened(origin) for name, origin in body.origins.items()}
        data.row_origin = lengthened(body.row_origin)
        data.length = length
        data.uses = {}
        data.read_as = [
            guess
            for guess in data.read_as
            if not (isinstance(guess.wording, Message) and guess.wording.code in _OUTDATED)
        ]
        kept = zip(data.header, distinct_names(names), names, is_empty, strict=True)
        data.select({old: new for old, new, name, empty in kept if name or not empty})
