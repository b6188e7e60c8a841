"""Writes records as JSON and reads them back, checked against their type annotations."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from itertools import chain
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from pafdesk.base.messages import Message

T = TypeVar("T")

#: No count in a project is larger, so a larger one is damage.
_MOST_COUNT = 10**10


def _require(sound: bool) -> None:
    if not sound:
        raise ValueError("the data is not as its type declares")


@cache
def _saved_fields(record: type) -> dict[str, Any]:
    """The type of each field of a dataclass that is saved."""
    hints = get_type_hints(record, localns={"Message": Message})
    return {item.name: hints[item.name] for item in fields(record) if item.metadata.get("saved", True)}


@cache
def _own_ways(record: type, verb: str) -> dict[str, Callable[[Any], Any]]:
    """The functions with which some fields of a dataclass "save" or "load" themselves."""
    return {item.name: item.metadata[verb] for item in fields(record) if verb in item.metadata}


def to_json(value: Any) -> Any:
    """A record as plain data, without whatever is private."""
    if isinstance(value, Message):
        return {"message": value.code, **{key: to_json(item) for key, item in value.values}}
    if is_dataclass(value):
        record = cast(Any, type(value))
        own = _own_ways(record, "save")
        return {key: own.get(key, to_json)(getattr(value, key)) for key in _saved_fields(record)}
    if isinstance(value, tuple | list):
        return list(map(to_json, value))
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    return value


def _message_value(data: Any) -> Any:
    if isinstance(data, dict):
        return _message(data)
    if isinstance(data, list):
        return tuple(map(_message_value, data))
    _require(type(data) in (str, int, float))
    return data


def _message(data: Any) -> Message:
    _require(isinstance(data, dict) and isinstance(data.get("message"), str))
    values = tuple((key, _message_value(item)) for key, item in data.items() if key != "message")
    message = Message(data["message"], values)
    try:
        str(message)
    except (KeyError, TypeError, OverflowError) as error:  # An unknown code, or a value that is absent.
        raise ValueError("the message cannot be shown") from error
    return message


def _record(data: Any, shape: Any) -> Any:
    """A field that has a default may be absent, so that adding one needs no migration."""
    hints = _saved_fields(shape)
    required = {item.name for item in fields(shape) if item.default is item.default_factory is MISSING}
    _require(isinstance(data, dict) and required <= data.keys() <= hints.keys())
    own = _own_ways(shape, "load")
    return shape(
        **{key: own[key](item) if key in own else _read(item, hints[key]) for key, item in data.items()}
    )


def _one_of(data: Any, shapes: tuple[Any, ...]) -> Any:
    for shape in shapes[:-1]:
        with suppress(ValueError):
            return _read(data, shape)
    return _read(data, shapes[-1])


def _read(data: Any, shape: Any) -> Any:
    origin = get_origin(shape)
    inner = get_args(shape)
    if shape is Message:
        return _message(data)
    if is_dataclass(shape):
        return _record(data, shape)
    if origin in (Union, UnionType):
        return _one_of(data, inner)
    if origin is Mapping:
        _require(isinstance(data, dict))
        return {key: _read(item, inner[1]) for key, item in data.items()}
    if origin in (tuple, list):
        _require(isinstance(data, list))
        any_length = origin is list or inner[-1] is Ellipsis
        shapes = inner[:1] * len(data) if any_length else inner
        return origin(_read(item, part) for item, part in zip(data, shapes, strict=True))
    if origin is Literal:
        _require(data in inner)
    elif shape is int:
        _require(type(data) is int and 0 <= data <= _MOST_COUNT)
    elif shape is float:
        _require(type(data) is float and not math.isnan(data))
    else:
        _require(shape in (str, bool, NoneType) and type(data) is shape)
    return data


def from_json(data: Any, shape: type[T]) -> T:
    """The record that `to_json` wrote. Raises a ValueError if the data does not have that shape.

    >>> from_json([[1, 2]], tuple[tuple[int, int], ...])
    ((1, 2),)
    """
    return cast(T, _read(data, shape))


def text_rows(data: Any, width: int) -> list[list[str]]:
    """Saved rows of text, each `width` long. For a long table this is much quicker than `from_json`."""
    _require(isinstance(data, list) and set(map(type, data)) <= {list} and set(map(len, data)) <= {width})
    _require(set(map(type, chain.from_iterable(data))) <= {str})
    return cast(list[list[str]], data)
