"""Writes a worksheet for each student of a class, and the grid of their answers."""

from PySide6.QtWidgets import QDialog, QSpinBox, QWidget

from pafdesk.base.text import _
from pafdesk.model.teaching import practice
from pafdesk.report import class_sheets
from pafdesk.ui.dialogs.practice import topic_choice
from pafdesk.ui.dialogs.report import paper
from pafdesk.ui.state.jobs import watched
from pafdesk.ui.widgets.controls import Button, Label, close_button, describe, primary
from pafdesk.ui.widgets.layouts import column, labelled, row, tab_in_layout_order
from pafdesk.ui.widgets.prompts import choose_folder, explaining, run_dialog
from pafdesk.ui.widgets.written import Written

_USUAL_CLASS = 30


class WorksheetsDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Worksheets for a class"))
        advice = _(
            "Each student gets a PDF of eight problems with their own numbers. You get one Excel grid of "
            "all the answers."
        )
        self.students = QSpinBox(minimum=1, maximum=class_sheets.MOST_STUDENTS, value=_USUAL_CLASS)
        describe(self.students, _("Students"), _("The number of students."))
        self.topic = topic_choice(lambda key: None)
        self.first_set = QSpinBox(minimum=1, maximum=practice.LAST_SET - class_sheets.MOST_STUDENTS)
        describe(self.first_set, _("First set"), _("The first student's set. The others follow it."))
        self.written = Written()
        self.write_button = primary(Button(_("&Write…"), _("Choose a folder for them."), self.write))
        self.write_button.setDefault(True)
        fields = labelled(self.students, self.topic, self.first_set)
        buttons = row(self.written, None, self.write_button, close_button(self))
        layout = column(Label(advice, wrap=True), fields, None, buttons, margin=14)
        layout.setSpacing(12)
        self.setLayout(layout)
        tab_in_layout_order(self)
        self.resize(self.fontMetrics().height() * 38, self.fontMetrics().height() * 15)

    def write(self) -> None:
        with explaining(self):
            folder = choose_folder(self, _("Choose a folder for the worksheets"))
            with watched(self, _("Writing…")) as progress:
                class_sheets.write_worksheets(
                    folder,
                    self.students.value(),
                    self.topic.currentData(),
                    self.first_set.value(),
                    paper(),
                    progress,
                )
            self.written.tell(folder)


def show(parent: QWidget) -> None:
    run_dialog(WorksheetsDialog(parent))
