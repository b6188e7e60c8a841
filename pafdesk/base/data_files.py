"""The user's data files, which nothing that PAF Desk writes may replace."""

import os
import re
from contextlib import suppress
from pathlib import Path

#: How a CSV report starts.
_REPORT_HEADINGS = "analysis,group,row,measure,".encode("utf-8-sig")
#: The files that were read as data.
_paths: set[str] = set()
#: The names of the files that opened projects were made from. A project may have moved with its files.
_names: set[str] = set()


def protect(path: Path | str) -> None:
    _paths.add(os.path.realpath(path))


def protect_named(path: str) -> None:
    """Protects a data file that a project names, and any other data file of that name."""
    name = re.split(r"[/\\]", path)[-1]
    if name:
        _names.add(name.casefold())
    if name != path and "\0" not in path:
        protect(path)


def release(path: Path) -> None:
    """For a file that PAF Desk has made, where a data file once was."""
    _paths.discard(os.path.realpath(path))


def _is_a_report(path: Path) -> bool:
    import zipfile

    with suppress(OSError, KeyError, zipfile.BadZipFile):
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as workbook, workbook.open("docProps/core.xml") as properties:
                return b"PAF Desk" in properties.read(2**16)
        with path.open("rb") as file:
            return file.read(len(_REPORT_HEADINGS)) == _REPORT_HEADINGS
    return False


def _is_same_file(first: Path, second: str) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def is_protected(path: Path) -> bool:
    """Whether writing to a path would replace a data file, under any of its names."""
    if not os.path.isfile(path):  # noqa: PTH113 (unlike Path.is_file, it never raises)
        return False
    if any(_is_same_file(path, known) for known in tuple(_paths)):
        return True
    names = {path.name.casefold(), path.resolve().name.casefold()}
    return not names.isdisjoint(_names) and not _is_a_report(path)
