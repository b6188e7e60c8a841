"""The kinds of input. A number's kind sets its range, its unit and how its separators are read."""

from enum import Enum, auto


class Kind(Enum):
    TEXT = auto()
    CHOICE = auto()
    RATIO = auto()
    PROPORTION = auto()
    #: A risk or a rate, in the unit that the tab's `per` choice sets.
    INCIDENCE = auto()
    COUNT = auto()
    #: A number of cases, which as an estimate need not be whole.
    CASES = auto()
    #: Positive, and often in the thousands.
    AMOUNT = auto()
    NUMBER = auto()
    #: A grid or other structure, with an editor of its own.
    DATA = auto()
