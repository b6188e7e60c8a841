"""An open guess, with a button for each of its answers."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from pafdesk.base.guesses import Arguments, Guess
from pafdesk.base.messages import on_screen
from pafdesk.base.text import _, printable
from pafdesk.charts.theme import theme_of
from pafdesk.ui.widgets.controls import Button, Label, literal
from pafdesk.ui.widgets.flow import Flow
from pafdesk.ui.widgets.layouts import column, holder, tab_in_layout_order

#: Takes an answer's pairs of a keyword and its text.
Answering = Callable[[Arguments], object]
#: A question offers at most this many of its answers.
MOST_BUTTONS = 12


class Questions(QWidget):
    """One question at a time."""

    def __init__(self, answer: Answering) -> None:
        super().__init__()
        self._answer = answer
        self._guesses = list[Guess]()
        self._position = 0
        self.text = Label(wrap=True)
        self._buttons = Flow()
        self.buttons: list[Button] = []
        self.setLayout(column(self.text, holder(self._buttons), margin=6))
        self.hide()

    def ask(self, guesses: Sequence[Guess]) -> None:
        # Guesses that are equal as they are saved may differ in their private values.
        if [(guess, on_screen(guess.wording)) for guess in guesses] != [
            (guess, on_screen(guess.wording)) for guess in self._guesses
        ]:
            self._guesses = list(guesses)
            self._show(0)

    @property
    def count(self) -> int:
        return len(self._guesses)

    def turn_to(self, name: str) -> None:
        """To the question about this column, if there is one."""
        positions = [position for position, guess in enumerate(self._guesses) if name in guess.columns]
        if positions and self._position not in positions:
            self._show(positions[0])

    def _show(self, position: int) -> None:
        self._position = position
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = []
        self.setVisible(bool(self._guesses))
        if not self._guesses:
            return
        guess = self._guesses[position]
        count = len(self._guesses)
        self.text.setText(printable(on_screen(guess.wording)))
        for item in guess.all_answers[:MOST_BUTTONS]:
            self.buttons.append(
                Button(
                    literal(on_screen(item.label)),
                    _("Choose this answer."),
                    partial(self._answer, item.arguments),
                )
            )
        if count > 1:
            text = _("Next question ({number} of {count})").format(number=position + 1, count=count)
            self.buttons.append(
                Button(text, _("Leave this one for now."), partial(self._show, (position + 1) % count))
            )
            self.buttons[-1].setFlat(True)
        for button in self.buttons:
            self._buttons.addWidget(button)
            button.show()
        tab_in_layout_order(self.parentWidget() or self)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme_of(self.palette()).colour("blue", 0.13))
            painter.fillRect(0, 0, 3, self.height(), theme_of(self.palette()).colour("blue"))
