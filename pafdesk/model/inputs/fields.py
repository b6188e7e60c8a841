"""Declares inputs. The form, the command's flags, validation and the saved file all follow from these."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.saved_data import from_json
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader

LIMIT_SUFFIXES = ("_lower", "_upper", "_level")


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    kind: Kind
    help: str
    #: Its value in the worked example, or a function that gives it.
    example: object = None
    required: bool = False
    #: For one of several inputs of which only some are required: whether a form has enough of them.
    is_enough: Callable[[Values], bool] = lambda values: True
    section: Literal["main", "shared", "more", "sources", "sensitivity", "unseen"] = "main"
    #: The example's limits. None means that the field takes no limits.
    limits: tuple[str, str] | None = None
    #: Option keys and their labels. The first is the default.
    choices: Mapping[str, str] = field(default_factory=dict)
    #: The choice on which this field depends, then the options under which it applies.
    when: tuple[str, ...] = ()
    slider: bool = False
    #: Whether it shows, in its place, only with More options or while it is in use.
    is_extra: bool = False
    #: Its name in Python and as a flag, where another field of the tab has that as its key.
    alias: str = ""
    #: Its kind, and what a bare number is out of, where those follow from other fields.
    read_as: Callable[[Values], tuple[Kind, int]] | None = None
    #: Whether it says what the numbers in other boxes mean, so that blanking the form leaves it.
    sets_units: bool = False
    #: The number that is used while its box is blank, if any. The box shows it faintly.
    if_blank: str = ""
    #: The field whose text stands beside the box as its unit.
    unit_field: str = ""
    #: The field that names its source in a report.
    source: str = ""
    #: False for a choice that says nothing once the numbers are shown.
    in_report: bool = True
    #: For DATA: its module in `ui.editors`, and its value in an empty form.
    editor: str = ""
    empty: object = ""
    #: For DATA: the pieces by which an example's data is known for as long as any of them is left.
    pieces: Callable[[Any], Iterable[str]] = lambda value: ()
    #: Its value as plain data for a project; and back again, with a ValueError if that data is damaged.
    save: Callable[[Any], Any] = lambda value: value
    load: Callable[[Any], Any] = lambda data: from_json(data, str)

    @property
    def keyword(self) -> str:
        return self.alias or self.key

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The keys of all its boxes."""
        return (self.key, *(self.key + suffix for suffix in LIMIT_SUFFIXES if self.limits))

    def applies(self, values: Values) -> bool:
        return not self.when or values[self.when[0]] in self.when[1:]

    def values(self, example: bool) -> dict[str, Any]:
        """The field's boxes, blank or holding the worked example."""
        value = self.example if example and self.example is not None else next(iter(self.choices), self.empty)
        value = value() if callable(value) else value
        value = str(value) if isinstance(value, str) else value
        limits = (*(self.limits if example else ("", "")), "95") if self.limits else ()
        return dict(zip(self.keys, (value, *limits), strict=True))


def reader_for(field: Field, values: Values, settings: Settings) -> NumberReader:
    """The reader for a field, in the unit that the form now shows for it."""
    if field.read_as:
        return NumberReader(field.label, *field.read_as(values))
    percent = field.kind is Kind.PROPORTION and settings.proportions == "percent"
    return NumberReader(field.label, field.kind, 100 if percent else 1)
