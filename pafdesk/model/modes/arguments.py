"""Turns the arguments of a Python call or a command into a form as if typed, so that both are read alike."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from pafdesk.base import language
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, number_text, shorten
from pafdesk.model.inputs.analysis import INTERVAL_METHODS, Analysis, Settings
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.mode import FIELDS, Argument, Command, Mode
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import read_level
from pafdesk.model.steps.step import Step
from pafdesk.tables.table import HowToRead, Table

FILE_ARGUMENTS = (
    Argument("file", _("A CSV, TSV, Excel, ODS, Stata, SPSS, SAS, R or Access file."), "?"),
    Argument(
        "sheet", _("The sheet, or an Access file's table. By default, the first visible one with data.")
    ),
    Argument("encoding", _("A text file's encoding, such as cp1250. By default it is detected.")),
    Argument("header_row", _("The row that holds the column names, from 1. By default it is found.")),
    Argument(
        "row_names", _("yes if each row starts with a name that has no heading, as R writes them; or no.")
    ),
    Argument("hidden_rows", _("count or skip: what to do with rows that a sheet hides or filters.")),
    Argument("steps", _("A JSON file of steps that shape the data, such as filter, compute or join.")),
    Argument(
        "guess", _("Propose no steps: run only those that are given."), is_switch=True, flag="no_guessing"
    ),
)
WHERE = Argument("where", _("Keep only the rows that meet this condition."))


def as_text(value: Any, key: str) -> str:
    """A number or text as text; None as blank."""
    if value is None or isinstance(value, str):
        return str(value or "")
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(
            _("{key} must be a number or text, not {value}.").format(key=key, value=shorten(repr(value))), key
        )
    return f"{Decimal(int(value)):f}" if isinstance(value, Integral) else number_text(float(value))


def as_texts(value: Any, key: str) -> list[str]:
    """One value or several, as texts."""
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [
        str(item) if isinstance(item, bool) else as_text(item, key)
        for item in (value if several else [value])
    ]


def condition_given(given: Mapping[str, Any]) -> str:
    """The condition of WHERE. Several must all hold."""
    conditions = as_texts(given.get("where", []), "where")
    return conditions[0] if len(conditions) == 1 else " and ".join(f"({text})" for text in conditions)


def how_to_read(given: Mapping[str, Any]) -> HowToRead:
    sheet, encoding, header_row = (
        as_text(given.get(key), key) for key in ("sheet", "encoding", "header_row")
    )
    if header_row and not (header_row.isdecimal() and int(header_row[:9])):
        raise InputError(_("The header row must be a whole number, from 1."), "header_row")
    row_names = option_named("row_names", given["row_names"], ("yes", "no")) if "row_names" in given else ""
    hidden_rows = (
        option_named("hidden_rows", given["hidden_rows"], ("count", "skip")) if "hidden_rows" in given else ""
    )
    return HowToRead(sheet, encoding, int(header_row[:9] or 0), row_names, hidden_rows)


def steps_given(given: Mapping[str, Any]) -> tuple[Step, ...]:
    if "steps" not in given:
        return ()
    from pafdesk.model.steps import catalogue

    return catalogue.given_as(given["steps"])


def is_guessing(given: Mapping[str, Any]) -> bool:
    return option_named("guess", given.get("guess", True), ("yes", "no")) == "yes"


def is_named_by(source: str, table: Table) -> bool:
    """Whether a step's `source` is this table."""
    from pafdesk.model.steps.running import source_named

    return source_named(source, [f"{table.name}:{table.sheet}".rstrip(":")]) is not None


def open_table(given: Mapping[str, Any], percents: bool = False) -> Table:
    """The table that FILE_ARGUMENTS name. In Python, `file` may be the data itself."""
    from pafdesk.tables import files, frames

    if "file" not in given:
        raise InputError(_("Name the data file."), "file")
    if not isinstance(given["file"], str | os.PathLike):
        return frames.read_frame(given["file"])
    path = Path(given["file"])
    how = how_to_read(given)
    sources = [step.source for step in steps_given(given) if step.do == "headings" and not step.is_off]
    if any(
        not source or is_named_by(source, Table([], 0, name=path.name, sheet=how.sheet)) for source in sources
    ):
        how = replace(how, has_headings=False)
    return files.read_table(path, how, percents=percents)


def option_named(key: str, value: Any, options: Iterable[str]) -> str:
    """The option that `value` names, whatever its case and punctuation."""
    text = {True: "yes", False: "no"}[value] if isinstance(value, bool) else as_text(value, key)
    for option in options:
        if re.sub(r"[-_, ]", "", option).lower() == re.sub(r"[-_, ]", "", text).lower():
            return option
    raise InputError(
        _("{key} is “{value}”. Choose one of: {options}.").format(
            key=key, value=shorten(text), options=listing(options)
        ),
        key,
    )


def language_named(given: Any) -> str:
    """By default, the one that is being spoken."""
    if given is None:
        return language.current()
    return language.closest(str(given)) or option_named("language", given, language.LANGUAGES)


def _boxes(item: Field, value: Any) -> dict[str, str]:
    if item.kind is Kind.CHOICE:
        return {item.key: option_named(item.key, value, item.choices)}
    if (
        isinstance(value, str | bytes | Mapping)
        or not isinstance(value, Iterable)
        or getattr(value, "ndim", 1) == 0
    ):
        return {item.key: as_text(value, item.key)}
    parts = list(value)
    if len(parts) not in ((1, 3) if item.limits else (1,)):
        message = (
            _("{label} takes a number, or (value, lower, upper).")
            if item.limits
            else _("{label} takes one value, without limits.")
        )
        raise InputError(message.format(label=item.label), item.key)
    return {key: as_text(part, item.key) for key, part in zip(item.keys, parts, strict=False)}


def offered(mode: Mode, command: Command) -> list[Field]:
    """The fields that a command takes as flags."""
    return [
        item
        for item in mode.fields.values()
        if item.kind is not Kind.DATA and item.section != "sensitivity" and item.key not in command.omits
    ]


def analysis_from(mode: Mode, command: Command, arguments: Mapping[str, Any]) -> Analysis:
    """The analysis that a call describes. An argument that is None counts as not given."""
    given = {key: value for key, value in arguments.items() if value is not None}
    try:
        level = read_level(as_text(given.pop("level", 0.95), "level"))
    except InputError as error:
        raise InputError(str(error), "level") from error
    settings = Settings(
        level,
        option_named("intervals", given.pop("intervals", "recommended"), INTERVAL_METHODS),
        "proportion",
    )
    own = {item.key: given.pop(item.key) for item in command.arguments if item.key in given}
    boxes: dict[str, str] = {}
    used = [item for item in offered(mode, command) if item.keyword in given]
    for item in used:
        boxes |= _boxes(item, given.pop(item.keyword))
    if given:
        raise TypeError(f"unexpected keyword argument {next(iter(given))!r}")
    defaults = mode.values()
    if command.gathers_fields:
        own[FIELDS] = Analysis(mode.key, defaults | boxes, settings)
    values = dict(command.preset) | command.gather(own) | boxes
    deciders: dict[str, str] = {}
    for item in (
        item for item in used if item.when
    ):  # Giving an input makes the choice under which it applies.
        choice = item.when[0]
        if values.setdefault(choice, item.when[1]) not in item.when[1:]:
            other = deciders.get(choice, f"{choice} “{values[choice]}”")
            raise InputError(
                _("{key} does not go with {other}. Give one or the other.").format(
                    key=item.keyword, other=other
                ),
                item.keyword,
            )
        deciders[choice] = item.key
    return Analysis(mode.key, defaults | values, settings)
