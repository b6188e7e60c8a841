"""Recognises the English sentences that format 2 stored, and gives the messages that they became."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from string import Formatter
from typing import Any

from pafdesk.base.resources import resource
from pafdesk.model.columns.meanings import is_common
from pafdesk.model.columns.names import canonical

Json = dict[str, Any]

#: The placeholders that can hold words of ours, and the messages that can be in each. Empty means any.
_NESTED = {
    "problem": (),
    "value": (),
    "label": (),
    "kind": ("a-date", "a-number"),
    "name": ("pasted-data",),
    **dict.fromkeys(("names", "groups", "rows", "yes", "no"), ("each-of", "and-more")),
}
#: The messages that hold other messages in {value} or {label}. In any other, those hold the user's text.
_WRAPPERS = ("labelled", "in-every-column")
#: The messages that quoted cells, with those that say the same without them.
_WITHOUT_VALUES = {"unclear-values": "some-unclear-values", "not-on-one-side": "not-numbers"}
_LISTING_STRAYS = ("strays-missing", "must-hold-numbers", "cannot-compare")
#: No sentence of ours was longer, and matching a longer one could take long.
_LONGEST = 10_000


def is_quotable(text: str) -> bool:
    """Whether every value in a list is a common word or code, which names nobody."""
    return all(is_common(canonical(value)) for value in text.split(", "))


def _pattern(template: str) -> re.Pattern[str]:
    pieces = []
    for fixed, name, spec, _conversion in Formatter().parse(template):
        pieces.append(re.escape(fixed))
        if name:
            pieces.append(f"(?P<{name}>{'[0-9,]+' if spec or name == 'count' else '.*?'})")
    return re.compile("".join(pieces), re.DOTALL)


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    """Those with the most fixed text come first, so that a short one cannot claim a longer one's sentence."""
    templates = tomllib.loads(resource("resources/formats/2-sentences.toml").read_text("utf-8"))
    order = sorted(templates, key=lambda code: -len(re.sub(r"\{.*?\}", "", templates[code])))
    return {code: _pattern(templates[code]) for code in order}


def _value(code: str, name: str, text: str) -> Any:
    if name in ("count", "stated", "found"):
        return int(text.replace(",", ""))
    holds_users_text = name in ("value", "label") and (
        code not in _WRAPPERS or (code, name) == ("labelled", "label")
    )
    if name not in _NESTED or holds_users_text:
        return text
    return as_message(re.sub("^Each of ", "each of ", text), _NESTED[name]) or text


def _without_cells(message: Json) -> Json:
    code = message["message"]
    if code in _WITHOUT_VALUES:
        return {"message": _WITHOUT_VALUES[code]}
    if code == "ticks-and-blanks" and not is_quotable(message["value"]):
        return {"message": "one-value-and-blanks"}
    if code == "which-reference":
        return {"message": "needs-reference", "name": message["name"]}
    if code in _LISTING_STRAYS and not is_quotable(message["values"]):
        return message | {"values": {"message": "rare-values"}}
    return message


def _matched(code: str, text: str) -> Json | None:
    if not (found := _patterns()[code].fullmatch(text)):
        return None
    return _without_cells(
        {"message": code, **{name: _value(code, name, part) for name, part in found.groupdict().items()}}
    )


def as_message(text: str, codes: Sequence[str] = ()) -> Json | None:
    """A stored sentence as a saved message, or None if it is not one of ours.

    `codes` are those that it may be.
    """
    if len(text) > _LONGEST:
        return None
    if not codes:
        # A sheet's name before a whole sentence would otherwise pass for part of that sentence.
        labelled = _matched("labelled", text)
        if labelled and isinstance(labelled["value"], dict) and "“" not in labelled["label"]:
            return labelled
    wanted = codes or [code for code in _patterns() if code not in ("labelled", "and-more", "each-of")]
    return next(filter(None, (_matched(code, text) for code in wanted)), None)
