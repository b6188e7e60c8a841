"""Keeps track of which boxes still hold an example's values, so that they never pass for the user's.

A mark is a box's key, or for structured data "key:piece". Editing only ever removes marks.
"""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from pafdesk.base.text import _, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.inputs.saved_data import from_json
from pafdesk.model.numbers.kinds import Kind

KEY = "examples"
FIELD = Field(
    KEY,
    _("Example values"),
    Kind.DATA,
    _("The boxes that an example filled."),
    section="unseen",
    empty=[],
    load=lambda data: from_json(data, list[str]),
)


def _marks(item: Field, values: Values) -> list[str]:
    """The marks that a field would have if all that it holds were an example's."""
    if item.kind is Kind.DATA:
        return [f"{item.key}:{piece}" for piece in dict.fromkeys(item.pieces(values[item.key])) if piece]
    return [] if item.kind is Kind.CHOICE else [key for key in item.keys[:3] if values[key].strip()]


def marked(fields: Iterable[Field], values: Values) -> dict[str, Any]:
    """The values, all marked as an example's."""
    return {**values, KEY: [mark for item in fields for mark in _marks(item, values)]}


@lru_cache(maxsize=4)
def _by_key(marks: tuple[str, ...]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for mark in marks:
        found.setdefault(mark.partition(":")[0], []).append(mark)
    return found


def of_field(item: Field, values: Values) -> list[str]:
    by_key = _by_key(tuple(values[KEY]))
    return [mark for key in item.keys for mark in by_key.get(key, ())]


def after_edit(fields: Iterable[Field], values: Values, changes: Values) -> dict[str, Any]:
    """The values with the user's changes. An example's limits go when their estimate is changed."""
    found = {**values, **changes}
    if KEY in changes or not values[KEY]:
        return found
    gone = set()
    for item in (item for item in fields if not changes.keys().isdisjoint(item.keys)):
        marks = set(of_field(item, values))
        if item.kind is Kind.DATA:
            gone |= marks - set(_marks(item, found)) if marks else set()
        elif item.key in changes:
            found |= {key: "" for key in marks if key not in changes}
            gone |= marks
        else:
            gone |= marks & changes.keys()
    return found | {KEY: [mark for mark in values[KEY] if mark not in gone]}


def without_optional(fields: Collection[Field], values: Values, changes: Values) -> dict[str, Any]:
    """The changes; and, if they are the user's own typing, blanks for the example's optional values.

    Those would otherwise shape the user's answer unasked.
    """
    typed = (
        item for item in fields if item.kind is not Kind.CHOICE and item.section in ("main", "shared", "more")
    )
    if KEY in changes or not values[KEY] or all(changes.keys().isdisjoint(item.keys) for item in typed):
        return dict(changes)
    found = dict(changes)
    for item in (item for item in fields if not item.required and item.kind is not Kind.DATA):
        without = dict.fromkeys(of_field(item, values), "") | found
        if item.is_enough({**values, **without}):
            found = without
    return found


def cleared(fields: Iterable[Field], values: Values) -> dict[str, Any]:
    """The changes that blank whatever is still an example's.

    Data that is partly the user's stays, and marked.
    """
    changes: dict[str, Any] = {KEY: []}
    for item in fields:
        marks = of_field(item, values)
        if item.kind is not Kind.DATA:
            changes |= dict.fromkeys(marks, "")
        elif marks and set(marks) == set(_marks(item, values)):
            changes[item.key] = item.empty
        else:
            changes[KEY] += marks
    return changes


def as_own(key: str, values: Values) -> dict[str, Any]:
    """The change that goes with replacing all of a field's data."""
    return {KEY: [mark for mark in values[KEY] if mark.partition(":")[0] != key]}


def remaining(fields: Collection[Field], values: Values) -> tuple[list[str], bool]:
    """The example's values that are in use, in words; and whether the user has given none beside them."""
    words = []
    untouched = True
    for item in (
        item for item in fields if values[KEY] and item.section != "sensitivity" and item.applies(values)
    ):
        marks = of_field(item, values)
        if not (marks or untouched):
            continue
        whole = set(marks) == set(_marks(item, values))
        untouched &= whole
        if marks and item.kind is Kind.DATA:
            words.append(item.label if whole else _("part of {label}").format(label=item.label))
        elif item.key in marks:
            words.append(f"{item.label} ({shorten(values[item.key], 24)})")
        elif marks:
            words.append(_("a limit of {label}").format(label=item.label))
    return words, untouched
