"""The Result: frozen, and holding or able to build everything that the window or a report shows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Literal

from pafdesk.base.errors import Progress
from pafdesk.base.language import current, speaking
from pafdesk.base.text import _, printable
from pafdesk.model.inputs.analysis import Analysis
from pafdesk.model.results import as_text
from pafdesk.model.results.as_text import RECORD_KEYS, Record
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.check import Check, ChecksState
from pafdesk.model.results.measure import Measure, Row, as_dicts
from pafdesk.model.results.measures import CATALOGUE, EXACT_KEYS
from pafdesk.model.results.notes import Note
from pafdesk.model.results.sentence import Frequency
from pafdesk.model.results.tables.checks_table import checks_table
from pafdesk.model.results.tables.measure_tables import all_measures
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.steps.step import Step
from pafdesk.model.working.steps import WorkedStep
from pafdesk.stats import Array

Topic = Literal["", "people", "coding", "matching", "policies"]


@dataclass(frozen=True)
class ChartOrTable:
    """A chart or table by name, built when asked for."""

    name: str
    build: Callable[["Result"], Chart | ResultTable]
    #: Whether it is for those who check the work, and so goes at the end of a report.
    appendix: bool = False
    #: Whether it is too wide for a page or a terminal.
    on_screen_only: bool = False
    #: What it is about, if not the answer itself. The window gives each topic a place of its own.
    topic: Topic = ""


@dataclass(frozen=True)
class Brief:
    """What a one-page report shows, where that is not the first chart and the first table."""

    #: The key of the measure on its first card.
    lead: str
    outputs: Sequence[ChartOrTable]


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


Sensitivity = Literal["grids", "tornado", "e-value"]
ALL_SENSITIVITY: tuple[Sensitivity, ...] = ("grids", "tornado", "e-value")


@dataclass(frozen=True)
class WhatIf:
    """What sensitivity analysis varies."""

    surface: PafSurface | None
    #: The uncertain inputs, and the PAFs when each in turn takes a pair of other values.
    drivers: Sequence[Measure] = ()
    swing: Callable[[Sequence[tuple[float, float]]], Array] | None = None
    #: Said under each table, where only part of the analysis is varied.
    scope: str = ""
    #: The risk ratio for the E-value, where the surface's ratio is not one.
    risk_ratio: Measure | None = None
    #: Failing that, the kind of ratio that stands in for it.
    stands_in: Literal["", "odds", "hazard"] = ""


@dataclass(frozen=True)
class Result:
    """The answer to one analysis.

    Attributes:
        measures: Each figure by its key, such as "paf".
        notes: The cautions, and then the other notes.
        sentence: The answer in words.
        rows: The strata, the exposures or the factors.
        groups: A burden table's groups.
        outcomes: A burden table's outcomes.
        totals: A burden table's totals by each grouping column.
        policies: A burden study's named policies, with what each averts.
        policy_differences: Each later policy less each earlier one.
        checks: For a line list, the answer under each other reading and model.
        steps: The steps that shaped the data, given and proposed, as plain data.

    Those, `level`, `to_dict` and `to_records` are public.
    """

    measures: Mapping[str, Measure]
    notes: tuple[Note, ...]
    sentence: str
    rows: tuple[Row, ...] = ()
    groups: Sequence[Row] = ()
    outcomes: Sequence[Row] = ()
    #: The totals by each grouping column, under its heading.
    totals: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    policies: tuple[Row, ...] = field(default=(), kw_only=True)
    policy_differences: tuple[Row, ...] = field(default=(), kw_only=True)
    brief: Brief | None = field(default=None, kw_only=True, repr=False, compare=False)
    #: Tables with every row, which only a spreadsheet has room for.
    sheets: Callable[[], Sequence[ResultTable]] = field(
        default=tuple, kw_only=True, repr=False, compare=False
    )
    checks: tuple[Check, ...] = field(default=(), kw_only=True)
    checks_state: ChecksState = field(default="none", kw_only=True, repr=False)
    shaping: tuple[Step, ...] = field(default=(), kw_only=True, repr=False)
    #: The kinds of sensitivity analysis that mean something for it.
    sensitivity: tuple[Sensitivity, ...] = field(default=ALL_SENSITIVITY, kw_only=True, repr=False)
    language: str = field(default_factory=current, kw_only=True, repr=False)
    analysis: Analysis = field(kw_only=True, repr=False)
    exposure: str = field(kw_only=True, repr=False)
    outcome: str = field(kw_only=True, repr=False)
    #: For a sentence, such as "smoking and salt together" and "deaths from stroke".
    exposure_phrase: str = field(kw_only=True, repr=False)
    cases_phrase: str = field(kw_only=True, repr=False)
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
    working: Callable[[], Sequence[WorkedStep]] = field(kw_only=True, repr=False, compare=False)
    what_if: Callable[[], WhatIf] = field(kw_only=True, repr=False, compare=False)
    #: Computes now whatever is too slow to be left until a table or chart is shown.
    prepare: Callable[[Progress], None] = field(kw_only=True, repr=False, compare=False)
    #: The simulated PAFs, if the intervals were simulated.
    draws: Array | None = field(kw_only=True, repr=False, compare=False)

    @property
    def level(self) -> float:
        return self.analysis.settings.level

    @property
    def steps(self) -> list[dict[str, Any]]:
        if not self.shaping:
            return []
        from pafdesk.model.steps import catalogue

        return catalogue.to_plain(self.shaping)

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

    def _built_tables(self) -> list[ResultTable]:
        """Its own tables, and then all its measures."""
        outputs = (*self.tables, *([ALL_MEASURES] if self.measures else []))
        built = (output.build(self) for output in outputs if not output.on_screen_only)
        return [table for table in built if isinstance(table, ResultTable)]

    def __str__(self) -> str:
        with speaking(self.language):
            checks = [checks_table(self.measures["paf"], self.checks, self.level)] if self.checks else []
            return as_text.for_terminal(self.sentence, [*self._built_tables(), *checks], self.notes)

    def _repr_html_(self) -> str:
        with speaking(self.language):
            main, *others = self._built_tables()
            return as_text.for_notebook(
                self.sentence, [main, *(others[-1:] if self.measures else [])], self.notes
            )

    def records(self) -> Iterator[Record]:
        """Every number, one measure a row, in the order of RECORD_KEYS."""
        groups = [("", Row("", self.measures, rows=self.rows))]
        totals = (
            (f"{heading}: {part.name}", part)
            for heading, parts in self.totals.items()
            if parts is not self.groups
            for part in parts
        )
        policies = ((f"{_('Policy')}: {row.name}", row) for row in (*self.policies, *self.policy_differences))
        title = self.title
        for group, row in chain(groups, ((row.name, row) for row in self.groups), totals, policies):
            for record in as_text.records(row, self.level):
                yield title, group, *record

    def to_records(self) -> list[dict[str, Any]]:
        """Every number, one measure a dictionary, as a data frame takes them.

        >>> from pafdesk import from_table
        >>> record = from_table(6, 2, 2, 6).to_records()[0]
        >>> record["measure"], record["value"]
        ('paf', 0.5)
        """
        with speaking(self.language):
            return [dict(zip(RECORD_KEYS, record, strict=True)) for record in self.records()]

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: fractions unrounded, and an infinite value as "inf".

        >>> from pafdesk import from_table
        >>> from_table(6, 2, 2, 6).to_dict()["measures"]["paf"]["value"]
        0.5
        """
        return {
            "measures": {key: measure.to_dict() for key, measure in self.measures.items()},
            "notes": [{"code": note.code, "level": note.level, "text": note.text} for note in self.notes],
            "rows": [row.to_dict() for row in self.rows],
            "groups": as_dicts(self.groups),
            "outcomes": as_dicts(self.outcomes),
            "totals": {heading: as_dicts(rows, with_rows=False) for heading, rows in self.totals.items()},
            "policies": as_dicts(self.policies),
            "policy_differences": as_dicts(self.policy_differences),
            "checks": [check.to_dict() for check in self.checks],
            "steps": self.steps,
            "sentence": self.sentence,
            "level": self.level,
        }


def measures_table(result: Result) -> ResultTable:
    return all_measures(result.measures, result.headline, result.level)


ALL_MEASURES = ChartOrTable(_("All measures"), measures_table)


def _main_figures(result: Result) -> ResultTable:
    """Without the methods, for a narrow place."""
    keys = [
        key
        for key in CATALOGUE
        if key not in EXACT_KEYS and key not in result.headline and key in result.measures
    ]
    rows = [
        [
            Cell(result.measures[key].label, tip=CATALOGUE[key][2]),
            Cell(result.measures[key].text, result.measures[key].value),
        ]
        for key in keys or result.headline
    ]
    return ResultTable(_("Other figures"), (_("Measure"), _("Estimate")), rows)


MAIN_FIGURES = ChartOrTable(_("Other figures"), _main_figures)
