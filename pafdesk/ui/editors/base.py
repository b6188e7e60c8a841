"""What the form asks of an editor."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QWidget

from pafdesk.base.guesses import Arguments, Guess
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.result import Result
from pafdesk.ui.widgets.controls import message_label

#: Takes changed values, and the name of the box being typed in ("" for any other edit).
Edit = Callable[[Values, str], None]


class Editor(QWidget):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__()
        self.mode = mode
        self.edit = edit
        self.values: Values = {}
        self.message = message_label()
        #: Its controls that a first-time user does not need. They show with More options.
        self.extras: QWidget | None = None

    def load(self, values: Values) -> None:
        self.values = values

    def show_problems(self, problems: Mapping[str, str]) -> None:
        self.message.say(next((f"✗ {text}" for text in problems.values()), ""))

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        """The result of its values, or the question that stands in the way."""

    def control_for(self, key: str) -> QWidget:
        """That in which one of the fields that it edits is changed."""
        return self

    def answer(self, arguments: Arguments) -> None:
        self.edit({key: text for key, text in arguments if key in self.mode.fields}, "")

    def take_over(self, other: "Editor") -> None:
        """Whatever that editor of the same tab held in memory, when its window is replaced."""
