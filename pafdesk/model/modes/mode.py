"""A mode is one kind of analysis: its fields, and one pure function from inputs to a Result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any

from pafdesk.base.errors import Progress
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis, Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.common_fields import RANGES, SOURCES
from pafdesk.model.inputs.fields import Field
from pafdesk.model.results.result import Result


class Pace(Enum):
    """How long a calculation takes, which tells the window where to run it."""

    INSTANT = auto()
    #: The point estimates are instant, but the intervals are not.
    SLOW_INTERVALS = auto()
    SLOW = auto()


@dataclass(frozen=True)
class Argument:
    """An input of a command that is not one of its mode's fields."""

    key: str
    help: str
    #: As argparse has them; None makes it a flag.
    positional: str | int | None = None
    repeatable: bool = False
    #: What its flag means when it is given no value. With None it needs one.
    bare: str | None = None
    #: Whether it is on by default, and has only a flag such as --no-checks that turns it off.
    is_switch: bool = False
    #: That flag, if it is not "no" and the key.
    flag: str = ""


FIELDS = "fields"


@dataclass(frozen=True)
class Command:
    """A way into a mode from Python and the command line."""

    name: str
    summary: str
    #: Fields that it does not offer, and choices that it makes itself.
    omits: tuple[str, ...] = ()
    preset: Mapping[str, str] = field(default_factory=dict)
    arguments: tuple[Argument, ...] = ()
    #: Turns those arguments into the values of the mode's DATA fields.
    gather: Callable[[dict[str, Any]], dict[str, Any]] = dict
    #: Whether `gather` is also given, under FIELDS, the analysis as far as the fields describe it.
    gathers_fields: bool = False


@dataclass(frozen=True)
class Mode:
    key: str
    title: str
    own_fields: tuple[Field, ...]
    compute: Callable[[Inputs], Result]
    commands: tuple[Command, ...]
    pace: Callable[[Values, Settings], Pace] = lambda values, settings: Pace.INSTANT
    #: Whether the amount of exposure, as the sensitivity grid varies it, is a share of people.
    exposure_is_share: bool = True
    #: What the user has in hand, for whom this is the tab.
    suits: str = ""
    #: The field that dragging the point on the prevalence chart fills, if no typed share is on the axis.
    dragged_field: str = ""
    #: Whether it works on files. The window then gives it the full width, in stages, with tables first.
    has_stages: bool = False
    #: Opens a row of its result in another tab: from the row's name to that tab's key and values.
    open_row: Callable[[Analysis, str], tuple[str, Values] | None] | None = None
    #: Whether a data file that is dropped on a tab with no use for one comes here.
    takes_stray_files: bool = False
    #: Its values without whatever must not be saved.
    for_saving: Callable[[Values], Values] = lambda values: values
    #: The work that is still to follow the answer to these values, if there is any.
    outstanding: Callable[[Values], Callable[[Progress], None] | None] = lambda values: None

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {item.key: item for item in (*self.own_fields, *SOURCES, *RANGES, example_values.FIELD)}

    def values(self, example: bool = False) -> dict[str, Any]:
        """A whole form, blank or holding the worked example."""
        values = {key: value for item in self.fields.values() for key, value in item.values(example).items()}
        return example_values.marked(self.fields.values(), values) if example else values

    def blank(self, now: Values) -> dict[str, Any]:
        """A blank form whose boxes have the units that they have now."""
        return self.values() | {key: now[key] for key, item in self.fields.items() if item.sets_units}

    def for_another_file(self, now: Values) -> tuple[dict[str, Any], list[str]]:
        """The changes that clear what was chosen for the present data; and the labels of those choices."""
        blank = self.values()
        chosen = [
            item
            for item in self.fields.values()
            if item.key not in ("author", example_values.KEY)
            and any(now[key] != blank[key] for key in item.keys)
        ]
        shown = (item for item in chosen if not (item.editor or item.key == "sources"))
        return {key: blank[key] for item in chosen for key in item.keys}, [item.label for item in shown]
