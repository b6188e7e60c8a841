import html
import re
import sys
from functools import partial

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QLineEdit,
    QProgressDialog,
    QScrollArea,
    QTabBar,
    QTextEdit,
    QWidget,
)

import pafdesk
from pafdesk.base import language
from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.model.modes import MODES, calculate
from pafdesk.model.modes.line_list.tab import EXAMPLE_FILE
from pafdesk.model.projects.project import Project
from pafdesk.model.results.references import REFERENCES
from pafdesk.model.teaching import help_pages
from pafdesk.model.teaching.examples import examples
from pafdesk.model.teaching.walkthroughs import WALKTHROUGHS
from pafdesk.ui.dialogs import compare, practice, report, worksheets
from pafdesk.ui.dialogs import help as help_dialog
from pafdesk.ui.shell.window import WINDOWS, change_language
from pafdesk.ui.state import window_language
from tests.driving import (
    box,
    button,
    cards,
    click,
    click_tab,
    every_stage,
    fill,
    flush,
    go,
    lower_tab,
    pick,
    press,
    settle,
    wait_until,
)
from tests.test_languages import CODES, translations

WIDE = {code: code + 0xFEE0 for code in (*range(65, 91), *range(97, 123))}
IN_THE_FILE = "|".join(set(re.findall("[a-z]+", resource(EXAMPLE_FILE).read_text("utf-8"))))
#: Names, symbols, Qt's own text for parts that a made-up language cannot reach, and the example file's text.
UNTRANSLATED = re.compile(
    "|".join(map(re.escape, [*REFERENCES.values(), *(item.name for item in language.LANGUAGES.values())]))
    + r"|PAF Desk|\b(exp|min|std)\b|\b[0-9a-f]{32}\b"
    + r"|^(Letter|Scroll Left|Scroll Right|Float|Close|Export\.\.\.)$"
    + rf"|made-up-wedding-outbreak\.csv|\b({IN_THE_FILE})\b"
)


@pytest.fixture
def made_up(monkeypatch, window):
    """A window in a language that is English in full-width letters: any ordinary letter has escaped."""

    def widened(message):
        parts = re.split(r"(\{+[^{}]*\}+|\]\([^)]*\))", message)
        return "".join(part if index % 2 else part.translate(WIDE) for index, part in enumerate(parts))

    words = {message.id: widened(message.id) for message in translations.template() if message.id}
    real = language.catalogue
    monkeypatch.setitem(language.LANGUAGES, "xx", language.Language("Ｘｘ"))
    monkeypatch.setattr(language, "catalogue", lambda code: words if code == "xx" else real(code))
    change_language("xx")
    flush()
    return WINDOWS[-1]


def texts_in(root):
    for widget in (root, *root.findChildren(QWidget)):
        yield from (widget.toolTip(), widget.accessibleName(), widget.windowTitle())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            yield from (widget.text(), widget.placeholderText())
        elif isinstance(widget, QTextEdit):
            yield from (widget.toPlainText(), widget.placeholderText())
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, QAbstractItemView) and hasattr(widget, "horizontalHeader"):
            model = widget.model()
            for column in range(model.columnCount() if model else 0):
                yield str(model.headerData(column, Qt.Orientation.Horizontal) or "")
                yield from (str(model.index(row, column).data() or "") for row in range(model.rowCount()))
    yield from (action.text() for action in root.findChildren(QAction))


def escaped(texts):
    plain = (html.unescape(re.sub(r"(?s)<style.*?</style>|<[^<>]*>", " ", each)) for each in texts)
    return {word for each in plain for word in re.findall(r"[A-Za-z]*[a-z]{3,}", UNTRANSLATED.sub(" ", each))}


def every_view(window):
    for mode in MODES.values():
        go(window, mode.key)
        page = settle(window)
        if not mode.has_stages:
            page.details_toggle.setChecked(True)
        for _stage in every_stage(page):
            yield page
            for index in range(page.details.count() if page.details.isVisible() else 0):
                click_tab(page.details.tabBar(), index)
                yield settle(window)


def test_no_text_of_a_tab_or_menu_escapes_translation(made_up):
    found = {each for page in every_view(made_up) for each in texts_in(page)}
    assert len(found) > 500
    assert sorted(escaped([*found, *texts_in(made_up)])) == []


