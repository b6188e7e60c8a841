"""The burden table as Qt sees it: its cells, their problems, and one spare row to type in."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QApplication

from pafdesk.base.text import _, shorten
from pafdesk.charts.theme import theme_of
from pafdesk.model.columns.names import name_key
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.cells import problem_key
from pafdesk.model.modes.burden.tab import EMPTY
from pafdesk.ui.widgets.controls import example_tint, wrapped_tip
from pafdesk.ui.widgets.table_view import Index

_DISPLAY, _EDIT, _TIP, _BACK = (
    int(getattr(Qt.ItemDataRole, f"{name}Role")) for name in ("Display", "Edit", "ToolTip", "Background")
)
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


def role_note(name: str, role: Role | None) -> str:
    """A role is shown under a heading only where the heading does not say it."""
    is_plain = role is None or name_key(re.sub(r"\(%\)$", "", name)).replace(" ", "_") in (
        role.key,
        role.label.lower(),
    )
    return "" if role is None or is_plain else f"→ {role.label}"


class CellsModel(QAbstractTableModel):
    def __init__(self, typed: Callable[[int, int, str], None]) -> None:
        super().__init__()
        self.table = EMPTY
        #: Which of the study's sources is on show.
        self.number = 0
        self._edited: set[tuple[int, int]] = set()
        self._typed = typed
        self._examples: set[str] = set()
        self.problems: Mapping[str, str] = {}
        #: That of each column, where it is known.
        self.roles: list[Role | None] = [None] * len(EMPTY.header)

    def load(self, values: Values, number: int) -> None:
        """Shows one source. An open cell editor stays if the table changed by no more than a new last row."""
        table = as_typed.tables_in(values)[number]
        before = self.table.length
        is_same_shape = len(table.header) == len(self.table.header) and number == self.number
        growth = table.length - before if is_same_shape else None
        if growth not in (0, 1):
            self.beginResetModel()
        elif growth:
            self.beginInsertRows(QModelIndex(), before + 1, before + 1)
        if not is_same_shape:
            self.roles = [None] * len(table.header)
        self._edited = set(table.edited)
        self.table = table
        self.number = number
        self._examples = set(values[example_values.KEY])
        if growth not in (0, 1):
            self.endResetModel()
        elif growth:
            self.endInsertRows()

    def rowCount(self, parent: Index | None = None) -> int:
        return self.table.length + 1

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.header)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def text(self, row: int, column: int) -> str:
        return self.table.cell(row, column) if row < self.table.length else ""

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _EDIT:
            return self.text(index.row(), index.column())
        problem = self.problems.get(problem_key(self.number, index.row(), index.column()))
        is_edited = (index.row(), index.column()) in self._edited
        if role == _DISPLAY:
            return ("✗ " if problem else "✎ " if is_edited else "") + self.text(index.row(), index.column())
        if (problem or is_edited) and role == _TIP:
            return wrapped_tip(problem or _("Edited by hand. The file has something else here."))
        if role != _BACK:
            return None
        if problem:
            return theme_of(QApplication.palette()).colour("alarm", 0.2)
        if is_edited:
            return theme_of(QApplication.palette()).colour("blue", 0.15)
        mark = f"{'sources' if self.number else 'grid'}:{self.text(index.row(), index.column())}"
        return example_tint() if mark in self._examples else None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if str(value) != self.text(index.row(), index.column()):
            self._typed(index.row(), index.column(), str(value))
        return True

    def headings(self) -> list[str]:
        pairs = zip(self.table.header, self.roles, strict=True)
        return ["\n".join(filter(None, (shorten(name, 20), role_note(name, role)))) for name, role in pairs]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _TIP and orientation == Qt.Orientation.Horizontal:
            return _("Click to say what this column is for, or to add a step.")
        if role != _DISPLAY:
            return None
        return section + 1 if orientation == Qt.Orientation.Vertical else self.headings()[section]
