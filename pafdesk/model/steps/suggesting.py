"""The steps that suit a column, each as a draft for the user to finish."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.columns.cells import bounds_of
from pafdesk.model.columns.names import canonical
from pafdesk.model.steps import conditions
from pafdesk.model.steps.catalogue import KINDS
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Step, keys_of

_ROWS_SAMPLED = 500
#: A column with up to this many values could head columns, or be the levels of an exposure.
_FEW_VALUES = 30
_SEPARATORS = ("|", ";", "_", ",", "/", ":", " ")


def draft(do: str, **values: Any) -> Step:
    """A step whose other keys are still blank."""
    kind = KINDS[do]
    blanks: dict[str, Any] = {item.attribute: "" for item in keys_of(kind) if item.is_required}
    return kind(**blanks | values)


def _sample(data: Dataset, name: str) -> list[str]:
    return data.columns[name].take(np.arange(min(data.length, _ROWS_SAMPLED))).texts()


def _holds_numbers(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return 2 * sum(bool(bounds_of(canonical(text))) for text in filled) > len(filled)


def suited_to(data: Dataset, name: str, others: Mapping[str, Dataset]) -> Iterator[tuple[str, Step]]:
    """Each with its entry in a menu. `others` are the sources that could be joined."""
    cells = _sample(data, name)
    written = conditions.as_text(conditions.Term("column", name))
    rest = tuple(other for other in data.header if other != name)
    yield _("Rename…"), draft("rename", columns=((name, name),))
    if rest:
        yield _("Drop this column…"), draft("keep", columns=rest)
    yield _("Keep some rows…"), draft("filter", where=written)
    yield _("Recode values…"), draft("recode", column=name)
    if "" in cells and any(cells):
        yield _("Fill blanks from above…"), draft("fill-down", columns=(name,))
    if _holds_numbers(cells):
        yield _("Calculate from it…"), draft("compute", column="", formula=written)
        yield _("Put in bands…"), draft("band", column=name)
        following = data.header[data.header.index(name) :]
        if len(wide := tuple(other for other in following if _holds_numbers(_sample(data, other)))) > 1:
            yield _("Turn this and later columns into rows…"), draft("unpivot", columns=wide)
        yield _("Add up by group…"), draft("summarise", sum=(name,))
        yield _("Mean by group…"), draft("summarise", mean=name)
    elif marks := [mark for mark in _SEPARATORS if 2 * sum(mark in text for text in cells) > len(cells)]:
        yield _("Split…"), draft("split", column=name, at=marks[0].strip())
    if 1 < len(set(cells)) <= _FEW_VALUES:
        if rest:
            yield _("Turn its values into columns…"), draft("pivot", names=name, values=rest[-1])
        yield _("Share at each level, by group…"), draft("summarise", shares=name)
    yield _("Count the rows by it…"), draft("summarise", by=(name,))
    for key, other in others.items():
        if other.has(name):
            yield _("Look it up in {name}…").format(name=other.name), draft("join", with_=key, on_=(name,))
