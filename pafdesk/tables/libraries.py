"""Runs the libraries that read binary formats."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from pafdesk.base.errors import Cancelled, InputError
from pafdesk.base.text import _, shorten

T = TypeVar("T")


def guarded(path: Path, action: Callable[[], T]) -> T:
    """Runs a library's reader. They fail in many ways, and a panic in Rust is not even an Exception."""
    try:
        return action()
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        message = _(
            "{name} could not be read: it is damaged, protected by a password, or not a table ({reason})."
        )
        raise InputError(message.format(name=path.name, reason=shorten(str(error), 80)), "file") from error
