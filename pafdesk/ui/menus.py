"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from pafdesk.base.text import _
from pafdesk.model.modes import MODES
from pafdesk.ui import appearance
from pafdesk.ui.preferences import recent_files

if TYPE_CHECKING:
    from pafdesk.ui.window import Window

Key = QKeySequence.StandardKey


def _add(
    menu: QWidget, text: str, run: Callable[[], object], *keys: str | QKeySequence.StandardKey
) -> QAction:
    action = menu.addAction(text)
    sequences = [
        each
        for key in keys
        for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    # A key that an action has twice would be ambiguous, and do nothing.
    action.setShortcuts(list({each.toString(): each for each in sequences}.values()))
    action.triggered.connect(lambda: run())
    return action


def add_zoom_keys(owner: QWidget) -> None:
    _add(owner, _("Zoom &in"), partial(appearance.step_zoom, 1), "Ctrl++", "Ctrl+=")
    _add(owner, _("Zoom &out"), partial(appearance.step_zoom, -1), "Ctrl+-")
    _add(owner, _("&Normal size"), partial(appearance.set_zoom, 100), "Ctrl+0")


class Menus:
    def __init__(self, window: "Window") -> None:
        self._window = window
        bar = window.menuBar()
        self._file(bar.addMenu(_("&File")))
        self._edit(bar.addMenu(_("&Edit")))
        self._view(bar.addMenu(_("&View")))
        self.examples = bar.addMenu(_("E&xamples"))
        self.examples.aboutToShow.connect(self._fill_examples)
        _add(self.examples, _("&Practice problems…"), partial(self._dialog, "practice"), "Ctrl+Shift+P")
        self._help(bar.addMenu(_("&Help")))

    def refresh(self) -> None:
        history = self._window.session.history
        self.undo.setEnabled(bool(history.past))
        self.redo.setEnabled(bool(history.future))

    def _dialog(self, name: str, *arguments: object) -> None:
        """Each of these dialogs is the `show` of its module, which loads on first use."""
        import_module(f"pafdesk.ui.dialogs.{name}").show(self._window, *arguments)

    def _file(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        _add(menu, _("&New"), files.another, Key.New)
        _add(menu, _("&Open…"), files.open, Key.Open)
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._fill_recent)
        _add(menu, _("&Save"), files.save, Key.Save)
        _add(menu, _("Save &as…"), partial(files.save, rename=True), Key.SaveAs, "Ctrl+Shift+S")
        menu.addSeparator()
        _add(menu, _("&Export report…"), window.export, "Ctrl+E")
        _add(menu, _("&Print…"), partial(window.export, printing=True), Key.Print)
        menu.addSeparator()
        _add(menu, _("&Close window"), window.close, "Ctrl+W", Key.Close)
        _add(menu, _("&Quit"), QApplication.closeAllWindows, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _edit(self, menu: QMenu) -> None:
        window, session = self._window, self._window.session
        self.undo = _add(menu, _("&Undo"), session.undo, Key.Undo)
        self.redo = _add(menu, _("&Redo"), session.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")
        menu.addSeparator()
        _add(menu, _("Copy the &sentence"), lambda: window.page.summary.copy_button.click(), "Ctrl+Shift+C")
        _add(menu, _("&Keep this analysis"), window.keep, "Ctrl+K")
        menu.addSeparator()
        for text, example in ((_("&Clear this tab"), False), (_("Restore this tab's &example"), True)):
            _add(menu, text, partial(self._reset_tab, example))

    def _reset_tab(self, example: bool) -> None:
        session = self._window.session
        session.edit(session.project.reset(example))

    def _view(self, menu: QMenu) -> None:
        for number, mode in enumerate(MODES.values(), 1):
            _add(menu, mode.title, partial(self._window.session.show_tab, mode.key), f"Ctrl+{number}")
        menu.addSeparator()
        menu.addAction(self._window.kept.toggleViewAction())
        menu.addSeparator()
        add_zoom_keys(menu)
        colours, group = menu.addMenu(_("&Colours")), QActionGroup(menu)
        for name, text in appearance.THEMES.items():
            action = group.addAction(_add(colours, text, partial(appearance.set_theme, name)))
            action.setCheckable(True)
            colours.aboutToShow.connect(
                lambda action=action, name=name: action.setChecked(name == appearance.theme())
            )

    def _help(self, menu: QMenu) -> None:
        _add(
            menu,
            _("&Help for this tab"),
            lambda: self._dialog("help", f"manual/tab-{self._window.session.project.tab}.md"),
            "F1",
        )
        _add(menu, _("&Which tab fits my data?"), partial(self._dialog, "help", "manual/which-tab.md"))
        menu.addSeparator()
        _add(menu, _("&Self-test"), partial(self._dialog, "self_test"))
        _add(menu, _("&About PAF Desk"), partial(self._dialog, "about")).setMenuRole(
            QAction.MenuRole.AboutRole
        )

    def _fill_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            _add(
                self.recent,
                f"{path.name}  ({path.parent})".replace("&", "&&"),
                partial(self._window.files.open, path),
            )
        if self.recent.isEmpty():
            self.recent.addAction(_("No recent projects")).setEnabled(False)

    def _fill_examples(self) -> None:
        from pafdesk.model.teaching.examples import examples

        if len(self.examples.actions()) == 1:
            self.examples.addSeparator()
            for example in examples().values():
                _add(
                    self.examples,
                    example.title,
                    partial(self._window.files.show_project, example.project, title=example.title),
                )
