"""The menu bar and its shortcuts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from pafdesk.base.language import LANGUAGES
from pafdesk.base.text import _
from pafdesk.model.modes import MODES
from pafdesk.model.teaching.walkthroughs import WALKTHROUGHS, Walkthrough, write_files
from pafdesk.ui.shell.project_actions import ProjectActions
from pafdesk.ui.state import appearance, window_language
from pafdesk.ui.state.preferences import recent_files
from pafdesk.ui.widgets.controls import add_options
from pafdesk.ui.widgets.prompts import ask, choose_folder, explaining
from pafdesk.ui.widgets.shortcuts import add_action, add_zoom_keys

Key = QKeySequence.StandardKey


@dataclass(frozen=True)
class TabActions:
    """What the menus can do with the tab on show."""

    keep: Callable[[], None]
    export: Callable[[], None]
    print_report: Callable[[], None]
    copy_sentence: Callable[[], None]
    project_it: Callable[[], None]
    change_language: Callable[[str], None]
    start_walkthrough: Callable[[Walkthrough], None]


class Menus:
    def __init__(
        self, window: QMainWindow, files: ProjectActions, tab: TabActions, show_kept: QAction
    ) -> None:
        self._window = window
        self._files = files
        self._session = files.session
        self._tab = tab
        self._show_kept = show_kept
        bar = window.menuBar()
        self._file(bar.addMenu(_("&File")))
        self._edit(bar.addMenu(_("&Edit")))
        self._view(bar.addMenu(_("&View")))
        self.examples = bar.addMenu(_("E&xamples"))
        self.examples.aboutToShow.connect(self._fill_examples)
        self.teaching = bar.addMenu(_("&Class"))
        self._class(self.teaching)
        self._help(bar.addMenu(_("&Help")))

    def refresh(self) -> None:
        history = self._session.history
        self.undo.setEnabled(bool(history.past))
        self.redo.setEnabled(bool(history.future))
        self.projector.setEnabled(not MODES[self._session.project.tab].has_stages)

    def _dialog(self, name: str, *arguments: object) -> None:
        """Each of these dialogs is the `show` of its module, which loads on first use."""
        import_module(f"pafdesk.ui.dialogs.{name}").show(self._window, *arguments)

    def _file(self, menu: QMenu) -> None:
        window = self._window
        files = self._files
        add_action(menu, _("&New"), files.another, Key.New)
        add_action(menu, _("&Open…"), files.open, Key.Open)
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._fill_recent)
        add_action(menu, _("&Save"), files.save, Key.Save)
        add_action(menu, _("Save &as…"), partial(files.save, rename=True), Key.SaveAs, "Ctrl+Shift+S")
        menu.addSeparator()
        add_action(menu, _("&Export report…"), self._tab.export, "Ctrl+E")
        add_action(menu, _("&Print…"), self._tab.print_report, Key.Print)
        menu.addSeparator()
        add_action(menu, _("&Close window"), window.close, "Ctrl+W", Key.Close)
        add_action(menu, _("&Quit"), QApplication.closeAllWindows, "Ctrl+Q").setMenuRole(
            QAction.MenuRole.QuitRole
        )

    def _edit(self, menu: QMenu) -> None:
        session = self._session
        self.undo = add_action(menu, _("&Undo"), session.undo, Key.Undo)
        self.redo = add_action(menu, _("&Redo"), session.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")
        menu.addSeparator()
        add_action(menu, _("Copy the &sentence"), self._tab.copy_sentence, "Ctrl+Shift+C")
        add_action(menu, _("&Keep this analysis"), self._tab.keep, "Ctrl+K")
        menu.addSeparator()
        for text, example in ((_("&Clear this tab"), False), (_("Restore this tab's &example"), True)):
            add_action(menu, text, partial(self._reset_tab, example))

    def _reset_tab(self, example: bool) -> None:
        session = self._session
        session.edit(session.project.reset(example))

    def _view(self, menu: QMenu) -> None:
        for number, mode in enumerate(MODES.values(), 1):
            add_action(menu, mode.title, partial(self._session.show_tab, mode.key), f"Ctrl+{number}")
        menu.addSeparator()
        menu.addAction(self._show_kept)
        menu.addSeparator()
        add_zoom_keys(menu)
        colours = menu.addMenu(_("&Colours"))
        group = QActionGroup(menu)
        for name, text in appearance.THEMES.items():
            action = group.addAction(add_action(colours, text, partial(appearance.set_theme, name)))
            action.setCheckable(True)
            colours.aboutToShow.connect(
                lambda action=action, name=name: action.setChecked(name == appearance.theme())
            )

        self.languages = menu.addMenu(_("&Language"))
        names = {"": _("As the system"), **{code: item.name for code, item in LANGUAGES.items()}}
        add_options(self.languages, names, window_language.chosen(), self._tab.change_language)

    def _class(self, menu: QMenu) -> None:
        add_action(menu, _("&Practice problems…"), partial(self._dialog, "practice"), "Ctrl+Shift+P")
        menu.addSeparator()
        add_action(menu, _("&Worksheets for a class…"), partial(self._dialog, "worksheets"))
        add_action(menu, _("&Mark a folder of answers…"), partial(self._dialog, "marks"))
        self.projector = add_action(menu, _("Pro&jector view"), self._tab.project_it, "F5")

    def _help(self, menu: QMenu) -> None:
        add_action(
            menu,
            _("&Help for this tab"),
            lambda: self._dialog("help", f"manual/tab-{self._session.project.tab}.md"),
            "F1",
        )
        add_action(menu, _("&Which tab fits my data?"), partial(self._dialog, "help", "manual/which-tab.md"))
        menu.addSeparator()
        add_action(menu, _("&Self-test"), partial(self._dialog, "self_test_results"))
        add_action(menu, _("&About PAF Desk"), partial(self._dialog, "about")).setMenuRole(
            QAction.MenuRole.AboutRole
        )

    def _fill_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            add_action(
                self.recent,
                f"{path.name}  ({path.parent})".replace("&", "&&"),
                partial(self._files.open, path),
            )
        if self.recent.isEmpty():
            self.recent.addAction(_("No recent projects")).setEnabled(False)

    def add_walkthroughs(self, menu: QMenu) -> None:
        for walkthrough in WALKTHROUGHS:
            add_action(menu, walkthrough.title, partial(self._tab.start_walkthrough, walkthrough))

    def _save_examples(self) -> None:
        with explaining(self._window):
            folder = choose_folder(self._window, _("Choose a folder for the example files"))
            ask(self._window, write_files(folder), [_("OK")], is_warning=False)

    def _fill_examples(self) -> None:
        from pafdesk.model.teaching.examples import examples

        if not self.examples.actions():
            add_action(self.examples, _("&Save the example files…"), self._save_examples)
            self.examples.addSeparator()
            self.add_walkthroughs(self.examples)
            self.examples.addSeparator()
            for example in examples().values():
                add_action(
                    self.examples,
                    example.title,
                    partial(self._files.show_project, example.project, title=example.title),
                )
