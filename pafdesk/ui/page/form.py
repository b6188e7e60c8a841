"""A tab's inputs, built from its mode's fields: a panel for each section, which the page places."""

from collections.abc import Mapping
from functools import partial
from importlib import import_module

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from pafdesk.base.guesses import Arguments, Guess
from pafdesk.base.text import _
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.mode import Mode
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.result import Result
from pafdesk.ui.editors.base import Edit, Editor
from pafdesk.ui.page.example_bar import ExampleBar
from pafdesk.ui.page.field_boxes import FieldBoxes
from pafdesk.ui.widgets.controls import Choice, Toggle
from pafdesk.ui.widgets.layouts import tab_in_layout_order

_SECTIONS = {
    "shared": _("For the &whole study"),
    "more": _("&More options"),
    "sources": _("Sources and &notes"),
}


def _editor(mode: Mode, field: Field, edit: Edit) -> Editor:
    """A DATA field's editor is the `EDITOR` of the module that the field names."""
    editor: Editor = import_module(f"pafdesk.ui.editors.{field.editor}").EDITOR(mode, edit)
    return editor


def _changes_the_answer(field: Field) -> bool:
    return field.kind is not Kind.TEXT or field.section == "shared"


class Form(QObject):
    #: This control is about to get the focus, and must be brought into view.
    wanted = Signal(QWidget)

    def __init__(self, mode: Mode, edit: Edit, page: QWidget) -> None:
        super().__init__(page)
        self._mode = mode
        self._edit = edit
        self._page = page
        self.fields: dict[str, FieldBoxes] = {}
        self.editor: Editor | None = None
        self._state: tuple[Values, Settings] | None = None
        self.examples = ExampleBar(mode, edit)
        self.panels = {"main": QWidget(page)}
        #: Each opens the panel of its section.
        self.toggles: dict[str, Toggle] = {}
        self._build("main")
        for section, title in _SECTIONS.items():
            if any(field.section == section for field in mode.fields.values()):
                self.panels[section] = QWidget(page)
                self.panels[section].hide()
                self.toggles[section] = Toggle(title)
                self.toggles[section].toggled.connect(partial(self._toggled, section))

    def _build(self, section: str) -> None:
        grid = QGridLayout(self.panels[section])
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 1)
        grid.setSpacing(9)
        for field in (field for field in self._mode.fields.values() if field.section == section):
            if field.kind is Kind.DATA:
                self.editor = _editor(self._mode, field, self._edit)
                if not self._mode.has_stages:
                    grid.addWidget(self.editor, grid.rowCount(), 0, 1, 2)
                continue
            boxes = self.fields[field.key] = FieldBoxes(field, self._edit)
            for left, right in boxes.lines:
                line = grid.rowCount()
                if left:
                    grid.addWidget(left, line, 0)
                grid.addWidget(right, line, 1)
            grid.addWidget(boxes.message, grid.rowCount(), 0, 1, 2)

    def _toggled(self, section: str, shown: bool) -> None:
        """A section is built when first opened, which keeps start-up short."""
        if self.panels[section].layout() is None:
            self._build(section)
            tab_in_layout_order(self._page)
        if self._state:
            self.load(*self._state)
        self.panels[section].setVisible(shown)

    def load(self, values: Values, settings: Settings) -> None:
        self._state = values, settings
        fields = self._mode.fields.values()
        remaining, untouched = example_values.remaining(fields, values)
        self.examples.load(values, bool(remaining), untouched)
        with_extras = self.toggles["more"].isChecked()
        for boxes in self.fields.values():
            boxes.load(values, settings, with_extras, not untouched)
        if self.editor:
            self.editor.load(values)
            if self.editor.extras:
                self.editor.extras.setVisible(with_extras)
        # Nothing that changes the answer may stay out of sight unannounced.
        for section in self.toggles.keys() - {"sources"}:
            used = sum(
                values[field.key] != field.values(example=False)[field.key]
                for field in fields
                if field.section == section and field.applies(values) and _changes_the_answer(field)
            )
            count = " " + _("(in use: {count})").format(count=used) if used else ""
            self.toggles[section].setText(_SECTIONS[section] + count)

    def field_for(self, keyword: str) -> Field | None:
        """The field in use that has this keyword."""
        in_use = (item for item in self._mode.fields.values() if self._state and item.applies(self._state[0]))
        return next((item for item in in_use if item.keyword == keyword), None)

    def go_to(self, keyword: str) -> None:
        if not (field := self.field_for(keyword)):
            return
        if field.section in self.toggles:
            self.toggles[field.section].setChecked(True)
        if field.is_extra or field.limits:
            self.toggles["more"].setChecked(True)
        boxes = self.fields.get(field.key)
        of_editor = self.editor.control_for(field.key) if self.editor else None
        if target := (boxes.boxes.get(field.key) or boxes.choice) if boxes else of_editor:
            self.wanted.emit(target)
            target.setFocus()
            if isinstance(target, Choice):
                target.showPopup()

    def show_messages(self, problems: Mapping[str, str], remarks: Mapping[str, str]) -> None:
        """A problem that belongs to no plain field is the editor's."""
        plain = {key: field for key, field in self._mode.fields.items() if field.kind is not Kind.DATA}
        for section in {plain[key].section for key in problems if key in plain} & {"shared", "more"}:
            self.toggles[section].setChecked(True)
        for key, boxes in self.fields.items():
            boxes.show_messages(problems.get(key, ""), remarks.get(key, ""))
        if self.editor:
            self.editor.show_problems({key: text for key, text in problems.items() if key not in plain})

    def show_outcome(self, result: Result | None, question: Guess | None) -> None:
        if self.editor:
            self.editor.show_outcome(result, question)

    def answer(self, arguments: Arguments) -> None:
        if self.editor:
            self.editor.answer(arguments)
