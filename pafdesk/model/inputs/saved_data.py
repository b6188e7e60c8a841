"""Checks that saved JSON has the structure that a type annotation declares."""

from functools import cache
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict

_hints = cache(get_type_hints)


def conforms(value: Any, shape: Any) -> bool:
    """For TypedDicts, lists, text and whole numbers from 0 to 10¹⁰.

    >>> conforms([[1, 2]], list[list[int]]), conforms([True], list[int])
    (True, False)
    """
    if is_typeddict(shape):
        hints = _hints(shape)
        return (
            isinstance(value, dict)
            and value.keys() == hints.keys()
            and all(conforms(value[key], hints[key]) for key in hints)
        )
    if get_origin(shape) is list:
        (inner,) = get_args(shape)
        return isinstance(value, list) and all(conforms(item, inner) for item in value)
    return type(value) is shape and (shape is not int or 0 <= value <= 10**10)


def rows_of_text(value: Any, width: int | None = None) -> bool:
    """Whether saved data is rows of text, each `width` long."""
    return isinstance(value, list) and all(
        isinstance(row, list) and width in (None, len(row)) and all(isinstance(cell, str) for cell in row)
        for row in value
    )
