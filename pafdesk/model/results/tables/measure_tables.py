"""Tables of measures."""

from collections.abc import Mapping, Sequence

from pafdesk.base.text import _, whole
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.measures import CATALOGUE, EXACT_KEYS
from pafdesk.model.results.result import ChartOrTable, Measure, Result
from pafdesk.model.results.tables.table import Cell, ResultTable


def interval_heading(level: float) -> str:
    return _("{level} CI").format(level=level_text(level))


def count_cell(count: float, strong: bool = False) -> Cell:
    return Cell(whole(count), count, strong=strong)


def measure_cells(measures: Mapping[str, Measure], keys: Sequence[str], intervals: bool = True) -> list[Cell]:
    """One cell for each key: the value with its interval in brackets, or a dash where it is not defined."""
    cells = []
    for item in map(measures.get, keys):
        if item is None:
            cells.append(Cell("–"))
        elif item.lower is None or item.upper is None or not intervals:
            cells.append(Cell("", item.value, unit=item.unit))
        elif item.interval_words:
            cells.append(Cell(f"{item.text} ({item.interval_words})", item.value))
        else:
            cells.append(Cell("", item.value, unit=item.unit, limits=(item.lower, item.upper)))
    return cells


def all_measures(result: Result) -> ResultTable:
    rows = [
        (
            Cell(item.label, strong=key in result.headline, tip=CATALOGUE[key][2]),
            Cell(item.text, item.value, strong=key in result.headline, tip=CATALOGUE[key][2]),
            Cell(item.interval_text),
            Cell(item.method),
        )
        for key, item in result.measures.items()
    ]
    return ResultTable(
        _("All measures"), (_("Measure"), _("Estimate"), interval_heading(result.level), _("Method")), rows
    )


ALL_MEASURES = ChartOrTable(_("All measures"), all_measures)


def _main_figures(result: Result) -> ResultTable:
    """Without the methods, for a narrow place."""
    keys = [
        key
        for key in CATALOGUE
        if key not in EXACT_KEYS and key not in result.headline and key in result.measures
    ]
    rows = [
        [
            Cell(result.measures[key].label, tip=CATALOGUE[key][2]),
            Cell(result.measures[key].text, result.measures[key].value),
        ]
        for key in keys or result.headline
    ]
    return ResultTable(_("Other figures"), (_("Measure"), _("Estimate")), rows)


MAIN_FIGURES = ChartOrTable(_("Other figures"), _main_figures)
