"""A burden table: exposure levels, several risk factors, and many outcomes and groups."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError, Progress, portion
from pafdesk.base.stored_text import retold_guess
from pafdesk.base.text import _, listing
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.arguments import FILE_ARGUMENTS, as_text, open_table
from pafdesk.model.modes.burden import (
    as_typed,
    charts,
    importing,
    notes,
    presentation,
    protective,
    what_if,
    wording,
    working,
)
from pafdesk.model.modes.burden.calculation import Calculation
from pafdesk.model.modes.burden.reading.study import read_study
from pafdesk.model.modes.mode import Argument, Command, Mode, Pace
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.measures import CATALOGUE
from pafdesk.model.results.result import ChartOrTable, Measure, Result


def template() -> as_typed.BurdenTable:
    """Made-up figures that show the usual columns in use. They are the tab's example too."""
    header = [_("group"), _("factor"), _("level"), _("prevalence (%)"), "rr", _("cases"), _("target (%)")]
    men, women, smoking, inactivity = _("Men"), _("Women"), _("Smoking"), _("Inactivity")
    rows = [
        [men, smoking, _("Former"), "28 (26-30)", "1.4 (1.2-1.6)", "6000", "38"],
        [men, smoking, _("Current"), "24 (22-26)", "2.6 (2.1-3.2)", "6000", "14"],
        [men, inactivity, "", "31 (28-34)", "1.3 (1.1-1.5)", "6000", "25"],
        [women, smoking, _("Former"), "19 (17-21)", "1.4 (1.2-1.6)", "4000", "26"],
        [women, smoking, _("Current"), "16 (14-18)", "2.6 (2.1-3.2)", "4000", "9"],
        [women, inactivity, "", "36 (33-39)", "1.3 (1.1-1.5)", "4000", "29"],
    ]
    return as_typed.table_of(list(map(str, header)), [list(map(str, row)) for row in rows])


EMPTY = as_typed.table_of(
    ["group", "factor", "level", "prevalence", "rr", "cases", "target", "overlap weight"], []
)

_UNITS = {"auto": _("As detected"), "percent": _("Percent"), "proportion": _("Proportion")}
_UNIT_HELP = _(
    "What bare numbers in this column mean. By default it is percent if any is over 1 or has a % sign."
)
FIELDS = (
    *common_fields.names(None, _("heart disease")),
    Field(
        "grid",
        _("Burden table"),
        Kind.DATA,
        _("One row for each level of each factor in each group."),
        template,
        editor="burden.editor",
        pieces=lambda table: (cell for row in table["rows"] for cell in row if cell[:1].isdigit()),
        empty=EMPTY,
        well_formed=as_typed.well_formed,
    ),
    replace(
        common_fields.cases(), section="more", help=_("All cases, for a table without a column of cases.")
    ),
    replace(common_fields.names("", "")[0], label=_("Factors' joint name"), section="more"),
    Field(
        "prevalence_unit",
        _("Prevalence unit"),
        Kind.CHOICE,
        _UNIT_HELP,
        section="more",
        choices=_UNITS,
        in_report=False,
    ),
    Field(
        "target_unit",
        _("Target unit"),
        Kind.CHOICE,
        _UNIT_HELP,
        section="more",
        choices=_UNITS,
        in_report=False,
    ),
    Field(
        "weight_unit",
        _("Weight unit"),
        Kind.CHOICE,
        _UNIT_HELP,
        section="more",
        choices=_UNITS,
        in_report=False,
    ),
    Field(
        "limits_level",
        _("Limits in the table"),
        Kind.CHOICE,
        _("The confidence level of the limits that the table gives."),
        section="more",
        choices={"95": "95%", "90": "90%", "99": "99%", "80": "80%"},
    ),
    Field(
        "ratios",
        _("A factor's RRs err"),
        Kind.CHOICE,
        _("Together if they share a reference group or a source, as they nearly always do."),
        section="more",
        choices={"together": _("Together"), "independent": _("Independently")},
        in_report=False,
    ),
    Field(
        "protective",
        _("Protective factors"),
        Kind.CHOICE,
        _("Whether a factor such as exercise stays as it is, or its lack is counted as a risk factor."),
        section="more",
        choices={"as-given": _("As given"), "lack": _("Count their lack")},
        in_report=False,
    ),
    Field(
        "total_rows",
        _("Rows that total others"),
        Kind.CHOICE,
        _("A row such as “Both sexes” is left out, so that its parts do not count twice."),
        section="more",
        choices={
            "auto": _("As detected"),
            "drop": _("Leave out, without a warning"),
            "keep": _("There are none"),
        },
        in_report=False,
    ),
    Field(
        "section_rows",
        _("Rows without figures"),
        Kind.CHOICE,
        _("What a row with only a name says of the rows below it."),
        section="more",
        choices={
            "auto": _("As detected"),
            "headings": _("Are headings"),
            "factors": _("Name factors"),
            "groups": _("Name groups"),
        },
        in_report=False,
    ),
)


