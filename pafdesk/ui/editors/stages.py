"""What a workspace and its editor give each other. The editor says what stands in each stage."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from pafdesk.model.results.result import Topic


@dataclass(frozen=True)
class Stage:
    key: str
    title: str
    tip: str
    body: QWidget


@dataclass(frozen=True)
class Parts:
    """The parts that every workspace has."""

    #: Says when the data is an example.
    examples: QWidget
    #: The tab's plain fields, with the sections that open.
    fields: QWidget
    #: The notes on how the data was read.
    reading: QWidget
    #: The cards, the sentence and the notes; and the tables and charts that go with them.
    answer: QWidget
    details: QWidget
    #: Makes a pane of the result's "tables" or "charts" on a topic, with a text for when it has none.
    pane: Callable[[str, Topic, str], QWidget]
