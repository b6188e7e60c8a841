"""The tables with which a colleague can check a study: its sources, its accounts, and every joined row."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np

from pafdesk.base.text import _, capitalised, listing
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.estimates import Calculation
from pafdesk.model.modes.burden.roles import ROLES
from pafdesk.model.modes.burden.sources.outline import numbered
from pafdesk.model.modes.burden.sources.source import Source
from pafdesk.model.modes.burden.study import Study
from pafdesk.model.modes.burden.tables import MOST_SHOWN
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.results.charts.forest_and_bars import first_of
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.tables.measure_tables import count_cell
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.stats import Array
from pafdesk.stats.burden_rows import Kind

_MOST_OF_A_SOURCE = 40


def accounts_table(study: Study, result: Result | None = None) -> ResultTable:
    accounts = study.accounts
    keys = list(accounts.analysed.amounts)
    rows = [
        [Cell(entry.label), Cell(entry.which), *(count_cell(entry.amounts.get(key, 0)) for key in keys)]
        for entry in accounts.entries
    ]
    if accounts.unknown.which:
        rows.append(
            [Cell(accounts.unknown.label), Cell(accounts.unknown.which), *(Cell("?") for _key in keys)]
        )
    rows.append(
        [
            Cell(_("All that was read"), strong=True),
            Cell(""),
            *(count_cell(accounts.read(key), True) for key in keys),
        ]
    )
    header = ["", _("Which"), *(capitalised(ROLES[key].label) for key in keys)]
    return ResultTable(_("What became of the totals"), header, rows)


def _numbers(values: Array) -> Iterator[Cell]:
    return (Cell("") if math.isnan(value) else Cell(trimmed(value), value) for value in values.tolist())


def _figure_columns(calculation: Calculation, rows: Array) -> dict[str, Array]:
    study = calculation.study
    table = study.rows.take(rows)
    doses = table.doses
    is_ready = table.kind == Kind.READY
    excess = calculation.burden.excess_risks(rows)
    sums = numbered(table.cell, table.factor)[1]
    contributions = np.bincount(sums, table.share.value * excess)[sums]
    found = {
        roles.PREVALENCE.label: np.where(is_ready, np.nan, table.share.value),
        roles.MEAN.label: table.mean.value,
        **{
            role.label: np.where(table.measured, values, np.nan)
            for role, values in (
                (roles.SD, doses.sd),
                (roles.MINIMUM_RISK, doses.minimum_risk),
                (roles.PER, doses.per),
                (roles.CAP, doses.cap),
            )
        },
        **{
            role.label: np.where(is_ready | (doses.curve >= 0), np.nan, values)
            for role, values in (
                (roles.RR, table.rr.value),
                (ROLES["rr_lower"], table.rr.lower),
                (ROLES["rr_upper"], table.rr.upper),
            )
        },
        _("Mean relative risk"): np.where(table.measured, 1 + excess, np.nan),
        _("PAF of the factor"): np.where(
            is_ready,
            table.rr.value,
            np.where(table.kind == Kind.AMONG_CASES, np.nan, contributions / (1 + contributions)),
        ),
    }
    joint = calculation.burden.joint_of_cells(calculation.uncertainty.changed({}))[table.cell]
    found[_("Joint PAF")] = joint
    # A cell's totals stand on its first row only, so that each column adds up.
    is_first = np.diff(table.cell, prepend=-1) != 0
    for key, totals in study.totals.items():
        found[ROLES[key].label] = np.where(is_first, totals[table.cell], np.nan)
        found[CATALOGUE[f"attributable_{key}"][0]] = np.where(is_first, totals[table.cell] * joint, np.nan)
    return {capitalised(name): values for name, values in found.items() if not np.isnan(values).all()}


def joined_table(calculation: Calculation, most: int | None, result: Result | None = None) -> ResultTable:
    """One row for each level of each factor in each cell."""
    study = calculation.study
    table = study.rows
    order = np.lexsort((table.level, table.factor, table.cell))
    rows = order if most is None else order[table.cell[order] <= table.cell[order[:most][-1]]]
    names: dict[str, Iterator[str]] = {
        capitalised(item.heading): map(item.name, table.cell[rows].tolist())
        for item in (*filter(None, [study.outcome]), *study.groups)
    }
    names[_("Factor")] = map(study.factor_names.__getitem__, table.factor[rows].tolist())
    if any(name for _factor, name in study.level_names):
        names[_("Level")] = (study.level_names[level][1] for level in table.level[rows].tolist())
    columns = {name: map(Cell, texts) for name, texts in names.items()}
    figures = {name: _numbers(values) for name, values in _figure_columns(calculation, rows).items()}
    origins = {_("Row of the RR"): study.links.risk, _("Row of the exposure"): study.links.exposure}
    traced = (
        {
            name: (Cell(study.stack.row_name(row)) for row in lines[rows].tolist())
            for name, lines in origins.items()
        }
        if len(study.links.cell) == len(order)
        else {}
    )
    lines = list(zip(*columns.values(), *figures.values(), *traced.values(), strict=True))
    return ResultTable(
        _("The joined study"), [*columns, *figures, *traced], lines, first_of(len(order), len(rows))
    )


def _columns(study: Study, result: Result) -> ResultTable:
    units = {1: _("proportion"), 100: _("percent")}
    several = len(study.stack.sources) > 1
    rows = []
    for source in study.stack.sources:
        for heading, role in zip(source.assignment.header, source.assignment.roles, strict=True):
            per = source.cells.units.get(role.precision_of or role)
            unit = "" if per is None else units.get(per, _("per {per:,}").format(per=per))
            rows.append(
                [*([Cell(source.name)] if several else []), Cell(heading), Cell(role.label), Cell(unit)]
            )
    header = [*([_("Source")] if several else []), _("Heading"), _("Used as"), _("Unit")]
    return ResultTable(_("How the columns were read"), header, rows)


def _entered(source: Source, is_alone: bool, result: Result) -> ResultTable:
    """Of several sources, only a short one is printed whole."""
    assignment = source.assignment
    most = MOST_SHOWN if is_alone else _MOST_OF_A_SOURCE
    every = zip(*map(assignment.column, range(len(assignment.header))), strict=True)
    rows = list(islice((row for row in every if "".join(row).strip()), most))
    positions = [
        position
        for position, role in enumerate(assignment.roles)
        if role is not roles.IGNORED and any(row[position].strip() for row in rows)
    ]
    cells = [[Cell(row[position]) for position in positions] for row in rows]
    title = _("The table as entered") if is_alone else source.name
    return ResultTable(
        title,
        [assignment.header[position] for position in positions],
        cells,
        first_of(assignment.length, most),
    )


def source_line(study: Study) -> dict[str, tuple[str, str]]:
    """The names of several sources, as a line of the report's inputs."""
    tables = study.stack.sources[0].shaped.tables.values()
    names = [str(table.name) for table in tables if table.name]
    lines = {"source_names": (_("Data files"), listing(names, 12))} if len(names) > 1 else {}
    edits = (f"{table.name} ({len(table.edited)})" for table in tables if table.edited)
    return lines | ({"edited": (_("Cells edited by hand"), text)} if (text := listing(edits, 12)) else {})


def entered_tables(study: Study) -> list[ChartOrTable]:
    sources = study.stack.sources
    return [ChartOrTable(_("Table"), partial(_entered, source, len(sources) == 1)) for source in sources]


def audit_tables(calculation: Calculation) -> Iterator[ChartOrTable]:
    study = calculation.study
    several = len(study.stack.sources) > 1
    accounts = study.accounts
    if accounts.analysed.amounts and (
        several
        or accounts.unknown.which
        or any(accounts.read(key) > amount for key, amount in accounts.analysed.amounts.items())
    ):
        yield ChartOrTable(_("Accounts"), partial(accounts_table, study), topic="matching")
    if several:
        yield ChartOrTable(
            _("Joined study"),
            partial(joined_table, calculation, MOST_SHOWN),
            on_screen_only=True,
            topic="matching",
        )
    yield ChartOrTable(_("Columns"), partial(_columns, study), topic="matching")


def sheets(calculation: Calculation) -> list[ResultTable]:
    """For a spreadsheet, with every row."""
    study = calculation.study
    return [
        joined_table(calculation, None),
        *([accounts_table(study)] if study.accounts.analysed.amounts else []),
    ]
