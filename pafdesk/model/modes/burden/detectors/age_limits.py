"""A column of first ages and a column of last ages, which become one column of bands."""

import re

from pafdesk.base import words
from pafdesk.model.columns.cells import number_of
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.detectors.proposal import Proposal, column, computing, text
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps.conditions import Call
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.recode import Recode
from pafdesk.model.steps.rename import Rename
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.use import Use

#: A last band that ends at this age or later is open.
_OLDEST = 99
#: Those of a table with more different bands than this are no ages.
_MOST_BANDS = 500


def _heading_with(header: list[str], kind: str) -> str | None:
    """A heading such as "age_start", in which one word is "age" and another is of this kind."""
    for heading in header:
        parts = re.findall(r"[^\W\d_]+", words.folded(heading))
        if any(words.is_a("age", part) for part in parts) and any(words.is_a(kind, part) for part in parts):
            return heading
    return None


def _band(first: str, last: str) -> str:
    """
    >>> _band("30.0", "49.0"), _band("70", ""), _band("80", "125"), _band("5", "5")
    ('30-49', '70+', '80+', '5')
    """
    start, end = map(number_of, (first, last))
    if start is None:
        return first if first == last or not last else ""
    if start == end:
        return f"{start:g}"
    return f"{start:g}+" if end is None or end >= _OLDEST else f"{start:g}-{end:g}"


def detect(data: Dataset, company: Company) -> Proposal:
    last = _heading_with(data.header, "range_end")
    first = _heading_with(data.header, "range_start")
    first = first or next((name for name in data.header if words.is_a("age", name)), None)
    if first is None or last is None or first == last or last in data.uses:
        return Proposal()
    pairs = dict.fromkeys(
        zip(*(map(str.strip, data.columns[name].texts()) for name in (first, last)), strict=True)
    )
    if len(pairs) > _MOST_BANDS:
        return Proposal()
    bands = ((f"{start}-{end}", _band(start, end)) for start, end in pairs)
    name = first if data.has("age") else "age"
    steps: list[Step] = [computing(first, Call("concat", (column(first), text("-"), column(last))))]
    if recoded := tuple((joined, band) for joined, band in bands if joined != band):
        steps.append(Recode(column=first, values=recoded))
    if name != first:
        steps.append(Rename(columns=((first, name),)))
    return Proposal([*steps, Use(columns=((name, roles.GROUP.key), (last, roles.IGNORED.key)))])
