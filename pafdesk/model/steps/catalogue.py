"""Every kind of step, and steps as plain data: for Python, for JSON and for a project."""

import json
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from pafdesk.base import data_files
from pafdesk.base.errors import InputError
from pafdesk.base.files import checked_file
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.steps.append import Append
from pafdesk.model.steps.band import Band
from pafdesk.model.steps.compute import Compute
from pafdesk.model.steps.fill_down import FillDown
from pafdesk.model.steps.filter import Filter
from pafdesk.model.steps.headings import Headings
from pafdesk.model.steps.join import Join
from pafdesk.model.steps.keep import Keep
from pafdesk.model.steps.pivot import Pivot
from pafdesk.model.steps.recode import Recode
from pafdesk.model.steps.rename import Rename
from pafdesk.model.steps.split import Split
from pafdesk.model.steps.step import Holds, Key, Step, keys_of
from pafdesk.model.steps.summarise import Summarise
from pafdesk.model.steps.unpivot import Unpivot
from pafdesk.model.steps.use import Use

#: In the order of the menu.
KINDS: dict[str, type[Step]] = {
    kind.do: kind
    for kind in (
        *(Headings, Keep, Rename, Filter, FillDown, Compute, Recode, Band),
        *(Split, Unpivot, Pivot, Join, Append, Summarise, Use),
    )
}
MOST_STEPS = 500
_MOST_BYTES = 2**22
_SEVERAL = (Holds.COLUMNS, Holds.NAMES, Holds.KEYS)
_PAIRS = (Holds.NEW_NAMES, Holds.ROLES, Holds.NEW_VALUES)
#: The marks that any step may carry, and their attributes. Only a project holds "done".
_MARKS = {"proposed": "is_proposed", "off": "is_off", "done": "is_done"}


class _WrongShape(ValueError):
    """A key does not hold what it should."""


def _text(value: Any) -> str:
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, bool):
        return str(value)
    return "" if value is None else f"{_number(value):.15g}"


def _number(value: Any) -> float:
    try:
        if isinstance(value, Real | str) and not isinstance(value, bool) and math.isfinite(float(value)):
            return float(value)
    except (ValueError, OverflowError) as error:
        raise _WrongShape from error
    raise _WrongShape


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]


def _value(holds: Holds, value: Any) -> Any:
    if holds is Holds.KEYS and isinstance(value, Mapping):
        return tuple(f"{_text(own)}={_text(other)}" for own, other in value.items())
    if holds in _PAIRS:
        if not isinstance(value, Mapping):
            raise _WrongShape
        return tuple((_text(old), _text(new)) for old, new in value.items())
    if holds in _SEVERAL:
        return tuple(map(_text, _several(value)))
    if holds is Holds.NUMBERS:
        return tuple(map(_number, _several(value)))
    if holds is Holds.ROWS:
        numbers = list(map(_number, _several(value)))
        if any(number < 1 or number % 1 for number in numbers):
            raise _WrongShape
        return tuple(map(int, numbers))
    return _text(value)


def _wrong_shape(item: Key) -> InputError:
    shapes = {
        **dict.fromkeys(_SEVERAL, _("a list of names")),
        **dict.fromkeys(_PAIRS, _('pairs, such as {"old": "new"}')),
        Holds.NUMBERS: _("a list of numbers"),
        Holds.ROWS: _("a list of row numbers, from 1"),
    }
    message = _("“{key}” must be {shape}.")
    return InputError(message.format(key=item.name, shape=shapes.get(item.holds, _("text"))))


def checked(step: Step) -> Step:
    """Refuses a step that lacks a key, or that has two which are alternatives."""
    keys = keys_of(type(step))
    given = [item for item in keys if getattr(step, item.attribute)]
    names = [item.name for item in given]
    for item in keys:
        if (item.is_required or item.needs in names) and item not in given:
            raise InputError(_("“{key}” is needed.").format(key=item.name))
    alternatives = [item.name for item in keys if item.choice]
    if alternatives and sum(name in names for name in alternatives) != 1:
        raise InputError(_("Give just one of: {keys}.").format(keys=listing(alternatives)))
    return step


