"""From a line list's tally to a result, and to the 2×2 tab."""

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list import wording
from pafdesk.model.modes.line_list.tab import MODE
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.two_by_two import tab as table_mode
from pafdesk.model.results.conclusion import conclude
from pafdesk.model.results.result import Result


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
