"""The main window: the tabs, the bar of buttons and the kept list, around one session."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from pafdesk.base import language
from pafdesk.base.text import _, listing
from pafdesk.model.inputs import example_values
from pafdesk.model.modes import MODES
from pafdesk.model.modes.mode import Mode
from pafdesk.model.projects.project import Project
from pafdesk.ui.page.calculator import Calculator
from pafdesk.ui.page.page import Page
from pafdesk.ui.shell import menus
from pafdesk.ui.shell.kept_list import KeptList
from pafdesk.ui.shell.project_actions import ProjectActions
from pafdesk.ui.shell.recovery import Recovery
from pafdesk.ui.shell.settings_button import SettingsButton
from pafdesk.ui.state import window_language
from pafdesk.ui.state.preferences import preferences
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import Button, Label, MenuButton, message_label
from pafdesk.ui.widgets.layouts import column, holder, row, tab_in_layout_order
from pafdesk.ui.widgets.prompts import ask
from pafdesk.ui.widgets.written import Written

if TYPE_CHECKING:
    from pafdesk.model.teaching.walkthroughs import Walkthrough

#: Room for the title bar and borders.
_FRAME = QSize(4, 36)

#: The open windows. Qt does not keep a window without a parent alive.
WINDOWS: list["Window"] = []


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.recovery = Recovery(self.session)
        self.files = ProjectActions(
            self,
            self.session,
            lambda: Window().shown().files,
            self.recovery,
            self._open_data,
            self._project_shown,
        )
        self.pages: dict[str, Page] = {}
        self._replaced = False
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName(_("Kind of data"))
        for mode in MODES.values():
            self.tabs.setTabToolTip(self.tabs.addTab(holder(column()), str(mode.title)), str(mode.suits))
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.lesson = Label(wrap=True)
        self.warning = message_label()
        hide = Button(_("Hide"), _("Put the lesson away."), lambda: self._banner.hide())
        self._banner = holder(row(self.lesson, column(hide, None), grow=self.lesson))
        self._banner.setContentsMargins(10, 6, 10, 0)
        self._banner.hide()
        self.recovery.failed.connect(self.warning.say)
        self.setCentralWidget(
            holder(column(self._banner, self.tabs, self.warning, self._bar(), grow=self.tabs))
        )
        self.kept = KeptList(self.session, self)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.kept)
        actions = menus.TabActions(
            self.keep,
            self.export,
            partial(self.export, printing=True),
            lambda: self.page.answer.copy_button.click(),
            self.project_it,
            change_language,
            self.start_walkthrough,
        )
        self.menus = menus.Menus(self, self.files, actions, self.kept.toggleViewAction())
        self.setAcceptDrops(True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        stored = preferences().value("geometry")
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            self.resize((self.screen().availableSize() - _FRAME).boundedTo(QSize(1280, 760)))
        if WINDOWS:
            self.move(WINDOWS[-1].x() + 24, WINDOWS[-1].y() + 24)
        WINDOWS.append(self)
        self.session.changed.connect(self._refresh)
        self._refresh()

    def shown(self) -> "Window":
        self.show()
        self.page.focus_first()
        return self

    def _tab_chosen(self, index: int) -> None:
        self.session.show_tab(list(MODES)[index])
        if not self.tabs.tabBar().hasFocus():
            self.page.focus_first()

    def project_it(self) -> None:
        from pafdesk.ui.shell import projector

        projector.show(self, self.session)

    def _project_shown(self) -> None:
        if self.page.result or self.page.busy:
            self.page.show_answer()
        self.page.focus_first()

    def start_walkthrough(self, walkthrough: "Walkthrough") -> None:
        """On an empty tab with its files open: here, or in a new window if this one holds work."""
        from pafdesk.ui.shell.walkthrough_pane import WalkthroughPane

        project = replace(Project(), tab=walkthrough.tab).reset(example=False)
        window = cast(Window, self.files.show_project(project, title=walkthrough.title).window)
        (window.findChild(WalkthroughPane) or WalkthroughPane(window)).show_page(walkthrough)
        for path in walkthrough.paths:
            window.open_path(path)
        window.page.focus_first()

    def _bar(self) -> QWidget:
        self.settings_button = SettingsButton(self.session)
        self.walkthrough_button = MenuButton(
            _("New here?"),
            _("From a made-up file to a report, step by step."),
            lambda menu: self.menus.add_walkthroughs(menu),
        )
        self.written = Written()
        self.keep_button = Button(_("&Keep"), _("Add this analysis to the side list."), self.keep)
        self.export_button = Button(
            _("Export report…"), _("PDF, Word, HTML, Excel or CSV, with a preview."), self.export
        )
        bar = holder(
            row(
                self.walkthrough_button,
                self.settings_button,
                None,
                self.written,
                None,
                self.keep_button,
                self.export_button,
            )
        )
        bar.setContentsMargins(10, 0, 10, 8)
        bar.setMinimumWidth(1)
        return bar

    @property
    def page(self) -> Page:
        """The tab on show."""
        return self.page_for(self.session.project.tab)

    def _new_page(self, mode: Mode) -> Page:
        if not mode.has_stages:
            return Calculator(mode, self.session)
        from pafdesk.ui.page.workspace import Workspace

        workspace = Workspace(mode, self.session)
        workspace.export_wanted.connect(self.export)
        return workspace

    def page_for(self, key: str) -> Page:
        """Each is built when first wanted."""
        if key not in self.pages:
            self.pages[key] = self._new_page(MODES[key])
            layout = (self.tabs.widget(list(MODES).index(key)) or self).layout()
            if layout is not None:
                layout.addWidget(self.pages[key])
            tab_in_layout_order(self.centralWidget() or self)
        return self.pages[key]

    def _refresh(self) -> None:
        project = self.session.project
        self.setWindowTitle(f"{self.session.title.replace('[*]', '')}[*] – PAF Desk")
        if self.isWindowModified() != self.session.modified:
            self.setWindowModified(self.session.modified)
        if (lesson := project.lesson[:600]) != self.lesson.text():
            self.lesson.setText(lesson)
            self._banner.setVisible(bool(lesson))
        self.settings_button.refresh()
        self.written.hide()
        self.menus.refresh()
        try:
            self.page.refresh()
        finally:
            self.tabs.setCurrentIndex(list(MODES).index(project.tab))

    def keep(self) -> None:
        page = self.page
        analysis = self.session.project.analysis()
        if not (page.result or page.busy):
            text = _("There is no result to keep yet. {problem}")
            ask(self, text.format(problem=page.answer.words.sentence), [_("OK")])
            return
        remaining, _untouched = example_values.remaining(page.mode.fields.values(), analysis.values)
        text = _("These are still the example's values: {names}.").format(names=listing(remaining))
        if not remaining or ask(self, text, [_("&Keep anyway"), _("Cancel")]) == 0:
            self.kept.keep(analysis, page.result.title if page.result else str(page.mode.title))

    def export(self, printing: bool = False) -> None:
        from pafdesk.ui.dialogs.report import show_report

        if path := show_report(self, self.session.project, printing):
            self.written.tell(path)

    def open_path(self, path: Path) -> None:
        """A project, or a data file."""
        self.files.open(path)

    def _open_data(self, path: Path) -> None:
        """For the burden table if that is on show, and else as a line list."""
        from pafdesk.ui.editors.file_editor import FileEditor

        if not self.page.mode.has_stages:
            self.session.show_tab(next(key for key, mode in MODES.items() if mode.takes_stray_files))
        if isinstance(editor := self.page.form.editor, FileEditor):
            editor.open_file(path)

    def replace_by_new(self, before: str) -> None:
        """A window's words are set as it is built, so another takes over its work.

        `before` was its language.
        """
        new = Window()
        new.restoreGeometry(self.saveGeometry())
        new.session.take_over(self.session, before)
        for key, page in self.pages.items():
            if page.form.editor:
                (fresh := new.page_for(key)).refresh()
                (fresh.form.editor or page.form.editor).take_over(page.form.editor)
        new.shown()
        if new.session.modified:
            new.recovery.write().thread.join()
        self._replaced = True
        self.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        for path in paths:
            self.open_path(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._replaced or self.files.may_close()):
            event.ignore()
            return
        preferences().setValue("geometry", self.saveGeometry())
        self.recovery.discard()
        for page in self.pages.values():
            page.stop()
        if self in WINDOWS:
            WINDOWS.remove(self)


def change_language(code: str) -> None:
    before = language.current()
    window_language.choose(code)
    for window in list(WINDOWS):
        window.replace_by_new(before)
