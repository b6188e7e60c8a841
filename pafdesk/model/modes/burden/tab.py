"""A burden table: exposure levels, several risk factors, and many outcomes and groups."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pafdesk.base.loading import later
from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.arguments import FILE_ARGUMENTS, WHERE, as_text, condition_given, open_table
from pafdesk.model.modes.burden import (
    as_typed,
)
from pafdesk.model.modes.mode import Argument, Command, Mode, Pace
from pafdesk.model.numbers.kinds import Kind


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
        pieces=lambda table: (cell for row in table.rows for cell in row if cell[:1].isdigit()),
        empty=EMPTY,
        load=as_typed.loaded,
        save=later(f"{__package__}.saving", "saved"),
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


def _pace(values: Values, settings: Settings) -> Pace:
    return Pace.SLOW if len(values["grid"].rows) > 150 else Pace.SLOW_INTERVALS


def _gather(given: dict[str, Any]) -> dict[str, Any]:
    from pafdesk.model.modes.burden import importing
    from pafdesk.tables.frames import rows_of_text

    stated = given.get("columns", ())
    if isinstance(stated, Mapping):
        stated = [f"{heading}={as_text(role, 'columns')}" for heading, role in stated.items()]
    columns = [
        as_text(text, "columns") for text in (stated if isinstance(stated, list | tuple) else [stated])
    ]
    where = condition_given(given)
    if isinstance(given.get("file", ""), str | os.PathLike):
        return {"grid": importing.imported(open_table(given, percents=True), columns, where=where)}
    header, *rows = rows_of_text(given["file"])
    return {"grid": importing.of_rows(header, rows, columns, where)}


_COLUMNS = Argument(
    "columns",
    _("HEADING=ROLE: what a column holds, such as prevalence, rr, group or ignore."),
    repeatable=True,
)
MODE = Mode(
    "burden",
    _("Burden table"),
    FIELDS,
    later(f"{__package__}.computing", "compute"),
    (
        Command(
            "burden",
            _("PAFs over levels, factors, outcomes and groups, from a table"),
            arguments=(*FILE_ARGUMENTS, _COLUMNS, WHERE),
            gather=_gather,
        ),
    ),
    _pace,
    suits=_("Several risk factors or diseases"),
)
