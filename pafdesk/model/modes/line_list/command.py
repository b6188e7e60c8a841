"""The line list's arguments, in Python and on the command line."""

from collections.abc import Iterable, Mapping
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes.arguments import FILE_ARGUMENTS, as_text, open_table
from pafdesk.model.modes.line_list import coding, tally
from pafdesk.model.modes.mode import Argument


def _texts(value: Any, key: str) -> list[str]:
    many = isinstance(value, Iterable) and not isinstance(value, str)
    return [
        str(item) if isinstance(item, bool) else as_text(item, key) for item in (value if many else [value])
    ]


def _rules(given: Mapping[str, Any]) -> list[coding.Rule]:
    """From {column: values} in Python, or from COLUMN=VALUE,VALUE on the command line."""
    rules: dict[str, Any] = {}
    for key in (*coding.SIDES, "cut"):
        stated = given.get(key, {})
        pairs = list(stated.items()) if isinstance(stated, Mapping) else []
        for text in () if isinstance(stated, Mapping) else _texts(stated, key):
            column, equals, values = text.partition("=")
            if not equals:
                raise InputError(
                    _("Write {key} as COLUMN=VALUE, not “{text}”.").format(key=key, text=text), key
                )
            pairs.append((column, values if key == "cut" else values.split(",")))
        for column, value in pairs:
            rule = rules.setdefault(str(column).strip().casefold(), coding.empty_rule(str(column)))
            rule[key] = as_text(value, key) if key == "cut" else rule[key] + _texts(value, key)
    return list(rules.values())


def gather(given: dict[str, Any]) -> dict[str, Any]:
    outcome, count = (as_text(given.get(key), key) for key in ("outcome", "count"))
    exposures, by = (_texts(given.get(key, []), key) for key in ("exposure", "by"))
    recipe = tally.Recipe(outcome=outcome, exposures=exposures, by=by, count=count, rules=_rules(given))
    return {"line_list": tally.count(open_table(given), recipe)}


ARGUMENTS = (
    *FILE_ARGUMENTS,
    Argument("outcome", _("The column that says who is a case.")),
    Argument("exposure", _("A column to analyse. By default, every yes/no column."), repeatable=True),
    Argument("by", _("A column to adjust by."), repeatable=True),
    Argument("count", _("The column that says how many people each row stands for.")),
    Argument("yes", _("COLUMN=VALUE,VALUE: values that count as yes."), repeatable=True),
    Argument("no", _("COLUMN=VALUE,VALUE: values that count as no. A blank is (blank)."), repeatable=True),
    Argument("missing", _("COLUMN=VALUE,VALUE: values that count as missing."), repeatable=True),
    Argument("cut", _("COLUMN=NUMBER: numbers from this one up count as yes."), repeatable=True),
)