def test_no_text_of_a_dialog_escapes_translation(made_up):
    found = []

    def look(dialog):
        """It may be called from within a calculation's own wait, so it must not wait for that."""
        busy = any(
            label.text() == _("Calculating…") and label.isVisible() for label in dialog.findChildren(QLabel)
        )
        if not (busy or isinstance(dialog, QProgressDialog)):
            found.extend(texts_in(dialog))
            dialog.reject()

    made_up.files.show_project(examples()["obesity"].project)
    window = WINDOWS[-1]
    editor = go(window, "linelist").form.editor
    openers = [
        partial(report.show_report, window, window.session.project, False),
        partial(compare.compare, window, window.session.project.kept),
        partial(practice.show, window),
        partial(worksheets.show, window),
        *(partial(help_dialog.show, window, page) for page in help_pages.TRANSLATED),
        *(partial(click, button(editor, _(name).replace("&", ""))) for name in ("Define…", "Keep only…")),
        partial(click, button(editor, _("&Coding…").replace("&", ""))),
    ]
    editor.column_list.setCurrentItem(editor.column_list.topLevelItem(4))
    for opener in openers:
        count = len(found)
        timer = QTimer(interval=20)
        timer.timeout.connect(
            lambda: [look(each) for each in window.findChildren(QDialog) if each.isVisible()]
        )
        timer.start()
        opener()
        wait_until(lambda count=count: len(found) > count)
        timer.stop()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # The burden table's help names its columns' keys, which no language changes.
    keys = re.findall(r"`([^`]*)`", help_pages.file_of("manual/tab-burden.md").read_text("utf-8"))
    for page in help_pages.TRANSLATED:  # Nor does any change a command, or what it prints.
        keys += re.findall(r"(?s)```(.*?)```", help_pages.file_of(page).read_text("utf-8"))
    assert sorted(escaped(found) - escaped(keys)) == []


def test_no_text_of_a_report_escapes_translation(made_up, tmp_path):
    results = [calculate(example.project.analysis()) for example in examples().values()]
    results += [calculate(Project().analysis(mode)) for mode in MODES]
    pafdesk.write_report(results, tmp_path / "all.html", sections="all")
    pafdesk.write_report(results[0], tmp_path / "brief.html", sections="brief")
    pages = [path.read_text("utf-8") for path in tmp_path.glob("*.html")]
    in_the_files = escaped(f"{path.name} {path.read_text('utf-8')}" for path in WALKTHROUGHS[-1].paths)
    assert len("".join(pages)) > 100_000 and sorted(escaped(pages) - in_the_files) == []


def test_the_menu_changes_the_language_and_loses_no_work(window):
    fill(window.page, rr="3", prevalence="25", exposure_name="radon")
    fill(go(window, "or"), odds_ratio="half-typ")
    pick(window.menus.languages, "Français")
    flush()
    (window,) = WINDOWS
    assert window.tabs.tabText(0) == "Risque relatif" and window.isWindowModified()
    assert box(window.page, "odds_ratio").text() == "half-typ"
    assert cards(go(window, "rr"))["paf"] == "33,3\u00a0%" and "radon" in window.page.result.sentence
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert buttons.buttons()[0].text().replace("&", "") == "Annuler"
    press(window, "Ctrl+Z")
    assert box(go(window, "or"), "odds_ratio").text() != "half-typ"


@pytest.mark.parametrize("code", CODES)
def test_no_button_or_tab_is_clipped_on_a_small_screen(window, code):
    change_language(code)
    flush()
    window = WINDOWS[-1]
    for page in every_view(window):
        assert window.width() <= 1280
        for each in page.findChildren(QAbstractButton):
            if each.isVisible() and each.text():
                right = each.mapTo(window, each.rect().topRight()).x()
                assert each.width() >= each.minimumSizeHint().width() and right < 1280, each.text()
        for area in page.findChildren(QScrollArea):
            assert not area.isVisible() or area.horizontalScrollBar().maximum() == 0, page.mode.key


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere the system's language is not a variable.")
@pytest.mark.parametrize(("tags", "code"), [("pt_BR.UTF-8", "pt"), ("de:fr_CA", "fr"), ("C", "en")])
def test_the_window_follows_the_system_until_a_language_is_chosen(window, monkeypatch, tags, code):
    monkeypatch.setenv("LANGUAGE", tags)
    window_language.apply()
    assert language.current() == code
    window_language.choose("es")
    assert language.current() == "es"


@pytest.mark.parametrize("code", CODES)
def test_the_outbreak_tables_paf_is_in_sight_on_a_small_screen(window, code):
    change_language(code)
    flush()
    WINDOWS[-1].resize(1280, 720)  # The new window was fitted to the tests' smaller screen.
    go(WINDOWS[-1], "linelist")
    table = lower_tab(settle(WINDOWS[-1]), "tables").table
    flush()
    model = table.model()
    headings = [
        model.headerData(position, Qt.Orientation.Horizontal) for position in range(model.columnCount())
    ]
    position = headings.index("FAP")
    assert table.columnViewportPosition(position) + table.columnWidth(position) <= table.viewport().width()


def test_a_page_that_is_not_translated_says_that_it_is_in_english():
    with language.speaking("fr"):
        marked = {page for page in help_pages.PAGES if help_pages.title_of(page).endswith("(en anglais)")}
    assert marked == set(help_pages.PAGES) - set(help_pages.TRANSLATED) and "methods.md" in marked
