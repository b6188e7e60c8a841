"""Shows one of several charts and tables, which can be copied or saved."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtCore import QEvent, QMimeData, Qt, Signal
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from pafdesk.base.files import write_bytes
from pafdesk.base.text import _
from pafdesk.charts.theme import LIGHT, theme_of
from pafdesk.charts.view import ChartView
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.tables.table import ResultTable, notice
from pafdesk.ui.widgets.controls import Button, Choice, Label
from pafdesk.ui.widgets.layouts import column, holder, row, scrolling
from pafdesk.ui.widgets.prompts import choose_file, explaining
from pafdesk.ui.widgets.table_view import TableView

Builders = Mapping[str, Callable[[], Chart | ResultTable]]


def copy_chart_or_table(output: Chart | ResultTable) -> None:
    """A chart as a picture; a table as HTML and as text, so that it pastes as a table in Word and Excel."""
    from pafdesk.charts.export import chart_image
    from pafdesk.model.results.tables.as_html import table_html
    from pafdesk.report.sheets import table_text

    if isinstance(output, Chart):
        QApplication.clipboard().setImage(chart_image(output))
        return
    data = QMimeData()
    table = table_html(output, True, LIGHT.shade_name)
    data.setText(table_text(output))
    data.setHtml(f'<html><head><meta charset="utf-8"></head><body>{table}</body></html>')
    QApplication.clipboard().setMimeData(data)


class ChartOrTablePane(QWidget):
    """Only the one on show is built."""

    #: The name of the chart or table that is now on show.
    shown = Signal(str)
    dragged = Signal(float)

    def __init__(self, name: str, below: QWidget | None = None, button: Button | None = None) -> None:
        """`below` goes under the chart or table, and `button` above it."""
        self.current: Chart | ResultTable = notice("", "")
        self.chart: ChartView | None = None
        super().__init__()
        self._builders: Builders = {}
        self._wanted = ""
        self.can_drag = False
        self.picker = Choice(name, _("Choose what to show."), {}, self._picked)
        self.picker.hide()
        #: Stands in for the picker where there is nothing to pick.
        self.heading = Label(colour="muted")
        self.table = TableView(name)
        self.table.copy_wanted.connect(self.copy)
        self.notice = Label(colour="muted", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.caption = Label(colour="muted", wrap=True)
        self._stack = QStackedWidget()
        self._chart_area = scrolling(QWidget())
        #: What it says when there is nothing to offer.
        self.empty_text: str = _("There is no result to show.")
        for widget in (self.notice, self.table, self._chart_area):
            self._stack.addWidget(widget)
        self.copy_button = Button(
            _("Copy"), _("Copy this chart or table, to paste into Word or Excel."), self.copy
        )
        self.save_button = Button(_("Save…"), _("Save this chart as PNG or SVG."), self.save)
        #: The line of controls above it.
        self.tools = holder(
            row(self.picker, self.heading, None, *filter(None, [button]), self.copy_button, self.save_button)
        )
        self.setLayout(
            column(self.tools, self._stack, self.caption, *filter(None, [below]), grow=self._stack, margin=6)
        )

    def offer(self, builders: Builders, pending: bool = False) -> None:
        """While there is no result, or the `pending` one lacks the chosen one, the choice is kept."""
        self._builders = builders
        if not builders or (pending and self._wanted and self._wanted not in builders):
            self._show(notice("", _("Calculating…") if pending else self.empty_text))
            return
        name = self._wanted if self._wanted in builders else next(iter(builders))
        self.picker.offer({name: name for name in builders})
        self.picker.select(name)
        self.picker.setVisible(len(builders) > 1)
        self.heading.say("" if len(builders) > 1 else name)
        self._show(builders[name]())
        self.shown.emit(name)

    def _picked(self, name: str) -> None:
        self._wanted = name
        if self._builders:
            self.offer(self._builders)

    def _show(self, output: Chart | ResultTable) -> None:
        self.current = output
        real = isinstance(output, Chart) or bool(output.header)
        if isinstance(output, Chart):
            if self.chart is None:
                self.chart = ChartView()
                self.chart.dragged.connect(self.dragged)
                self._chart_area.setWidget(self.chart)
            self.chart.can_drag = self.can_drag
            self._stack.setCurrentWidget(self._chart_area)
            self.chart.show_chart(output, theme_of(self.palette()))
            self.chart.setMinimumHeight(self.chart.needed_height())
        else:
            self._stack.setCurrentWidget(self.table if real else self.notice)
            self.table.show_table(output)
            self.notice.setText("" if real else output.caption)
        hint = (
            _("Drag the point to try another value.")
            if isinstance(output, Chart) and output.handle and self.can_drag
            else ""
        )
        self.caption.say(f"{output.caption} {hint}".strip() if real else "")
        self.copy_button.setVisible(real)
        self.save_button.setVisible(isinstance(output, Chart))

    def copy(self) -> None:
        copy_chart_or_table(
            self.current if isinstance(self.current, Chart) else replace(self.current, rows=self.table.rows)
        )

    def save(self) -> None:
        from pafdesk.charts.export import chart_png, chart_svg

        if isinstance(chart := self.current, Chart):
            with explaining(self):
                path = choose_file(
                    self,
                    _("Save the chart"),
                    {".png": _("PNG picture"), ".svg": _("SVG drawing")},
                    chart.title,
                )
                write_bytes(path, chart_svg(chart) if path.suffix.lower() == ".svg" else chart_png(chart))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.chart and isinstance(self.current, Chart):
            self.chart.show_chart(self.current, theme_of(self.palette()))
        super().changeEvent(event)
