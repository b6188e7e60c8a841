"""Checks that saved JSON has the structure that a type annotation declares."""

import math
from functools import cache
from itertools import chain
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

from pafdesk.base.guesses import Guess

_hints = cache(get_type_hints)


def conforms(value: Any, shape: Any) -> bool:
    """For TypedDicts, lists, literals, text, floats and whole numbers from 0 to 10¹⁰.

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
    if get_origin(shape) is Literal:
        return value in get_args(shape)
    if shape is float:
        return type(value) is float and not math.isnan(value)
    if get_origin(shape) is list:
        (inner,) = get_args(shape)
        return isinstance(value, list) and all(conforms(item, inner) for item in value)
    return type(value) is shape and (shape is not int or 0 <= value <= 10**10)


def rows_of_text(value: Any, width: int | None = None) -> bool:
    """Whether saved data is rows of text, each `width` long."""
    return (
        isinstance(value, list)
        and set(map(type, value)) <= {list}
        and (width is None or set(map(len, value)) <= {width})
        and all(issubclass(kind, str) for kind in set(map(type, chain.from_iterable(value))))
    )


def sound_guesses(guesses: list[Guess]) -> bool:
    return all(rows_of_text(item["arguments"], 2) for guess in guesses for item in guess["answers"])
