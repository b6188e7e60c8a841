"""The outbreak table, and the table of an exposure's levels."""

from collections.abc import Mapping
from functools import partial

from pafdesk.base.language import localised
from pafdesk.base.messages import Wording
from pafdesk.base.text import _, fixed, printable
from pafdesk.model.modes.line_list.outbreak.ranking import REASONS, Reason
from pafdesk.model.modes.line_list.tables import coding_table, people_table
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import count_cell, measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.steps.dataset import LeftOut


def _share(part: int, rest: int) -> Cell:
    return Cell(
        localised(f"{part:,}/{part + rest:,} ({fixed(100 * part / (part + rest))}%)"), part / (part + rest)
    )


def _outbreak_table(
    options: CountOptions, adjusted: bool, apart: Mapping[str, Reason], result: Result
) -> ResultTable:
    remarks = {printable(name): REASONS[reason] for name, reason in apart.items()}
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
                *([Cell(remarks.get(row.name, ""))] if remarks else []),
            ]
        )
    if options.case_control:
        compared = _("Cases exposed"), _("Controls exposed"), _("OR")
    else:
        compared = _("Ill, exposed"), _("Ill, unexposed"), _("RR")
    header = [_("Exposure"), *compared, _("p"), _("AFe"), _("PAF"), _("Missing")]
    if remarks:
        header.append(_("Listed apart"))
    caption = _(
        "Brackets hold {level} confidence intervals. p: χ² test. AFe: attributable fraction among the "
        "exposed."
    )
    caption = caption.format(level=level_text(result.level))
    if adjusted:
        caption += " " + _("Ratios, p and fractions are adjusted; the counts are crude.")
    return ResultTable(_("Outbreak table"), header, rows, caption, sortable=True)


def _levels_table(options: CountOptions, result: Result) -> ResultTable:
    exposure = result.rows[0]
    a, b, c, d = map(count_cell, exposure.counts or ())
    rows = [[Cell(_("Reference")), c, d, Cell("1", 1), Cell("")]]
    for level in exposure.rows:
        counts = map(count_cell, (level.counts or ())[:2])
        rows.append(
            [Cell(level.name), *counts, *measure_cells(level.measures, [options.ratio_key, "paf_share"])]
        )
    rows.append(
        [Cell(_("Any level"), strong=True), a, b, *measure_cells(result.measures, [options.ratio_key, "paf"])]
    )
    caption = _("Brackets hold {level} confidence intervals.").format(level=level_text(result.level))
    if trend := result.measures.get("p_trend"):
        caption += " " + _("Test for trend, p: {p}.").format(p=trend.text)
    compared = (_("Controls"), _("OR")) if options.case_control else (_("Non-cases"), _("RR"))
    header = _("Level"), _("Cases"), *compared, _("Part of the PAF")
    return ResultTable(_("Levels of {name}").format(name=result.exposure), header, rows, caption)


def _people_table(tally: Tally, result: Result) -> ResultTable:
    first = result.rows[0]
    no_exposure = (first.missing or 0) - tally.no_outcome - tally.no_stratum
    # A tally of format 1 has no rows read, and does not say which value was missing.
    reason = _("{name} is missing").format(name=first.title) if tally.rows_read else _("A value is missing")
    return people_table(
        tally,
        [LeftOut(_("A column to adjust by is missing"), tally.no_stratum), LeftOut(reason, no_exposure)],
    )


def tables(
    tally: Tally,
    left_out: Mapping[str, Wording],
    apart: Mapping[str, Reason],
    options: CountOptions,
    has_levels: bool,
) -> list[ChartOrTable]:
    return [
        *([ChartOrTable(_("Levels"), partial(_levels_table, options))] if has_levels else []),
        ChartOrTable(_("Outbreak table"), partial(_outbreak_table, options, len(tally.strata) > 1, apart)),
        ChartOrTable(
            _("Coding"), lambda result: coding_table(tally, left_out), appendix=True, topic="coding"
        ),
        ChartOrTable(_("People"), partial(_people_table, tally), topic="people"),
    ]
