"""The forest plot of the 2×2 tab."""

from pafdesk.base.text import _
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.result import Result


def strata_forest(result: Result, key: str) -> Chart:
    lines = [(row.name, row.measures[key]) for row in result.rows if key in row.measures]
    summaries = [
        (name, result.measures[k])
        for name, k in ((_("Crude"), f"{key}_crude"), (_("Adjusted"), key))
        if k in result.measures
    ]
    return forest_and_bars.forest(
        _("The ratio in each stratum"), _("Stratum"), lines, summaries, result.level
    )
