import re

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pafdesk import self_test
from pafdesk.base.resources import resource
from pafdesk.model.modes import MODES
from pafdesk.ui.dialogs.help import HelpDialog
from pafdesk.ui.dialogs.practice import PracticeDialog
from pafdesk.ui.shell.window import WINDOWS
from pafdesk.ui.state import appearance
from tests.benchmarks import monkey
from tests.driving import answering, box, cards, click, fill, go, lower_tab, pick, press, settle
from tests.model.teaching.test_examples_and_practice import FIGURES
from tests.readers import text_of


def example_actions(window):
    window.menus.examples.aboutToShow.emit()
    return window.menus.examples.actions()[-len(FIGURES) :]


def test_every_example_opens_from_the_menu_with_its_lesson(window):
    for action, figures in zip(example_actions(window), FIGURES.values(), strict=True):
        action.trigger()
        assert settle(window).answer.cards[0].value == figures[0] and window.lesson.isVisible()
    assert len(WINDOWS) == 1


def test_an_example_never_discards_work(window):
    fill(window.page, rr="3")
    example_actions(window)[0].trigger()
    assert box(window.page, "rr").text() == "3" and cards(WINDOWS[1].page)["paf"] == "68.6%"


def test_practice_by_keyboard(window, tmp_path):
    press(window, "Ctrl+Shift+P")
    dialog = window.findChild(PracticeDialog)
    rr, share = (float(number) for number in re.findall(r"\d+(?:\.\d+)?", dialog.question.text())[:2])
    for answer, said in (
        (100 - 100 / rr, "fraction among the exposed"),
        (100 - 100 / (1 + share / 100 * (rr - 1)), "Right"),
    ):
        assert not dialog.working.steps
        QTest.keyClicks(dialog.focusWidget(), f"{answer:.1f}")
        press(dialog, "Return")
        assert said in dialog.verdict.text()
    assert "Levin" in dialog.working.text and "1 solved" in dialog.heading.text()
    with answering(tmp_path / "key.docx"):
        pick(dialog.export_button.menu(), "Answer key…")
    assert dialog.question.text() in text_of(tmp_path / "key.docx")


@pytest.mark.parametrize("mode", MODES)
def test_f1_opens_the_page_for_the_tab(window, mode):
    go(window, mode)
    press(window, "F1")
    assert window.findChild(HelpDialog).browser.toPlainText().startswith(MODES[mode].title)


def test_every_link_in_the_docs_leads_somewhere():
    pages = [resource("README.md"), *resource("docs").rglob("*.md")]
    links = [
        page.parent / link for page in pages for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > 20 and [link for link in links if not link.exists()] == []


def test_zoom_scales_the_form_the_cards_and_the_chart(window):
    def sizes():
        QApplication.processEvents()
        page = window.page
        # A bitmap font's lines do not grow in step with its size, so a card is measured in lines.
        points, line = box(page, "rr").fontInfo().pointSizeF(), box(page, "rr").fontMetrics().height()
        return (
            points,
            page.answer.cards[0].height() / line * points,
            lower_tab(page, "charts").chart.canvas().em,
            page.answer.words.document().firstBlock().begin().fragment().charFormat().fontPointSize(),
        )

    before = sizes()
    for _ in range(3):
        press(window, "Ctrl+=")
    assert sizes() == pytest.approx([size * 1.5 for size in before], rel=0.12)
    press(window, "Ctrl+0")
    assert sizes() == before


def test_the_chart_follows_a_dark_theme_but_exports_stay_light(window):
    appearance.set_theme("dark")
    pane = lower_tab(window.page, "charts")
    assert pane.chart.grab().toImage().pixelColor(2, 2).lightness() < 60
    click(pane.copy_button)
    assert QApplication.clipboard().image().pixelColor(2, 2).name() == "#ffffff"


def test_the_self_test_notices_a_wrong_formula(window, monkeypatch):
    monkeypatch.setattr("pafdesk.stats.fractions.levin", lambda prevalence, rr: prevalence * (rr - 1) / rr)
    assert any(line.startswith("FAILED  known answer: rr") for line in self_test.run()[0])


def test_a_short_run_of_random_actions(window, tmp_path):
    assert monkey.Monkey(window, tmp_path, seed=2).play(300) > 100
