"""Parts of a workspace that follow its result, but only while they are on show."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from pafdesk.base.text import _
from pafdesk.model.results.result import Topic
from pafdesk.ui.page.details import about
from pafdesk.ui.page.notes_view import NotesView
from pafdesk.ui.page.page import Page
from pafdesk.ui.widgets.chart_or_table import ChartOrTablePane
from pafdesk.ui.widgets.controls import heading
from pafdesk.ui.widgets.layouts import column, scrolling
from pafdesk.ui.widgets.page_preview import PagePreview

#: The report follows this many milliseconds after the last key.
_PAUSE = 250


class Follower(QWidget):
    def __init__(self, page: Page) -> None:
        super().__init__()
        self.page = page
        page.outcome_changed.connect(self._follow_if_shown)

    def follow(self) -> None:
        raise NotImplementedError

    def _follow_if_shown(self) -> None:
        if self.isVisible():
            self.follow()

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()


class TopicPane(Follower):
    """The result's "tables" or "charts" on one topic."""

    def __init__(self, page: Page, kind: str, topic: Topic, empty_text: str) -> None:
        super().__init__(page)
        self._kind = kind
        self._topic = topic
        self._empty_text = empty_text
        self.pane = ChartOrTablePane(_("Table") if kind == "tables" else _("Chart"))
        self.setLayout(column(self.pane))

    def follow(self) -> None:
        result = self.page.result
        self.pane.empty_text = self._empty_text if result else _("There is no result to show.")
        outputs = about(self._topic, getattr(result, self._kind)) if result else []
        builders = {output.name: partial(output.build, result) for output in outputs if result}
        self.pane.offer(builders, self.page.busy and not (result and not outputs))


class ReadingNotes(Follower):
    """The notes on how the data was read."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.notes = NotesView(_("How it was read"), page.form.field_for)
        self.notes.answered.connect(page.form.answer)
        self.notes.field_wanted.connect(page.form.go_to)
        self.setLayout(column(heading(_("How it was read")), self.notes, grow=self.notes))

    def follow(self) -> None:
        result = self.page.result
        self.notes.show_notes([note for note in result.notes if note.about_reading] if result else [])


class BriefPreview(Follower):
    """The one-page report."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.preview = PagePreview()
        self.timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self.timer.timeout.connect(self._lay_out)
        self.setLayout(column(scrolling(self.preview, _("Preview"))))

    def follow(self) -> None:
        if not self.page.result:
            self.preview.show_pages(None)
        self.timer.start()

    def _lay_out(self) -> None:
        from pafdesk.report import compose
        from pafdesk.report.document import BRIEF
        from pafdesk.report.pages import Pages

        if self.page.result and not self.page.busy:
            self.preview.show_pages(Pages(compose.report([self.page.result], [BRIEF])))
