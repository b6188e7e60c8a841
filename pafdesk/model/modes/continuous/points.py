"""A risk curve of the user's own: points of exposure and RR, as lines of text."""

import math
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError, NotGivenYet
from pafdesk.base.text import _, shorten
from pafdesk.model.modes.arguments import as_text, open_table
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats.point_curve import PointCurve
from pafdesk.stats.uncertainty import Estimate

MOST_POINTS = 2000


def _flat(value: Any) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [
            text for part in (value.values() if isinstance(value, Mapping) else value) for text in _flat(part)
        ]
    return [as_text(value, "curve")]


def as_lines(given: Any) -> str:
    """From points, a mapping of exposure to RR, text, or a file's path."""
    if isinstance(given, list) and len(given) == 1:
        given = given[0] if isinstance(given[0], str) else given
    if isinstance(given, os.PathLike) or (
        isinstance(given, str) and re.search(r"\.[a-z]{3,4}$", given, re.IGNORECASE)
    ):
        given = open_table({"file": given}).rows()
    if isinstance(given, str) or not isinstance(given, Iterable):
        return as_text(given, "curve")
    return "\n".join(
        "\t".join(_flat(point)) for point in (given.items() if isinstance(given, Mapping) else given)
    )


def _cells(line: str) -> list[str]:
    """
    >>> [_cells(line) for line in ("5;1,2", "5=1.2", "5, 1.2, 1.1, 1.3", "5  1,2 (1,1-1,3)")]
    [['5', '1,2'], ['5', '1.2'], ['5', '1.2', '1.1', '1.3'], ['5', '1,2 (1,1-1,3)']]
    """
    plain, bracket, limits = line.partition("(")
    for separator in (r"\t|=|;|: ", r", ", r" +", ","):
        if len(cells := [cell.strip() for cell in re.split(separator, plain.strip()) if cell.strip()]) > 1:
            return [*cells[:-1], f"{cells[-1]} {bracket}{limits}".strip()]
    return [line]


def read_points(text: str, remarks: list[str]) -> dict[float, Estimate]:
    """In order of exposure."""
    exposure = NumberReader(_("Exposure"), Kind.NUMBER)
    ratio = NumberReader(_("Relative risk"), Kind.RATIO)
    lines = [line for line in text.splitlines() if line.strip()]
    points = dict[float, Estimate]()
    for line in lines[1:] if lines and lines[0].strip()[0].isalpha() else lines:
        cells = _cells(line)
        try:
            if len(cells) not in (2, 4):
                raise InputError(_("Give an exposure and its RR, with both limits or neither."))
            position = exposure.number(cells[0], remarks)
            (lower, upper) = cells[2:] or ("", "")
            if position in points:
                raise InputError(_("That exposure is given twice."))
            points[position] = ratio.estimate(cells[1], lower, upper, "95", remarks)
            if points[position].lower == 0 or points[position].upper == math.inf:
                raise InputError(_("Its limits must be above 0, and finite."))
        except InputError as error:
            message = _("The curve's point “{line}”: {problem}").format(
                line=shorten(" ".join(line.split())), problem=error
            )
            raise InputError(message, "curve") from error
    if not 2 <= len(points) <= MOST_POINTS:
        raise (NotGivenYet if len(points) < 2 else InputError)(
            _("A curve needs 2 to {most:,} points: on each line an exposure and its RR.").format(
                most=MOST_POINTS
            ),
            "curve",
        )
    return dict(sorted(points.items()))


def point_curve(points: Mapping[float, Estimate]) -> PointCurve:
    logs = [
        (math.log(item.lower or item.value), math.log(item.value), math.log(item.upper or item.value))
        for item in points.values()
    ]
    return PointCurve.through(np.array(list(points)), np.array(logs))
