"""The Result: frozen, and holding or able to build everything that the window or a report shows."""

import math
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeVar, overload

from pafdesk.base.errors import Progress
from pafdesk.base.language import bound, current, speaking
from pafdesk.base.text import _, printable
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.numbers.formatting import Unit, level_text
from pafdesk.model.results.charts.chart import Chart
from pafdesk.model.results.notes import Note
from pafdesk.model.results.tables.table import ResultTable
from pafdesk.model.working.steps import Step
from pafdesk.stats import Array

T = TypeVar("T")

#: How the outcome's frequency is measured: new cases among people or in person-time, or existing cases.
Frequency = Literal["risk", "rate", "prevalence"]


def _json_number(value: float | None) -> float | str | None:
    return str(value) if value is not None and math.isinf(value) else value


@dataclass(frozen=True, slots=True)
class Measure:
    """A figure with its interval. `lower` and `upper` are None when there is none."""

    value: float
    lower: float | None
    upper: float | None
    method: str
    label: str = field(repr=False)
    unit: Unit = field(repr=False)
    #: Words that stand in for the limits where "lower to upper" would mislead.
    interval_words: str = field(default="", repr=False)
    language: str = field(default_factory=current, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", str(self.label))
        object.__setattr__(self, "method", str(self.method))

    @property
    def text(self) -> str:
        with speaking(self.language):
            return self.unit.show(self.value)

    @property
    def interval_text(self) -> str:
        if self.lower is None or self.upper is None:
            return ""
        with speaking(self.language):
            return str(self.interval_words or self.unit.span(self.lower, self.upper))

    def describe(self, level: float) -> str:
        """Such as "27.3% (95% CI 16.7% to 38.5%)"."""
        if self.lower is None:
            return self.text
        with speaking(self.language):
            return str(
                _("{value} ({level} CI {interval})").format(
                    value=self.text, level=level_text(level), interval=self.interval_text
                )
            )

    def to_dict(self) -> dict[str, Any]:
        numbers = {"value": self.value, "lower": self.lower, "upper": self.upper}
        return {key: _json_number(number) for key, number in numbers.items()} | {"method": self.method}


class Measures(Mapping[str, Measure]):
    """Measures by key: those at hand, and those that `more` computes when one of them is first wanted.

    `more_keys` names the latter, so that asking after any other key costs nothing.
    """

    def __init__(
        self, ready: dict[str, Measure], more: Callable[[], dict[str, Measure]], more_keys: Container[str]
    ) -> None:
        self._ready, self._more, self._more_keys = ready, bound(more), more_keys

    @cached_property
    def _all(self) -> dict[str, Measure]:
        return self._ready | self._more()

    def __getitem__(self, key: str) -> Measure:
        return (self._all if key in self._more_keys else self._ready)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def __repr__(self) -> str:
        return repr(self._all)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._all,)


@dataclass(frozen=True, slots=True)
class Row:
    """A stratum, an exposure, a risk factor, a level or a group. `rows` holds its own parts."""

    name: str
    measures: Mapping[str, Measure]
    counts: tuple[int, ...] | None = None
    missing: int | None = None
    rows: tuple["Row", ...] = ()
    #: Its name in words, where `name` is that of a column.
    label: str = ""

    @property
    def title(self) -> str:
        return self.label or self.name

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "name": self.name,
            "counts": self.counts and list(self.counts),
            "measures": {key: measure.to_dict() for key, measure in self.measures.items()},
        }
        if self.title != self.name:
            data["label"] = self.label
        if self.missing is not None:
            data["missing"] = self.missing
        return data | ({"rows": [row.to_dict() for row in self.rows]} if self.rows else {})


class Lazy(Sequence[T]):
    """Items that are very many, or seldom all wanted. Each is made when it is read."""

    def __init__(self, length: int, make: Callable[[int], T]) -> None:
        self._places, self._make = range(length), bound(make)

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, place: int) -> T: ...
    @overload
    def __getitem__(self, place: slice) -> tuple[T, ...]: ...
    def __getitem__(self, place: int | slice) -> T | tuple[T, ...]:
        chosen = self._places[place]
        return self._make(chosen) if isinstance(chosen, int) else tuple(map(self._make, chosen))


@dataclass(frozen=True)
class ChartOrTable:
    """A chart or table by name, built when asked for."""

    name: str
    build: Callable[["Result"], Chart | ResultTable]
    #: Whether it is for those who check the work, and so goes at the end of a report.
    appendix: bool = False


@dataclass(frozen=True)
class Method:
    """How the numbers were made: whole sentences for the report."""

    formula: str
    intervals: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "formula", str(self.formula))
        object.__setattr__(self, "intervals", str(self.intervals))


