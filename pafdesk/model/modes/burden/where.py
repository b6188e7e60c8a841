"""A study's `where`, as a filter step for each source that has its columns."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, number_text, shorten
from pafdesk.model.columns.meanings import YES
from pafdesk.model.columns.names import find_name
from pafdesk.model.columns.row_names import dimension_called
from pafdesk.model.modes.burden import kinds
from pafdesk.model.modes.burden.detectors.downloads import values_in
from pafdesk.model.modes.burden.kinds import SourceKind
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.conditions import AtLeast, Comparison, Condition, Term
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.evaluating import Evaluation
from pafdesk.model.steps.filter import Filter
from pafdesk.stats import Array


def _parts(condition: Condition) -> list[Condition]:
    """Those that must all hold."""
    if isinstance(condition, AtLeast) and condition.count == len(condition.parts):
        return [part for inner in condition.parts for part in _parts(inner)]
    return [condition]


def _column_called(name: str, header: Collection[str]) -> str | None:
    """By its heading; or else by what it is about, so that "sex" finds "sex_name" and "Gender"."""
    alike = (other for other in header if dimension_called(other) == dimension_called(name))
    return find_name(name, header) or next(alike, None)


def _with_value(headings: Collection[str], part: Condition) -> Condition:
    """In "location = Peru", a last word that heads no column is a value."""
    if (
        isinstance(part, Comparison)
        and part.right.kind == "column"
        and not find_name(part.right.text, headings)
    ):
        return replace(part, right=Term("text", part.right.text))
    return part


def _for_source(names: Mapping[str, str], lag: float, part: Condition) -> Condition:
    """With the source's own headings, and with a year that is earlier by the lag."""
    if isinstance(part, Term) and part.kind == "column":
        return Term("column", names[part.text])
    if not isinstance(part, Comparison):
        return part
    left, right = (
        Term("column", names[end.text]) if end.kind == "column" else end for end in (part.left, part.right)
    )
    if lag and dimension_called(left.text) == "year" and right.kind != "column" and right.text.isdecimal():
        right = Term("number", number_text(float(right.text) - lag))
    return Comparison(left, part.operator, right)


def _meets(data: Dataset, condition: Condition) -> Array:
    return Evaluation(data.copy(), "where").states(condition) == YES  # type: ignore[no-any-return]


class Where:
    def __init__(self, text: str, lag: float, headings: Iterable[str]) -> None:
        """Exposure comes `lag` years before the cases. `headings` are those of all the sources."""
        self.text = text.strip()
        self._lag = lag
        known = partial(_with_value, set(headings))
        self.parts = _parts(conditions.rewritten(grammar.parse(text, "where"), known)) if self.text else []

    def _in_source(self, part: Condition, data: Dataset, kind: SourceKind) -> Condition | None:
        """None if the source lacks one of its columns."""
        names = {name: _column_called(name, data.header) or "" for name in conditions.columns_in(part)}
        if not all(names.values()):
            return None
        # `rewritten` would go on into the columns that have been renamed.
        names |= {name: name for name in names.values() if name not in names}
        return conditions.rewritten(part, partial(_for_source, names, self._lag * (kind is kinds.EXPOSURE)))

    def step_for(
        self, data: Dataset, kind: SourceKind, done: Collection[Condition]
    ) -> tuple[Filter | None, list[Condition]]:
        """The filter for one source, and the parts of the condition that it settles, beyond those `done`."""
        settled = []
        tests = []
        for part in (part for part in self.parts if part not in done):
            if (test := self._in_source(part, data, kind)) is None:
                continue
            settled.append(part)
            if kind is kinds.TOTALS:
                tests.append(test)
                continue
            values = {name: values_in(data, name) for name in conditions.columns_in(test)}
            for name, own in values.items():  # An RR for both sexes is also one for men.
                if for_all := [value for value in own if not value or words.is_a("total", value)]:
                    test = conditions.any_of([test, conditions.one_of(name, for_all)])
            is_one_year = any(
                dimension_called(name) == "year" and len(own) == 1 for name, own in values.items()
            )
            # A survey of one year serves whichever year the totals are for.
            if not is_one_year or _meets(data, test).any():
                tests.append(test)
        if not tests:
            return None, settled
        is_as_typed = tests == self.parts
        return Filter(
            source=data.source,
            where=self.text if is_as_typed else conditions.as_text(conditions.all_of(tests)),
        ), settled

    def check_all_settled(self, settled: Collection[Condition], tables: Iterable[Dataset]) -> None:
        """`tables` are all that there have been, the latest last.

        A part whose column a step has dropped is settled, if the last table to have it met that part.
        """
        earlier = list(tables)
        for part in (part for part in self.parts if part not in settled):
            tests = ((data, self._in_source(part, data, kinds.TOTALS)) for data in reversed(earlier))
            data, test = next((pair for pair in tests if pair[1]), (None, None))
            if data and test and _meets(data, test).all():
                continue
            names = listing(dict.fromkeys(conditions.columns_in(part)))
            if data:
                message = _(
                    "The steps leave no column “{name}”. Filter by it in a step, before it is dropped."
                )
                raise InputError(message.format(name=names), "where")
            headings = dict.fromkeys(shorten(name) for data in earlier for name in data.header)
            message = _("There is no column “{name}”. The columns are: {names}.")
            raise InputError(message.format(name=names, names=listing(headings)), "where")
