"""Doubts about numbers that may be codes for unknown, refused or never."""

from collections.abc import Iterator, Mapping

import numpy as np

from pafdesk.base import words
from pafdesk.base.guesses import answer
from pafdesk.base.messages import listed
from pafdesk.base.text import shorten
from pafdesk.model.columns import numbers, yes_no
from pafdesk.model.columns.cells import number_of
from pafdesk.model.columns.messages import THEY_ARE_REAL
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list.checks import messages
from pafdesk.model.modes.line_list.checks.stored import Proposal
from pafdesk.model.modes.line_list.checks.subject import Subject
from pafdesk.tables.table import Column

#: The numbers that questionnaires keep for other answers, in families by their number of digits.
_FAMILIES = (
    (7, 8, 9),
    (55, 66, 77, 88, 95, 96, 97, 98, 99),
    (555, 666, 777, 888, 995, 996, 997, 998, 999),
    (6666, 7777, 8888, 9995, 9996, 9997, 9998, 9999),
    (77777, 88888, 99996, 99997, 99998, 99999),
)
#: A column with hundreds of values is searched only if it has one of these texts.
_LONG_CODES = {
    f"{code}{decimals}"
    for family in _FAMILIES[1:]
    for code in family
    for decimals in ("", ".0", ".00", ",0")
    if code >= 77
}
#: A code is piled up if it is in this many rows, and in this many times those of the numbers near it.
_FEWEST_PILED = 5
_PILE = 4
_NEIGHBOURS = 6
#: An age of 0 is a code if the next age is at least this.
_LEAST_AGE = 5
#: A scale with a label at each end has at most this many points.
_LONGEST_SCALE = 11


def _is_piled(code: float, rows: Mapping[float, int], ordinary: list[float]) -> bool:
    nearest = sorted(ordinary, key=lambda number: abs(number - code))[:_NEIGHBOURS]
    return rows[code] >= max(_FEWEST_PILED, _PILE * max(rows[number] for number in nearest))


def _in_family(family: tuple[int, ...], rows: Mapping[float, int]) -> list[float]:
    """The codes that lie beyond a gap at the top of the numbers, or are piled up."""
    ordinary = sorted(number for number in rows if number not in family and number < 10 * family[-1])
    if len(ordinary) < 2:
        return []
    present = [float(code) for code in family if code in rows]
    step = float(np.median(np.diff(ordinary)))
    top = ordinary[-1]
    for code in present:
        top = code if top < code <= top + step else top
    # Among numbers of several digits, a pile of 7s is a week or a habit.
    may_pile = [code for code in present if code > 9 or code > ordinary[-1]]
    return [code for code in present if code > top or (code in may_pile and _is_piled(code, rows, ordinary))]


def _labelled(values: ColumnValues, exact: Mapping[str, float]) -> list[str]:
    """The values that have a label, where most have none. The two ends of a scale are real."""
    labelled = [value for value in exact if value in values.codes]
    ends = {min(exact.values()), max(exact.values())}
    is_scale = len(exact) <= _LONGEST_SCALE and {exact[value] for value in labelled} == ends
    is_scale = is_scale and max(ends) - min(ends) < len(exact)
    return [] if is_scale or len(exact) - len(labelled) < 2 else labelled


def _suspects(values: ColumnValues) -> list[str]:
    """The values that were taken as real numbers, but may be codes."""
    found = numbers.read(values)
    exact = {value: low for value, (low, high) in found.bounds.items() if low == high}
    if len(exact) < 3 or 2 * len(exact) < len(values.counts) - len(found.missing):
        return []
    unlabelled = {value: number for value, number in exact.items() if value not in values.codes}
    rows = {number: values.counts[value] for value, number in unlabelled.items()}
    codes = [code for family in _FAMILIES for code in _in_family(family, rows)]
    if words.in_name("age", values.name) and min((age for age in rows if age), default=0) >= _LEAST_AGE:
        codes.append(0)
    suspects = [value for value, number in unlabelled.items() if number in codes]
    suspects += _labelled(values, exact)
    return sorted((value for value in suspects if value not in values.stated), key=exact.__getitem__)


def _may_have_codes(column: Column) -> bool:
    """A quick look, which spares a long column of measurements from being read again."""
    if column.labelled or not column.varied:
        return True
    texts, codes = column.factor()
    positions = [position for position, text in enumerate(texts) if text in _LONG_CODES]
    if not positions:
        return False
    rows = np.bincount(codes, minlength=len(texts))
    if rows[positions].max() >= max(_FEWEST_PILED, _PILE * np.quantile(rows, 0.5)):
        return True
    highest = max(filter(None, map(number_of, texts)), default=0)
    return any(number_of(texts[position]) == highest for position in positions)


def unknown_codes(subject: Subject) -> Iterator[Proposal]:
    rivals = (source for name in subject.rivals for source in subject.sources(name))
    for name in dict.fromkeys([*subject.in_use, *rivals]):
        is_count = name == subject.outcome and not subject.people.outcome_coding
        if is_count or not _may_have_codes(subject.data.columns[name]):
            continue
        values = subject.values(name)
        if not (values.rule.cut or yes_no.code(values).problem) or not (codes := _suspects(values)):
            continue
        shown = listed(
            (f"{values.codes[code]} (“{shorten(values.shown[code])}”)" if code in values.codes else code)
            for code in codes
        )
        stated = [f"{name}={values.codes.get(code, code)}" for code in codes]
        yield Proposal(
            "unknown-codes",
            answer(messages.COUNT_AS_MISSING(name=name, values=shown), missing=stated),
            messages.CODES_TAKEN_AS_NUMBERS(name=name, values=shown),
            messages.IF_THEY_ARE_MISSING(),
            answer(THEY_ARE_REAL(), valid=stated),
        )
