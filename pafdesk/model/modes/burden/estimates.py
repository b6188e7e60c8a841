"""A burden study's figures with their intervals: overall, and for any way of dividing its cells.

Each division is computed a page at a time, when first read.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from pafdesk.base.errors import Progress, no_progress
from pafdesk.base.loading import without_collecting
from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden import derived
from pafdesk.model.modes.burden.derived import Layer
from pafdesk.model.modes.burden.estimator import Estimator
from pafdesk.model.modes.burden.figures import FigureTable, triples, wider
from pafdesk.model.modes.burden.life_expectancy import LifeExpectancy
from pafdesk.model.modes.burden.partition import Partition
from pafdesk.model.modes.burden.sources.outline import Names, numbered
from pafdesk.model.modes.burden.study import Study
from pafdesk.model.modes.burden.uncertainty import Uncertainty
from pafdesk.model.results import intervals
from pafdesk.model.results.measure import Lazy, Measure, Measures, Row
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.stats import Array, quietly
from pafdesk.stats.burden import Figures, differences

#: What the entries of a table are: the one whole, the factors, their levels, the policies, or pairs of those.

#: For each layer, the key of the measure that each of the engine's figures is. The first gives the numbers.
_KEYS: dict[Layer, dict[str, str]] = {
    "joint": {
        "joint": "paf",
        "joint_unweighted": "paf_unweighted",
        "joint_harmful": "paf_harmful",
        "joint_protective": "pf_protective",
    },
    "factor": {"paf": "paf", "shapley_share": "shapley_share"},
    "level": {"level_share": "paf_share"},
}
_IMPACTS: dict[Layer, str] = {
    "joint": "joint_impact",
    "factor": "impact_fraction",
    "policy": "joint_impact",
    "difference": "joint_difference",
}
#: The most numbers that one figure of a page holds at once, and the most parts in a page.
_PAGE = 6_000_000
_MOST_PARTS = 4096
#: In a longer study, a division's rows are made when they are read.
_FEW_ROWS = 2000


class Calculation(Estimator):
    def __init__(self, study: Study, inputs: Inputs, protective: Sequence[int] = ()) -> None:
        super().__init__(study, inputs, protective)
        self.draws: Array | None = None
        self.overall = Division(self, "", [""], np.zeros(study.cells, np.int64))

    @cached_property
    def exceeds_all_deaths(self) -> bool:
        """Whether more deaths are attributable, in some band of some life table, than there are."""
        bands = self.study.life
        return bool(bands and LifeExpectancy(self, bands, numbered(bands.group)[1]).exceeds_all_deaths())

    @cached_property
    def labels(self) -> dict[str, str]:
        """Those of the measures whose usual labels would say too little, or the wrong thing."""
        found = {}
        if bands := self.study.life:
            found["life_expectancy"] = _("Life expectancy at age {age:g}").format(age=bands.starts[0])
        if (first := next(iter(self.study.totals), "cases")) != "cases":
            found |= {
                "cases": CATALOGUE[first][0],
                "attributable_cases": CATALOGUE[f"attributable_{first}"][0],
                "attributable_rate": CATALOGUE[f"attributable_{first}_rate"][0],
                "cases_averted": CATALOGUE[f"{first}_averted"][0],
                "cases_averted_yearly": CATALOGUE[f"{first}_averted_yearly"][0],
            }
        if self.years > 1:
            found["population"] = _("Person-years")
            for key in dict.fromkeys(("cases", *self.study.totals)):
                averted = f"{key}_averted"
                rate = "attributable_rate" if key == "cases" else f"attributable_{key}_rate"
                found[averted] = _("{label} in the period").format(
                    label=found.get(averted, CATALOGUE[averted][0])
                )
                found[rate] = _("{label} a year").format(label=found.get(rate, CATALOGUE[rate][0]))
        return found

    def label(self, key: str) -> str:
        return self.labels.get(key, CATALOGUE[key][0])

    def division(self, columns: Sequence[Names]) -> "Division":
        first, labels = numbered(*(names.codes for names in columns))
        if len(columns) == 1:
            return Division(
                self,
                columns[0].heading,
                list(map(columns[0].names.__getitem__, columns[0].codes[first].tolist())),
                labels,
            )
        names = [" / ".join(names.name(cell) for names in columns) for cell in first.tolist()]
        return Division(self, " / ".join(names.heading for names in columns), names, labels)

    @cached_property
    def outcomes(self) -> "Division | None":
        outcome = self.study.outcome
        return (
            self.division([outcome])
            if outcome and (self.addable or len(outcome.names) == self.study.cells)
            else None
        )

    @cached_property
    def groups(self) -> "Division | None":
        study = self.study
        if not study.groups:
            return None
        return self.division(
            study.groups if self.addable else [*filter(None, [study.outcome]), *study.groups]
        )

    @cached_property
    def by_column(self) -> list["Division"]:
        """One for each grouping column, that of outcomes included."""
        if not self.addable:
            return list(filter(None, [self.outcomes]))
        groups = self.study.groups
        own = [self.groups] if len(groups) == 1 else [self.division([names]) for names in groups]
        return list(filter(None, [self.outcomes, *own]))


@dataclass
class Division(Partition):
    """A partition, with the figures of each of its parts."""

    calculation: Calculation

    def __post_init__(self) -> None:
        self._pages: dict[tuple[int, bool, bool], Figures] = {}
        self._tables: dict[tuple[int, Layer], FigureTable] = {}

    @cached_property
    def gains(self) -> tuple[Array, Array] | None:
        return self.life.gains() if self.life and not self.calculation.exceeds_all_deaths else None

    def _has_detail(self, layer: Layer) -> bool:
        return layer in ("factor", "level") or len(self.names) == 1

    def _page_size(self, detail: bool) -> int:
        length = self.calculation.length
        entries = max(len(self.study.level_names) if detail else 1, len(self.study.policy_names))
        return max(1, min(_MOST_PARTS, _PAGE // (length * len(self.shares) * entries)))

    def _figures(self, number: int, detail: bool, varying: Uncertainty | None, progress: Progress) -> Figures:
        """Those of one page, at the estimates or as the inputs vary."""
        calculation = self.calculation
        size = self._page_size(detail)
        cells = np.flatnonzero(self.labels // size == number)
        values, length = (
            (varying.varied, varying.length) if varying else (calculation.uncertainty.changed({}), 1)
        )
        figures = calculation.burden.totals(
            cells, self.labels[cells] % size, self.shares[:, cells], values, length, detail, progress
        )
        if self is calculation.overall and len(self.study.policy_names) > 1:
            figures["joint_difference"] = differences(figures["joint_impact"])
        return figures

    def _limits(self, number: int, detail: bool, progress: Progress) -> Figures:
        calculation = self.calculation
        varying = calculation.uncertainty
        draws = self._figures(number, detail, varying, progress)
        if self is calculation.overall and varying.method == "simulation":
            calculation.draws = draws["joint"][0, 0, 0].copy()
        found = {key: calculation.limits(part, varying) for key, part in draws.items()}
        if apart := calculation.apart:
            draws = self._figures(number, detail, apart, lambda done: progress(1))
            for key in draws.keys() & _IMPACTS.values():
                found[key] = wider(found[key], calculation.limits(draws[key], apart))
        return found

    def _page(self, number: int, detail: bool, limits: bool, progress: Progress = no_progress) -> Figures:
        """The figures, or their limits along the last axis, as (totals, parts, entries, values)."""
        if (number, detail, limits) not in self._pages:
            self._pages[number, detail, limits] = (
                self._limits(number, detail, progress)
                if limits
                else self._figures(number, detail, None, progress)
            )
        return self._pages[number, detail, limits]

    def prepare(self, most: int, progress: Progress) -> None:
        """Computes now what a table of the first parts will need."""
        detail = self._has_detail("joint")
        for number in range(1 + (min(most, len(self.names)) - 1) // self._page_size(detail)):
            if self.calculation.has_limits:
                self._page(number, detail, True, progress)
            self._table(number, "joint")

    def points(self, label: int, key: str) -> Array:
        """A figure's estimates in one part, by the first total: one for each factor, level or policy."""
        number, position = divmod(label, self._page_size(True))
        return np.asarray(self._page(number, True, False)[key][0, position, :, 0])

    def cases(self, label: int) -> float | None:
        return next((float(totals[label]) for totals in self.totals.values()), None)

    @quietly
    def _table(self, number: int, layer: Layer) -> FigureTable:
        if (number, layer) in self._tables:
            return self._tables[number, layer]
        calculation = self.calculation
        detail = self._has_detail(layer)
        size = self._page_size(detail)
        parts = slice(number * size, min((number + 1) * size, len(self.names)))
        points = self._page(number, detail, False)
        limits = self._page(number, detail, True) if calculation.has_limits else {}
        figures = {
            source: triples(points[source], limits.get(source))
            for source in (*_KEYS.get(layer, ()), _IMPACTS.get(layer, ""))
            if source in points
        }
        found = {key: figures[source][0] for source, key in _KEYS.get(layer, {}).items() if source in figures}
        if layer in _KEYS:
            main = next(iter(figures.values()))
            found |= derived.attributable(self, parts, main, layer)
            if layer != "joint" or (self is calculation.overall and len(self.study.factor_names) == 1):
                found |= derived.ratios(self, parts, layer, main.shape[2])
            found |= derived.prevented(self, parts, found)
        if layer not in _KEYS:
            found |= derived.averted(self, parts, figures[_IMPACTS[layer]])
        elif calculation.has_target and layer in _IMPACTS:
            found |= derived.averted(
                self, parts, figures[_IMPACTS[layer]][:, :, : 1 if layer == "joint" else None]
            )
        found |= derived.totals(self, parts) if layer == "joint" else {}
        method = intervals.METHOD_NAMES[calculation.uncertainty.method]
        table = FigureTable(
            found | derived.life_gains(self.gains, calculation.has_target, parts, layer),
            method,
            calculation.labels,
        )
        self._tables[number, layer] = table
        return table

    def measures(self, label: int, layer: Layer = "joint", entry: int = 0) -> dict[str, Measure]:
        number, position = divmod(label, self._page_size(self._has_detail(layer)))
        return self._table(number, layer).measures(position, entry)

    def row(self, name: str, label: int, layer: Layer, entry: int = 0, parts: tuple[Row, ...] = ()) -> Row:
        """Its measures are worked out when they are first read."""
        return Row(name, Measures({}, partial(self.measures, label, layer, entry), CATALOGUE), rows=parts)

    @cached_property
    def _present(self) -> tuple[Array, Array, Array]:
        """The part, the factor and the level of each level that each part has, in that order."""
        table = self.study.rows
        first = numbered(self.row_labels, table.level)[0]
        first = first[np.lexsort((table.level[first], table.factor[first], self.row_labels[first]))]
        return self.row_labels[first], table.factor[first], table.level[first]

    def factor_rows(self, label: int) -> tuple[Row, ...]:
        labels, factors, levels = self._present
        own = slice(*np.searchsorted(labels, [label, label + 1]))
        found = []
        for factor in np.unique(factors[own]).tolist():
            numbers = levels[own][factors[own] == factor].tolist()
            parts = (self.row(self.study.level_names[level][1], label, "level", level) for level in numbers)
            found.append(
                self.row(
                    self.study.factor_names[factor],
                    label,
                    "factor",
                    factor,
                    tuple(parts) if len(numbers) > 1 else (),
                )
            )
        return tuple(found)

    def _dicts(
        self, layer: Layer, labels: Array, entries: Array, names: Iterator[str]
    ) -> list[dict[str, Any]]:
        """Rows as JSON. `labels` are in order."""
        size = self._page_size(self._has_detail(layer))
        measures = []
        for rows in (
            np.split(np.arange(len(labels)), np.flatnonzero(np.diff(labels // size)) + 1)
            if len(labels)
            else ()
        ):
            measures += self._table(labels[rows[0]] // size, layer).as_dicts(
                labels[rows] % size, entries[rows]
            )
        return [
            {"name": name, "counts": None, "measures": own} for name, own in zip(names, measures, strict=True)
        ]

    def as_dicts(self, with_rows: bool) -> list[dict[str, Any]]:
        """What `to_dict` gives for each of `rows`, many times sooner."""
        study = self.study
        with without_collecting():
            every = np.arange(len(self.names))
            found = self._dicts("joint", every, every * 0, iter(self.names))
            if not with_rows:
                return found
            labels, factors, levels = self._present
            first, owner = numbered(labels, factors)
            of_factors = self._dicts(
                "factor",
                labels[first],
                factors[first],
                map(study.factor_names.__getitem__, factors[first].tolist()),
            )
            for label, row in zip(labels[first].tolist(), of_factors, strict=True):
                found[label].setdefault("rows", []).append(row)
            listed = np.bincount(owner)[owner] > 1
            names = (study.level_names[level][1] for level in levels[listed].tolist())
            for number, row in zip(
                owner[listed].tolist(),
                self._dicts("level", labels[listed], levels[listed], names),
                strict=True,
            ):
                of_factors[number].setdefault("rows", []).append(row)
        return found

    @cached_property
    def rows(self) -> Sequence[Row]:
        def make(label: int) -> Row:
            return self.row(self.names[label], label, "joint", parts=self.factor_rows(label))

        rows = Lazy(len(self.names), make, self.as_dicts)
        return rows if len(self.study.rows.cell) > _FEW_ROWS else tuple(rows)
