"""The tables of a regression."""

from collections.abc import Mapping
from functools import partial

from pafdesk.base.text import _, printable
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression import wording
from pafdesk.model.modes.line_list.regression.choices import products
from pafdesk.model.modes.line_list.regression.measures import Measuring
from pafdesk.model.modes.line_list.regression.summary import ExposureEstimate, Fractions, TermEstimate
from pafdesk.model.modes.line_list.tables import coding_table, people_table
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import PERCENT, level_text, trimmed
from pafdesk.model.results.measure import Measure, Row
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import count_cell, measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable

_SHORT_RATIOS = {"hazard_ratio": _("HR"), "odds_ratio": _("OR"), "rr": _("RR")}


def level_name(measuring: Measuring, exposure: Row, level: Row) -> str:
    """A yes/no exposure's one level goes by the exposure's name."""
    is_yes_no = len(exposure.rows) == 1 and not measuring.summary.measured(exposure.name)
    return exposure.title if is_yes_no else f"{exposure.title}: {level.name}"


def _reference(exposure: ExposureEstimate) -> str:
    return trimmed(exposure.curve.measured.minimum_risk) if exposure.curve else exposure.reference


def _crude_and_adjusted(measuring: Measuring, result: Result) -> ResultTable:
    ratio = measuring.ratio_key
    short = _SHORT_RATIOS[ratio]
    headings = {
        f"{ratio}_crude": _("Crude {ratio}").format(ratio=short),
        ratio: _("Adjusted {ratio}").format(ratio=short),
        "paf_crude": _("Crude PAF"),
        "paf": _("Adjusted PAF"),
    }
    if len(result.rows) > 1:
        headings["shapley_share"] = _("Share of joint PAF")

    def cells(measures: Mapping[str, Measure], **in_place_of: str) -> list[Cell]:
        return measure_cells(measures, [in_place_of.get(key, key) for key in headings])

    lines = []
    for row in result.rows:
        title = row.title if len(row.rows) > 1 else level_name(measuring, row, row.rows[0])
        lines.append([Cell(title), *cells(row.measures)])
        if len(row.rows) > 1:
            lines += [
                [Cell(level_name(measuring, row, level)), *cells(level.measures, paf="paf_share")]
                for level in row.rows
            ]
    if len(result.rows) > 1:
        together = (
            _("All together (harm minus protection)")
            if "paf_harmful" in result.measures
            else _("All together")
        )
        lines.append([Cell(together, strong=True), *cells(result.measures, shapley_share="paf")])
    summary = measuring.summary
    references = (
        f"{row.title}: {_reference(item)}" for row, item in zip(result.rows, summary.exposures, strict=True)
    )
    caption = _(
        "Brackets hold {level} confidence intervals. Crude figures are for the same {rows:,} people. "
        "Reference levels: {references}."
    )
    if not wording.rows_are_people(measuring.tally, summary):
        caption = _("Brackets hold {level} confidence intervals. Reference levels: {references}.")
    caption = caption.format(
        level=level_text(result.level), rows=summary.rows, references="; ".join(references)
    )
    return ResultTable(_("Crude and adjusted figures"), [_("Exposure"), *headings.values()], lines, caption)


def _terms(measuring: Measuring, result: Result) -> ResultTable:
    tally = measuring.tally
    key = measuring.ratio_key

    def line(term: TermEstimate) -> list[Cell]:
        return [
            Cell(" × ".join(printable(tally.label_of(step.column)) for step in term.steps)),
            Cell(" × ".join(map(wording.comparison, term.steps))),
            *measure_cells({key: measuring.ratio(key, term.ratio)}, [key]),
        ]

    caption = _(
        "Brackets hold {level} confidence intervals. Do not read a confounder's ratio as a causal "
        "effect, because the model was not built to estimate it."
    ).format(level=level_text(result.level))
    if products(tally.recipe):
        caption += " " + _(
            "In an interaction, a column's own ratio applies when the other column is at its "
            "reference level or its mean. For other values, multiply it by the ratio of the "
            "interaction term."
        )
    header = _("Term"), _("Comparison"), _("Adjusted {ratio}").format(ratio=_SHORT_RATIOS[key])
    return ResultTable(_("Every term's ratio"), header, list(map(line, measuring.summary.ratios)), caption)


def _subgroups(tally: Tally, result: Result) -> ResultTable:
    keys = "n", "n_cases", "paf"
    lines = [[Cell(group.name), *measure_cells(group.measures, keys)] for group in result.groups]
    lines.append([Cell(_("Everyone"), strong=True), *measure_cells(result.measures, keys)])
    label = printable(tally.label_of(tally.recipe.column(roles.SUBGROUPS)))
    header = label, result.measures["n"].label, _("Cases"), _("Adjusted PAF")
    return ResultTable(_("The PAF in each subgroup"), header, lines, subgroups_caption(result))


def subgroups_caption(result: Result) -> str:
    text = _(
        "Brackets hold {level} confidence intervals. Test of whether the subgroups' PAFs differ, p: {p}."
    )
    return text.format(level=level_text(result.level), p=result.measures["p_homogeneity"].text)


def _missing_values(measuring: Measuring) -> ResultTable:
    def share(count: int, total: int) -> Cell:
        return Cell("", count / total, unit=PERCENT) if total else Cell("–")

    lines = [
        [
            Cell(
                printable(measuring.tally.label_of(item.column)) or _("Any of them"), strong=not item.column
            ),
            count_cell(item.cases),
            share(item.cases, item.all_cases),
            count_cell(item.others),
            share(item.others, item.all_others),
        ]
        for item in measuring.summary.lacking
    ]
    header = _("Column"), _("Cases"), _("Of all cases"), _("Non-cases"), _("Of all non-cases")
    return ResultTable(
        _("Missing values in each column"), header, lines, _("Among those whose outcome is known.")
    )


def tables(measuring: Measuring, found: Fractions) -> list[ChartOrTable]:
    tally = measuring.tally
    summary = measuring.summary
    offered = [ChartOrTable(_("Crude and adjusted"), partial(_crude_and_adjusted, measuring))]
    if found.subgroups:
        offered.append(ChartOrTable(_("Subgroups"), partial(_subgroups, tally)))
    if summary.ratios:
        offered.append(ChartOrTable(_("Terms"), partial(_terms, measuring)))
    if summary.lacking:
        offered.append(
            ChartOrTable(_("Missing values"), lambda result: _missing_values(measuring), topic="people")
        )
    return [
        *offered,
        ChartOrTable(_("Coding"), lambda result: coding_table(tally, {}), appendix=True, topic="coding"),
        ChartOrTable(_("People"), lambda result: people_table(tally, summary.left_out), topic="people"),
    ]
