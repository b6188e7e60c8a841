"""Follows each walk-through in the real window, by the words of its page.

Each function does one numbered step and then yields what that step shows, beyond the window itself.
"""

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from pafdesk.model.teaching.help_pages import file_of
from pafdesk.ui.shell.window import WINDOWS
from pafdesk.ui.widgets.chart_or_table import ChartOrTablePane
from tests.driving import (
    answering,
    button,
    choose,
    click,
    fill,
    follow,
    lower_tab,
    open_stage,
    pick,
    settle,
    topic_pane,
    type_in,
    wait_until,
)
from tests.readers import text_of


def steps_of(walkthrough):
    return re.findall(r"(?ms)^\d+\. (.+?)(?=^\d+\. |\n\n)", file_of(walkthrough.page).read_text("utf-8"))


def start(window, walkthrough):
    pick(window.menus.examples, walkthrough.title)
    settle(WINDOWS[-1])
    return WINDOWS[-1]


def labels_of(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def on_screen(window):
    """The cards, the sentence, the notes, the form's labels, and the table that is on show."""
    page = settle(window)
    texts = [labels_of(page), page.answer.words.toPlainText()]
    texts += [f"{card.value} {card.interval}" for card in page.answer.cards if card.isVisible()]
    if page.mode.has_stages:
        texts.append(page.strip.headline.accessibleName())
        texts[1] *= page.answer.isVisible()
    for pane in page.findChildren(ChartOrTablePane):
        if pane.isVisible() and pane.table.isVisible():
            model = pane.table.model()
            cells = (
                model.index(row, column)
                for row in range(model.rowCount())
                for column in range(model.columnCount())
            )
            texts += [str(cell.data() or "") for cell in cells]
    return " ".join(texts)


def choose_text(combo, text):
    choose(combo, combo.itemData(combo.findText(text)))


def export(window, path, kind="Brief: one page"):
    def in_dialog(dialog):
        choose_text(dialog.kind, kind)
        click(button(dialog, "Export…"))

    with answering(in_dialog, path):
        click(window.export_button)
    return text_of(path)


def use(editor, name, text):
    columns = editor.column_list
    columns.select(name)
    pick(editor.use_button.menu(), text)


def say_cohort(window):
    questions = settle(window).form.editor.questions
    click(next(item for item in questions.buttons if item.text() == "A whole group (cohort)"))


def rr(window, report):
    page = window.page
    fill(page, exposure_name="wood smoke", outcome_name="pneumonia")
    yield ""
    fill(page, rr="1.8", prevalence="40")
    yield ""
    fill(page, rr_lower="1.4", rr_upper="2.3")
    click(page.form.toggles["more"])
    fill(page, prevalence_lower="36", prevalence_upper="44")
    yield ""
    fill(page, cases="1200")
    yield ""
    yield lower_tab(page, "working").text
    fill(page, target_prevalence="20")
    yield ""
    yield export(window, report)


def outbreak(window, report):
    editor = window.page.form.editor
    seen = []

    wait_until(lambda: editor.steps.view.data)
    yield ""

    def define(dialog):
        type_in(dialog.name_box, "gastroenteritis")
        choose_text(dialog.group.count_choice, "Any of these")
        for line, name in zip(dialog.group.parts, ("diarrhoea", "vomiting"), strict=True):
            choose(line.column_choice, name)
        seen.append(dialog.status.text())
        click(dialog.ok)

    def keep_only(dialog):
        choose(dialog.group.parts[0].column_choice, "came")
        click(dialog.ok)

    for text, answer in (("Define…", define), ("Keep only…", keep_only)):
        seen.clear()
        with answering(answer):
            click(button(editor, text))
        yield " ".join(seen)
    say_cohort(window)
    open_stage(window.page, "exposures")
    yield ""
    yield ""
    for _warning in range(2):
        follow(settle(window).answer.words, "Count blanks as no")
    yield ""
    yield export(window, report)


def adjusted(window, report):
    editor = window.page.form.editor
    choose(editor.outcome_choice, "stroke")
    fill(window.page, design="cohort")
    yield ""
    choose_text(editor.method_choice, "Regression")
    yield ""
    for name in ("age", "sex"):
        use(editor, name, "Adjusted for")
    yield ""
    yield ""
    lower_tab(settle(window), "sensitivity", "Checks")
    assert not [note for note in window.page.result.notes if note.level == "warning"]
    yield ""

    def name_it(words, dialog):
        type_in(dialog.label_box, words)
        click(dialog.ok)

    for column, words in (("smoker", "smoking"), ("stroke", "stroke")):
        editor.column_list.select(column)
        with answering(partial(name_it, words)):
            click(editor.coding_button)
    assert "cases of stroke are attributable to smoking" in settle(window).result.sentence
    yield ""
    yield export(window, report, "Full report")


def burden(window, report):
    page = window.page
    editor = page.form.editor
    sources = editor.source_list
    for row in range(3):
        QTest.mouseClick(
            sources.viewport(),
            Qt.MouseButton.LeftButton,
            pos=sources.visualItemRect(sources.item(row)).center(),
        )
    yield ""
    open_stage(page, "results")
    yield ""
    topic_pane(page, "matching", "Accounts")
    yield ""

    def two_policies(dialog):
        for number, (name, factor, action, amount) in enumerate(
            [("Tobacco tax", "Smoking, Current", "Move", "30%"), ("Less salt", "Salt", "Lower by", "2")]
        ):
            if number:
                click(button(dialog, "Add a rule"))
            line = dialog.lines[number]
            type_in(line.name_box, name)
            choose_text(line.factor_choice, factor)
            choose_text(line.action_choice, action)
            type_in(line.amount_box, amount)
        click(dialog.ok)

    with answering(two_policies):
        click(editor.policies_button)
    yield ""
    yield ""
    for table in ("Policies", "Policies: differences"):
        topic_pane(settle(window), "policies", table)
        yield ""
    yield export(window, report)


FOLLOWERS = {"rr": rr, "outbreak": outbreak, "adjusted": adjusted, "burden": burden}
