"""A calculator's tab: a few inputs on the left; on the right the answer, its formula and one chart."""

from PySide6.QtCore import QEvent, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QSplitter, QWidget

from pafdesk.base.text import _
from pafdesk.model.modes.mode import Mode
from pafdesk.ui.page.companion import Companion
from pafdesk.ui.page.formula import Formula, main_step
from pafdesk.ui.page.page import Page
from pafdesk.ui.state.preferences import preferences
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import Toggle, heading
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling, tab_in_layout_order
from pafdesk.ui.widgets.number_box import NumberBox

#: The share of the width that the inputs take, unless they need more.
_INPUTS_SHARE = 0.3
_CARDS_IN_A_ROW = 6


class _Results(QSplitter):
    def minimumSizeHint(self) -> QSize:
        """Below this, as on a small screen at high zoom, it scrolls and does not squeeze the chart flat."""
        em = self.fontMetrics().height()
        return QSize(em * 24, em * 24)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()


class Calculator(Page):
    def __init__(self, mode: Mode, session: Session) -> None:
        self._fitted = self._divided_by_user = False
        super().__init__(mode, session, _CARDS_IN_A_ROW)
        self.details_toggle = Toggle(
            _("&Details"), _("More charts, all the measures, sensitivity analysis and the working.")
        )
        self.formula = Formula()
        #: The line of a title and a toggle above each side.
        self.headers = [
            holder(row(heading(_("Inputs")), None, self.form.toggles["more"])),
            holder(row(heading(_("Answer")), None, self.details_toggle)),
        ]
        spare = QWidget()
        self._inputs = self._inputs_side(spare)
        self.companion = Companion(self.details, spare)
        self._results = _Results(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._results.addWidget(self.answer)
        self._results.addWidget(holder(column(self.formula, self.companion.area, grow=self.companion.area)))
        self._results.setStretchFactor(1, 1)
        self._results.splitterMoved.connect(self._divider_moved)
        #: All that shows the answer.
        self.results = scrolling(self._results)
        self._right = column(self.headers[1], self.results, grow=self.results)
        self._right.setContentsMargins(6, 10, 12, 4)
        self._sides = QSplitter(childrenCollapsible=False)
        self._sides.addWidget(scrolling(self._inputs))
        self._sides.addWidget(holder(self._right))
        self._sides.setStretchFactor(1, 1)
        self.setLayout(column(self._sides))
        self.answer.words.unfolded.connect(self._fit_answer)
        self.companion.timer.timeout.connect(self._after_typing)
        self.outcome_changed.connect(self._follow_outcome)
        self.details_toggle.setChecked(preferences().value("details") == "open")
        self.details_toggle.toggled.connect(self._details_toggled)
        self.show_details(self.details_toggle.isChecked())
        tab_in_layout_order(self)

    def _inputs_side(self, spare: QWidget) -> QWidget:
        form = self.form
        notes = holder(column(form.toggles["sources"], form.panels["sources"]))
        notes.hide()
        form.toggles["more"].toggled.connect(notes.setVisible)
        for toggle in form.toggles.values():
            toggle.toggled.connect(lambda: QTimer.singleShot(0, self, self._widen_inputs))
        parts = self.headers[0], form.panels["main"], form.panels["more"], notes, form.examples, spare
        side = holder(column(*parts, grow=spare))
        side.setContentsMargins(12, 10, 8, 4)
        return side

    def show_details(self, shown: bool) -> None:
        self.answer.set_brief(not shown)
        self.details.set_chart_only(not shown)
        self.companion.is_wanted = shown
        if self.result:
            self.answer.show_result(self.result, self.busy)
        self.companion.timer.start()

    def stand_in_for_answer(self, widget: QWidget) -> None:
        """Gives a widget the place of the results, for when they are hidden."""
        self._right.addWidget(widget, 1)

    def _details_toggled(self, shown: bool) -> None:
        preferences().setValue("details", "open" if shown else "closed")
        self.show_details(shown)
        tab_in_layout_order(self.window())

    def _follow_outcome(self) -> None:
        self.companion.follow(self.result)
        if self.result is None:
            self.formula.show_step(None)

    def _after_typing(self) -> None:
        self.formula.show_step(main_step(self.result) if self.result else None)
        self._fit_answer()

    def focus_first(self) -> None:
        """On the first box for a number."""
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

        def position(box: QWidget) -> tuple[int, int]:
            corner = box.mapTo(self, QPoint())
            return corner.y(), corner.x()

        boxes = [box for box in self._inputs.findChildren(NumberBox) if box.isVisibleTo(self)]
        if first := min(boxes, key=position, default=None):
            first.setFocus()
            if first.example:
                first.selectAll()

    def _fit(self) -> None:
        needed = self._inputs.minimumSizeHint().width() + self.fontMetrics().height()
        left = max(round(self.width() * _INPUTS_SHARE), min(needed, self.width() // 2))
        self._sides.setSizes([left, self.width() - left])
        self._fit_answer()

    def _widen_inputs(self) -> None:
        """A section that has been opened may need more room than the inputs have."""
        if self._inputs.minimumSizeHint().width() > self._sides.sizes()[0] - self.fontMetrics().height():
            self._fit()

    def _divider_moved(self) -> None:
        self._divided_by_user = True

    def _fit_answer(self) -> None:
        """Gives the answer the height that its sentence and notes need, up to about half."""
        em = self.fontMetrics().height()
        now, below = self._results.sizes()
        top = round(max(em * 9.5, min(self.answer.needed_height(), (now + below) * 0.5)))
        if not self._divided_by_user and (self.result or not now) and not now - em * 1.5 < top <= now:
            self._results.setSizes([top, max(now + below - top, em * 12)])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fitted = True
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self._fitted:
            QTimer.singleShot(0, self, self._fit)
