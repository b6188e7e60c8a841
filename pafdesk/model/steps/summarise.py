"""Makes one row of each group: a count, sums, or a survey's shares or mean."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import likely
from pafdesk.base.text import _, natural_key, shorten
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.columns.names import canonical
from pafdesk.model.columns.ranges import code_spans
from pafdesk.model.steps import messages
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.grouping import combinations
from pafdesk.model.steps.origins import together
from pafdesk.model.steps.step import Holds, Step, key, new_names, quoted
from pafdesk.model.steps.summaries import Groups, Summary
from pafdesk.stats import Array
from pafdesk.tables.table import Column

#: The group of those who lack a value. A blank would stand for everyone.
UNKNOWN = "unknown"
#: Among at least this many rows, a column in which nearly all differ names people.
_FEWEST_PEOPLE = 10
_NEARLY_ALL = 0.9


def names_people(column: Column) -> bool:
    """Whether a column's heading says that it holds people's names or numbers."""
    bare = column.name.replace(".", " ").replace("-", " ")
    return words.is_a("id_column", bare) or words.is_a("name_column", bare)


def _identifies_people(column: Column, present: list[str], length: int) -> bool:
    if names_people(column) and 2 * len(present) > length:
        return True
    are_all_different = length >= _FEWEST_PEOPLE and len(present) >= _NEARLY_ALL * length
    return are_all_different and not all(code_spans(text) or len(text) <= 2 for text in present[:100])


def _labels(data: Dataset, column: Column, is_of_people: bool) -> tuple[list[str], Array]:
    """A grouping column's values in their natural order, and the number of each row's."""
    texts, codes = column.factor()
    counts = np.bincount(codes, minlength=len(texts))
    present = {code: texts[code] for code in np.flatnonzero(counts).tolist()}
    if is_of_people and _identifies_people(column, list(present.values()), data.length):
        message = _(
            "Nearly every row has its own “{name}”, so the groups would be single people. Leave it out."
        )
        raise InputError(message.format(name=column.name))
    # Two letters, such as ND, may be a place.
    blank = [code for code, text in present.items() if is_missing(text) and (len(text) != 2 or text == "NA")]
    if blank:
        count = int(counts[blank].sum())
        data.guess(likely(messages.GROUP_UNKNOWN(name=column.name, count=count), columns=[column.name]))
    values = {code: canonical(text) for code, text in (present | dict.fromkeys(blank, UNKNOWN)).items()}
    shown = {values[code]: UNKNOWN if code in blank else present[code] for code in reversed(present)}
    stated = {canonical(text): rank for rank, text in enumerate(column.order)}
    order = sorted(shown, key=lambda value: (stated.get(value, len(stated)), natural_key(value)))
    ranks = {value: rank for rank, value in enumerate(order)}
    numbers = np.zeros(len(texts), np.int32)
    numbers[list(values)] = [ranks[value] for value in values.values()]
    return [shown[value] for value in order], numbers.take(codes)


@dataclass(frozen=True, kw_only=True)
class Summarise(Step):
    do = "summarise"
    title = _("Summarise by group")
    keeps_rows = False

    by: tuple[str, ...] = key(Holds.COLUMNS, _("Groups"), _("With none, the whole table is one group."), ())
    count: str = key(Holds.NAME, _("Count the rows, as"), _("Such as: deaths"), "", "figure")
    sum: tuple[str, ...] = key(Holds.COLUMNS, _("Add up"), "", (), "figure")
    shares: str = key(Holds.COLUMN, _("Share at each level of"), "", "", "figure")
    reference: str = key(Holds.VALUE, _("Unexposed level"), "", "", needs="shares")
    mean: str = key(Holds.COLUMN, _("Mean and SD of"), "", "", "figure")
    weight: str = key(Holds.COLUMN, _("Survey weight"), "", "")
    cluster: str = key(Holds.COLUMN, _("Cluster"), "", "")
    survey_strata: str = key(Holds.COLUMN, _("Survey strata"), "", "")

    def sentence(self) -> str:
        if self.count:
            figure = _("Count the rows as “{name}”").format(name=shorten(self.count))
        elif self.sum:
            figure = _("Add up {columns}").format(columns=quoted(self.sum))
        elif self.mean:
            figure = _("Find the mean and SD of “{name}”").format(name=shorten(self.mean))
        else:
            text = _("Find the share at each level of “{name}”, against “{reference}”")
            figure = text.format(name=shorten(self.shares), reference=shorten(self.reference))
        parts = (
            (_("by {columns}"), self.by),
            (_("weighted by {columns}"), [self.weight]),
            (_("in clusters of {columns}"), [self.cluster]),
            (_("in strata of {columns}"), [self.survey_strata]),
        )
        return (
            ", ".join([figure, *(text.format(columns=quoted(names)) for text, names in parts if any(names))])
            + "."
        )

    def _summary(self, data: Dataset, groups: Groups) -> Summary:
        if self.count:
            return groups.counts(self.count)
        if self.sum:
            return groups.sums(data.named(self.sum, "sum"))
        name = data.column(self.mean or self.shares, "column").name
        return groups.means(name) if self.mean else groups.shares(name, self.reference)

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        by = data.named(self.by, "by")
        design = [
            name and data.column(name, "column").name
            for name in (self.weight, self.cluster, self.survey_strata)
        ]
        labels = [
            _labels(data, data.columns[name], not self.sum or names_people(data.columns[name])) for name in by
        ]
        first, group = combinations([codes for _texts, codes in labels], data.length)
        summary = self._summary(data, Groups(data, group, *design))
        names = new_names(summary.cells, by)
        read = data.named(filter(None, (*self.sum, self.shares, self.mean, *design)), "column")
        figures = together(data.origins[name] for name in read or by or data.header[:1])
        origins = {name: data.origins[name] for name in by} | dict.fromkeys(names, figures)
        rows = first[summary.groups]
        cells = {
            name: [texts[code] for code in codes[rows].tolist()]
            for name, (texts, codes) in zip(by, labels, strict=True)
        }
        cells |= zip(names, summary.cells.values(), strict=True)
        data.drop_columns(name for name in data.header if name not in by)
        data.take(rows)
        for name, texts in cells.items():
            data.add(Column.of(name, texts), (), origins[name].gathered(group).taken(summary.groups))
        data.uses |= summary.uses
        data.grouped = True
        data.unfiltered = None
