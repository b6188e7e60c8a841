"""The outbreak table, the coding table and the charts of a line list."""

from collections.abc import Sequence

from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.charts import forest_and_bars
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import count_cell, measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable


def _share(part: int, rest: int) -> Cell:
    return Cell(f"{part:,}/{part + rest:,} ({part / (part + rest):.0%})", part / (part + rest))


def _outbreak_table(result: Result, options: CountOptions, adjusted: bool) -> ResultTable:
    rows = []
    for row in result.rows:
        a, b, c, d = row.counts or ()
        rows.append(
            [
                Cell(row.name),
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


def _coding_table(tally: Tally, left_out: Sequence[Sequence[str]]) -> ResultTable:
    recipe, reasons = tally["recipe"], {name: reason for name, reason in left_out}  # noqa: C416
    roles = {name.casefold(): _("Adjusted for") for name in recipe["by"]} | {
        recipe["outcome"].casefold(): _("Outcome")
    }
    rows = []
    for rule in tally["coding"]:
        name = rule["column"]
        sides = (
            (f"≥ {rule['cut']}", f"< {rule['cut']}")
            if rule["cut"]
            else (listing(rule["yes"]), listing(rule["no"]))
        )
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


def tables(tally: Tally, left_out: Sequence[Sequence[str]], options: CountOptions) -> list[ChartOrTable]:
    return [
        ChartOrTable(
            _("Outbreak table"), lambda result: _outbreak_table(result, options, len(tally["strata"]) > 1)
        ),
        ChartOrTable(_("Coding"), lambda result: _coding_table(tally, left_out)),
    ]


def charts(options: CountOptions) -> list[ChartOrTable]:
    def lines(result: Result, key: str) -> list[forest_and_bars.Line]:
        return [(row.name, row.measures[key]) for row in result.rows]

    return [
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


def source_lines(tally: Tally) -> dict[str, tuple[str, str]]:
    """What a report says about the data file."""
    recipe = tally["recipe"]
    lines = {
        "file": (_("Data file"), tally["file"]),
        "sheet": (_("Sheet"), tally["sheet"]),
        "sha256": (_("Checksum (SHA-256)"), " ".join((tally["sha256"][:32], tally["sha256"][32:]))),
        "people": (_("People"), f"{tally['people']:,}"),
        "outcome": (_("Outcome column"), recipe["outcome"]),
        "by": (_("Adjusted by"), listing(recipe["by"])),
        "count": (_("Count column"), recipe["count"]),
    }
    return {key: line for key, line in lines.items() if line[1]}
