"""The tables of a regression."""

from collections.abc import Mapping
from functools import partial

from pafdesk.base.text import _
from pafdesk.model.modes.line_list.regression.measures import Measuring
from pafdesk.model.modes.line_list.tables import coding_table, people_table
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.measure import Measure, Row
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable


def level_name(exposure: Row, level: Row) -> str:
    return exposure.title if len(exposure.rows) == 1 else f"{exposure.title}: {level.name}"


def _crude_and_adjusted(measuring: Measuring, result: Result) -> ResultTable:
    ratio = measuring.ratio_key
    short = _("HR") if ratio == "hazard_ratio" else _("OR")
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
        lines.append([Cell(row.title), *cells(row.measures)])
        if len(row.rows) > 1:
            lines += [
                [Cell(level_name(row, level)), *cells(level.measures, paf="paf_share")] for level in row.rows
            ]
    if len(result.rows) > 1:
        lines.append([Cell(_("All together"), strong=True), *cells(result.measures, shapley_share="paf")])
    summary = measuring.summary
    references = (
        f"{row.title}: {item.reference}" for row, item in zip(result.rows, summary.exposures, strict=True)
    )
    caption = _(
        "Limits are {level}. Crude figures are for the same {rows:,} people. Reference levels: {references}."
    )
    caption = caption.format(
        level=level_text(result.level), rows=summary.rows, references="; ".join(references)
    )
    return ResultTable(_("Crude and adjusted figures"), [_("Exposure"), *headings.values()], lines, caption)


def tables(tally: Tally, measuring: Measuring) -> list[ChartOrTable]:
    return [
        ChartOrTable(_("Crude and adjusted"), partial(_crude_and_adjusted, measuring)),
        ChartOrTable(_("Coding"), lambda result: coding_table(tally, {}), appendix=True),
        ChartOrTable(_("People"), lambda result: people_table(tally, measuring.summary.left_out)),
    ]
