"""A tab that works on files: the full width, in stages, under a strip with the headline."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from pafdesk.base.text import _
from pafdesk.model.modes.mode import Mode
from pafdesk.model.results.result import Result
from pafdesk.ui.editors.file_editor import FileEditor
from pafdesk.ui.editors.stages import Parts, Stage
from pafdesk.ui.page.companion import Companion
from pafdesk.ui.page.followers import BriefPreview, ReadingNotes, TopicPane
from pafdesk.ui.page.page import Page
from pafdesk.ui.page.strip import Strip
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import Button, Label, heading, primary
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, side_by_side, tab_in_layout_order

_CARDS_IN_A_ROW = 2
_PLAIN_LINES = 4
#: Beside the first figure, the strip has the first of these that the answer has.
_SECOND_FIGURES = ("cases_averted", "impact_fraction", "attributable_cases")


def _headline(result: Result, pending: bool) -> tuple[str, str]:
    """The first figure, and the words after it."""
    if not result.headline:
        return "", result.sentence
    key = result.headline[0]
    item = result.measures[key]
    interval = _("calculating…") if pending else item.interval_text
    words = [f"({interval}) {result.exposure}" if interval else result.exposure]
    for other in [other for other in _SECOND_FIGURES if other in result.headline[1:]][:1]:
        words.append(
            _("{label}: {value}").format(
                label=result.measures[other].label, value=result.measures[other].text
            )
        )
    if any(note.code == "example-values" and note.level == "info" for note in result.notes):
        words.append(_("an example"))
    return f"{_('PAF') if key == 'paf' else item.label} {item.text}", "  ·  ".join(map(str, words))


class Workspace(Page):
    export_wanted = Signal()

    def __init__(self, mode: Mode, session: Session) -> None:
        super().__init__(mode, session, _CARDS_IN_A_ROW)
        assert isinstance(self.form.editor, FileEditor)
        editor = self.editor = self.form.editor
        self.companion = Companion(self.details, QWidget(self, visible=False))
        self.answer.words.plain_lines = _PLAIN_LINES
        self.form.examples.text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.reading = ReadingNotes(self)
        self.brief = BriefPreview(self)
        parts = Parts(
            self.form.examples,
            self._fields(),
            self.reading,
            self.answer,
            self.companion.area,
            partial(TopicPane, self),
        )
        self.stages = {stage.key: stage for stage in (*editor.stages(parts), self._report_stage())}
        self._stack = QStackedWidget()
        for stage in self.stages.values():
            self._stack.addWidget(stage.body)
        # What comes and goes stands at the foot, so that no button moves.
        editor.setLayout(column(self._stack, editor.questions, editor.message, grow=self._stack))
        editor.setContentsMargins(12, 4, 12, 2)
        self.strip = Strip(list(self.stages.values()))
        self.strip.chosen.connect(self._stage_chosen)
        self.strip.attention.clicked.connect(self.show_answer)
        self.setLayout(column(self.strip, editor, grow=editor))
        self.form.wanted.connect(self.reveal)
        self.outcome_changed.connect(self._follow_outcome)
        editor.data_opened.connect(self._show_first_stage)
        self._show_first_stage()

    def _fields(self) -> QWidget:
        form = self.form
        sections = [section for section in form.toggles if section != "sources"]
        opening = (part for section in sections for part in (form.toggles[section], form.panels[section]))
        return holder(column(form.panels["main"], *opening))

    def _report_stage(self) -> Stage:
        form = self.form
        form.toggles["sources"].setChecked(True)
        export = primary(
            Button(_("Export report…"), _("PDF, Word, HTML, Excel or CSV."), self.export_wanted.emit)
        )
        advice = Label(
            _("What you type here goes into the report. The page shows the brief."), "muted", wrap=True
        )
        notes = column(
            heading(_("Sources and notes")), advice, form.panels["sources"], row(export, None), None
        )
        body = side_by_side((scrolling(holder(notes)), 36), (self.brief, 64))
        return Stage("report", _("Report"), _("Add the sources, and export the report."), body)

    @property
    def stage(self) -> str:
        """The key of the one on show."""
        return list(self.stages)[self._stack.currentIndex()]

    def show_stage(self, key: str) -> None:
        self.strip.buttons[key].setChecked(True)

    def _show_first_stage(self) -> None:
        self.show_stage(next(iter(self.stages)))

    def _stage_chosen(self, key: str) -> None:
        self._stack.setCurrentWidget(self.stages[key].body)
        tab_in_layout_order(self.window())

    def reveal(self, widget: QWidget) -> None:
        """Shows the stage that a widget is in."""
        for key, stage in self.stages.items():
            if stage.body.isAncestorOf(widget):
                self.show_stage(key)

    def show_answer(self) -> None:
        self.reveal(self.answer)

    def focus_first(self) -> None:
        button = self.editor.open_button
        (button if button.isVisibleTo(self) else self.strip.buttons[self.stage]).setFocus()

    def _follow_outcome(self) -> None:
        self.companion.follow(self.result)
        words = self.answer.words
        if self.result:
            self.strip.headline.say(
                *_headline(self.result, self.busy and self.result.checks_state != "running")
            )
        else:
            self.strip.headline.say("", words.sentence, words.colour)
        warnings = [note for note in words.notes if note.level == "warning"]
        self.strip.show_counts(self.editor.questions.count, len(warnings))
