"""The line with a form that says when it holds an example's values, and offers to start blank."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.mode import Mode
from pafdesk.ui.editors.base import Edit
from pafdesk.ui.widgets.controls import Button, Label
from pafdesk.ui.widgets.layouts import row


class ExampleBar(QWidget):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__()
        self._fields = mode.fields.values()
        self._values: Values = {}
        self.text = Label(colour="muted", wrap=True)
        self._reserve_two_lines()
        self.clear_button = Button(
            _("Clear them"),
            _("Clear the example values, and keep the ones that you typed."),
            lambda: edit(example_values.cleared(self._fields, self._values), ""),
        )
        self.blank_button = Button(
            _("Start blank"),
            _("Empty this tab. Undo brings it back."),
            lambda: edit(mode.blank(self._values), ""),
        )
        self.setLayout(row(self.text, self.clear_button, self.blank_button, grow=self.text))

    def _reserve_two_lines(self) -> None:
        """Otherwise the form would move under the pointer when the longer text appears."""
        self.text.setMinimumHeight(2 * self.fontMetrics().lineSpacing())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._reserve_two_lines()
        super().changeEvent(event)

    def load(self, values: Values, has_examples: bool, untouched: bool) -> None:
        self._values = values
        text = _("This is an example.") if untouched else _("Shaded boxes still hold example values.")
        self.text.setText(text if has_examples else "")
        self.clear_button.setVisible(has_examples and not untouched)
