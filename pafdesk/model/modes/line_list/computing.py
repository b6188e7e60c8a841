"""From a line list's tally to a result, and to the 2×2 tab."""

from pafdesk.base.errors import InputError, NotGivenYet
from pafdesk.base.text import _, printable
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list import roles, wording
from pafdesk.model.modes.line_list.checks import judging
from pafdesk.model.modes.line_list.tab import MODE
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.two_by_two import tab as table_mode
from pafdesk.model.results.conclusion import Findings, conclude
from pafdesk.model.results.result import Result


def _findings(inputs: Inputs, tally: Tally, design: str) -> Findings:
    if tally.regression:
        from pafdesk.model.modes.line_list.regression import computing as regression

        return regression.findings(inputs, tally.regression, design)
    from pafdesk.model.modes.line_list.outbreak import computing as outbreak

    return outbreak.findings(inputs, design)


def compute(inputs: Inputs) -> Result:
    tally: Tally = inputs.values["line_list"]
    if tally.question or not tally.file:
        is_asked = any(guess.certainty == "open" for guess in tally.guesses)
        is_next_step = is_asked or not tally.recipe.column(roles.OUTCOME)
        raise (NotGivenYet if is_next_step else InputError)(
            tally.question or _("Open, drop or paste a line list."), "line_list"
        )
    design = wording.design_of(inputs.values)
    if inputs.number("overall_risk") is not None and design != "case-control":
        message = _("An overall risk is only for a case-control study. Choose that design, or clear it.")
        raise InputError(message, "overall_risk")
    findings = _findings(inputs, tally, design)
    findings.outcome = wording.outcome_words(tally)
    findings.outcome_phrase = wording.outcome_words(tally, in_sentence=True)
    findings.naming = wording.outcome_naming(tally)
    findings.notes = wording.reading_notes(inputs.values) + findings.notes
    findings.lines = wording.source_lines(inputs.values)
    findings.steps = tally.steps
    judging.add_checks(inputs, findings, design)
    return conclude(inputs, findings)


def as_table(analysis: Analysis, name: str) -> tuple[str, Values] | None:
    """The 2×2 tab's key, and its values for one exposure of a line list."""
    tally: Tally = analysis.values["line_list"]
    if tally.regression:
        return None
    exposure = next(item for item in tally.exposures if printable(item.name) == name)
    values = table_mode.MODE.values()
    values |= {key: value for key, value in analysis.values.items() if key in values}
    values |= {
        "tables": [
            [stratum, *map(str, cells)] for stratum, cells in zip(tally.strata, exposure.tables, strict=True)
        ],
        "design": wording.design_of(analysis.values),
        "exposure_name": wording.exposure_words(tally, exposure.name),
        "outcome_name": analysis.values["outcome_name"] or wording.outcome_words(tally),
        example_values.KEY: [],
    }
    if example_values.of_field(MODE.fields["line_list"], analysis.values):
        values = example_values.marked(table_mode.MODE.fields.values(), values)
    return table_mode.MODE.key, values
