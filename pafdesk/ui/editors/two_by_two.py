"""The 2×2 grid with live totals, and its strata."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QGridLayout

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten, whole
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.mode import Mode
from pafdesk.model.modes.two_by_two.tab import MOST_STRATA
from pafdesk.model.modes.two_by_two.typed_counts import (
    column_names,
    count_headings,
    four_cells,
    read_count,
    stratum_name,
)
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.widgets.controls import Button, Choice, Label, LiveTotal, TextBox, bold
from pafdesk.ui.widgets.layouts import column, holder, row
from pafdesk.ui.widgets.number_box import NumberBox

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
#: The cells that each total adds up, by its place in the grid.
_TOTALS = {(1, 3): (0, 1), (2, 3): (2, 3), (3, 1): (0, 2), (3, 2): (1, 3), (3, 3): (0, 1, 2, 3)}


class TwoByTwoEditor(Editor):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        self.index = 0
        self.picker = Choice(
            _("Stratum"), _("The stratum whose counts are shown."), {}, self._pick, letters=6
        )
        self.name = TextBox(_("Stratum's name"), _("What the people of this stratum have in common."))
        self.name.textEdited.connect(lambda text: self._set(0, [text], "name"))
        self.remove = Button(_("Remove"), _("Remove this stratum."), self._remove)
        self.add = Button(
            _("&Add stratum"), _("Adjust for a confounder, with one table for each of its levels."), self._add
        )
        self._strata = holder(
            row(Label(_("Stratum"), buddy=self.picker), self.picker, self.name, self.remove, grow=self.name)
        )
        self.cells = [NumberBox(NumberReader("", Kind.COUNT), "") for _position in range(4)]
        self._headings = [Label(buddy=cell) for cell in self.cells[:2]]
        self.totals = {position: LiveTotal() for position in _TOTALS}
        paste = self.paste_button = Button(
            _("Paste"),
            _("Paste four cells copied from a spreadsheet."),
            lambda: self._arrived(0, QApplication.clipboard().text()),
        )
        self.moves = [
            Button(text, tip, partial(self._rearrange, order))
            for text, tip, order in (
                (
                    _("Swap rows"),
                    _("Exchange the exposed and the unexposed, in every stratum."),
                    (2, 3, 0, 1),
                ),
                (_("Swap columns"), _("Exchange the cases and the others, in every stratum."), (1, 0, 3, 2)),
                (_("Transpose"), _("Exchange rows and columns, in every stratum."), (0, 2, 1, 3)),
            )
        ]
        self.extras = holder(column(row(*self.moves), row(paste, self.add)))
        self.setLayout(column(self._strata, self._grid(), self.message, self.extras))
        self.setContentsMargins(0, 8, 0, 8)

    def _grid(self) -> QGridLayout:
        grid = QGridLayout()
        labels = {
            (0, 1): self._headings[0],
            (0, 2): self._headings[1],
            (0, 3): Label(_("Total")),
            (3, 0): Label(_("Total")),
        }
        labels |= {
            (1, 0): Label(_("Exposed"), buddy=self.cells[0]),
            (2, 0): Label(_("Unexposed"), buddy=self.cells[2]),
        }
        for label in labels.values():
            label.setFont(bold())
        for (line, position), label in (labels | self.totals).items():
            grid.addWidget(label, line, position, _RIGHT if position else Qt.AlignmentFlag.AlignVCenter)
            label.setContentsMargins(0, 0, 4, 0)
        for position, cell in enumerate(self.cells):
            cell.setAlignment(_RIGHT)
            cell.setPlaceholderText("abcd"[position])
            cell.entered.connect(partial(self._typed, position))
            cell.arrived.connect(partial(self._arrived, position))
            grid.addWidget(cell, 1 + position // 2, 1 + position % 2)
            grid.setColumnStretch(1 + position % 2, 2)
        grid.setColumnStretch(3, 1)
        return grid

    def _set(self, start: int, texts: Sequence[str], box: str = "") -> None:
        tables = [list(table) for table in self.values["tables"]]
        tables[self.index][start : start + len(texts)] = texts
        own = example_values.as_own("tables", self.values) if len(texts) == 4 and len(tables) == 1 else {}
        self.edit({"tables": tables} | own, box and f"{box}:{self.index}")

    def _typed(self, position: int, text: str) -> None:
        self._set(1 + position, [text], "abcd"[position])

    def _arrived(self, position: int, text: str) -> None:
        try:
            cells = four_cells(text)
        except InputError as error:
            self.load(self.values)
            self.message.say(f"✗ {error}")
            return
        if cells:
            self._set(1, cells)
        else:
            self._typed(position, text.strip("\r\n\t"))

    def _rearrange(self, order: Sequence[int]) -> None:
        self.edit(
            {
                "tables": [
                    [name, *(cells[position] for position in order)] for name, *cells in self.values["tables"]
                ]
            },
            "",
        )

    def _pick(self, key: str) -> None:
        self.index = int(key)
        self.load(self.values)
        self.show_problems(self._problems)

    def _add(self) -> None:
        self.index = len(self.values["tables"])
        self.edit({"tables": [*self.values["tables"], [""] * 5]}, "")
        self.name.setFocus()

    def _remove(self) -> None:
        self.edit(
            {"tables": [table for index, table in enumerate(self.values["tables"]) if index != self.index]},
            "",
        )

    def load(self, values: Values) -> None:
        if values["design"] != self.values.get("design"):
            self._name_cells(values["design"])
        super().load(values)
        tables = values["tables"]
        self.index = min(self.index, len(tables) - 1)
        name, *texts = tables[self.index]
        self._strata.setVisible(len(tables) > 1)
        self.add.setEnabled(len(tables) < MOST_STRATA)
        self.picker.offer(
            {
                str(index): f"{index + 1}. {shorten(table[0], 24)}".rstrip(". ")
                for index, table in enumerate(tables)
            }
        )
        self.picker.select(str(self.index))
        self.name.show_text(name)
        self.name.setPlaceholderText(stratum_name("", self.index))
        counts = {}
        is_mixed = not example_values.remaining(self.mode.fields.values(), values)[1]
        for index, (cell, text) in enumerate(zip(self.cells, texts, strict=True)):
            cell.show_text(text)
            cell.mark_example(f"tables:{text}" in values[example_values.KEY], is_mixed)
            with suppress(InputError):
                counts[index] = read_count(text, "")
        for position, label in self.totals.items():
            known = all(cell in counts for cell in _TOTALS[position])
            label.setText(whole(sum(counts[cell] for cell in _TOTALS[position])) if known else "–")

    def _name_cells(self, design: str) -> None:
        for label, text in zip(self._headings, column_names(design), strict=True):
            label.setText(text)
        for cell, heading in zip(self.cells, count_headings(design), strict=True):
            cell.setAccessibleName(heading)
            cell.setToolTip(_("{heading}: a number of people.").format(heading=heading))

    def show_problems(self, problems: Mapping[str, str]) -> None:
        super().show_problems(problems)
        self._problems = problems
        for letter, cell in zip("abcd", self.cells, strict=True):
            cell.mark(problems.get(letter) or problems.get(f"{letter}:{self.index}", ""))


EDITOR = TwoByTwoEditor
