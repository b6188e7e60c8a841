"""Where the program starts: it opens the window, or runs a command."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from pafdesk.base.errors import InputError
from pafdesk.base.loading import loading_code
from pafdesk.model.modes import COMMANDS

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


_OTHER_COMMANDS = ("report", "examples", "worksheets", "marks", "self-test")
_PLAIN = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "—": "-",
        "“": '"',
        "”": '"',
        "’": "'",
        "×": "x",
        "≥": ">=",
        "≤": "<=",
        "∞": "inf",
        "χ": "chi",
        "µ": "u",
        "·": ".",
        "→": "->",
        "«": '"',
        "»": '"',
        "↓": "v",
    }
)


def open_window(files: Sequence[str]) -> "QApplication":
    with loading_code():
        from pafdesk.ui.shell.app import start

    return start([Path(name) for name in files])


def _run(arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    is_name = not first.startswith("-") and first not in COMMANDS and first not in _OTHER_COMMANDS
    if not arguments or (is_name and (Path(first).suffix or os.path.isfile(first))):  # noqa: PTH113
        return open_window(arguments).exec()
    from pafdesk.commands import run_command

    return run_command(arguments)


def _plain(error: UnicodeError) -> tuple[str, int]:
    """What a terminal shows for characters that it lacks: the nearest plain ones, so that no minus sign is
    lost.
    """
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(_PLAIN))
    return "".join(char for char in text if not unicodedata.combining(char)).encode(
        "ascii", "replace"
    ).decode(), error.end


def main(arguments: Sequence[str] | None = None) -> int:
    codecs.register_error("pafdesk-plain", _plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console in a legacy code page must not stop the output.
            stream.reconfigure(errors="pafdesk-plain", encoding=None if stream.isatty() else "utf-8")
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(" ".join(str(error).split()), file=sys.stderr)
        return 2
    except BrokenPipeError:  # The reader, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
