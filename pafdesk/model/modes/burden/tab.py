"""A burden table: exposure levels, several risk factors, and many outcomes and groups."""

from collections.abc import Iterator
from dataclasses import replace

from pafdesk.base.loading import later
from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.inputs.saved_data import from_json, to_json
from pafdesk.model.modes.burden import as_typed, command, roles, rules
from pafdesk.model.modes.mode import Command, Mode, Pace
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.steps.step import SAVED_AS_PLAIN


def template() -> as_typed.BurdenTable:
    """Made-up figures that show the usual columns in use. They are the tab's example too."""
    header = [_("group"), _("factor"), _("level"), _("prevalence (%)"), "rr", _("cases"), _("target (%)")]
    men = _("Men")
    women = _("Women")
    smoking = _("Smoking")
    inactivity = _("Inactivity")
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
    "What a number with no % sign means in this column. By default, the column is in percent if any "
    "value is over 1 or has a % sign."
)


def _numbers_in(table: as_typed.BurdenTable) -> Iterator[str]:
    return (cell for column in table.columns for cell in column.texts() if cell[:1].isdigit())


def _for_every_row(role: roles.Role, label: str, help: str) -> Field:
    return Field(
        role.key,
        label,
        Kind.CHOICE,
        help,
        section="shared",
        choices={"auto": _("As detected"), **role.choices},
        in_report=False,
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
        pieces=_numbers_in,
        empty=EMPTY,
        load=as_typed.loaded,
        save=as_typed.saved,
    ),
    Field(
        "sources",
        _("Further sources"),
        Kind.DATA,
        _("The other tables of the study."),
        section="unseen",
        pieces=lambda tables: (cell for table in tables for cell in _numbers_in(table)),
        empty=(),
        load=as_typed.others_loaded,
        save=lambda tables: list(map(as_typed.saved, tables)),
    ),
    Field(
        "steps",
        _("Steps"),
        Kind.DATA,
        _("The user's own changes to the sources, in order."),
        section="unseen",
        empty=(),
        load=later(f"{__package__}.given_steps", "loaded"),
        save=SAVED_AS_PLAIN["save"],
    ),
    Field(
        "same",
        _("Paired names"),
        Kind.DATA,
        _("Names in different sources that mean the same."),
        section="unseen",
        empty=(),
        load=lambda data: from_json(data, tuple[tuple[str, str], ...]),
        save=to_json,
    ),
    Field(
        "policies",
        _("Policies"),
        Kind.DATA,
        _("The rules of each policy."),
        section="unseen",
        empty=(),
        load=rules.loaded,
        save=to_json,
    ),
    Field(
        "where",
        _("Keep only"),
        Kind.TEXT,
        _("A condition for the rows of every source that has its columns, such as: year = 2021"),
        section="shared",
    ),
    Field(
        "lag",
        _("Lag in years"),
        Kind.AMOUNT,
        _("Today's cases are paired with the exposure that the same people had this many years ago."),
        section="shared",
    ),
    Field(
        "straddling",
        _("Age bands that overlap"),
        Kind.CHOICE,
        _("What to do with an age band of the totals that lies across two bands of another source."),
        section="shared",
        choices={
            "auto": _("Ask"),
            "population": _("By population"),
            "years": _("By years of age"),
            "leave-out": _("Leave them out"),
        },
        in_report=False,
    ),
    Field(
        "period",
        _("The figures of a period are"),
        Kind.CHOICE,
        _("How to read the totals and the population of a period, such as 2019-2023."),
        section="shared",
        choices={
            "auto": _("As detected"),
            "totals": _("Sums, and one year's population"),
            "person-years": _("Sums, and person-years"),
            "yearly": _("Yearly averages"),
        },
        in_report=False,
    ),
    Field(
        "rr",
        _("Relative risk"),
        Kind.RATIO,
        _("For every row that has no RR of its own."),
        section="shared",
        limits=("", ""),
        source="effect_source",
    ),
    Field(
        "per", _("Per step of"), Kind.NUMBER, _("How many units of exposure the RR is for."), section="shared"
    ),
    Field(
        "minimum_risk",
        _("Minimum-risk level"),
        Kind.NUMBER,
        _("The exposure at which there is no excess risk."),
        section="shared",
    ),
    _for_every_row(
        roles.HARM, _("Harm lies"), _("Whether too much (salt) or too little (fruit) is harmful.")
    ),
    _for_every_row(
        roles.SHAPE, _("Risk curve"), _("Log-linear multiplies the risk at each step; linear adds to it.")
    ),
    _for_every_row(
        roles.DISTRIBUTION,
        _("Exposure is"),
        _("How exposure varies between people, in rows that have an SD."),
    ),
    Field(
        "cap",
        _("Risk levels off at"),
        Kind.NUMBER,
        _("The exposure beyond which risk grows no further."),
        section="shared",
    ),
    replace(
        common_fields.cases(), section="more", help=_("All cases, for a table without a column of cases.")
    ),
    replace(common_fields.names("", "")[0], label=_("One name for all factors"), section="more"),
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
        _("Confidence limits in the table"),
        Kind.CHOICE,
        _("The confidence level of the limits that the table gives."),
        section="more",
        choices={"95": "95%", "90": "90%", "99": "99%", "80": "80%"},
    ),
    Field(
        "ratios",
        _("The RRs of one factor are"),
        Kind.CHOICE,
        _(
            "RRs are linked if they share a reference group or come from one study, as they nearly "
            "always do. By default they are linked, but where a policy moves people from one RR to "
            "another, its interval is the wider of the two."
        ),
        section="more",
        choices={"auto": _("As recommended"), "together": _("Linked"), "independent": _("Independent")},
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
        _("Rows with only a name"),
        Kind.CHOICE,
        _("How to read a row that has a name but no numbers."),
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
    return (
        Pace.SLOW if sum(table.length for table in as_typed.tables_in(values)) > 150 else Pace.SLOW_INTERVALS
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
            arguments=command.ARGUMENTS,
            omits=("where",),
            gather=command.gather,
        ),
    ),
    _pace,
    for_saving=later(f"{__package__}.saving", "for_saving"),
    has_stages=True,
    suits=_("Several risk factors or diseases"),
)
