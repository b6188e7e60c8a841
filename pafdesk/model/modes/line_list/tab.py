"""A line list: one row a person, and an outbreak table with every yes/no exposure."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.resources import resource
from pafdesk.base.text import _, listing, printable
from pafdesk.model.inputs import common_fields, example_values, saved_data
from pafdesk.model.inputs.analysis import Analysis, Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.inputs.saved_data import conforms
from pafdesk.model.modes.line_list import coding, notes, presentation, tally
from pafdesk.model.modes.line_list.command import ARGUMENTS, gather
from pafdesk.model.modes.line_list.tally import Exposure, Tally
from pafdesk.model.modes.mode import Command, Mode, Pace
from pafdesk.model.modes.shared.from_counts import options_for
from pafdesk.model.modes.two_by_two import tab as table_mode
from pafdesk.model.modes.two_by_two.findings import table_findings, worded
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.conclusion import EXACT_KEYS, conclude, derive
from pafdesk.model.results.measures import measure
from pafdesk.model.results.notes import FILE_READ_AS, Note
from pafdesk.model.results.result import Measures, Result, Row
from pafdesk.stats import fractions, quietly

EXAMPLE_FILE = "resources/made-up-wedding-outbreak.csv"


@cache
def _example() -> Tally:
    from pafdesk.tables.files import read_table

    return tally.count(read_table(resource(EXAMPLE_FILE)), tally.new_recipe("gastroenteritis"))


def _well_formed(value: Any) -> bool:
    return (
        conforms(value, Tally)
        and saved_data.rows_of_text(value["left_out"], 2)
        and len(value["strata"]) <= tally.MOST_STRATA
        and all(len(item["tables"]) == len(value["strata"]) for item in value["exposures"])
        and all(set(map(len, item["tables"])) == {4} for item in value["exposures"])
    )


FIELDS = (
    Field(
        "line_list",
        _("Line list"),
        Kind.DATA,
        _("A file with one row a person."),
        _example,
        editor="line_list.editor",
        pieces=lambda counted: [counted["sha256"]],
        empty=tally.blank_tally(tally.new_recipe()),
        well_formed=_well_formed,
    ),
    common_fields.DESIGN,
    replace(common_fields.names(None, "")[0], label=_("Outcome's name"), section="more"),
    replace(common_fields.cases(), section="more"),
    common_fields.TARGET,
    replace(common_fields.OVERALL_RISK, section="more"),
    common_fields.MATCHED,
)


@quietly
def _row(exposure: Exposure, study: Study, cases: float | None) -> Row:
    measures, (a, b, c, d) = study.figures[0], study.totals
    if study.adjusted and not study.options.case_control:
        risks = {"risk_exposed": fractions.risk(a, b), "risk_unexposed": fractions.risk(c, d)}
        measures = measures | {key: measure(key, risk) for key, risk in risks.items()}
    measures = worded(derive(measures, cases), study.options, study.adjusted)
    return Row(
        printable(exposure["name"]),
        Measures(measures, study.exact_tests, EXACT_KEYS),
        tuple(map(int, study.totals)),
        exposure["missing"],
    )


def _notes(counted: Tally, rows: Sequence[Row], left_out: Sequence[Sequence[str]]) -> list[Note]:
    found = [FILE_READ_AS(remark=remark) for remark in counted["remarks"]]
    if len(rows) > 1:
        found.append(notes.PAFS_DO_NOT_ADD(name=rows[0].name))
    found += [
        notes.CODING_UNCLEAR(name=name, reason=why) for name, why in left_out if name in counted["unclear"]
    ]
    if others := [name for name, _reason in left_out if name not in counted["unclear"]]:
        found.append(notes.COLUMNS_LEFT_OUT(names=listing(others, 8)))
    if (worst := max(rows, key=lambda row: row.missing or 0)).missing:
        note = notes.MANY_MISSING if worst.missing > 0.1 * counted["people"] else notes.SOME_MISSING
        found.append(note(count=worst.missing, people=counted["people"], name=worst.name))
    return found


def _exposure_words(counted: Tally, name: str) -> str:
    """The column's name, with what counts as exposed where that is not simply "yes"."""
    rule = next((rule for rule in counted["coding"] if rule["column"] == name), coding.empty_rule(name))
    if rule["cut"]:
        return printable(f"{name} ≥ {rule['cut']}")
    plain = all(coding.meaning(value) == coding.YES for value in rule["yes"])
    return printable(name if plain else f"{name} = {listing(rule['yes'], 3)}")


