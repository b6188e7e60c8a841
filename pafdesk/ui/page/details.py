"""The lower tabs: tables, charts, all measures, sensitivity and working.

Only the one on show is kept up to date.
"""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Analysis, Settings, Values
from pafdesk.model.inputs.common_fields import RANGES
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.model.results.check import Check
from pafdesk.model.results.result import ALL_MEASURES, ChartOrTable, Result, Topic
from pafdesk.model.results.sensitivity import CHECKS, GRIDS, NO_SENSITIVITY, sensitivity_outputs
from pafdesk.ui.editors.base import Edit
from pafdesk.ui.widgets.chart_or_table import ChartOrTablePane
from pafdesk.ui.widgets.controls import Button, Label
from pafdesk.ui.widgets.layouts import column, holder, row, tab_in_layout_order
from pafdesk.ui.widgets.number_box import NumberBox
from pafdesk.ui.widgets.working_view import WorkingView

_TITLES = {
    "tables": _("Ta&ble"),
    "charts": _("Char&t"),
    "measures": _("A&ll measures"),
    "sensitivity": _("&Sensitivity"),
    "working": _("&Working"),
}
_OUTPUTS: dict[str, Callable[[Result], Sequence[ChartOrTable]]] = {
    "tables": lambda result: about("", result.tables),
    "charts": lambda result: about("", result.charts),
    "measures": lambda result: [ALL_MEASURES],
    "sensitivity": lambda result: sensitivity_outputs(result) or (NO_SENSITIVITY,),
}


def about(topic: Topic, outputs: Sequence[ChartOrTable]) -> list[ChartOrTable]:
    return [output for output in outputs if output.topic == topic]


class Ranges(QWidget):
    """The boxes that set the sensitivity grid's range."""

    def __init__(self, edit: Edit, shares: bool) -> None:
        super().__init__()
        self._shares = shares
        self.boxes = {
            field.key: NumberBox(NumberReader(field.help, Kind.RATIO), field.help, letters=6)
            for field in RANGES
        }
        self._unit = Label()
        parts: list[QWidget] = []
        for field in RANGES:
            box = self.boxes[field.key]
            box.setPlaceholderText(_("auto"))
            for signal in (box.entered, box.arrived):
                signal.connect(lambda text, key=field.key: edit({key: text}, key))
            parts += [Label(field.label, buddy=box), box]
        self.setLayout(row(*parts[:4], self._unit, None, *parts[4:]))

    def load(self, values: Values, settings: Settings) -> None:
        reader = (
            NumberReader("", Kind.PROPORTION, 100 if settings.proportions == "percent" else 1)
            if self._shares
            else NumberReader("", Kind.NUMBER)
        )
        self._unit.setText(reader.unit)
        for key, box in self.boxes.items():
            box.show_text(values[key])
            box.reader = reader if "exposure" in key else box.reader