@dataclass(frozen=True)
class PafSurface:
    """The PAF as a function of how much exposure there is and of the ratio."""

    exposure: Measure
    ratio: Measure
    paf_at: Callable[[Array, Array], Array]


@dataclass(frozen=True)
class WhatIf:
    """What sensitivity analysis varies."""

    surface: PafSurface | None
    #: The uncertain inputs, and the PAFs when each in turn takes a pair of other values.
    drivers: Sequence[Measure]
    swing: Callable[[Sequence[tuple[float, float]]], Array]
    #: Said under each table, where only part of the analysis is varied.
    scope: str = ""
    #: The risk ratio for the E-value, where the surface's ratio is not one.
    risk_ratio: Measure | None = None
    #: Failing that, the kind of ratio that stands in for it.
    stands_in: Literal["", "odds", "hazard"] = ""


@dataclass(frozen=True)
class Result:
    """The answer to one analysis.

    `measures`, `notes`, `rows`, `groups`, `outcomes`, `totals`, `sentence`, `to_dict` and `to_records`
    are public.
    """

    measures: Mapping[str, Measure]
    notes: tuple[Note, ...]
    sentence: str
    rows: tuple[Row, ...] = ()
    groups: Sequence[Row] = ()
    outcomes: Sequence[Row] = ()
    #: The totals by each grouping column, under its heading.
    totals: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    language: str = field(default_factory=current, kw_only=True, repr=False)
    analysis: Analysis = field(kw_only=True, repr=False)
    exposure: str = field(kw_only=True, repr=False)
    outcome: str = field(kw_only=True, repr=False)
    cases: float | None = field(kw_only=True, repr=False)
    frequency: Frequency = field(kw_only=True, repr=False)
    #: The keys of the measures on the cards.
    headline: tuple[str, ...] = field(kw_only=True, repr=False)
    input_lines: Mapping[str, tuple[str, str]] = field(kw_only=True, repr=False)
    remarks: Mapping[str, str] = field(kw_only=True, repr=False)
    method: Method = field(kw_only=True, repr=False)
    #: Tables of the data that went in, tables of results, and charts.
    data: tuple[ChartOrTable, ...] = field(kw_only=True, repr=False, compare=False)
    tables: tuple[ChartOrTable, ...] = field(kw_only=True, repr=False, compare=False)
    charts: tuple[ChartOrTable, ...] = field(kw_only=True, repr=False, compare=False)
    steps: Callable[[], Sequence[Step]] = field(kw_only=True, repr=False, compare=False)
    what_if: Callable[[], WhatIf] = field(kw_only=True, repr=False, compare=False)
    #: Computes now whatever is too slow to be left until a table or chart is shown.
    prepare: Callable[[Progress], None] = field(kw_only=True, repr=False, compare=False)
    #: The simulated PAFs, if the intervals were simulated.
    draws: Array | None = field(kw_only=True, repr=False, compare=False)

    @property
    def level(self) -> float:
        return self.analysis.settings.level

    @property
    def protective(self) -> bool:
        return "pf_population" in self.measures or "pf_exposed" in self.measures

    @property
    def leads_with_prevention(self) -> bool:
        return self.headline[:1] in (("pf_population",), ("pf_exposed",))

    @property
    def title(self) -> str:
        """The name it was kept under, or else what it is about."""
        with speaking(self.language):
            return printable(
                self.analysis.name
                or _("{exposure} and {outcome}").format(exposure=self.exposure, outcome=self.outcome)
            )

    def __str__(self) -> str:
        from pafdesk.model.results.as_text import result_text

        with speaking(self.language):
            return result_text(self)

    def _repr_html_(self) -> str:
        from pafdesk.model.results.as_text import result_html

        with speaking(self.language):
            return result_html(self)

    def to_records(self) -> list[dict[str, Any]]:
        """Every number, one measure a dictionary, as a data frame takes them."""
        from pafdesk.model.results.as_text import RECORD_KEYS, records

        with speaking(self.language):
            return [dict(zip(RECORD_KEYS, record, strict=True)) for record in records(self)]

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: fractions unrounded, and an infinite value as "inf"."""
        return {
            "measures": {key: measure.to_dict() for key, measure in self.measures.items()},
            "notes": [{"code": note.code, "level": note.level, "text": note.text} for note in self.notes],
            "rows": [row.to_dict() for row in self.rows],
            "groups": [group.to_dict() for group in self.groups],
            "outcomes": [outcome.to_dict() for outcome in self.outcomes],
            "totals": {
                heading: [replace(row, rows=()).to_dict() for row in rows]
                for heading, rows in self.totals.items()
            },
            "sentence": self.sentence,
            "level": self.level,
        }
