"""Decides once for a column of shares what its bare numbers are out of: 1, 100 or more."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, Question, answer, likely, unsettled
from pafdesk.base.text import _
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.numbers import parsing


def _quantities(cells: Iterable[str]) -> Iterator[tuple[str, parsing.Quantity]]:
    """Each value and limit, as written and as read. What cannot be read is flagged later."""
    for cell in cells:
        with suppress(InputError):
            parts = parsing.split_estimate(cell.strip())
            for text in filter(None, (parts.value, parts.lower, parts.upper)):
                yield text, parsing.read_quantity(text)


def unit_of(
    role: Role,
    position: int,
    texts: Sequence[str],
    assignment: Assignment,
    values: Values,
    earlier: Mapping[Role, int],
) -> tuple[int, list[Guess]]:
    """Bare numbers are percentages if anything says so. A heading alone does not, if none is over 1.

    `earlier` has the units of the columns that were read before.
    """
    heading = assignment.headings[position]
    name = assignment.header[position]
    key = role.unit_field
    choice = values.get(key, "auto")
    if choice != "auto" or heading.scale > 100 or "proportion" in heading.marks:
        return {"percent": 100, "proportion": 1}.get(choice) or max(heading.scale, 1), []
    bare: set[Decimal] = set()
    signed = False
    guesses = []
    for text, quantity in _quantities(dict.fromkeys(texts)):
        if quantity.out_of is None and quantity.number > 1:
            return 100, []
        if quantity.out_of is None and quantity.number and len(bare) < 2:
            bare.add(quantity.number)
        signed |= re.search("%|cent", parsing.tidy(text)) is not None
    headed = "percent" in heading.marks or heading.scale == 100
    follows = role is roles.TARGET and earlier.get(roles.PREVALENCE) == 100
    answers = (
        [answer(_("Percentages"), **{key: "percent"}), answer(_("Proportions"), **{key: "proportion"})]
        if key
        else []
    )
    if bare and headed and not (signed or follows or assignment.data.percents_seen):
        text = _("“{name}” says percent, but no value is over 1. Does 0.25 mean 0.25% or 25% there?")
        raise Question(
            unsettled(text.format(name=name), *answers, code="column-unit"),
            key or "grid",
            {"grid": text.format(name=name)},
        )
    if bare and (signed or headed != follows):
        text = _(
            "In “{name}”, numbers with no % sign were read as percentages, though none is over 1. So "
            "0.25 means 0.25%."
        )
        guesses.append(likely(text.format(name=name), *answers, code="column-unit"))
    elif bare == {1} and key == "prevalence_unit" and not headed:
        text = _("In “{name}”, 1 was read as 100%, not as 1%.")
        guesses.append(likely(text.format(name=name), *answers, code="column-unit"))
    return 100 if signed or headed or follows else 1, guesses
