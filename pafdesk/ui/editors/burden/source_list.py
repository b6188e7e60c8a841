"""The list of a study's sources. It shows only when there are several."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget

from pafdesk.base.text import _, listing, printable
from pafdesk.model.modes.burden.as_typed import BurdenTable
from pafdesk.model.modes.burden.kinds import SOURCE_KINDS
from pafdesk.model.modes.burden.layouts import kinds_in
from pafdesk.model.modes.burden.shaping import Shaping
from pafdesk.ui.widgets.controls import describe

_MOST_IN_SIGHT = 4


def _holding(shaping: Shaping, key: str) -> str:
    """The kinds of source that one is after the user's steps; or the source that uses it up."""
    history = shaping.run.history
    if user := next((ran.before.name for ran in history if ran.other and ran.other.source == key), None):
        return _("used by {name}").format(name=user)
    held = kinds_in(shaping.run.tables[key])
    return listing(kind.label for kind in SOURCE_KINDS if kind in held) or "?"


def _description(shaping: Shaping, table: BurdenTable) -> str:
    text = _("{name}  ·  {kinds}  ·  rows: {count:,}")
    name = printable(str(table.name)) or _("Typed table")
    return text.format(name=name, kinds=_holding(shaping, table.key), count=table.length)


class SourceList(QListWidget):
    def __init__(self, chosen: Callable[[int], None]) -> None:
        super().__init__()
        describe(self, _("Sources"), _("Click a source to see it, and what each of its columns is used as."))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._described: list[str] = []
        self._failing: Collection[int] = ()
        self._marked: Collection[int] = ()
        self.setSpacing(2)
        self.currentRowChanged.connect(chosen)
        self.hide()

    def load(self, shaping: Shaping, current: int) -> None:
        tables = list(shaping.tables.values())
        self.setVisible(len(tables) > 1)
        if len(tables) == 1:
            if self._described:
                self._described = []
                with QSignalBlocker(self):
                    self.clear()
            return
        self._described = [_description(shaping, table) for table in tables]
        failing = {ran.before.source for ran in shaping.run.history if ran.error}
        self._failing = [number for number, table in enumerate(tables) if table.key in failing]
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
        """Marks the sources that have a bad cell, and those with a step that cannot run."""
        self._marked = numbers
        for number, text in enumerate(self._described):
            self.item(number).setText(("✗ " if number in (*numbers, *self._failing) else "") + text)
