"""Keeps start-up short: code loads when it is wanted, and without a search for garbage."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any


@contextmanager
def without_collecting() -> Iterator[None]:
    """Loading code makes many objects and next to no garbage, so searching for it then is time lost."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # Files it all as old, which also spares the search at the end.
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()


def later(module: str, name: str) -> Callable[..., Any]:
    """A function whose module is loaded by the first call."""
    return lambda *arguments: getattr(import_module(module), name)(*arguments)
