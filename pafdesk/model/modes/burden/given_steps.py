"""The user's own steps for a burden study, checked against its roles and its sources."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.modes.burden import as_typed
from pafdesk.model.steps.step import SAVED_AS_PLAIN, Step

#: The other inputs that shape a study, as they are when nothing is typed.
_NOTHING_TYPED = {"rr": "", "per": "", "where": "", "lag": "", "section_rows": "auto"}


def with_known_roles(steps: Sequence[Step]) -> tuple[Step, ...]:
    """With each role under its own key. Refuses a role that there is not."""
    if not steps:
        return ()
    from pafdesk.model.steps.running import StepError
    from pafdesk.model.steps.use import Use

    found = list(steps)
    for number, step in enumerate(steps):
        if isinstance(step, Use):
            try:
                pairs = tuple(as_typed.role_in(f"{name}={role}") for name, role in step.columns)
            except InputError as error:
                raise StepError(number + 1, step, error) from error
            found[number] = replace(step, columns=pairs)
    return tuple(found)


def loaded(data: Any) -> tuple[Step, ...]:
    """Raises a ValueError if they are damaged."""
    return with_known_roles(SAVED_AS_PLAIN["load"](data))


def check_headings(values: Values, chosen: Sequence[str]) -> None:
    """Refuses a role for a heading that no source has, as it was read or after any step."""
    from pafdesk.model.modes.burden.shaping import Shaping

    tables = as_typed.tables_in(values)
    headers = [(table, table.header) for table in tables]

    def is_found(heading: str) -> bool:
        return any(as_typed.column_meant(heading, table, header) for table, header in headers)

    if not (lacking := [heading for heading, _key in map(as_typed.role_in, chosen) if not is_found(heading)]):
        return
    shaping = Shaping(_NOTHING_TYPED | dict(values))
    headers += [(shaping.tables[ran.after.source], ran.after.header) for ran in shaping.run.history]
    for heading in (heading for heading in lacking if not is_found(heading)):
        shaping.run.check()
        names = dict.fromkeys(shorten(name) for _table, header in headers for name in header)
        message = _("There is no column “{name}”. The columns are: {names}.")
        raise InputError(message.format(name=shorten(heading), names=listing(names)), "columns")
