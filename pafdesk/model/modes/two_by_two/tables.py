"""The tables of the 2×2 tab."""

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.modes.two_by_two.typed_counts import column_names
from pafdesk.model.results.result import Result
from pafdesk.model.results.tables.measure_tables import count_cell, measure_cells
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.stats import Array


def strata_table(result: Result, options: CountOptions) -> ResultTable:
    keys = ["odds_ratio", "paf"] if options.case_control else ["rr", "odds_ratio", "paf"]
    rows = [
        [Cell(row.name), *map(count_cell, row.counts or ()), *measure_cells(row.measures, keys)]
        for row in result.rows
    ]
    totals = np.sum([row.counts or () for row in result.rows], axis=0)
    rows.append(
        [
            Cell(_("Crude"), strong=True),
            *map(count_cell, totals),
            *measure_cells(result.measures, [f"{key}_crude" for key in keys]),
        ]
    )
    rows.append([Cell(_("Adjusted"), strong=True), *[Cell("")] * 4, *measure_cells(result.measures, keys)])
    if "paf_standardised" in result.measures:
        blanks = [Cell("")] * (3 + len(keys))
        rows.append(
            [
                Cell(_("Standardised"), strong=True),
                *blanks,
                *measure_cells(result.measures, ["paf_standardised"]),
            ]
        )
    names = {"rr": _("RR"), "odds_ratio": _("OR"), "paf": _("PAF")}
    caption = _(
        "a, b: exposed cases and others. c, d: unexposed cases and others. Adjusted ratios are "
        "Mantel–Haenszel."
    )
    if p := result.measures.get("p_homogeneity"):
        caption += " " + _("Homogeneity p: {p} ({test}).").format(p=p.text, test=p.method)
    return ResultTable(_("Strata"), [_("Stratum"), *"abcd", *(names[key] for key in keys)], rows, caption)


def counts_table(table: Array, design: str) -> ResultTable:
    a, b, c, d = table
    lines = ((_("Exposed"), a, b), (_("Unexposed"), c, d), (_("Total"), a + c, b + d))
    rows = [[Cell(name), *map(count_cell, (x, y, x + y))] for name, x, y in lines]
    return ResultTable(_("Counts"), ("", *column_names(design), _("Total")), rows)
