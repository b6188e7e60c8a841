"""The box in which one number is typed."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.ui.widgets.controls import TextBox

_STEPS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_PageUp: 10, Qt.Key.Key_PageDown: -10}


class NumberBox(TextBox):
    """Up and Down step the value. `arrived` carries text that came in one piece, as by pasting."""

    entered = Signal(str)
    arrived = Signal(str)

    def __init__(self, reader: NumberReader, tip: str, letters: int = 10) -> None:
        super().__init__(reader.label, tip, letters)
        self.reader, self._before = reader, ""
        self.textEdited.connect(self._edited)

    def show_text(self, text: str) -> None:
        self._before = text
        super().show_text(text)

    def _edited(self, text: str) -> None:
        by_one_key = text[:-1] == self._before or len(text) < 2 or self._before[:-1] == text
        self._before = text
        (self.entered if by_one_key else self.arrived).emit(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if steps := _STEPS.get(event.key()):  # type: ignore[call-overload]
            self.entered.emit(parsing.stepped(self.text(), steps, self.reader.step, self.reader.large))
        else:
            super().keyPressEvent(event)
