"""The document model that every format is written from. All its text is plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from pafdesk.base.errors import InputError
from pafdesk.base.language import current
from pafdesk.base.text import _, listing
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.tables.table import ResultTable
from pafdesk.model.working.steps import WorkedStep

PAPERS = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
SECTIONS = {
    "inputs": _("Inputs and sources"),
    "results": _("Results"),
    "charts": _("Charts"),
    "sensitivity": _("Sensitivity"),
    "working": _("Working"),
    "methods": _("Methods"),
    "assumptions": _("Assumptions and limits"),
}
DEFAULT_SECTIONS = tuple(key for key in SECTIONS if key != "working")
BRIEF = "brief"


def sections_named(given: str | Sequence[str] | None) -> Sequence[str]:
    if given is None:
        return DEFAULT_SECTIONS
    keys = [key.strip() for key in (given.split(",") if isinstance(given, str) else given) if key.strip()]
    for key in (key for key in keys if key not in (*SECTIONS, BRIEF, "all")):
        message = _("There is no section “{key}”. Choose from: {keys}.")
        raise InputError(message.format(key=key, keys=listing([*SECTIONS, BRIEF])), "sections")
    return [*SECTIONS, *keys] if "all" in keys else keys


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", str(self.text))


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "lead", "bullet", "caution", "small"] = "body"

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", str(self.text))


@dataclass(frozen=True)
class Cards:
    """The headline figures: each a label, a value and its interval."""

    items: Sequence[tuple[str, str, str]]


@dataclass(frozen=True)
class Space:
    """Room to write in, in lines."""

    lines: int


Block = Heading | Paragraph | Cards | ResultTable | Chart | WorkedStep | Space

#: A header, then rows of text and unrounded numbers.
Records = Sequence[Sequence[str | float | None]]


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]
    footer: str
    #: Every number, one measure a row, for spreadsheets.
    records: Callable[[], Records] = list
    author: str = ""
    paper: str = "A4"
    #: Whether each analysis should fit on one page, if need be in smaller type.
    brief: bool = False
    language: str = field(default_factory=current)
    #: Tables that get a sheet each in a spreadsheet, and are too long for a page.
    sheets: Callable[[], Sequence[ResultTable]] = list
    #: Each warning as one more record, for a format that has nothing else.
    warnings: Records = ()
