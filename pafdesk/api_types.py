"""The types of the public functions' arguments, and the keywords that they share."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypedDict

Number: TypeAlias = float | str
Value: TypeAlias = Number | Sequence[Number | None]
#: A path; or the data itself: a data frame, dictionaries, or a header followed by rows.
Data: TypeAlias = str | os.PathLike[str] | Any
#: Values by column name, or text such as "sex=F".
ByColumn: TypeAlias = Mapping[str, Any] | Sequence[str]


class Options(TypedDict, total=False):
    cases: Number | None
    #: Not for a burden table, which has a column for it, or a continuous exposure.
    target_prevalence: Number | None
    level: Number
    intervals: str
    #: Of sentences, labels and messages: en, es, fr or pt.
    language: str
    #: Not for a line list, whose columns name the exposures.
    exposure_name: str
    outcome_name: str
    exposure_definition: str
    outcome_definition: str
    population: str
    prevalence_source: str
    effect_source: str
    adjusted_for: str
    cases_source: str
    author: str


class PreparingOptions(Options, total=False):
    """From a raw line list to the people and columns that are analysed."""

    valid: ByColumn | None
    reference: ByColumn | None
    columns: ByColumn | None
    label: ByColumn | None
    define: ByColumn | None
    where: str | None
    split: str | Sequence[str] | None
    join: str | os.PathLike[str] | None
    key: str | None
    row_names: bool | None
    hidden_rows: str | None
