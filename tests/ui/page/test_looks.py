import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QSlider, QTabBar

import pafdesk
from pafdesk.charts.view import ticks
from pafdesk.model.results.chart import Chart, Dots, Label
from pafdesk.model.results.charts.forest_and_bars import bars
from pafdesk.ui.shell.window import Window
from tests.driving import box, cards, click, fill, go, lower_tab, open_stage, press, wait_until


def visible(root, kind):
    return [widget for widget in root.findChildren(kind) if widget.isVisible()]


def test_the_first_screen_is_calm(window):
    page = window.page
    wait_until(lambda: page.formula.step)
    buttons = visible(window, QAbstractButton)
    boxes = [widget for kind in (QLineEdit, QComboBox, QSlider) for widget in visible(window, kind)]
    tabs = [bar.tabText(index) for bar in visible(window, QTabBar) for index in range(bar.count())]
    assert len(buttons) + len(boxes) + len(tabs) <= 22
    texts = [widget.text() for widget in (*buttons, *boxes, *visible(window, QLabel))] + tabs
    texts += [f"{card.label} {card.value} {card.interval}" for card in page.answer.cards if card.isVisible()]
    assert len(" ".join([*texts, page.answer.words.toPlainText()]).split()) < 120
    assert "0.25 × (2.5 − 1)" in page.formula.text and page.formula.isVisible()


def test_the_formula_follows_typing_and_is_never_stale(window):
    page = window.page
    fill(page, rr="3", prevalence="50")
    wait_until(lambda: "0.5 × (3 − 1)" in page.formula.text)
    fill(page, rr="x")
    assert not page.formula.text


def test_details_are_one_click_away_and_are_remembered(window):
    page = window.page
    assert not page.details.tabBar().isVisible()
    click(page.details_toggle)
    assert page.details.tabBar().isVisible() and page.details.panes["charts"].picker.isVisible()
    assert Window().shown().page.details_toggle.isChecked()


def test_the_tab_key_goes_round_the_calm_screen(window):
    reached = set()
    for _ in range(30):
        press(window, "Tab")
        reached.add(window.focusWidget())
    assert {window.export_button, window.page.details_toggle, box(window.page, "rr")} <= reached


def test_limits_that_are_in_use_stay_on_show(window):
    page = window.page
    fill(page, prevalence_lower="20", prevalence_upper="30", prevalence_in="population")
    click(page.form.toggles["more"])
    assert page.form.fields["prevalence"].boxes["prevalence_lower"].isVisible()


def test_an_infinite_ratio_is_no_point():
    result = pafdesk.from_strata({"a": (5, 5, 0, 10), "b": (6, 4, 3, 7)})
    marks = next(output for output in result.charts if output.name == "Forest plot").build(result).marks
    assert not [mark for mark in marks if isinstance(mark, Dots) and mark.y == [0]]
    assert [mark.text for mark in marks if isinstance(mark, Label)] == ["∞"]


def test_a_ranked_chart_names_every_line_and_scrolls_if_it_must(window):
    paf = window.page.result.measures["paf"]
    chart = bars("", "", "", [(f"food {number}", paf) for number in range(25)], 0.95)
    assert len(ticks(chart.y, 3)) == 25
    pane = lower_tab(window.page, "charts")
    pane.offer({"Ranked": lambda: chart})
    wait_until(lambda: pane.chart.canvas().area.height() >= 25 * pane.chart.canvas().em)


def test_dragging_the_point_changes_the_prevalence(window):
    page = window.page
    view = lower_tab(page, "charts", "PAF by prevalence").chart
    start, end = (point.toPoint() for point in view.canvas().points([0.25, 0.5], [0.2727] * 2))
    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseMove(view.viewport(), end)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=end)
    assert box(page, "prevalence").text() == "50" and cards(page)["paf"] == "42.9%"
    assert page.answer.cards[0].bar == pytest.approx((0, 0.4 / 1.4, 0.75 / 1.75, 1.25 / 2.25))


@pytest.mark.parametrize("width", range(90, 160, 10))
def test_a_narrow_card_shows_every_word_of_its_label(window, width):
    card = window.page.answer.cards[0]
    card.show_figure("paf", "Gain in life expectancy, years", "1.62", "")
    room = QRectF(0, 0, width, 2 * card.fontMetrics().height())
    needed = QFontMetricsF(card.label_font(room)).boundingRect(
        room, Qt.TextFlag.TextWordWrap.value, card.label
    )
    assert needed.height() <= room.height() + 1


@pytest.mark.parametrize(
    ("mode", "size"),
    [
        ("linelist", (2200, 1000)),
        ("linelist", (1920, 1080)),
        ("burden", (1920, 1080)),
        ("linelist", (1280, 690)),
    ],
)
def test_two_rows_of_tabs_and_a_chart_beside_the_whole_table(window, mode, size):
    window.resize(*size)
    page = open_stage(go(window, mode), "exposures" if mode == "linelist" else "results")
    wait_until(lambda: page.companion.pane and isinstance(page.companion.pane.current, Chart))
    table = page.details.panes["tables"].table
    assert page.companion.pane.isVisible() and table.isVisible()
    wait_until(lambda: not page.companion.timer.isActive())
    assert not table.horizontalScrollBar().isVisible()
    assert sum(bar.isVisible() for bar in window.findChildren(QTabBar)) == 2


def test_the_grid_has_round_values_and_names_both_axes(window):
    fill(window.page, rr="2.14", prevalence="23")
    table = lower_tab(window.page, "sensitivity").current
    assert table.header[1:] == ["1.25", "1.50", "2.00", "2.14", "2.50", "3.00", "4.00"]
    assert [row[0].value for row in table.rows] == [0.1, 0.15, 0.2, 0.23, 0.25, 0.3, 0.35]
    assert "Relative risk" in table.header[0] and "Prevalence" in table.header[0]
