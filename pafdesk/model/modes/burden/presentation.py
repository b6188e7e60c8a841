"""The tables and charts of a burden table's results."""

from collections.abc import Iterator, Sequence

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.burden import headings
from pafdesk.model.modes.burden.calculation import Calculation
from pafdesk.model.modes.burden.rows import RowReader
from pafdesk.model.numbers import formatting
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.charts.chart import Axis, Box, Chart, Label, Mark, extent
from pafdesk.model.results.charts.icon_array import ICON_ARRAY
from pafdesk.model.results.result import ChartOrTable, Result, Row
from pafdesk.model.results.tables.measure_tables import measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable

#: Longer tables are cut short on screen and on paper. JSON, CSV and Excel have every row.
MOST_SHOWN = 500

_HEADINGS = {
    "cases": _("Cases"),
    "paf": _("PAF"),
    "shapley_share": _("Share of joint PAF"),
    "attributable_cases": _("Attributable cases"),
    "impact_fraction": _("Impact fraction"),
    "cases_averted": _("Cases averted"),
}


def _results_table(
    title: str, first: str, rows: Sequence[Row], result: Result, keys: Sequence[str], caption: str
) -> ResultTable:
    keys = [key for key in keys if key in rows[0].measures]
    if "cases_averted" in keys:
        keys.remove("impact_fraction")

    def lines() -> Iterator[list[Cell]]:
        for row in rows[:MOST_SHOWN]:
            yield [Cell(row.name), *measure_cells(row.measures, keys)]
            for level in row.rows if "shapley_share" in row.measures else ():
                yield [
                    Cell(f"{row.name}: {level.name}"),
                    *measure_cells(level.measures, [{"paf": "paf_share"}.get(key, key) for key in keys]),
                ]
        yield [
            Cell(_("All together"), strong=True),
            *measure_cells(result.measures, [{"shapley_share": "paf"}.get(key, key) for key in keys]),
        ]

    caption = (
        _("Limits are {level}.").format(level=formatting.level_text(result.level))
        + f" {caption} {forest_and_bars.first_of(len(rows), MOST_SHOWN)}"
    )
    return ResultTable(title, [first, *(_HEADINGS[key] for key in keys)], list(lines()), caption.strip())


def _ranked(rows: Sequence[Row], key: str) -> list[Row]:
    return sorted(rows, key=lambda row: -row.measures[key].value if key in row.measures else np.inf)


def _factors(result: Result) -> ResultTable:
    caption = _(
        "Factors' PAFs overlap, but their shares add up to the joint PAF. A level shows its part of "
        "its factor's PAF."
    )
    return _results_table(
        _("Factors"), _("Factor"), _ranked(result.rows, "paf"), result, list(_HEADINGS)[1:], caption
    )


def _groups(result: Result) -> ResultTable:
    return _results_table(
        _("Groups"),
        _("Group"),
        result.groups,
        result,
        list(_HEADINGS),
        _("Each group's PAF is joint over its factors."),
    )


def _columns(reading: RowReader) -> ResultTable:
    rows = []
    for heading, role in zip(reading.table["header"], reading.roles, strict=True):
        unit = reading.units.get(role.removesuffix("_lower").removesuffix("_upper").removesuffix("_limits"))
        rows.append(
            [
                Cell(heading),
                Cell(headings.ROLES[role]),
                Cell("" if unit is None else _("percent") if unit[0] else _("proportion")),
            ]
        )
    return ResultTable(_("How the columns were read"), (_("Heading"), _("Used as"), _("Unit")), rows)


def entered_table(reading: RowReader) -> ResultTable:
    rows = [row for row in reading.table["rows"] if "".join(row).strip()]
    places = [
        place
        for place in range(len(reading.roles))
        if reading.roles[place] != headings.IGNORED and any(row[place].strip() for row in rows)
    ]
    cells = [[Cell(row[place]) for place in places] for row in rows[:MOST_SHOWN]]
    return ResultTable(
        _("The table as entered"),
        [reading.table["header"][place] for place in places],
        cells,
        forest_and_bars.first_of(len(rows), MOST_SHOWN),
    )


def tables(reading: RowReader, grouped: bool) -> list[ChartOrTable]:
    groups = [ChartOrTable(_("Groups"), _groups)] if grouped else []
    return [
        ChartOrTable(_("Factors"), _factors),
        *groups,
        ChartOrTable(_("Columns"), lambda result: _columns(reading)),
    ]


def _bars(name: str, title: str, key: str) -> ChartOrTable:
    def build(result: Result) -> Chart:
        lines = [(row.name, row.measures[key]) for row in _ranked(result.rows, key) if key in row.measures]
        return forest_and_bars.bars(title, _HEADINGS[key], _("Factor"), lines, result.level)

    return ChartOrTable(name, build)


def _cases_chart(result: Result) -> Chart:
    groups = _ranked(result.groups, "cases")[:12] or [Row(_("Everyone"), result.measures)]
    marks: list[Mark] = []
    for place, group in enumerate(groups):
        cases, attributable = (group.measures[key].value for key in ("cases", "attributable_cases"))
        averted = group.measures.get("cases_averted")
        bars = [(_("Now"), cases, (-0.38, -0.02) if averted else (-0.3, 0.3))]
        bars += [(_("Under the target"), cases - averted.value, (0.02, 0.38))] if averted else []
        for index, (when, total, (top, bottom)) in enumerate(bars):
            y, rest = (place + top, place + bottom), min(cases - attributable, total)
            tip = _("{group}. {when}: {total} cases, {attributable} attributable").format(
                group=group.name,
                when=when,
                total=formatting.COUNT.show(total),
                attributable=formatting.COUNT.show(total - cases + attributable),
            )
            name = _("Attributable under the target") if index else _("Attributable now")
            marks.append(Box((0, rest), y, "grey", _("Not attributable"), tip))
            marks.append(Box((rest, total), y, "orange" if index else "blue", name, tip, hatched=bool(index)))
            marks.append(Label(total, sum(y) / 2, formatting.COUNT.show(total), "right"))
    x_axis = Axis(_("Cases"), *extent((mark.x for mark in marks if isinstance(mark, Label)), 0.14))
    y_axis = forest_and_bars.name_axis(_("Group"), [group.name for group in groups])
    return Chart(_("Cases by group"), x_axis, y_axis, marks, forest_and_bars.first_of(len(result.groups), 12))


def charts(calculation: Calculation) -> list[ChartOrTable]:
    outputs = [_bars(_("Ranked PAFs"), _("Each factor's PAF, taken alone"), "paf")]
    if len(calculation.structure.factor_names) > 1:
        outputs.append(_bars(_("Shares"), _("Each factor's share of the joint PAF"), "shapley_share"))
    if calculation.targets:
        outputs.append(_bars(_("Policies"), _("Cases averted by each factor's target"), "impact_fraction"))
    if calculation.structure.total_cases is not None:
        outputs.append(ChartOrTable(_("Cases by group"), _cases_chart))
    return outputs if "joint_harmful" in calculation.points[-1] else [*outputs, ICON_ARRAY]
