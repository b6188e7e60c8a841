"""A step: one named change to a table, which is plain data with one method."""

from collections.abc import Callable, Iterable
from dataclasses import MISSING, dataclass, field, fields
from enum import Enum, auto
from typing import Any, ClassVar

from pafdesk.base.errors import InputError
from pafdesk.base.loading import later
from pafdesk.base.text import _, listing, printable, shorten
from pafdesk.model.steps.dataset import Dataset

#: Pairs of an old text and a new one.
Pairs = tuple[tuple[str, str], ...]
_MOST_LISTED = 6
#: For a record's field that holds steps. The kinds of step are loaded only when there are any.
SAVED_AS_PLAIN: dict[str, Callable[[Any], Any]] = {
    "save": lambda steps: later(f"{__package__}.catalogue", "saved")(steps) if steps else [],
    "load": lambda data: () if data == [] else later(f"{__package__}.catalogue", "loaded")(data),
}


class Holds(Enum):
    """What a key of a step holds. That decides how it is read from JSON, and its control in the window."""

    COLUMN = auto()
    COLUMNS = auto()
    #: The name of a column that may be new; or several.
    NAME = auto()
    NAMES = auto()
    TEXT = auto()
    #: One of the values of the step's column.
    VALUE = auto()
    NUMBERS = auto()
    ROWS = auto()
    CONDITION = auto()
    FORMULA = auto()
    SOURCE = auto()
    #: The columns that two sources share.
    KEYS = auto()
    #: Pairs, from each column to its new name or its role; or from each value to its new value.
    NEW_NAMES = auto()
    ROLES = auto()
    NEW_VALUES = auto()


@dataclass(frozen=True)
class Key:
    """One key of a step."""

    attribute: str
    holds: Holds
    label: str
    help: str
    is_required: bool
    #: The keys that share this are alternatives, of which one is given.
    choice: str
    #: The key without which this one means nothing.
    needs: str

    @property
    def name(self) -> str:
        """As JSON spells it."""
        return self.attribute.removesuffix("_")


def key(
    holds: Holds, label: str, help: str = "", default: Any = MISSING, choice: str = "", needs: str = ""
) -> Any:
    """Declares a key as a field of a step. One with no `label` is not offered in the window."""
    return field(default=default, metadata={"key": (holds, label, help, default is MISSING, choice, needs)})


@dataclass(frozen=True, kw_only=True)
class Step:
    #: The value of `do`, and what the window calls it.
    do: ClassVar[str]
    title: ClassVar[str]
    #: Whether each row of its table is the row that was there before.
    keeps_rows: ClassVar[bool] = True

    #: Empty if there is only one.
    source: str = ""
    is_proposed: bool = False
    is_off: bool = False
    #: Whether it ran on rows that a project may not hold, so that its source is the table that came of it.
    is_done: bool = False

    def apply(self, data: Dataset, other: Dataset | None) -> None:
        """Changes the table. `other` is the source that it uses up. Raises an InputError if it cannot run."""
        raise NotImplementedError

    def sentence(self) -> str:
        raise NotImplementedError

    @property
    def uses_up(self) -> str:
        """The name of the source that it draws on, if any."""
        return ""

    def on(self, data: Dataset, other: Dataset | None = None) -> Dataset:
        """The table after this step. `data` stays as it is."""
        after = data.copy()
        self.apply(after, other)
        if after.unfiltered and self.keeps_rows:
            after.unfiltered = after.unfiltered.followed_by(lambda whole: self.on(whole, other))
        return after


def keys_of(kind: type[Step]) -> list[Key]:
    return [Key(item.name, *item.metadata["key"]) for item in fields(kind) if "key" in item.metadata]


def _in_quotes(name: str) -> str:
    return _("“{name}”").format(name=shorten(name))


def quoted(names: Iterable[str]) -> str:
    """Names or values, for a step's sentence."""
    return listing(map(_in_quotes, names), _MOST_LISTED)


def changes(pairs: Pairs) -> str:
    return listing((f"{_in_quotes(old)} → {_in_quotes(new)}" for old, new in pairs), _MOST_LISTED)


def new_names(names: Iterable[str], present: Iterable[str]) -> list[str]:
    """The names of new columns, tidied. Refuses one that is blank or that another column has."""
    taken = set(map(str.casefold, present))
    found = []
    for name in (" ".join(printable(name).split()) for name in names):
        if not name:
            raise InputError(_("A new column needs a name."))
        if name.casefold() in taken:
            raise InputError(_("There is a column “{name}” already.").format(name=shorten(name)))
        taken.add(name.casefold())
        found.append(name)
    return found
