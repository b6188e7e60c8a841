"""On Linux, names the system libraries that the window needs and lacks.

Qt blames libxcb-cursor whichever one is missing, and then aborts.
"""

import ctypes
import os
import re
from pathlib import Path

from PySide6.QtCore import QLibraryInfo

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing

#: Those that a desktop most often lacks. The loader names only the first that it misses.
_OFTEN_MISSING = ("libxcb-cursor.so.0", "libxcb-icccm.so.4", "libxcb-keysyms.so.1", "libxkbcommon-x11.so.0")


def _missed_by(library: str) -> str:
    """The library that stops this one from loading, which may be itself; or ""."""
    try:
        ctypes.CDLL(library)
    except OSError as error:
        found = re.match(r"(lib[\w+.-]+\.so\.\d+): cannot open", str(error))
        return found[1] if found else ""
    return ""


def _package(library: str) -> str:
    """
    >>> _package("libxcb-icccm.so.4"), _package("libxkbcommon-x11.so.0")
    ('libxcb-icccm4', 'libxkbcommon-x11-0')
    """
    name, _so, version = library.lower().partition(".so.")
    return f"{name}-{version}" if name[-1].isdigit() else name + version


def check() -> None:
    """Raises an InputError if the window would use X11 and cannot."""
    usual = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    if (os.environ.get("QT_QPA_PLATFORM") or usual) != "xcb":
        return
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    if first := _missed_by(str(plugin)):
        missing = list(filter(None, dict.fromkeys([first, *map(_missed_by, _OFTEN_MISSING)])))
        message = _(
            "The window needs these system libraries: {names}. On Debian or Ubuntu, install: {packages}"
        )
        raise InputError(message.format(names=listing(missing), packages=" ".join(map(_package, missing))))
