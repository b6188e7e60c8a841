"""A line list: one row a person, and an outbreak table with every exposure."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from pafdesk.base import language
from pafdesk.base.errors import Progress
from pafdesk.base.loading import later
from pafdesk.base.resources import resource
from pafdesk.base.text import _
from pafdesk.model.columns.rules import Rule
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.line_list import command, roles, tally
from pafdesk.model.modes.line_list.checks.pending import PendingChecks
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.mode import Command, Mode, Pace
from pafdesk.model.numbers.kinds import Kind

EXAMPLE_FILE = "resources/made-up-wedding-outbreak.csv"


#: The example's columns in words.
_EXAMPLE_NAMES = (
    _("guest"),
    _("age"),
    _("sitting"),
    _("gastroenteritis"),
    _("tiramisu"),
    _("berries"),
    _("chicken"),
    _("rice salad"),
    _("prawns"),
    _("green salad"),
    _("tap water"),
)


@cache
def _example(code: str) -> Tally:
    """It is cached for each language's `code`."""
    from pafdesk.model.modes.line_list import tallying
    from pafdesk.tables.files import read_table

    table = read_table(resource(EXAMPLE_FILE))
    recipe = Recipe().with_columns(roles.OUTCOME, ["gastroenteritis"])
    labels = (
        Rule(column, label=str(name)) for column, name in zip(table.header, _EXAMPLE_NAMES, strict=True)
    )
    recipe = replace(recipe, rules=tuple(labels))
    return tallying.tally_of(replace(table, path=""), recipe)


_CASE_CONTROL = ("design", "case-control", "auto")
FIELDS = (
    Field(
        "line_list",
        _("Line list"),
        Kind.DATA,
        _("A file with one row for each person."),
        lambda: _example(language.current()),
        editor="line_list.editor",
        pieces=lambda counted: [counted.sha256],
        empty=Tally(),
        load=tally.loaded,
        save=tally.saved,
    ),
    replace(
        common_fields.DESIGN,
        choices={"auto": _("As the file suggests"), **common_fields.DESIGN.choices},
        in_report=False,
    ),
    replace(common_fields.names(None, "")[0], label=_("Outcome's name"), section="more"),
    replace(common_fields.cases(), section="more"),
    common_fields.TARGET,
    replace(common_fields.OVERALL_RISK, section="more", when=_CASE_CONTROL),
    replace(common_fields.MATCHED, when=_CASE_CONTROL),
)


def _pace(values: Values, settings: Settings) -> Pace:
    size = sum((len(item.tables) + 4) * max(len(item.levels), 1) for item in values["line_list"].exposures)
    return Pace.SLOW if size > 200 else Pace.SLOW_INTERVALS


def _unfinished_checks(values: Values) -> Callable[[Progress], None] | None:
    pending: PendingChecks | None = values["line_list"].pending
    return pending.finish if pending and pending.results is None else None


MODE = Mode(
    "linelist",
    _("Line list"),
    FIELDS,
    later(f"{__package__}.computing", "compute"),
    (
        Command(
            "linelist",
            _("PAFs from a file with one row for each person"),
            arguments=command.ARGUMENTS,
            gather=command.gather,
            gathers_fields=True,
        ),
        Command(
            "regression",
            _("Adjusted PAFs by regression, from a file with one row for each person"),
            omits=("design",),
            arguments=command.REGRESSION_ARGUMENTS,
            gather=command.gather_regression,
            gathers_fields=True,
        ),
    ),
    _pace,
    has_stages=True,
    open_row=later(f"{__package__}.computing", "as_table"),
    takes_stray_files=True,
    outstanding=_unfinished_checks,
    suits=_("A file with one row for each person"),
)
