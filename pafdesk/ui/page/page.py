"""What every tab does: it follows each edit with a result. Its subclasses lay the parts out."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from pafdesk.base.errors import InputError, Progress
from pafdesk.base.guesses import Question, plain_message
from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.inputs.fields import Field, reader_for
from pafdesk.model.modes import calculate, finish
from pafdesk.model.modes.mode import Mode, Pace
from pafdesk.model.numbers import parsing
from pafdesk.model.results.result import Result
from pafdesk.ui.page.answer import Answer
from pafdesk.ui.page.details import Details
from pafdesk.ui.page.form import Form
from pafdesk.ui.state.jobs import Job
from pafdesk.ui.state.session import Session

#: Slow work waits this many milliseconds for the next keystroke.
_PAUSE = 150


def _calculate_fully(analysis: Analysis, progress: Progress) -> Result:
    result = calculate(analysis, False, progress)
    result.prepare(progress)
    return result


def _calculate_with_checks(analysis: Analysis, progress: Progress) -> Result:
    finish([analysis], progress)
    return _calculate_fully(analysis, progress)


class Page(QWidget):
    #: The result has changed, or the reason why there is none.
    outcome_changed = Signal()

    def __init__(self, mode: Mode, session: Session, cards_in_a_row: int) -> None:
        super().__init__()
        self.mode = mode
        self.session = session
        self.result: Result | None = None
        #: Whether a result, its intervals or its checks are still to come.
        self.busy = False
        self._analysis: Analysis | None = None
        self._job: Job[Result] | None = None
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self._timer.timeout.connect(self._start_job)
        edit = partial(session.set_values, mode.key)
        self.form = Form(mode, edit, self)
        self.answer = Answer(self.form.field_for, cards_in_a_row)
        self.answer.words.field_wanted.connect(self.form.go_to)
        self.answer.words.answered.connect(self.form.answer)
        self.details = Details(edit, mode.exposure_is_share, mode.has_stages)
        self.details.adopted.connect(self.form.answer)
        self.details.row_opened.connect(self._open_row)
        self.details.dragged.connect(self._dragged)

    def focus_first(self) -> None:
        """On the control with which a user would start."""

    def show_answer(self) -> None:
        """Brings the answer into view."""

    def refresh(self) -> None:
        """Follow the project. Whatever was being computed for older inputs is dropped."""
        analysis = self.session.project.analysis(self.mode.key)
        self.form.load(analysis.values, analysis.settings)
        if analysis == self._analysis:
            return
        self.stop()
        self._analysis = analysis
        pace = self.mode.pace(analysis.values, analysis.settings)
        self.busy = pace is not Pace.INSTANT
        if pace is Pace.SLOW:
            self.form.show_messages({}, {})
            self.form.show_outcome(None, None)
            self._show_nothing(analysis, _("Calculating…"), "muted")
        else:
            self._show(analysis, partial(calculate, analysis, quick=self.busy))
        if self.busy:
            self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.cancel()

    def _start_job(self) -> None:
        if analysis := self._analysis:
            self._job = Job(partial(_calculate_fully, analysis), partial(self._finished, analysis))

    def _finished(self, analysis: Analysis, job: Job[Result]) -> None:
        self.busy = False
        self._show(analysis, job.result)
        if self.result and self.result.checks_state == "running":
            self.busy = True
            self._job = Job(partial(_calculate_with_checks, analysis), partial(self._finished, analysis))

    def _show(self, analysis: Analysis, compute: Callable[[], Result]) -> None:
        try:
            self.result = result = compute()
            self.form.show_messages({}, result.remarks)
            self.form.show_outcome(result, None)
            self.answer.show_result(result, pending=self.busy)
            self.details.can_drag = self._dragged_field(result) is not None
            self.details.show_result(result, analysis, self.busy)
            self.outcome_changed.emit()
        except InputError as error:
            self.busy = False
            self._show_refusal(analysis, error)
        except Exception:
            self.busy = False
            self._show_nothing(
                analysis,
                _("Something went wrong, so there is no result. Your inputs are unchanged."),
                "alarm",
            )
            raise

    def _show_refusal(self, analysis: Analysis, error: InputError) -> None:
        """A mistake is in red. A request for the next step is not."""
        question = error.guess if isinstance(error, Question) else None
        self.form.show_messages(error.mistakes, {})
        self.form.show_outcome(None, question)
        self._show_nothing(analysis, plain_message(error), "alarm" if error.mistakes else "blue")

    def _show_nothing(self, analysis: Analysis, reason: str, colour: str) -> None:
        self.result = None
        self.answer.show_nothing(reason, colour)
        self.details.show_result(None, analysis, self.busy)
        self.outcome_changed.emit()

    def _dragged_field(self, result: Result) -> Field | None:
        """The field that holds the share on the prevalence chart's axis."""
        typed = (self.form.field_for(keyword) for keyword in ("case_prevalence", "prevalence"))
        found = [field for field in typed if field and field.key in result.input_lines]
        found = found or list(filter(None, [self.form.field_for(self.mode.dragged_field)]))
        return found[0] if len(found) == 1 else None

    def _dragged(self, share: float) -> None:
        """Its limits were for the old value, so they go."""
        if self.result and (field := self._dragged_field(self.result)):
            per = reader_for(field, self.result.analysis.values, self.result.analysis.settings).per
            text = parsing.plain(Decimal(min(max(round(share * 200), 1), 199)) * per / 200)
            self.session.set_values(
                self.mode.key, dict(zip(field.keys, (text, "", ""), strict=False)), field.key
            )

    def _open_row(self, name: str) -> None:
        if self.mode.open_row and self.result:
            for row in [row for row in self.result.rows if row.title == name][:1]:
                if opened := self.mode.open_row(self.result.analysis, row.name):
                    self.session.set_values(*opened)
