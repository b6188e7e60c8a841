"""The outbreak table, the coding table and the charts of a line list."""

from collections.abc import Sequence

from pafdesk.base.language import localised
from pafdesk.base.text import _, listing, printable
from pafdesk.model.modes.line_list.tally import Exposure, Tally
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.charts.chart import Chart
from pafdesk.model.results.measures import measure
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import count_cell, measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable


def _share(part: int, rest: int) -> Cell:
    return Cell(localised(f"{part:,}/{part + rest:,} ({part / (part + rest):.0%})"), part / (part + rest))


def _outbreak_table(result: Result, options: CountOptions, adjusted: bool) -> ResultTable:
    rows = []
    for row in result.rows:
        a, b, c, d = row.counts or ()
        rows.append(
            [
                Cell(row.title),
                *((_share(a, c), _share(b, d)) if options.case_control else (_share(a, b), _share(c, d))),
                *measure_cells(row.measures, [options.ratio_key]),
                *measure_cells(row.measures, ["p_chi2", "af_exposed"], intervals=False),
                *measure_cells(row.measures, ["paf"]),
                count_cell(row.missing or 0),
            ]
        )
    shares = (
        (_("Cases exposed"), _("Controls exposed"))
        if options.case_control
        else (_("Ill, exposed"), _("Ill, unexposed"))
    )
    header = (
        _("Exposure"),
        *shares,
        _("OR") if options.case_control else _("RR"),
        _("p"),
        _("AFe"),
        _("PAF"),
        _("Missing"),
    )
    caption = _("Limits are {level}. p: χ² test. AFe: attributable fraction among the exposed.").format(
        level=level_text(result.level)
    )
    if adjusted:
        caption += " " + _("Ratios, p and fractions are adjusted; the counts are crude.")
    return ResultTable(_("Outbreak table"), header, rows, caption, sortable=True)


def coding_table(tally: Tally, left_out: Sequence[Sequence[str]]) -> ResultTable:
    recipe, reasons = tally["recipe"], {name: reason for name, reason in left_out}  # noqa: C416
    roles = {name.casefold(): _("Adjusted for") for name in recipe["by"]} | {
        recipe["outcome"].casefold(): _("Outcome")
    }
    rows = []
    for rule in tally["coding"]:
        name = rule["column"]
        sides = (
            (f"≥ {rule['cut']}", f"< {rule['cut']}")
            if rule["cut"] and not rule["reference"]
            else (listing(rule["yes"]), listing(rule["no"]))
        )
        if rule["reference"] and not rule["yes"]:
            sides = _("the other levels"), rule["reference"]
        use = (
            _("Left out: {reason}").format(reason=reasons.pop(name))
            if name in reasons
            else roles.get(name.casefold(), _("Exposure"))
        )
        rows.append([Cell(text) for text in (name, *sides, listing(rule["missing"]), use)])
    rows += [
        [Cell(text) for text in (name, "", "", "", _("Left out: {reason}").format(reason=reason))]
        for name, reason in reasons.items()
    ]
    return ResultTable(_("Coding"), (_("Column"), _("Yes"), _("No"), _("Missing"), _("Use")), rows)


def _levels_table(result: Result, options: CountOptions) -> ResultTable:
    first, keys = result.rows[0], [options.ratio_key, "paf_share"]
    _a, _b, c, d = first.counts or ()
    rows = [[Cell(_("Reference")), count_cell(c), count_cell(d), Cell("1", 1), Cell("")]]
    rows += [
        [Cell(row.name), *map(count_cell, (row.counts or ())[:2]), *measure_cells(row.measures, keys)]
        for row in first.rows
    ]
    total = measure_cells(result.measures, [options.ratio_key, "paf"])
    rows.append([Cell(_("Any level"), strong=True), *map(count_cell, (first.counts or ())[:2]), *total])
    caption = _("Limits are {level}.").format(level=level_text(result.level))
    if p := result.measures.get("p_trend"):
        caption += " " + _("Test for trend, p: {p}.").format(p=p.text)
    header = (
        _("Level"),
        _("Cases"),
        _("Controls") if options.case_control else _("Non-cases"),
        _("OR") if options.case_control else _("RR"),
        _("Part of the PAF"),
    )
    return ResultTable(_("Levels of {name}").format(name=result.exposure), header, rows, caption)


