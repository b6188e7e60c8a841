"""A line list: one row a person, and an outbreak table with every exposure."""

from dataclasses import replace
from functools import cache
from typing import Any

from pafdesk.base import language
from pafdesk.base.errors import InputError
from pafdesk.base.resources import resource
from pafdesk.base.text import _, printable
from pafdesk.model.inputs import common_fields, example_values
from pafdesk.model.inputs.analysis import Analysis, Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.line_list import command, tally, wording
from pafdesk.model.modes.line_list.recipe import new_recipe, stating
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.mode import Command, Mode, Pace
from pafdesk.model.modes.two_by_two import tab as table_mode
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.conclusion import conclude
from pafdesk.model.results.result import Result

EXAMPLE_FILE = "resources/made-up-wedding-outbreak.csv"


#: The example's columns, as they are called in another language.
_EXAMPLE_NAMES = (
    _("guest"),
    _("age"),
    _("sitting"),
    _("gastroenteritis"),
    _("tiramisu"),
    _("berries"),
    _("chicken"),
    _("rice salad"),
    _("prawns"),
    _("green salad"),
    _("tap water"),
)


@cache
def _example(code: str) -> Tally:
    from pafdesk.model.modes.line_list import running
    from pafdesk.tables.files import read_table

    table, recipe = read_table(resource(EXAMPLE_FILE)), new_recipe("gastroenteritis")
    for column, name in zip(table.header, _EXAMPLE_NAMES, strict=True) if code != language.ENGLISH else ():
        recipe = stating(recipe, "label", column, str(name))
    return {**running.count(table, recipe), "path": ""}


_CASE_CONTROL = ("design", "case-control", "auto")
FIELDS = (
    Field(
        "line_list",
        _("Line list"),
        Kind.DATA,
        _("A file with one row a person."),
        lambda: _example(language.current()),
        editor="line_list.editor",
        pieces=lambda counted: [counted["sha256"]],
        empty=tally.blank_tally(new_recipe()),
        well_formed=tally.well_formed,
    ),
    replace(
        common_fields.DESIGN,
        choices={"auto": _("As the file suggests"), **common_fields.DESIGN.choices},
        in_report=False,
    ),
    replace(common_fields.names(None, "")[0], label=_("Outcome's name"), section="more"),
    replace(common_fields.cases(), section="more"),
    common_fields.TARGET,
    replace(common_fields.OVERALL_RISK, section="more", when=_CASE_CONTROL),
    replace(common_fields.MATCHED, when=_CASE_CONTROL),
)


def compute(inputs: Inputs) -> Result:
    counted = wording.told(inputs.values["line_list"])
    inputs.values = {**inputs.values, "line_list": counted}
    if counted["question"] or not counted["file"]:
        raise InputError(counted["question"] or _("Open, drop or paste a line list."), "line_list")
    design = wording.design_of(inputs.values)
    if inputs.number("overall_risk") is not None and design != "case-control":
        raise InputError(
            _("An overall risk is only for a case-control study. Choose that design, or clear it."),
            "overall_risk",
        )
    if counted["fitted"]:
        from pafdesk.model.modes.line_list.regression import findings as regression

        findings = regression.findings(inputs, design)
    else:
        from pafdesk.model.modes.line_list import outbreak

        findings = outbreak.findings(inputs, design)
    findings.outcome = wording.outcome_words(counted)
    findings.notes = wording.reading_notes(inputs.values) + findings.notes
    findings.lines = wording.source_lines(inputs.values)
    return conclude(inputs, findings)


def as_table(analysis: Analysis, name: str) -> tuple[str, Values] | None:
    """The 2×2 tab's key, and its values for one exposure of a line list."""
    counted: Tally = analysis.values["line_list"]
    if counted["fitted"]:
        return None
    exposure = next(item for item in counted["exposures"] if printable(item["name"]) == name)
    tables = [
        [stratum, *map(str, cells)]
        for stratum, cells in zip(counted["strata"], exposure["tables"], strict=True)
    ]
    blank = table_mode.MODE.values()
    values: Values = (
        blank
        | {key: value for key, value in analysis.values.items() if key in blank}
        | {
            "tables": tables,
            "design": wording.design_of(analysis.values),
            "exposure_name": wording.exposure_words(counted, exposure["name"]),
            "outcome_name": analysis.values["outcome_name"] or wording.outcome_words(counted),
            example_values.KEY: [],
        }
    )
    if example_values.of_field(MODE.fields["line_list"], analysis.values):
        values = example_values.marked(table_mode.MODE.fields.values(), values)
    return table_mode.MODE.key, values


def _pace(values: Values, settings: Settings) -> Pace:
    size = sum(
        (len(item["tables"]) + 4) * max(len(item["levels"]), 1) for item in values["line_list"]["exposures"]
    )
    return Pace.SLOW if size > 200 else Pace.SLOW_INTERVALS


def _from_format_1(saved: dict[str, Any]) -> dict[str, Any]:
    tallies = {key: tally.from_format_1(value) for key, value in saved.items() if key == "line_list"}
    return {"design": "cohort", **saved, **tallies} if saved else saved


MODE = Mode(
    "linelist",
    _("Line list"),
    FIELDS,
    compute,
    (
        Command(
            "linelist",
            _("PAFs from a file with one row a person"),
            arguments=command.ARGUMENTS,
            gather=command.gather,
        ),
        Command(
            "regression",
            _("Adjusted PAFs by regression, from a file with one row a person"),
            omits=("design", "overall_risk"),
            arguments=command.REGRESSION_ARGUMENTS,
            gather=command.gather_regression,
        ),
    ),
    _pace,
    tables_first=True,
    open_row=as_table,
    takes_stray_files=True,
    from_format_1=_from_format_1,
    format_1_example={"design": "cohort"},
    suits=_("A file with one row a person"),
)
