"""The answer at a glance: cards, one sentence, and notes."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QLayout, QSizePolicy, QWidget

from pafdesk.base.text import _
from pafdesk.charts.theme import Theme, theme_of
from pafdesk.model.inputs.fields import Field
from pafdesk.model.numbers.formatting import PERCENT, RATIO
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.result import Result
from pafdesk.model.results.tables.measure_tables import interval_heading
from pafdesk.ui.page.notes_view import NotesView
from pafdesk.ui.widgets.controls import Button
from pafdesk.ui.widgets.layouts import column, row

_MOST_CARDS = 6
_OF_THE_EXPOSED = ("af_exposed", "pf_exposed")
_WRAPPED = Qt.TextFlag.TextWordWrap.value | Qt.AlignmentFlag.AlignTop.value
_MIDDLE = Qt.AlignmentFlag.AlignVCenter.value


def bar_positions(item: Measure) -> tuple[float, ...]:
    """From 0 to 1: where no effect, the lower limit, the value and the upper limit lie.

    Fractions run to 100%, and ratios lie on a log scale with 1 in the middle.
    """
    if item.lower is None or item.upper is None or item.interval_words:
        return ()
    points = [item.lower, item.value, item.upper]
    if item.unit == RATIO:
        points = [math.log(min(max(point, 0.01), 100)) for point in points]
        high = max(math.log(4), *map(abs, points))
        low = -high
    elif item.unit == PERCENT:
        low = min(0, max(item.lower, -1))
        high = 1
    else:
        finite = [0, *filter(math.isfinite, points)]
        low = min(finite)
        high = max(finite) * 1.15
    return tuple(min(max((point - low) / ((high - low) or 1), 0), 1) for point in (0, *points))


class Card(QWidget):
    def __init__(self, first: bool) -> None:
        super().__init__()
        self._first = first
        self.key = self.label = self.value = self.interval = self.limits = ""
        self.bar: Sequence[float] = ()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_figure(self, key: str, label: str, value: str, interval: str, bar: Sequence[float] = ()) -> None:
        if (key, label) != (self.key, self.label):
            self.key = key
            self.label = label
            self.setToolTip(str(CATALOGUE[key][2]))
            self.update()
        if (value, interval, bar) != (self.value, self.interval, self.bar):
            self.value = value
            self.interval = interval
            self.bar = bar
            self.update(self._figures())
        self.setAccessibleName(f"{label}: {value} {interval}")

    def _figures(self) -> QRect:
        """The part that typing changes: below the label, and clear of the border."""
        em = self.fontMetrics().height()
        return self.rect().adjusted(round(em * 0.4), math.ceil(em * 2.3), -round(em * 0.4), -2)

    def sizeHint(self) -> QSize:
        em = self.fontMetrics().height()
        return QSize(em * 9, round(em * 6.6))

    def _font(self, text: str, scale: float, width: float, bold: bool = False) -> QFont:
        """At `scale` times the normal size, or smaller if the text would not fit in `width`."""
        font = QFont(self.font())
        font.setBold(bold)
        fitting = width / max(QFontMetricsF(font).horizontalAdvance(text), 1)
        font.setPointSizeF(font.pointSizeF() * max(0.5, min(scale, fitting * 0.95)))
        return font

    def label_font(self, room: QRectF) -> QFont:
        """Small enough that every word of the wrapped label shows."""
        for widths in (1.7, 1.55, 1.4, 1.25, 1.1):
            font = self._font(self.label, 1, room.width() * widths)
            if QFontMetricsF(font).boundingRect(room, _WRAPPED, self.label).height() <= room.height() + 1:
                break
        return font

    def _paint_frame(self, painter: QPainter, theme: Theme, text: QRectF) -> None:
        radius = self.fontMetrics().height() * 0.35
        painter.setPen(QPen(theme.colour("blue" if self._first else "faint"), 1))
        painter.setBrush(theme.colour("paper"))
        painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)
        painter.setPen(theme.colour("muted"))
        painter.setFont(self.label_font(text))
        painter.drawText(text, _WRAPPED, self.label)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self.palette())
        em = self.fontMetrics().height()
        figures = self._figures()
        left = em * 0.6
        width = self.width() - em * 1.1
        interval = self.interval
        room = figures.right() - left
        if self.fontMetrics().horizontalAdvance(interval) > width * 1.1:
            interval = self.limits or interval  # Short of room, the limits matter more than "95% CI".
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if figures.contains(event.rect()):
                painter.fillRect(figures, theme.colour("paper"))
            else:
                self._paint_frame(painter, theme, QRectF(left, em * 0.3, width, em * 2))
            painter.setPen(theme.colour("muted"))
            painter.setFont(self._font(interval, 1, width))
            painter.drawText(QRectF(left, em * 5.1, room, em * 1.3), _MIDDLE, interval)
            painter.setPen(theme.colour("blue" if self._first else "ink"))
            painter.setFont(self._font(self.value, 2, width, bold=True))
            painter.drawText(QRectF(left, figures.top(), room, em * 2.25), _MIDDLE, self.value)
            if self.bar:
                none, lower, value, upper = (left + position * width for position in self.bar)
                middle = em * 4.8
                colour = theme.colour("blue" if self._first else "muted")
                painter.fillRect(QRectF(left, middle - 1, width, 2), theme.colour("faint"))
                painter.fillRect(QRectF(none - 0.5, middle - em * 0.3, 1, em * 0.6), theme.colour("grey"))
                painter.fillRect(QRectF(lower, middle - 1.5, upper - lower, 3), colour)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawEllipse(QPointF(value, middle), em * 0.24, em * 0.24)


class Answer(QWidget):
    def __init__(self, field_for: Callable[[str], Field | None], cards_in_a_row: int = _MOST_CARDS) -> None:
        """A note links to the field that `field_for` gives for it."""
        super().__init__()
        self._is_brief = False
        self.cards = [Card(first=index == 0) for index in range(_MOST_CARDS)]
        self.words = NotesView(_("The answer in words, and notes"), field_for, plain_lines=2)
        self.copy_button = Button(
            _("Copy"), _("Copy the sentence."), lambda: QApplication.clipboard().setText(self.words.sentence)
        )
        rows = (
            row(*self.cards[start : start + cards_in_a_row])
            for start in range(0, _MOST_CARDS, cards_in_a_row)
        )
        if cards_in_a_row < _MOST_CARDS:
            below: QLayout = column(self.words, row(self.copy_button, None), grow=self.words)
        else:
            below = row(self.words, column(self.copy_button, None), grow=self.words)
        self.setLayout(column(*rows, below, grow=below))
        for card in self.cards[1:]:
            card.hide()
        self.cards[0].show_figure("paf", str(CATALOGUE["paf"][0]), "–", "")

    def set_brief(self, is_brief: bool) -> None:
        """A brief answer has the figures for the population, the sentence and the cautions."""
        self._is_brief = is_brief
        self.copy_button.setVisible(not is_brief)
        self.words.plain_lines = 0 if is_brief else 2

    def needed_height(self) -> int:
        return self.cards[0].sizeHint().height() + self.words.needed_height() + self.fontMetrics().height()

    def show_result(self, result: Result, pending: bool) -> None:
        """`pending` says that the intervals are still being computed."""
        keys = [
            key
            for position, key in enumerate(result.headline)
            if not (position and self._is_brief and key in _OF_THE_EXPOSED)
        ]
        for index, card in enumerate(self.cards):
            card.setVisible(index < len(keys))
        for key, card in zip(keys, self.cards, strict=False):
            item = result.measures[key]
            interval = (
                _("{confidence} {limits}").format(
                    confidence=interval_heading(result.level), limits=item.interval_text
                )
                if item.lower is not None
                else _("no interval")
            )
            card.limits = "" if pending else item.interval_text
            card.show_figure(
                key, item.label, item.text, _("calculating…") if pending else interval, bar_positions(item)
            )
        self.words.show_notes([note for note in result.notes if not note.about_reading], result.sentence)
        self.copy_button.setEnabled(not pending)

    def show_nothing(self, reason: str, colour: str) -> None:
        for card in self.cards:
            if card.key:
                card.show_figure(card.key, card.label, "–", "")
        self.words.show_notes([], reason, colour)
        self.copy_button.setEnabled(False)
