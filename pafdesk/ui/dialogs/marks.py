"""Shows the marks of a folder of students' answers, and exports them."""

from functools import partial

from PySide6.QtWidgets import QDialog, QWidget

from pafdesk.base.text import _
from pafdesk.model.teaching import marking
from pafdesk.report import class_sheets, formats
from pafdesk.ui.dialogs.report import paper
from pafdesk.ui.state.jobs import wait_for, watched
from pafdesk.ui.widgets.chart_or_table import ChartOrTablePane
from pafdesk.ui.widgets.controls import Button, close_button, message_label, primary
from pafdesk.ui.widgets.layouts import column, row, side_by_side, tab_in_layout_order
from pafdesk.ui.widgets.prompts import choose_file, choose_folder, explaining, run_dialog
from pafdesk.ui.widgets.written import Written

_KINDS = {".xlsx": formats.FORMATS[".xlsx"]} | formats.FORMATS


class MarksDialog(QDialog):
    def __init__(self, parent: QWidget, marks: marking.Marks) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Marks"))
        self._marks = marks
        self.marks_pane = ChartOrTablePane(_("Marks"))
        self.marks_pane.offer({_("Marks"): partial(class_sheets.marks_table, marks)})
        self.mistakes_pane = ChartOrTablePane(_("The commonest mistakes"))
        self.mistakes_pane.offer({_("The commonest mistakes"): partial(class_sheets.mistakes_table, marks)})
        self.unread = message_label()
        self.unread.say(" ".join(marks.unread[:5]))
        self.written = Written()
        self.export_button = primary(
            Button(_("&Export…"), _("Save the sheet of marks as a file."), self.export)
        )
        body = side_by_side((self.marks_pane, 64), (self.mistakes_pane, 36))
        buttons = row(self.written, None, self.export_button, close_button(self))
        self.setLayout(column(body, self.unread, buttons, grow=body, margin=10))
        tab_in_layout_order(self)
        self.resize(parent.window().size() * 0.9)

    def export(self) -> None:
        with explaining(self):
            path = choose_file(self, _("Marks"), _KINDS, _("Marks"))
            with watched(self, _("Writing…")) as progress:
                formats.export(class_sheets.marks_sheet(self._marks, paper()), path, progress)
            self.written.tell(path)


def show(parent: QWidget) -> None:
    with explaining(parent):
        folder = choose_folder(parent, _("Choose the folder of students' answers"))
        run_dialog(MarksDialog(parent, wait_for(parent, _("Marking…"), partial(marking.marks_of, folder))))
