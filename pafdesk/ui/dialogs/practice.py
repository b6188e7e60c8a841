"""Practice: a numbered set of problems, checked as the student answers."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QDialog, QMenu, QRadioButton, QSpinBox, QWidget

from pafdesk.base.text import _
from pafdesk.model.teaching import marking, practice
from pafdesk.model.teaching.interpretation import LETTERS
from pafdesk.model.teaching.interpretation import Choice as ChoiceProblem
from pafdesk.report import formats, practice_sheet
from pafdesk.ui.dialogs.report import paper
from pafdesk.ui.state.jobs import watched
from pafdesk.ui.widgets.controls import (
    Button,
    Choice,
    Label,
    MenuButton,
    TextBox,
    close_button,
    describe,
    heading,
    primary,
)
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order
from pafdesk.ui.widgets.prompts import choose_file, explaining
from pafdesk.ui.widgets.shortcuts import add_zoom_keys
from pafdesk.ui.widgets.working_view import WorkingView
from pafdesk.ui.widgets.written import Written

_KINDS = {suffix: formats.FORMATS[suffix] for suffix in (".pdf", ".docx", ".html")}
#: The window's size, in lines of text.
_SIZE = QSize(54, 38)


def topic_choice(chosen: Callable[[str], object]) -> Choice:
    return Choice(_("Topic"), _("What the problems are about."), practice.TOPICS, chosen)


class _OptionText(Label):
    def __init__(self, button: QRadioButton) -> None:
        super().__init__(wrap=True)
        self._button = button

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._button.click()


class _Options(QWidget):
    """The sentences to choose from. A radio button cannot wrap its text, so each has a label beside it."""

    def __init__(self) -> None:
        super().__init__()
        self._group = QButtonGroup(self)
        self.buttons = [QRadioButton(letter) for letter in LETTERS]
        self._labels = [_OptionText(button) for button in self.buttons]
        for number, button in enumerate(self.buttons):
            self._group.addButton(button, number)
        pairs = zip(self.buttons, self._labels, strict=True)
        self.setLayout(column(*(row(button, label, grow=label) for button, label in pairs)))

    @property
    def letter(self) -> str:
        return LETTERS[self._group.checkedId()] if self._group.checkedButton() else ""

    def offer(self, texts: tuple[str, ...]) -> None:
        self._group.setExclusive(False)
        for button, label, text in zip(self.buttons, self._labels, texts, strict=True):
            button.setChecked(False)
            button.setAccessibleDescription(text)
            label.setText(text)
        self._group.setExclusive(True)


class PracticeDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Practice"))
        self.topic = topic_choice(lambda key: self._new_set())
        self.set_number = QSpinBox(minimum=1, maximum=practice.LAST_SET)
        describe(
            self.set_number, _("Set"), _("Everyone who picks the same set and topic gets the same problems.")
        )
        self.set_number.valueChanged.connect(self._new_set)
        #: What the student has done, by the set's number and topic.
        self._done: dict[tuple[int, str], marking.Answers] = {}
        self.heading = heading("")
        self.question = Label(wrap=True)
        self.verdict = Label(wrap=True)
        self.options = _Options()
        self.answer = TextBox(_("Your answer"), _("In percent, such as 27.3."))
        self._percentage = holder(
            row(Label(_("Your &answer"), buddy=self.answer), self.answer, Label("%"), None)
        )
        self.working = WorkingView()
        self.written = Written()
        self._add_buttons()
        self._lay_out()
        add_zoom_keys(self)
        self.resize((_SIZE * self.fontMetrics().height()).boundedTo(self.screen().availableSize() * 0.92))
        self._new_set()
        self.answer.setFocus()

    def _add_buttons(self) -> None:
        self.check_button = primary(Button(_("&Check"), _("Check your answer (Enter)."), self.check))
        self.check_button.setDefault(True)
        self.reveal_button = Button(_("Show &working"), _("See the steps to the answer."), self._reveal)
        self.previous_button = Button(
            _("&Previous"), _("The problem before this one."), lambda: self._go(self._index - 1)
        )
        self.next_button = Button(_("&Next"), _("The next problem."), lambda: self._go(self._index + 1))
        self.save_button = Button(
            _("&Save my answers…"),
            _("A file to hand in. Give it your name or seat number."),
            self.save_answers,
        )
        self.export_button = MenuButton(_("Export"), _("This set, for printing."), self._fill_export_menu)

    def _lay_out(self) -> None:
        """The buttons stand apart from the text, whose length varies."""
        choosing = row(
            Label(_("&Topic"), buddy=self.topic),
            self.topic,
            Label(_("S&et"), buddy=self.set_number),
            self.set_number,
            None,
        )
        problem = column(self.question, self.options, self._percentage, self.verdict, self.working, None)
        problem.setSpacing(12)
        problem.setStretchFactor(self.working, 100)
        area = scrolling(holder(problem))
        moving = row(
            self.heading, None, self.check_button, self.reveal_button, self.previous_button, self.next_button
        )
        closing = row(self.save_button, self.export_button, self.written, None, close_button(self))
        layout = column(choosing, moving, area, closing, grow=area, margin=14)
        layout.setSpacing(12)
        self.setLayout(layout)
        tab_in_layout_order(self)

    @property
    def problem(self) -> practice.Problem:
        return self._problems[self._index]

    @property
    def answers(self) -> marking.Answers:
        key = self.set_number.value(), self.topic.currentData()
        return self._done.get(key) or marking.Answers(*key)

    def _record(self, attempt: marking.Attempt) -> None:
        answers = self.answers
        self._done[answers.set_number, answers.topic] = answers.with_attempt(self._index, attempt)
        self.written.hide()
        self._show_score()

    def _new_set(self) -> None:
        self._problems = practice.problems(self.set_number.value(), self.topic.currentData())
        self._go(0, focus=False)

    def _go(self, index: int, focus: bool = True) -> None:
        self._index = index % len(self._problems)
        problem = self.problem
        self.question.setText(problem.text)
        self.options.setVisible(isinstance(problem, ChoiceProblem))
        self._percentage.setVisible(not isinstance(problem, ChoiceProblem))
        if isinstance(problem, ChoiceProblem):
            self.options.offer(problem.options)
        self.answer.clear()
        self.verdict.say("")
        self.working.show_steps(())
        self.working.verticalScrollBar().setRange(0, 0)
        self.working.hide()
        self._show_score()
        if focus:
            (self.options.buttons[0] if isinstance(problem, ChoiceProblem) else self.answer).setFocus()

    def _show_working(self) -> None:
        if isinstance(problem := self.problem, practice.Calculation):
            self.working.show_steps(problem.steps)
            self.working.show()

    def _reveal(self) -> None:
        """Whatever is typed after this earns no mark."""
        self._record(replace(self.answers.attempts[self._index], is_closed=True))
        self._show_working()
        if isinstance(problem := self.problem, ChoiceProblem):
            self.verdict.say(
                f"{_('Answer: {answer}').format(answer=problem.letter)}. {problem.explanation}", "ink"
            )

    def _show_score(self) -> None:
        pairs = zip(self._problems, self.answers.attempts, strict=True)
        solved = sum(practice.check(asked, own.tries[-1]).right for asked, own in pairs if own.tries)
        text = _("Problem {number} of {count}  ·  {solved} solved")
        self.heading.setText(text.format(number=self._index + 1, count=len(self._problems), solved=solved))

    def check(self) -> None:
        text = self.options.letter if isinstance(self.problem, ChoiceProblem) else self.answer.text()
        verdict = practice.check(self.problem, text)
        self.verdict.say(
            f"{'✓' if verdict.right else '✗'} {verdict.text}", "blue" if verdict.right else "alarm"
        )
        self.answer.selectAll()
        if verdict.is_answer:
            self._record(self.answers.attempts[self._index].with_try(text, verdict.right))
        if verdict.right:
            self._show_working()

    def save_answers(self) -> None:
        with explaining(self):
            kinds = {marking.SUFFIX: _("Practice answers")}
            path = choose_file(self, _("Save my answers"), kinds, _("Your name"))
            marking.save(self.answers, path)
            self.written.tell(path, can_open=False)

    def _fill_export_menu(self, menu: QMenu) -> None:
        menu.addAction(_("Work&sheet…"), lambda: self.export(key=False))
        menu.addAction(_("Answer &key…"), lambda: self.export(key=True))

    def export(self, key: bool) -> None:
        document = practice_sheet.practice_sheet(
            self._problems, self.set_number.value(), self.topic.currentData(), key, paper()
        )
        with explaining(self):
            path = choose_file(self, document.title, _KINDS, f"{document.title} {self.set_number.value()}")
            with watched(self, _("Writing…")) as progress:
                formats.export(document, path, progress)
            self.written.tell(path)


def show(parent: QWidget) -> None:
    """Not modal, so that a student can try the numbers in the main window."""
    dialog = PracticeDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()
