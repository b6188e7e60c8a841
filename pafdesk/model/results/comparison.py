"""Kept analyses side by side."""

from collections.abc import Sequence

from pafdesk.base.text import _
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.result import Result
from pafdesk.model.results.tables.measure_tables import measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable


def comparison_charts(results: Sequence[Result]) -> list[Chart]:
    """As many charts as it takes to show every PAF."""
    lines = [(result.title, result.measures["paf"]) for result in results if "paf" in result.measures]
    parts = [
        lines[start : start + forest_and_bars.MOST_LINES]
        for start in range(0, len(lines), forest_and_bars.MOST_LINES)
    ]
    return [
        forest_and_bars.bars(_("The PAFs compared"), _("PAF"), _("Analysis"), part, None) for part in parts
    ]


def comparison_table(results: Sequence[Result]) -> ResultTable:
    keys = [key for key in ("paf", "attributable_cases") if any(key in result.measures for result in results)]
    rows = [
        [Cell(result.title), *measure_cells(result.measures, keys), Cell(level_text(result.level))]
        for result in results
    ]
    header = [
        _("Analysis"),
        *({"paf": _("PAF"), "attributable_cases": _("Attributable cases")}[key] for key in keys),
        _("Confidence"),
    ]
    return ResultTable(
        _("The analyses compared"),
        header,
        rows,
        _("PAFs overlap, so they must not be added up."),
        sortable=True,
    )
