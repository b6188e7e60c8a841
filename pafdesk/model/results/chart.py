"""A chart as plain data: its axes and marks."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from pafdesk.stats import Array

#: Roles, which the theme turns into colours that are safe for colour-blind readers.
Colour = Literal["blue", "grey", "orange", "ink", "green", "purple", "red"]


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    style: Literal["number", "percent", "log", "hidden"] = "number"
    #: Names at 0, 1, 2…, in place of numbers.
    categories: Sequence[str] = ()


@dataclass(frozen=True)
class Curve:
    x: Array
    y: Array
    colour: Colour = "blue"
    name: str = ""
    dashed: bool = False


@dataclass(frozen=True)
class Band:
    x: Array
    low: Array
    high: Array
    colour: Colour = "blue"
    name: str = ""


@dataclass(frozen=True)
class Box:
    x: tuple[float, float]
    y: tuple[float, float]
    colour: Colour = "blue"
    name: str = ""
    tip: str = ""
    hatched: bool = False


@dataclass(frozen=True)
class ReferenceLine:
    """A straight line.

    It is dashed for a reference, or capped for an interval, with an arrow where cut off.
    """

    x: tuple[float, float]
    y: tuple[float, float]
    dashed: bool = False
    name: str = ""


@dataclass(frozen=True)
class Dots:
    x: Sequence[float]
    y: Sequence[float]
    colour: Colour = "blue"
    name: str = ""
    tip: str = ""
    shape: Literal["circle", "square", "diamond"] = "circle"
    hollow: bool = False
    #: Whether each dot fills one unit of the axes, as in an icon array.
    icon: bool = False


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str
    side: Literal["above", "right"] = "above"


Mark = Curve | Band | Box | ReferenceLine | Dots | Label


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    caption: str = ""
    #: What to say when the pointer is at this x and over no mark that has a tip.
    read_out: Callable[[float], str] | None = None
    #: The point that stands for the share exposed, which the window may let the user drag.
    handle: tuple[float, float] | None = None


def extent(values: Iterable[float | None], margin: float = 0.06) -> tuple[float, float]:
    """A range that holds 0 and every finite value, with room to spare."""
    finite = [0.0, *(value for value in values if value is not None and math.isfinite(value))]
    low = min(finite)
    high = max(finite)
    room = (high - low) * margin
    return low - room * (low < 0), high + room if room else 1.0
