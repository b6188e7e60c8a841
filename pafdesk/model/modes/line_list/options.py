"""The options of a regression. Its flags, its controls and the saved file all follow from OPTIONS."""

from dataclasses import dataclass
from typing import Literal

from pafdesk.base.text import _
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.roles import Role


@dataclass(frozen=True)
class Option:
    #: Its keyword, its flag, and its name in a saved project.
    key: str
    label: str
    help: str
    #: Whether it is one text for the analysis, or a list of columns.
    form: Literal["text", "columns"] = "text"
    #: The role without which it means nothing.
    needs: Role | None = None


OPTIONS: dict[str, Option] = {}


def _declare(option: Option) -> Option:
    OPTIONS[option.key] = option
    return option


CURVED = _declare(
    Option(
        "curved",
        _("Give it a curved effect"),
        _("A numeric confounder whose effect is a curve, not a straight line."),
        form="columns",
    )
)
AT = _declare(
    Option("at", _("Count cases by time"), _("The time by which cases are counted."), needs=roles.TIME)
)
