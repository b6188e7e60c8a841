"""The points of a risk curve, typed or pasted as lines."""

from PySide6.QtWidgets import QPlainTextEdit

from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.mode import Mode
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.widgets.controls import Label, describe
from pafdesk.ui.widgets.layouts import column


class CurveEditor(Editor):
    def __init__(self, mode: Mode, edit: Edit) -> None:
        super().__init__(mode, edit)
        field = mode.fields["curve"]
        self.box = QPlainTextEdit(
            tabChangesFocus=True, undoRedoEnabled=False, placeholderText="5    1\n15   1.3 (1.1-1.5)"
        )
        describe(self.box, field.label, field.help)
        self.box.setFixedHeight(self.fontMetrics().height() * 7)
        self.box.textChanged.connect(self._typed)
        self.setFocusProxy(self.box)
        self.setLayout(column(Label(field.help, "muted", wrap=True), self.box, self.message))

    def _typed(self) -> None:
        self.edit({"curve": self.box.toPlainText()}, "curve")

    def load(self, values: Values) -> None:
        super().load(values)
        self.setVisible(self.mode.fields["curve"].applies(values))
        if values["curve"] != self.box.toPlainText():
            self.box.blockSignals(True)
            self.box.setPlainText(values["curve"])
            self.box.blockSignals(False)


EDITOR = CurveEditor