def _overall(calculation: Calculation, progress: Progress) -> dict[str, Measure]:
    if not calculation.addable:
        return {}
    overall, study = calculation.overall, calculation.study
    overall.prepare(1, progress)
    if len(study.factor_names) == 1:
        return overall.joint(0) | overall.ratio_measures(np.arange(len(study.rows.cell)))
    return reworded(
        overall.joint(0),
        {"paf": _("Joint PAF, weighted") if calculation.burden.weighted else _("Joint PAF of all factors")},
    )


def _prepare(calculation: Calculation, progress: Progress) -> None:
    for division in presentation.divisions(calculation).values():
        division.prepare(presentation.MOST_SHOWN, progress)


def compute(inputs: Inputs) -> Result:
    grid = inputs.values["grid"]
    inputs.values = {**inputs.values, "grid": {**grid, "guesses": list(map(retold_guess, grid["guesses"]))}}
    study, own_notes, headline = read_study(inputs), [], None
    calculation = Calculation(study, inputs)
    protecting = np.flatnonzero(calculation.overall.points(0, "paf") < -1e-14).tolist()
    good = [study.factor_names[factor] for factor in protecting]
    bad = [name for factor, name in enumerate(study.factor_names) if factor not in protecting]
    if good and inputs.values["protective"] == "lack":
        if study.rows.measured[np.isin(study.rows.factor, protecting)].any():
            raise InputError(
                _("A measured exposure has no lack to count. Keep protective factors as given."), "protective"
            )
        study = protective.as_their_lack(study, protecting)
        calculation = Calculation(study, inputs)
        own_notes.append(notes.COUNTED_AS_LACK(names=listing(good, 5)))
    elif good and bad:
        calculation, headline = Calculation(study, inputs, protecting), partial(wording.both_ways, bad, good)
        own_notes.append(notes.MIXED_DIRECTIONS(names=listing(good, 5)))
    first, *other_totals = study.totals or ["cases"]
    measures, outcomes = (
        _overall(calculation, portion(inputs.progress, 0.3, 1)),
        study.outcome.names if study.outcome else [],
    )
    if first != "cases":
        measures = reworded(
            measures,
            {
                "attributable_cases": measures[f"attributable_{first}"].label,
                "attributable_rate": CATALOGUE[f"attributable_{first}_rate"][0],
            },
        )
    findings = Findings(
        measures,
        wording.method(calculation),
        lambda work: working.write_working(work, calculation),
        cache(partial(what_if.what_if, calculation)),
        charts.charts(calculation, mixed=bool(headline)),
        own_notes + wording.notes_on(calculation),
        data=[ChartOrTable(_("Table"), partial(presentation.entered_table, study))],
        tables=presentation.tables(calculation),
        rows=calculation.overall.factor_rows(0) if calculation.addable else (),
        groups=calculation.groups.rows if calculation.groups else (),
        outcomes=calculation.outcomes.rows if calculation.outcomes else (),
        totals={division.heading: division.rows for division in calculation.by_column},
        prepare=partial(_prepare, calculation),
        counted=as_typed.ROLES[first] if first != "cases" else "",
        featured=("paf_unweighted",),
        after=tuple(f"attributable_{role}" for role in other_totals[:2]),
        draws=calculation.draws,
        exposure=inputs.text("exposure_name") or wording.joined(study.factor_names),
        outcome=" + ".join(outcomes)
        if len(outcomes) <= 3
        else _("{count} outcomes").format(count=len(outcomes)),
        cases=calculation.overall.cases(0),
        headline=headline if calculation.addable else partial(wording.by_outcome, calculation),
    )
    return conclude(inputs, findings)


def _pace(values: Values, settings: Settings) -> Pace:
    return Pace.SLOW if len(values["grid"]["rows"]) > 150 else Pace.SLOW_INTERVALS


def _gather(given: dict[str, Any]) -> dict[str, Any]:
    from pafdesk.tables.frames import rows_of_text

    stated = given.get("columns", ())
    if isinstance(stated, Mapping):
        stated = [f"{heading}={as_text(role, 'columns')}" for heading, role in stated.items()]
    columns = [
        as_text(text, "columns") for text in (stated if isinstance(stated, list | tuple) else [stated])
    ]
    if isinstance(given.get("file", ""), str | os.PathLike):
        return {"grid": importing.imported(open_table(given, percents=True), columns)}
    header, *rows = rows_of_text(given["file"])
    return {"grid": importing.of_rows(header, rows, columns)}


_COLUMNS = Argument(
    "columns",
    _("HEADING=ROLE: what a column holds, such as prevalence, rr, group or ignore."),
    repeatable=True,
)
MODE = Mode(
    "burden",
    _("Burden table"),
    FIELDS,
    compute,
    (
        Command(
            "burden",
            _("PAFs over levels, factors, outcomes and groups, from a table"),
            arguments=(*FILE_ARGUMENTS, _COLUMNS),
            gather=_gather,
        ),
    ),
    _pace,
    from_format_1=lambda saved: {
        key: as_typed.from_format_1(value) if key == "grid" else value for key, value in saved.items()
    },
    suits=_("Several risk factors or diseases"),
)