def _step(plain: Any, marks: Iterable[str]) -> Step:
    do = plain.get("do") if isinstance(plain, Mapping) else None
    kind = KINDS.get(str(do).lower().replace("_", "-").replace("summarize", "summarise"))
    if kind is None:
        message = _("“do” must be one of {names}, not “{text}”.")
        raise InputError(message.format(names=listing(KINDS), text=shorten(str(do or ""))))
    keys = {item.name: item for item in keys_of(kind)}
    if unknown := [str(name) for name in plain if name not in ("do", "source", *marks, *keys)]:
        message = _("“{do}” has no key “{key}”. Its keys are: {keys}.")
        raise InputError(message.format(do=kind.do, key=shorten(unknown[0]), keys=listing(keys)))
    values = {_MARKS[mark]: bool(plain.get(mark)) for mark in marks} | {"source": plain.get("source") or ""}
    for name, item in ({"source": Key("source", Holds.SOURCE, "", "", False, "", "")} | keys).items():
        try:
            if plain.get(name) is not None:
                values[item.attribute] = _value(item.holds, plain[name])
            elif item.is_required:
                values[item.attribute] = ""
        except _WrongShape:
            raise _wrong_shape(item) from None
    return checked(kind(**values))  # type: ignore[arg-type]


def from_plain(steps: Any, marks: Iterable[str] = ("proposed", "off")) -> tuple[Step, ...]:
    """
    >>> from_plain([{"do": "band", "column": "age", "at": [30, 50]}])[0].sentence()
    'Put “age” in bands that start at 30, 50.'
    """
    if not isinstance(steps, Sequence) or isinstance(steps, str) or len(steps) > MOST_STEPS:
        message = _(
            'Give the steps as a list of at most {most}, such as [{{"do": "keep", "columns": ["age"]}}].'
        )
        raise InputError(message.format(most=MOST_STEPS), "steps")
    found = []
    for number, plain in enumerate(steps, 1):
        try:
            found.append(_step(plain, marks))
        except InputError as error:
            raise InputError(
                _("Step {number}: {cause}").format(number=number, cause=error), "steps"
            ) from error
    return tuple(found)


def _plain_value(item: Key, value: Any) -> Any:
    if item.holds in _PAIRS:
        return dict(value)
    if item.holds is Holds.NUMBERS:
        return [int(number) if number.is_integer() else number for number in value]
    if item.name == "values" and item.holds is Holds.NAMES and len(value) == 1:
        return value[0]
    return list(value) if isinstance(value, tuple) else value


def to_plain(steps: Iterable[Step], marks: Iterable[str] = ("proposed", "off")) -> list[dict[str, Any]]:
    found = []
    for step in steps:
        plain: dict[str, Any] = ({"source": step.source} if step.source else {}) | {"do": step.do}
        for item in keys_of(type(step)):
            if (value := getattr(step, item.attribute)) or item.name == "by":
                plain[item.name] = _plain_value(item, value)
        found.append(plain | {mark: True for mark in marks if getattr(step, _MARKS[mark])})
    return found


def saved(steps: Iterable[Step]) -> list[dict[str, Any]]:
    return to_plain(steps, _MARKS)


def loaded(data: Any) -> tuple[Step, ...]:
    """Raises a ValueError if they are damaged."""
    return from_plain(data, _MARKS)


def as_json(steps: Iterable[Step]) -> str:
    return json.dumps(to_plain(steps), ensure_ascii=False)


def given_as(stated: Any) -> tuple[Step, ...]:
    """The steps of an argument: a list, JSON, or the name of a file of JSON. A result's JSON will do."""
    if isinstance(stated, str | os.PathLike):
        text: str | bytes = os.fspath(stated)
        if not re.match(r"\s*(\[\s*[\]{]|\{)", str(text)):
            with checked_file(Path(stated), _MOST_BYTES) as file:
                data_files.protect(Path(stated))
                text = file.read()
        try:
            stated = json.loads(text)
        except (ValueError, RecursionError) as error:
            message = _("The steps are not valid JSON: {reason}.")
            raise InputError(message.format(reason=shorten(str(error), 80)), "steps") from error
    if isinstance(stated, Mapping):
        stated = stated.get("steps", [stated])
    return from_plain(stated)
