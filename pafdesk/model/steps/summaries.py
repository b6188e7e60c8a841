"""The figures that `summarise` gives for the groups of a table of people."""

from dataclasses import dataclass

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import likely
from pafdesk.base.text import _, natural_key, shorten
from pafdesk.model.columns import levels
from pafdesk.model.columns.levels import group_numbers
from pafdesk.model.steps import messages
from pafdesk.model.steps.column_numbers import as_texts, measurements, plain_numbers
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import quoted
from pafdesk.stats import Array
from pafdesk.stats.survey import Domains

#: A column with more values than this is no list of levels.
MOST_LEVELS = 50


@dataclass(frozen=True)
class Summary:
    #: The group that each of its rows is for.
    groups: Array
    cells: dict[str, list[str]]
    #: The role of some of those columns.
    uses: dict[str, str]


def _texts(values: Array, suffix: str = "") -> list[str]:
    texts, codes = as_texts(values)
    return [texts[code] and texts[code] + suffix for code in codes.tolist()]


def _estimate_columns(name: str, figures: list[Array], suffix: str = "") -> Summary:
    ends = {name: name, f"{name} lower": f"{name}_lower", f"{name} upper": f"{name}_upper"}
    cells = {heading: _texts(values, suffix) for heading, values in zip(ends, figures, strict=True)}
    return Summary(np.zeros(0), cells, ends)


@dataclass(frozen=True)
class Groups:
    """A table's rows in groups. `weight`, `cluster` and `strata` name columns, or are empty."""

    data: Dataset
    group: Array
    weight: str
    cluster: str
    strata: str

    def _say_blanks(self, name: str, is_blank: Array) -> None:
        if count := int(is_blank.sum()):
            self.data.guess(likely(messages.BLANKS_NOT_SUMMARISED(name=name, count=count), columns=[name]))

    def _weights(self) -> Array:
        """A row with no weight has 0."""
        if not self.weight:
            return np.ones(self.data.length)
        weights = plain_numbers(self.data, self.weight, "weight")
        if (weights < 0).any() or not (weights > 0).any():
            raise InputError(_("The weights in “{name}” must be above 0.").format(name=self.weight))
        self._say_blanks(self.weight, np.isnan(weights))
        return np.nan_to_num(weights)

    def counts(self, name: str) -> Summary:
        counts = np.bincount(self.group, self._weights() if self.weight else None)
        return Summary(np.arange(len(counts)), {name: _texts(counts.astype(float))}, {})

    def sums(self, names: list[str]) -> Summary:
        """The sum of a group that has only blanks is blank."""
        weights = self._weights()
        cells = {}
        for name in names:
            values = plain_numbers(self.data, name, "sum")
            self._say_blanks(name, np.isnan(values))
            sums = np.bincount(self.group, weights * np.nan_to_num(values))
            sums[np.bincount(self.group, ~np.isnan(values)) == 0] = np.nan
            texts = self.data.columns[name].factor()[0]
            cells[name] = _texts(sums, "%" * any(text.endswith("%") for text in texts))
        uses = {name: role for name, role in self.data.uses.items() if name in names}
        return Summary(np.arange(self.group.max() + 1), cells, uses)

    def _design(self) -> tuple[Array, Array]:
        """Each row's unit, or −1; and each unit's stratum. Those who were filtered out keep their units."""
        whole, kept = self.data.design()

        def numbers(name: str, otherwise: Array) -> Array:
            if not name:
                return otherwise
            found = group_numbers(whole.values_of(whole.column(name, "cluster")))
            self._say_blanks(name, found[kept] < 0)
            return found

        stratum = numbers(self.strata, np.zeros(whole.length, np.int64))
        unit = numbers(self.cluster, np.arange(whole.length))
        is_known = (stratum >= 0) & (unit >= 0)
        width = unit.max() + 1  # Clusters are numbered within their strata.
        keys, units = np.unique((stratum * width + unit)[is_known], return_inverse=True)
        unit_of_row = np.full(whole.length, -1)
        unit_of_row[is_known] = units
        return unit_of_row[kept], keys // width

    def _domains(self, name: str, has_value: Array) -> tuple[Domains, Array, Array]:
        """Also gives the rows that are summarised, and the groups that have any."""
        self._say_blanks(name, ~has_value)
        weights = self._weights()
        unit, stratum = self._design()
        rows = np.flatnonzero(has_value & (weights > 0) & (unit >= 0))
        if not len(rows):
            raise InputError(_("No row has a value of “{name}” to summarise.").format(name=name))
        present, group = np.unique(self.group[rows], return_inverse=True)
        domains = Domains(group, weights[rows], unit[rows], stratum)
        if count := int(np.sum(domains.degrees_of_freedom == 0)):
            self.data.guess(likely(messages.ONE_CLUSTER(count=count)))
        return domains, rows, present

    def means(self, name: str) -> Summary:
        values = measurements(self.data, name, "mean")
        domains, rows, present = self._domains(name, ~np.isnan(values))
        means = _estimate_columns("mean", list(domains.mean_with_limits(values[rows])))
        cells = {"factor": [name] * len(present), **means.cells, "sd": _texts(domains.sd(values[rows]))}
        return Summary(present, cells, {"factor": "factor", "sd": "sd"} | means.uses)

    def shares(self, name: str, reference: str) -> Summary:
        """One row for each level but the reference, in each group."""
        values = self.data.values(name, "shares")
        missing, doubts = levels.missing_categories(values)
        unexposed = values.called(reference)
        present = sorted(values.counts.keys() - (missing - set(unexposed)), key=natural_key)
        present.sort(key=lambda value: values.order.index(value) if value in values.order else 0)
        self.data.doubt(name, doubts)
        if len(present) > MOST_LEVELS:
            message = _(
                "“{name}” has {count:,} different values. Put them in bands first, or take their mean."
            )
            raise InputError(message.format(name=name, count=len(present)))
        exposed = [value for value in present if value not in unexposed]
        if not (unexposed and exposed):
            message = _(
                "“{name}” must have the unexposed value “{value}”, and some other. Its values are: {values}."
            )
            shown = quoted(values.shown[value] for value in present)
            raise InputError(message.format(name=name, value=shorten(reference), values=shown))
        level = values.by_row({value: number for number, value in enumerate(present)}, -1, np.int32)
        domains, rows, groups = self._domains(name, level >= 0)
        # As (value and limits, groups, levels).
        figures = np.stack(
            [domains.share_with_limits(level[rows] == present.index(value)) for value in exposed], -1
        )
        shares = _estimate_columns("prevalence", list(100 * figures.reshape(3, -1)), "%")
        names = [values.shown[value] for value in exposed] * len(groups)
        cells = {"factor": [name] * len(names), "level": names, **shares.cells}
        return Summary(
            np.repeat(groups, len(exposed)), cells, {"factor": "factor", "level": "level"} | shares.uses
        )
