"""The types of the public functions' arguments, and the keywords that several of them share."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, TypeAlias, TypedDict

#: A number, or text as a person types it, such as "25%" or "1 in 4".
Number: TypeAlias = float | str
#: A number; or one with its limits, as (value, lower, upper) or as text such as "2.5 (1.8-3.5)".
Value: TypeAlias = Number | Sequence[Number | None]
#: One text, or several.
Texts: TypeAlias = str | Sequence[str]
#: Values by column name; or texts such as "sex=F".
ByColumn: TypeAlias = Mapping[str, Number | Sequence[Number]] | Texts
FilePath: TypeAlias = str | os.PathLike[str]


class DataFrame(Protocol):
    """A pandas or Polars data frame."""

    @property
    def columns(self) -> object: ...


#: A file; or the data itself: a data frame, columns by name, rows as dictionaries, or a header and rows.
Data: TypeAlias = (
    FilePath | DataFrame | Mapping[str, Sequence[object]] | Iterable[Mapping[str, object] | Sequence[object]]
)


Steps: TypeAlias = Sequence[Mapping[str, object]] | FilePath


class Options(TypedDict, total=False):
    """The keywords that every calculation takes.

    Attributes:
        cases: The total number of cases, which gives the attributable number.
        level: The confidence level. By default it is 0.95.
        intervals: "recommended", "classic" or "simulation".
        language: That of sentences, labels and messages: "en", "es", "fr" or "pt".
        outcome_name: What sentences call the outcome.

    The others are texts for the sources in a report.
    """

    cases: Number | None
    level: Number
    intervals: str
    language: str
    outcome_name: str
    exposure_definition: str
    outcome_definition: str
    population: str
    prevalence_source: str
    effect_source: str
    adjusted_for: str
    cases_source: str
    author: str


class NamedExposureOptions(Options, total=False):
    """`Options`, for data that does not name its exposure.

    Attributes:
        exposure_name: What sentences call the exposure.
    """

    exposure_name: str


class TargetOptions(NamedExposureOptions, total=False):
    """`NamedExposureOptions`, for a yes/no exposure.

    Attributes:
        target_prevalence: The share exposed that a policy would reach. It gives the impact fraction.
    """

    target_prevalence: Number | None


class LineListOptions(Options, total=False):
    """`Options`, and those that lead from a raw line list to the people and columns that are analysed.

    Attributes:
        target_prevalence: The share exposed that a policy would reach. It gives the impact fraction.
        valid: By column, values that are real, though they look like codes for missing.
        reference: By column, the level with which an exposure's others are compared.
        columns: By column: "ignore", "id", "number", "category", "day-first" or "month-first".
        same: By column, spellings that count as another value, each as "SPELLING=VALUE".
        label: By column, its name in sentences and reports.
        define: New yes/no columns, each by its name and a condition such as "fever and age < 5".
        where: The condition for keeping a row.
        split: Columns with several answers in a cell, each of which becomes a column.
        join: A second sheet or file, whose columns are added.
        key: The column or columns on which to join; each as "FIRST=SECOND" if its names differ.
        row_names: Whether each row starts with a name that has no heading, as R writes them.
        hidden_rows: "count" or "skip", for the rows that a sheet hides or filters.
        steps: Steps that shape the table, each as a dictionary; or a JSON file of them.
        guess: False runs only the steps that are given, and proposes none.
        checks: False skips working out the answer under other readings and models.
    """

    steps: Steps | None
    guess: bool
    checks: bool | None
    target_prevalence: Number | None
    valid: ByColumn | None
    reference: ByColumn | None
    columns: ByColumn | None
    same: ByColumn | None
    label: ByColumn | None
    define: ByColumn | None
    where: Texts | None
    split: Texts | None
    join: FilePath | None
    key: Texts | None
    row_names: bool | None
    hidden_rows: str | None
