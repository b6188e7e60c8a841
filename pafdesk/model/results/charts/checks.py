"""A result's checks, as a table and as a forest plot."""

from dataclasses import replace

from pafdesk.base.text import _
from pafdesk.model.results.chart import Chart, ReferenceLine
from pafdesk.model.results.charts.forest_and_bars import forest_of_fractions
from pafdesk.model.results.result import Result
from pafdesk.model.results.tables.checks_table import AS_ANALYSED, TITLE, checks_table
from pafdesk.model.results.tables.table import ResultTable, notice

_WHY_NONE = {
    "running": _("Checks are running…"),
    "not run": _("The checks were not run for this analysis. Reload the data file to run them."),
    "done": _("Nothing in these data needed a check."),
}


def checks_listed(result: Result) -> ResultTable:
    if not result.checks:
        return notice(TITLE, _WHY_NONE[result.checks_state])
    return checks_table(result.measures["paf"], result.checks, result.level)


def checks_plotted(result: Result) -> Chart | ResultTable:
    """Those that matter come first, and are marked with a star."""
    paf = result.measures["paf"]
    in_order = sorted(result.checks, key=lambda check: not check.matters)
    lines = [
        (f"* {check.label}" if check.matters else check.label, check.paf) for check in in_order if check.paf
    ]
    if not lines:
        return notice(TITLE, _WHY_NONE[result.checks_state] if not result.checks else _("Not calculated"))
    chart = forest_of_fractions(TITLE, _("Analysis"), lines, [(AS_ANALYSED, paf)], result.level)
    answer = ReferenceLine((paf.value, paf.value), (-1, len(lines) + 1), dashed=True)
    caption = _("* This check changes the answer.") if in_order[0].matters else ""
    return replace(chart, marks=[answer, *chart.marks], caption=f"{caption} {chart.caption}".strip())