class Details(QTabWidget):
    #: The name in a row of a table, when the user opens it.
    row_opened = Signal(str)
    dragged = Signal(float)
    #: The arguments of a check that the user adopts.
    adopted = Signal(object)

    def __init__(self, edit: Edit, shares: bool, tables_first: bool) -> None:
        super().__init__()
        self._edit = edit
        self._shares = shares
        self._result: Result | None = None
        self._pending = self.can_drag = False
        self._is_chart_only = False
        self._state: tuple[Values, Settings] | None = None
        self.panes: dict[str, ChartOrTablePane] = {}
        self.working: WorkingView | None = None
        self.ranges: Ranges | None = None
        self.adopt_button: Button | None = None
        self.setAccessibleName(_("Details"))
        # Only the tab bar is a stop for Tab. Qt would stop here too, wherever this widget was last moved to.
        self.setFocusProxy(None)  # type: ignore[arg-type]
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for title in _TITLES.values():
            self.addTab(holder(column()), str(title))
        self.setTabVisible(0, tables_first)
        self.setCurrentIndex(0 if tables_first else 1)
        self.currentChanged.connect(self._refresh)

    def show_result(self, result: Result | None, analysis: Analysis, pending: bool) -> None:
        self._result = result
        self._state = (analysis.values, analysis.settings)
        self._pending = pending
        if result and bool(result.tables) != self.isTabVisible(0):
            self.setTabVisible(0, bool(result.tables))
            self.setCurrentIndex(0 if result.tables else max(self.currentIndex(), 1))
        if self._is_chart_only:
            self.setCurrentIndex(1)
        self._refresh()

    def set_chart_only(self, is_chart_only: bool) -> None:
        """With nothing but the chart, and no controls."""
        self._is_chart_only = is_chart_only
        self.tabBar().setVisible(not is_chart_only)
        # The Tab key would otherwise stop for good at the hidden tabs.
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus if is_chart_only else Qt.FocusPolicy.TabFocus)
        if is_chart_only:
            self.setCurrentIndex(1)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    @property
    def pane(self) -> ChartOrTablePane | None:
        """That which is on show, unless the working is."""
        return self.panes.get(list(_TITLES)[self.currentIndex()])

    @property
    def shows_chart(self) -> bool:
        return list(_TITLES)[self.currentIndex()] == "charts"

    def _build(self, key: str) -> QWidget:
        if key == "working":
            working = self.working = WorkingView()
            copy = Button(
                _("Copy"),
                _("Copy the working as text."),
                lambda: QApplication.clipboard().setText(working.text),
            )
            return holder(row(working, column(copy, None), grow=working, margin=6))
        if key == "sensitivity":
            return self._build_sensitivity()
        pane = self.panes[key] = ChartOrTablePane(_TITLES[key].replace("&", ""))
        if key == "tables":
            pane.table.opened.connect(self.row_opened)
        pane.dragged.connect(self.dragged)
        return pane

    def _build_sensitivity(self) -> QWidget:
        ranges = self.ranges = Ranges(self._edit, self._shares)
        adopt = self.adopt_button = Button(
            _("Adopt"),
            _("Apply the change that the selected check makes. Undo takes it back."),
            self._adopt_selected,
        )
        pane = self.panes["sensitivity"] = ChartOrTablePane(
            _TITLES["sensitivity"].replace("&", ""), ranges, adopt
        )
        pane.shown.connect(lambda name: ranges.setVisible(any(output.name == name for output in GRIDS)))
        pane.shown.connect(lambda name: adopt.setVisible(name == CHECKS.name))
        pane.shown.connect(self._enable_adopting)
        pane.table.selectionModel().currentChanged.connect(self._enable_adopting)
        pane.table.opened.connect(adopt.click)
        return pane

    def _selected_check(self) -> Check | None:
        """The table's first line is the analysis itself."""
        line = self.panes["sensitivity"].table.currentIndex().row()
        checks = self._result.checks if self._result else ()
        return checks[line - 1] if 0 < line <= len(checks) else None

    def _enable_adopting(self) -> None:
        if button := self.adopt_button:
            button.setEnabled(not button.isHidden() and self._selected_check() is not None)

    def _adopt_selected(self) -> None:
        if check := self._selected_check():
            self.adopted.emit(check.statements)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        key = list(_TITLES)[self.currentIndex()]
        result = self._result
        layout = self.currentWidget().layout()
        if layout is not None and not layout.count():
            layout.addWidget(self._build(key))
            tab_in_layout_order(self)
        if key in self.panes:
            self.panes[key].can_drag = self.can_drag
            self.panes[key].tools.setVisible(not self._is_chart_only)
            outputs = _OUTPUTS[key](result) if result else ()
            self.panes[key].offer(
                {output.name: partial(output.build, result) for output in outputs if result}, self._pending
            )
        elif self.working:
            self.working.show_steps(result.working() if result else ())
        if key == "sensitivity" and self.ranges and self._state:
            self.ranges.load(*self._state)
