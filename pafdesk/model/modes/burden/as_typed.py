"""The burden table as it was typed, pasted or read from a file: all text."""

from collections.abc import Sequence
from typing import Any, TypedDict

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, certain
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.inputs.saved_data import conforms, rows_of_text, sound_guesses

MOST_ROWS = 500_000
IGNORED = "ignore"

_LIMITS = {
    "lower": _("{name}, lower"),
    "upper": _("{name}, upper"),
    "limits": _("{name}, both limits"),
    "error": _("{name}, standard error"),
}


def _with_limits(role: str, name: str) -> dict[str, str]:
    return {role: name} | {f"{role}_{end}": text.format(name=name) for end, text in _LIMITS.items()}


ROLES = {
    "outcome": _("outcome"),
    "group": _("group"),
    "factor": _("factor"),
    "level": _("level"),
    **_with_limits("prevalence", _("prevalence")),
    "case_prevalence": _("prevalence among cases"),
    "exposed_count": _("number exposed"),
    "sample": _("number surveyed"),
    **_with_limits("rr", _("RR")),
    "rr_error": _("standard error of ln RR"),
    "rr_plain_error": _("standard error of the RR itself"),
    "log_rr": _("ln RR"),
    "baseline_risk": _("baseline risk"),
    **_with_limits("mean", _("mean exposure")),
    "sd": _("SD of exposure"),
    "minimum_risk": _("minimum-risk level"),
    "per": _("step that the RR is for"),
    "cases": _("cases"),
    "deaths": _("deaths"),
    "dalys": _("DALYs"),
    "ylls": _("YLLs"),
    "ylds": _("YLDs"),
    "costs": _("costs"),
    "population": _("population"),
    "target_prevalence": _("target"),
    "weight": _("overlap weight"),
    "communality": _("communality"),
    IGNORED: _("not used"),
}


class BurdenTable(TypedDict):
    header: list[str]
    #: For each column, the role that the user chose, or "" to go by its heading.
    roles: list[str]
    rows: list[list[str]]
    #: Those made in reading its file.
    guesses: list[Guess]
    #: Whether it came from a workbook, in which cells that are shown as percentages could be seen.
    percents_seen: bool


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(_("A burden table can have {most:,} rows at most.").format(most=MOST_ROWS), "file")


def table_of(header: Sequence[str], rows: list[list[str]]) -> BurdenTable:
    check_length(len(rows))
    return BurdenTable(
        header=list(header), roles=[""] * len(header), rows=rows, guesses=[], percents_seen=False
    )


def well_formed(value: Any) -> bool:
    return (
        isinstance(value, dict)
        and conforms(value | {"rows": []}, BurdenTable)
        and len(value["roles"]) == len(value["header"]) > 0
        and set(value["roles"]) <= {"", *ROLES}
        and sound_guesses(value["guesses"])
        and rows_of_text(value.get("rows"), len(value["header"]))
        and len(value["rows"]) <= MOST_ROWS
    )


def from_format_1(old: dict[str, Any]) -> dict[str, Any]:
    """Its remarks become guesses.

    It gave a result for small percentages, so they bring a warning, not a question.
    """
    old = dict(old)
    return {"guesses": [*map(certain, old.pop("remarks"))], "percents_seen": True, **old}


def with_roles(table: BurdenTable, chosen: Sequence[str]) -> BurdenTable:
    """With the roles in texts such as "P=ignore"."""
    roles, places = (
        list(table["roles"]),
        {" ".join(name.split()).casefold(): place for place, name in enumerate(table["header"])},
    )
    for text in chosen:
        heading, role = role_in(text)
        if heading not in places:
            message = _("There is no column “{name}”. The columns are: {names}.")
            raise InputError(
                message.format(name=shorten(heading), names=listing(map(shorten, table["header"]))), "columns"
            )
        roles[places[heading]] = role
    return {**table, "roles": roles}


def role_in(text: str) -> tuple[str, str]:
    heading, _equals, role = text.rpartition("=")
    role = "_".join(role.lower().replace("-", " ").split())
    role = {
        "target": "target_prevalence",
        "cause": "outcome",
        "rr_se": "rr_error",
        "prevalence_se": "prevalence_error",
    }.get(role, role)
    if role not in ROLES:
        message = _("Write columns as HEADING=ROLE, not “{text}”. The roles are: {roles}.")
        raise InputError(message.format(text=shorten(text), roles=listing(ROLES, 50)), "columns")
    return " ".join(heading.split()).casefold(), role
