"""Starts the application."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QSettings, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from pafdesk.base.errors import InputError
from pafdesk.base.loading import loading_code
from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.base.version import __version__
from pafdesk.charts.theme import ensure_font
from pafdesk.ui.shell import libraries
from pafdesk.ui.shell.window import WINDOWS, Window
from pafdesk.ui.state import appearance, window_language
from pafdesk.ui.state.preferences import home


class _MacApplication(QApplication):
    """The Finder hands over files by an event, not as arguments."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and WINDOWS:
            WINDOWS[-1].open_path(Path(event.file()))
            return True
        return super().event(event)


def show_exception(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    from pafdesk.ui.dialogs.error import show

    if issubclass(kind, KeyboardInterrupt):
        QApplication.exit(130)
    else:
        show(error)


def own_arguments() -> list[str]:
    """macOS sends every argument of the process as a file to open, unless the application lists it."""
    return ["pafdesk", *(sys.orig_argv + sys.argv if sys.platform == "darwin" else [])]


@loading_code()
def _open(paths: Sequence[Path]) -> QApplication:
    if sys.platform.startswith("linux") and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        raise InputError(_("There is no display for the window. For the commands, see: pafdesk --help"))
    if sys.platform.startswith("linux"):
        libraries.check()
    app = (_MacApplication if sys.platform == "darwin" else QApplication)(own_arguments())
    app.setStyle("Fusion")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("pafdesk")
    app.setWindowIcon(QIcon(str(resource("resources/icon.png"))))
    # Qt's own file dialog remembers things too, and a portable copy must leave nothing behind.
    QSettings.setPath(QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(home()))
    ensure_font()
    appearance.restore()
    window_language.apply()
    sys.excepthook = show_exception
    window = Window().shown()

    def begin() -> None:
        for path in paths:
            window.open_path(path)
        window.files.offer_recovery()

    QTimer.singleShot(0, window, begin)
    return app


def start(paths: Sequence[Path] = ()) -> QApplication:
    """The application with its first window on show."""
    app = _open(paths)
    gc.freeze()  # What is loaded by now stays, so later collections need not search it.
    return app
