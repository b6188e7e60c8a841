"""A 2×2 table of counts, or several as strata."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable
from pafdesk.model.inputs import common_fields, saved_data
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.arguments import as_text
from pafdesk.model.modes.mode import Argument, Command, Mode, Pace
from pafdesk.model.modes.shared import outside_prevalence
from pafdesk.model.modes.shared.from_counts import CountOptions, options_for
from pafdesk.model.modes.two_by_two import one_table
from pafdesk.model.modes.two_by_two.findings import table_findings, worded
from pafdesk.model.modes.two_by_two.notes import SPARSE_STRATA
from pafdesk.model.modes.two_by_two.presentation import counts_table, strata_forest, strata_table
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.modes.two_by_two.typed_counts import count_headings, read_counts, stratum_name
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.conclusion import conclude, derive
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.result import ChartOrTable, Measure, Measures, Result, Row
from pafdesk.stats import Array

MOST_STRATA = 1000

#: Each stratum is its name, then a, b, c and d.
TABLES = Field(
    "tables",
    _("Counts"),
    Kind.DATA,
    _("People by exposure and outcome."),
    [["", "80", "920", "90", "2910"]],
    editor="two_by_two",
    pieces=lambda tables: (cell for _name, *cells in tables for cell in cells),
    empty=[["", "", "", "", ""]],
    well_formed=lambda value: saved_data.rows_of_text(value, 5) and 0 < len(value) <= MOST_STRATA,
)
FIELDS = (
    *common_fields.names(_("smoking"), _("chronic bronchitis")),
    replace(
        common_fields.DESIGN,
        choices={**common_fields.DESIGN.choices, "trial": _("Trial, or groups chosen by exposure")},
    ),
    TABLES,
    outside_prevalence.FIELD,
    common_fields.OVERALL_RISK,
    common_fields.cases(),
    common_fields.MATCHED,
    common_fields.TARGET,
)


def _stratum(name: str, table: Array, options: CountOptions) -> Row:
    def measures() -> dict[str, Measure]:
        found = (
            {}
            if one_table.refusal(table, options)
            else one_table.analyse(table, replace(options, target=None))[0]
        )
        found = found if options.own_shares else outside_prevalence.of_the_groups(found)
        return worded(derive(found, None), options, adjusted=False)

    return Row(name, Measures({}, measures, CATALOGUE), tuple(map(int, table)))


def compute(inputs: Inputs) -> Result:
    tables, options, typed = (
        read_counts(inputs.values),
        options_for(inputs, inputs.values["design"]),
        inputs.values["tables"],
    )
    study = Study(tables, options)
    if reason := study.refusal:
        raise InputError(reason, "tables")
    lacking = sum(bool(one_table.refusal(table, options)) for table in tables)
    findings = table_findings(study, [SPARSE_STRATA(count=lacking)] if lacking else [])
    if len(tables) > 1 or typed[0][0]:
        findings.rows = [_stratum(stratum_name(row[0], i), tables[i], options) for i, row in enumerate(typed)]
    if len(tables) > 1:
        findings.tables = [ChartOrTable(_("Strata"), lambda result: strata_table(result, options))]
        findings.charts = [
            ChartOrTable(_("Forest plot"), lambda result: strata_forest(result, options.ratio_key)),
            *findings.charts,
        ]
    else:
        findings.data = [ChartOrTable(_("Counts"), lambda result: counts_table(tables[0], options.design))]
    return conclude(inputs, findings)


def _pace(values: Values, settings: Settings) -> Pace:
    count = len(values["tables"])
    if count > 50:
        return Pace.SLOW
    return Pace.SLOW_INTERVALS if settings.intervals == "simulation" else Pace.INSTANT


def _gather_table(given: dict[str, Any]) -> dict[str, Any]:
    return {"tables": [["", *(as_text(given.get(key), key) for key in "abcd")]]}


def _gather_strata(given: dict[str, Any]) -> dict[str, Any]:
    tables = given.get("tables")
    if isinstance(tables, str) or not isinstance(tables, Iterable):
        raise InputError(_("Give the strata as a list of tables, each of four counts: a, b, c, d."), "tables")
    rows = []
    for index, (name, table) in enumerate(
        tables.items() if isinstance(tables, Mapping) else (("", t) for t in tables)
    ):
        if isinstance(table, str):
            named, _equals, cells = table.rpartition("=")
            name, table = name or named, cells.split(",")
        counts = np.ravel(np.array(table, dtype=object))
        if len(counts) != 4:
            raise InputError(
                _("{name} has {count} numbers. Give four: a, b, c, d.").format(
                    name=stratum_name(str(name), index), count=len(counts)
                ),
                "tables",
            )
        rows.append([printable(name).strip(), *(as_text(count, "tables") for count in counts)])
    if len(rows) == 1:  # Only its name makes a lone table a stratum.
        rows[0][0] = str(stratum_name(rows[0][0], 0))
    if not TABLES.well_formed(rows):
        raise InputError(_("Give from 1 to {most:,} strata.").format(most=MOST_STRATA), "tables")
    return {"tables": rows}


MODE = Mode(
    "table",
    _("2×2 table"),
    FIELDS,
    compute,
    (
        Command(
            "table",
            _("PAF from a 2×2 table"),
            omits=("matched_controls",),
            gather=_gather_table,
            arguments=tuple(
                Argument(key, name, "?") for key, name in zip("abcd", count_headings("cohort"), strict=True)
            ),
        ),
        Command(
            "strata",
            _("adjusted PAF from stratified 2×2 tables"),
            gather=_gather_strata,
            arguments=(Argument("tables", _("A stratum as A,B,C,D or NAME=A,B,C,D."), "+"),),
        ),
    ),
    _pace,
    format_1_example={"tables": [["", "80", "920", "30", "970"]]},
    suits=_("Four counts"),
    dragged_field="prevalence",
)
