"""Reads and writes .paf files. They hold data only: opening one runs nothing and opens no other file."""

import json
import os
import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from pafdesk.base import language
from pafdesk.base.errors import InputError
from pafdesk.base.files import checked_file, write_bytes
from pafdesk.base.text import _, shorten
from pafdesk.base.version import __version__
from pafdesk.model.inputs.analysis import INTERVAL_METHODS, PROPORTION_STYLES, Analysis, Settings, Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes import MODES
from pafdesk.model.projects import format_1, migrations
from pafdesk.model.projects.project import Project

FORMAT = "pafdesk-project"
VERSION = 4
MOST_BYTES = 128 * 2**20
MOST_DEPTH = 16
MOST_KEPT = 2000


class _Damaged(ValueError):
    """Carries the part of the file that is wrong."""


def _require(sound: bool, part: str) -> None:
    if not sound:
        raise _Damaged(_("the part “{part}” is not valid").format(part=shorten(part)))


def _entries(data: Any, part: str, **types: type) -> list[Any]:
    """The values of an object that has exactly these keys, of these types."""
    _require(isinstance(data, dict), part)
    for key in sorted(data.keys() | types.keys()):
        _require(key in data and type(data[key]) is types.get(key), f"{part}.{key}")
    return [data[key] for key in types]


def _settings(data: Any) -> Settings:
    settings = Settings(*_entries(data, "settings", level=float, intervals=str, proportions=str))
    _require(
        0.5 <= settings.level <= 0.9999
        and settings.intervals in INTERVAL_METHODS
        and settings.proportions in PROPORTION_STYLES,
        "settings",
    )
    return settings


def _owners(mode: str) -> dict[str, Field]:
    """The field that each key of a tab belongs to."""
    return {key: item for item in MODES[mode].fields.values() for key in item.keys}


def _values(mode: str, data: Any, version: int) -> Values:
    """A tab's inputs. One that the file lacks, as an older file may, is blank."""
    _require(mode in MODES and isinstance(data, dict), mode)
    owners = _owners(mode)
    values = MODES[mode].values()
    try:
        data = migrations.upgraded(data, version)
    except ValueError:
        _require(False, mode)
    for key, saved in data.items():
        _require(key in owners, f"{mode}.{key}")
        try:
            values[key] = owners[key].load(saved)
        except ValueError:
            _require(False, f"{mode}.{key}")
        _require(not owners[key].choices or saved in owners[key].choices, f"{mode}.{key}")
    return format_1.with_examples_marked(mode, values) if version == 1 else values


def _saved_values(mode: str, values: Values) -> dict[str, Any]:
    owners = _owners(mode)
    return {key: owners[key].save(value) for key, value in MODES[mode].for_saving(values).items()}


def _kept(data: Any, version: int) -> Analysis:
    name, mode, settings, inputs = _entries(data, "kept", name=str, mode=str, settings=dict, inputs=dict)
    return Analysis(mode, _values(mode, inputs, version), _settings(settings), name)


def _depth(text: str) -> int:
    """How deeply brackets nest outside strings, found without recursion."""
    letters = np.frombuffer(re.sub(r"\\.", "", text).encode("ascii", "ignore"), np.uint8)
    is_in_string = np.logical_xor.accumulate(letters == ord('"'))
    marks = letters[~is_in_string] | 32  # Makes [ and ] into { and }.
    marks = marks[(marks == ord("{")) | (marks == ord("}"))]
    return int(np.cumsum(124 - marks.astype(np.int8), dtype=np.int32).max(initial=0))


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise _Damaged(_("a key is given twice"))
    return found


def loads(content: bytes, name: str = "The file") -> Project:
    try:
        text = content.decode(json.detect_encoding(content))
        if _depth(text) > MOST_DEPTH:
            raise _Damaged(_("it is nested more than {most} deep").format(most=MOST_DEPTH))
        data = json.loads(text, object_pairs_hook=_no_repeats)
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise _Damaged(_("it is some other kind of JSON file"))
        _require(type(data.get("version")) is int and data["version"] > 0, "version")
        if data["version"] <= VERSION:
            *_head, tab, lesson, settings, tabs, kept = _entries(
                data,
                "project",
                format=str,
                version=int,
                written_by=str,
                tab=str,
                lesson=str,
                settings=dict,
                tabs=dict,
                kept=list,
            )
            _require(tab in MODES, "tab")
            _require(len(kept) <= MOST_KEPT, "kept")
            values = {mode: _values(mode, tabs.get(mode, {}), data["version"]) for mode in {**MODES, **tabs}}
            return Project(
                values, _settings(settings), tuple(_kept(item, data["version"]) for item in kept), lesson, tab
            )
    except ValueError as error:
        reason = _("it is not UTF-8 text") if isinstance(error, UnicodeError) else shorten(str(error), 100)
        message = _("{name} is damaged or is not a PAF Desk project: {reason}.")
        raise InputError(message.format(name=name, reason=reason), "file") from error
    message = _("{name} was saved by a newer PAF Desk (format {version}). Update PAF Desk to open it.")
    raise InputError(message.format(name=name, version=data["version"]), "file")


def _readable(data: Any, indent: str = "") -> str:
    """Indented JSON, with each row of a grid on one line."""
    inner = indent + " "
    if isinstance(data, dict) and data:
        lines = [f"{inner}{json.dumps(key)}: {_readable(value, inner)}" for key, value in data.items()]
        brackets = "{}"
    elif isinstance(data, list) and data and isinstance(data[0], list | dict):
        lines = [inner + _readable(item, inner) for item in data]
        brackets = "[]"
    else:
        return _encode(data)
    return brackets[0] + "\n" + ",\n".join(lines) + "\n" + indent + brackets[1]


_encode = json.JSONEncoder(ensure_ascii=False).encode


def dumps(project: Project) -> bytes:
    data = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "tab": project.tab,
        "lesson": project.lesson,
        "settings": asdict(project.settings),
        "tabs": {mode: _saved_values(mode, values) for mode, values in project.tabs.items()},
        "kept": [
            {
                "name": item.name,
                "mode": item.mode,
                "settings": asdict(item.settings),
                "inputs": _saved_values(item.mode, item.values),
            }
            for item in project.kept
        ],
    }
    content = (_readable(data) + "\n").encode(errors="backslashreplace")
    if len(content) > MOST_BYTES or len(project.kept) > MOST_KEPT:
        message = _(
            "A project can hold {kept:,} kept analyses and {size} MiB at most. Delete some kept "
            "analyses, then save."
        )
        raise InputError(message.format(kept=MOST_KEPT, size=MOST_BYTES // 2**20), "file")
    return content


def load(path: Path) -> Project:
    with checked_file(path, MOST_BYTES) as file:
        return loads(file.read(), path.name)


def save(project: Project, path: Path) -> None:
    """Writes atomically.

    A file that is there already is replaced only if it is a project that this version can open.
    """
    if os.path.isfile(path) and path.stat().st_size:  # noqa: PTH113 (unlike Path.is_file, it never raises)
        try:
            load(path)
        except InputError as error:
            raise InputError(
                _("{problem} It was left as it is: save under another name.").format(problem=error), "file"
            ) from error
    write_bytes(path, dumps(project))


def project_of(analysis: Analysis) -> Project:
    """A project that shows and keeps one analysis."""
    with language.speaking(language.ENGLISH):  # The other tabs' examples do not vary with the language.
        project = Project().showing(analysis)
    return replace(project, kept=(project.analysis(),))