def _outcome_words(counted: Tally) -> str:
    name = counted["recipe"]["outcome"]
    return _("the illness") if coding.meaning(name.lower()) == coding.YES else _exposure_words(counted, name)


def compute(inputs: Inputs) -> Result:
    counted: Tally = inputs.values["line_list"]
    if counted["question"] or not counted["file"]:
        raise InputError(counted["question"] or _("Open, drop or paste a line list."), "line_list")
    options, left_out, found = options_for(inputs, inputs.values["design"]), list(counted["left_out"]), []
    for done, exposure in enumerate(counted["exposures"]):
        inputs.progress(done / len(counted["exposures"]))
        study = Study(np.array(exposure["tables"], float), options)
        if reason := study.refusal:
            left_out.append([exposure["name"], reason[0].lower() + reason[1:].rstrip(".")])
        else:
            found.append((_row(exposure, study, inputs.number("cases")), exposure, study))
    if not found:
        reasons = listing((f"{name} ({reason})" for name, reason in reversed(left_out)), 5)
        raise InputError(
            _("No column can be used as an exposure. Left out: {reasons}.").format(reasons=reasons or "–"),
            "line_list",
        )
    rows, exposures, studies = zip(
        *sorted(found, key=lambda item: -item[0].measures["paf"].value), strict=True
    )
    first = exposures[0]
    findings = table_findings(studies[0], _notes(counted, rows, left_out))
    findings.rows, findings.exposure, findings.outcome = (
        rows,
        _exposure_words(counted, first["name"]),
        _outcome_words(counted),
    )
    if not options.case_control and tally.has_controls(counted):
        findings.notes.insert(0, notes.DESIGN_DOUBTFUL())
    findings.tables = presentation.tables(counted, left_out, options)
    findings.charts = [*presentation.charts(options), *findings.charts]
    findings.lines = presentation.source_lines(counted)
    return conclude(inputs, findings)


def as_table(analysis: Analysis, name: str) -> tuple[str, Values]:
    """The 2×2 tab's key, and its values for one exposure of a line list."""
    counted: Tally = analysis.values["line_list"]
    exposure = next(item for item in counted["exposures"] if printable(item["name"]) == name)
    tables = [
        [stratum, *map(str, cells)]
        for stratum, cells in zip(counted["strata"], exposure["tables"], strict=True)
    ]
    blank = table_mode.MODE.values()
    shared = {key: value for key, value in analysis.values.items() if key in blank}
    names = {
        "exposure_name": _exposure_words(counted, exposure["name"]),
        "outcome_name": shared["outcome_name"] or _outcome_words(counted),
    }
    values: Values = blank | shared | {"tables": tables} | names | {example_values.KEY: []}
    if example_values.of_field(MODE.fields["line_list"], analysis.values):
        values = example_values.marked(table_mode.MODE.fields.values(), values)
    return table_mode.MODE.key, values


def _pace(values: Values, settings: Settings) -> Pace:
    return (
        Pace.SLOW
        if sum(len(item["tables"]) + 4 for item in values["line_list"]["exposures"]) > 200
        else Pace.SLOW_INTERVALS
    )


MODE = Mode(
    "linelist",
    _("Line list"),
    FIELDS,
    compute,
    (Command("linelist", _("PAFs from a file with one row a person"), arguments=ARGUMENTS, gather=gather),),
    _pace,
    tables_first=True,
    open_row=as_table,
    takes_stray_files=True,
)