def people_table(tally: Tally, lacking: Sequence[tuple[str, int]]) -> ResultTable:
    """From the rows read to the people analysed. `lacking` are the last reasons for leaving people out."""
    lines = [(_("Rows read"), tally["rows_read"], True)] if tally["rows_read"] else []
    lines += [
        (_("Left out. {reason}").format(reason=step["reason"]), step["count"], False)
        for step in tally["rows_left_out"]
    ]
    if tally["recipe"]["count"] or tally["rows_left_out"] or not lines:
        lines.append((_("People"), tally["people"], True))
    lacking = [(_("The outcome is missing"), tally["no_outcome"]), *lacking]
    lines += [
        (_("Left out. {reason}").format(reason=reason), count, False) for reason, count in lacking if count
    ]
    lines.append((_("Analysed"), tally["people"] - sum(count for _reason, count in lacking), True))
    rows = [[Cell(text, strong=strong), count_cell(count, strong)] for text, count, strong in lines]
    return ResultTable(_("Who was analysed"), (_("Step"), _("Number")), rows)


def tables(
    tally: Tally, left_out: Sequence[Sequence[str]], options: CountOptions, levels: bool
) -> list[ChartOrTable]:
    def people(result: Result) -> ResultTable:
        first, known = result.rows[0], tally["no_outcome"] + tally["no_stratum"]
        # A tally of format 1 has no rows read, and does not say which value was missing.
        reason = (
            _("{name} is missing").format(name=first.title) if tally["rows_read"] else _("A value is missing")
        )
        return people_table(
            tally,
            [
                (_("A column to adjust by is missing"), tally["no_stratum"]),
                (reason, (first.missing or 0) - known),
            ],
        )

    return [
        *([ChartOrTable(_("Levels"), lambda result: _levels_table(result, options))] if levels else []),
        ChartOrTable(
            _("Outbreak table"), lambda result: _outbreak_table(result, options, len(tally["strata"]) > 1)
        ),
        ChartOrTable(_("Coding"), lambda result: coding_table(tally, left_out), appendix=True),
        ChartOrTable(_("People"), people),
    ]


def charts(options: CountOptions, first: Exposure) -> list[ChartOrTable]:
    def lines(result: Result, key: str) -> list[forest_and_bars.Line]:
        return [(row.title, row.measures[key]) for row in result.rows]

    def levels(result: Result) -> Chart:
        key = options.ratio_key
        found = [(row.name, row.measures[key]) for row in result.rows[0].rows if key in row.measures]
        found.append((first["levels"][0], measure(key, 1)))
        if first["scores"]:
            found.sort(
                key=lambda line: dict(zip(map(printable, first["levels"]), first["scores"], strict=True)).get(
                    line[0], 0
                )
            )
        title = _("The ratio at each level of {name}").format(name=result.rows[0].title)
        return forest_and_bars.forest(title, _("Level"), found, (), result.level)

    return [
        *([ChartOrTable(_("Levels"), levels)] if first["levels"] else []),
        ChartOrTable(
            _("Forest plot"),
            lambda r: forest_and_bars.forest(
                _("The ratio for each exposure"), _("Exposure"), lines(r, options.ratio_key), (), r.level
            ),
        ),
        ChartOrTable(
            _("Ranked PAFs"),
            lambda r: forest_and_bars.bars(
                _("The PAF of each exposure"), _("PAF"), _("Exposure"), lines(r, "paf"), r.level
            ),
        ),
    ]
