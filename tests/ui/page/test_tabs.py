"""Typing into each tab, and what the cards, the chart and the report then show."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit, QScrollArea

from pafdesk.model.inputs.analysis import INTERVAL_METHODS, PROPORTION_STYLES
from pafdesk.model.modes import MODES
from pafdesk.model.results.chart import Box, Dots
from pafdesk.ui.page import page as page_module
from tests.driving import (
    answering,
    box,
    button,
    cards,
    choose,
    click,
    every_stage,
    fill,
    go,
    lower_tab,
    paste,
    pick,
    press,
    set_setting,
    settle,
    type_in,
    wait_until,
)
from tests.readers import text_of


def export(window, path):
    with answering(lambda dialog: (choose(dialog.kind, "full"), click(dialog.export_button)), path):
        click(window.export_button)
    return text_of(path)


def tops(page, output="Risk split"):
    return [
        round(mark.y[1], 4)
        for mark in lower_tab(page, "charts", output).chart.chart.marks
        if isinstance(mark, Box)
    ]


def test_relative_risk(window, tmp_path):
    page = window.page
    assert cards(page) == {"paf": "27.3%", "af_exposed": "60.0%", "attributable_cases": "2,727"}
    paste(box(page, "rr"), "20 (90% CI 15–27)")
    assert [box(page, key).text() for key in ("rr", "rr_lower", "rr_upper")] == ["20", "15", "27"]
    assert box(page, "rr_level").currentText() == "90% CI"
    fill(page, prevalence="11,5", exposure_name="<b>x</b>", cases="1 200", target_prevalence="5")
    assert cards(page) == {
        "paf": "68.6%",
        "af_exposed": "95.0%",
        "attributable_cases": "823",
        "cases_averted": "465",
    }
    assert tops(page) == [1, 20, 1, 1, 3.185]
    assert "<b>x</b>" in page.answer.words.toPlainText()
    assert page.answer.words.sentence in export(window, tmp_path / "r.pdf")


def test_incidence(window, tmp_path):
    page = go(window, "incidence")
    fill(page, per="100000", risk_exposed="120", risk_unexposed="40", prevalence="")
    assert cards(page) == {"af_exposed": "66.7%", "rr": "3.00"}
    assert "add the prevalence" in page.answer.words.toPlainText()
    fill(page, risk_total="200")
    assert "contradict" in page.form.fields["risk_total"].message.text()
    fill(page, risk_total="60")
    assert cards(page)["paf"] == "33.3%" and tops(page) == [40, 120, 40, 40, 60]
    assert "120 per 100,000" in export(window, tmp_path / "r.html")
    fill(page, incidence_type="person-time")
    assert cards(page)["paf"] == "9.1%" and not box(page, "risk_total").isVisible()


def test_the_oswego_table(window, tmp_path):
    page = go(window, "table")
    editor = page.form.editor
    for cell, text in zip(editor.cells, ("43", "11", "3", "18"), strict=True):
        type_in(cell, text)
    assert cards(page) == {"paf": "76.7%", "rr": "5.57", "af_exposed": "82.1%"}
    assert [label.text() for label in editor.totals.values()] == ["54", "21", "46", "29", "75"]
    assert tops(page) == [0.1429, 0.7963, 0.1429, 0.1429, 0.6133]
    set_setting(window, "Intervals", INTERVAL_METHODS["classic"])
    assert page.answer.cards[0].interval == "95% CI 37.1% to 91.4%"
    assert "37.1% to 91.4%" in export(window, tmp_path / "r.docx")
    fill(page, design="case-control")
    assert cards(page) == {"paf": "89.5%", "odds_ratio": "23.45", "af_exposed": "95.7%"}


def test_pasting_swapping_and_strata(window):
    page = go(window, "table")
    editor = page.form.editor
    paste(editor.cells[3], "27\t174\r\n55\t97\r\n")
    for name, expected in (
        ("Swap rows", "55 97 27 174"),
        ("Swap columns", "97 55 174 27"),
        ("Transpose", "97 174 55 27"),
    ):
        click(button(editor, name))
        assert " ".join(cell.text() for cell in editor.cells) == expected
    paste(editor.cells[0], "1\t2\t3")
    assert editor.cells[0].text() == "97" and "not four counts" in editor.message.text()
    paste(editor.cells[0], "27 174 55 97")
    click(editor.add)
    type_in(editor.name, "Old")
    assert cards(page)["rr"] == "–" and not editor.cells[0].invalid and "Old." in page.answer.words.sentence
    paste(editor.cells[0], "3\t163\n123\t2714")
    assert cards(page)["rr"] == "0.38"
    assert [row[0].text for row in lower_tab(page, "tables").table.rows] == [
        "Stratum 1",
        "Old",
        "Crude",
        "Adjusted",
        "Standardised",
    ]
    assert lower_tab(page, "charts", "Forest plot").current.x.style == "log"
    click(editor.remove)
    assert cards(page)["rr"] == "0.37"
    press(window, "Ctrl+Z")
    assert cards(page)["rr"] == "0.38"


def test_odds_ratio(window, tmp_path):
    page = go(window, "or")
    fill(page, odds_ratio="3", prevalence="50", baseline_risk="25")
    assert cards(page) == {"paf": "33.3%", "paf_shortcut": "50.0%", "af_exposed": "50.0%"}
    point = next(
        mark
        for mark in lower_tab(page, "charts", "RR by baseline risk").current.marks
        if isinstance(mark, Dots)
    )
    assert (point.x, point.y) == ([0.25], [2])
    assert "overstates the effect by 16.7 percentage points" in export(window, tmp_path / "r.pdf")
    fill(page, approach="shortcut")
    assert (cards(page)["paf"], cards(page)["paf_converted"]) == ("50.0%", "33.3%")
    assert "the outcome is common" in page.answer.words.toPlainText()


def test_continuous(window, tmp_path):
    page = go(window, "continuous")
    assert cards(page)["attributable_cases"] == "3,502"
    paste(box(page, "rr"), "2\t1.5\t3\n")
    fill(page, mean="25", minimum_risk="5", cases="1000", shift="-10")
    assert (cards(page)["paf"], cards(page)["cases_averted"]) == ("75.0%", "500")
    assert [
        (mark.x, mark.y) for mark in lower_tab(page, "charts").current.marks if isinstance(mark, Dots)
    ] == [([25], [4]), ([15], [2])]
    assert "75.0%" in export(window, tmp_path / "r.xlsx")
    fill(page, distribution="log-normal")
    assert "no finite answer" in page.form.fields["cap"].message.text()


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("rr", "nan", "not a number"),
        ("rr", "1e400", "too large"),
        ("prevalence", "115", "Enter 0 to 100%"),
    ],
)
def test_an_invalid_field_is_marked_and_no_stale_number_stays(window, key, text, said):
    page = window.page
    fill(page, **{key: text})
    assert box(page, key).invalid and said in page.form.fields[key].message.text()
    assert set(cards(page).values()) == {"–"} and not page.details.panes["charts"].chart.isVisible()
    press(window, "Ctrl+Z")
    assert cards(page)["paf"] == "27.3%" and not box(page, key).invalid


def test_steps_the_slider_and_the_unit_switch(window):
    page = window.page
    QTest.keyClick(box(page, "rr"), Qt.Key.Key_Up)
    QTest.keyClick(box(page, "prevalence"), Qt.Key.Key_Down)
    assert (box(page, "rr").text(), box(page, "prevalence").text()) == ("2.6", "24")
    QTest.keyClick(page.form.fields["prevalence"].lines[1][1], Qt.Key.Key_End)
    assert (box(page, "prevalence").text(), cards(page)["paf"]) == ("100", "61.5%")
    fill(page, prevalence="0.2")
    assert "read as 0.2%" in page.form.fields["prevalence"].message.text()
    set_setting(window, "Proportions as", PROPORTION_STYLES["proportion"])
    assert (box(page, "prevalence").text(), cards(page)["paf"]) == ("0.002", "0.32%")


def test_a_typed_estimate_moves_into_its_boxes_on_leaving(window):
    page = window.page
    type_in(box(page, "rr"), "4 (3-5)")
    assert cards(page)["af_exposed"] == "75.0%"
    QTest.keyClick(box(page, "rr"), Qt.Key.Key_Return)
    assert [box(page, key).text() for key in ("rr", "rr_lower", "rr_upper")] == ["4", "3", "5"]


def test_charts_read_out_under_the_pointer(window):
    chart = lower_tab(window.page, "charts").chart
    assert chart.read_out(chart.canvas().points([0], [2])[0]) == "Exposed. Attributable: 1.50"
    lower_tab(window.page, "charts", "PAF by prevalence")
    assert chart.read_out(chart.canvas().points([0.8], [0.1])[0]).endswith("80%: PAF 54.5%")


def test_sensitivity_and_working_follow_the_keys_and_can_be_copied(window):
    page = window.page
    pane = lower_tab(page, "sensitivity")
    type_in(page.details.ranges.boxes["grid_exposure_to"], "100")
    type_in(page.details.ranges.boxes["grid_ratio_to"], "10")
    assert pane.table.rows[-1][-1].text == "90.0%"
    click(pane.copy_button)
    data = QApplication.clipboard().mimeData()
    assert data.text().splitlines()[-1].endswith("\t90.0%") and "<table>" in data.html()
    click(lower_tab(page, "sensitivity", "Tornado").copy_button)
    assert QApplication.clipboard().image().width() > 1000
    working = lower_tab(page, "working")
    fill(page, rr="3")
    assert "= (0.25 × (3 − 1)) / (1 + 0.25 × (3 − 1)) = 0.3333" in working.text
    click(page.answer.copy_button)
    assert "33.3%" in QApplication.clipboard().text()


def cell(editor, line, position):
    editor.view.setFocus()
    editor.view.setCurrentIndex(editor.model.index(line, position))
    QTest.keyClick(editor.view, Qt.Key.Key_F2)
    return editor.view.indexWidget(editor.model.index(line, position))


def test_burden_table(window, tmp_path):
    page = go(window, "burden")
    editor = page.form.editor
    paste(editor.view, "Risk factor\tPrev\tRR\tCases\na\t50\t3 (2-4)\t100\nb\t25\t2\t100\n")
    assert editor.model.headings() == ["Risk factor\n→ factor", "Prev\n→ prevalence", "RR", "Cases"]
    type_in(cell(editor, 1, 2), "5")
    assert page.busy and cards(page)["paf"] == "75.0%"  # The point estimate does not wait.
    assert settle(window).answer.cards[0].interval == "95% CI 66.7% to 80.0%"
    assert "66.7% to 80.0%" in export(window, tmp_path / "r.pdf")
    type_in(cell(editor, 2, 0), "c")
    assert set(editor.model.problems) == {"grid:2:1", "grid:2:2"} and cards(page)["paf"] == "–"
    press(window, "Ctrl+Z")
    assert cards(page)["paf"] == "75.0%" and len(editor.model.table.rows) == 2


def test_the_template_opens_as_the_example(window, tmp_path):
    editor, before = go(window, "burden").form.editor, window.page.result.measures
    with answering(tmp_path / "t.csv"):
        pick(editor.arrange_button.menu(), "Save a template…")
    pick(editor.arrange_button.menu(), "Start an empty table")
    assert "empty" in window.page.strip.headline.words
    with answering(tmp_path / "t.csv"):
        click(button(editor, "Open data file…"))
    assert settle(window).result.measures == before


def test_a_late_result_never_overwrites_a_newer_one(window, monkeypatch):
    page, calculate, started, release = go(window, "burden"), page_module.calculate, [], threading.Event()

    def slow(analysis, quick, *rest):
        if not quick and analysis.values["outcome_name"] == "old":
            started.append(threading.current_thread())
            release.wait(30)
        return calculate(analysis, quick)

    monkeypatch.setattr(page_module, "calculate", slow)
    fill(page, outcome_name="old")
    wait_until(lambda: started)
    fill(page, outcome_name="new")
    settle(window)
    release.set()
    started[0].join()
    QApplication.processEvents()
    assert started[0] is not threading.main_thread() and "cases of new" in page.answer.words.sentence


@pytest.mark.parametrize("mode", MODES)
def test_every_input_is_named_explained_and_reached_by_the_tab_key(window, mode):
    page = go(window, mode)
    for toggle in page.form.toggles.values():
        click(toggle)
    buddies = {label.buddy() for label in page.findChildren(QLabel)}
    assert all(boxes.lines[0][0].buddy() in buddies - {None} for boxes in page.form.fields.values())
    for _stage in every_stage(page):
        inputs = [
            widget
            for kind in (QLineEdit, QComboBox)
            for widget in page.findChildren(kind)
            if widget.isVisible() and widget.isEnabled()
        ]
        assert all(widget.accessibleName() and widget.toolTip() for widget in inputs)
        reached = set()
        for _ in range(70):
            press(window, "Tab")
            reached.add(window.focusWidget())
        assert {*inputs, window.export_button} <= reached
    assert all(card.toolTip() for card in page.answer.cards if card.isVisible())


@pytest.mark.parametrize("mode", MODES)
def test_nothing_needs_scrolling_sideways_at_1280_by_720(window, mode):
    page = go(window, mode)
    for stage in every_stage(page):
        assert (window.width(), window.height()) == (1280, 720)
        areas = [area for area in page.findChildren(QScrollArea) if area.isVisible()]
        assert not any(area.horizontalScrollBar().maximum() for area in areas), stage
        assert stage == "report" or not any(area.verticalScrollBar().maximum() for area in areas), stage


def test_more_options_widen_the_form_of_a_narrow_window(window):
    window.resize(980, 720)
    page = go(window, "rr")
    click(page.form.toggles["more"])
    for _ in range(4):
        QApplication.processEvents()
    assert not any(area.horizontalScrollBar().maximum() for area in page.findChildren(QScrollArea))


def test_a_box_that_is_hidden_while_it_has_the_focus_keeps_what_was_typed(window):
    page = go(window, "continuous")
    type_in(box(page, "rr"), "2.5 (1.8-3.5)")
    (risk,) = (boxes.choice for boxes in page.form.fields.values() if boxes.field.label == "Risk is given as")
    QTest.keyClick(risk, Qt.Key.Key_Down)
    assert not box(page, "rr").isVisible()
    assert box(page, "rr").text() == window.session.project.analysis().values["rr"] == "2.5 (1.8-3.5)"


def test_the_burden_grid_takes_typing_as_a_spreadsheet_does(window):
    editor = go(window, "burden").form.editor
    editor.view.setFocus()
    editor.view.setCurrentIndex(editor.model.index(0, 3))
    for key in ("9", "0", "Return"):
        press(window, key)
    assert editor.model.text(0, 3) == "90" and "add up to 114%" in editor.message.text()
    for key in ("Down", "Delete"):
        press(window, key)
    assert editor.model.text(1, 3) == ""
