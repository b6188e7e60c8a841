"""The list of a study's sources. It shows only when there are several."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget

from pafdesk.base.text import _, listing, printable
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.kinds import SOURCE_KINDS
from pafdesk.model.modes.burden.sources.viewing import kinds_in
from pafdesk.ui.widgets.controls import describe

_MOST_IN_SIGHT = 4


def _description(table: BurdenTable) -> str:
    held = kinds_in(table)
    return _("{name}  ·  {kinds}  ·  rows: {count:,}").format(
        name=printable(str(table.name)) or _("Typed table"),
        kinds=listing(kind.label for kind in SOURCE_KINDS if kind in held) or "?",
        count=len(table.rows),
    )


class SourceList(QListWidget):
    def __init__(self, chosen: Callable[[int], None]) -> None:
        super().__init__()
        describe(self, _("Sources"), _("Click a source to see it, and what each of its columns is used as."))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._described: list[tuple[BurdenTable, str]] = []
        self._marked: Collection[int] = ()
        self.setSpacing(2)
        self.currentRowChanged.connect(chosen)
        self.hide()

    def load(self, tables: Sequence[BurdenTable], current: int) -> None:
        self.setVisible(len(tables) > 1)
        if len(tables) == 1:
            if self._described:
                self._described = []
                with QSignalBlocker(self):
                    self.clear()
            return
        known = {id(table): text for table, text in self._described}
        self._described = [(table, known.get(id(table)) or _description(table)) for table in tables]
        with QSignalBlocker(self):
            if self.count() != len(tables):
                self.clear()
                self.addItems([""] * len(tables))
            self.setCurrentRow(current)
        self.mark(self._marked)
        self.setFixedHeight(
            (self.sizeHintForRow(0) + 2 * self.spacing()) * min(len(tables), _MOST_IN_SIGHT)
            + 2 * self.frameWidth()
        )

    def mark(self, numbers: Collection[int]) -> None:
        """Marks the sources that have a bad cell."""
        self._marked = numbers
        for number, (_table, text) in enumerate(self._described):
            self.item(number).setText(("✗ " if number in numbers else "") + text)
