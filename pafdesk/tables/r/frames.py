"""Finds the data frames and tables among R's values, and writes their cells as text."""

import datetime
import math
import zoneinfo
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, certain, likely
from pafdesk.base.messages import listed
from pafdesk.base.text import _
from pafdesk.tables import layout, messages
from pafdesk.tables.r.serialised import DOUBLE, INTEGER, LIST, LOGICAL, NA_INTEGER, PAIRS, STRINGS, Value
from pafdesk.tables.table import MOST_WHOLE_CELLS, Column, Table, Top, check_size

_VECTORS = (LOGICAL, INTEGER, DOUBLE, STRINGS)
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
_ROWS_NUMBERED = 60
#: As in a column that a reader of text fills, more different values than this make it "varied".
_FEW_VALUES = 256


def _is_frame(value: Value) -> bool:
    return value.kind == LIST and "data.frame" in value.texts_of("class")


def tables_in(value: Value, name: str = "") -> Iterator[tuple[str, Value]]:
    """Each data frame, matrix or array, under the name that R would call it by."""
    if _is_frame(value) or (value.kind in _VECTORS and "dimnames" in value.attributes):
        yield name, value
    elif value.kind in (LIST, PAIRS):
        names = [*(value.tags or value.texts_of("names")), *[""] * len(value.items)]
        for number, (own, item) in enumerate(zip(names, value.items, strict=False), 1):
            yield from tables_in(item, "$".join(filter(None, (name, own or str(number)))))


def _zone(vector: Value, name: str, guesses: list[Guess]) -> datetime.tzinfo:
    """A time is shown in its own zone. The file does not say which was its writer's, if it names none."""
    stated = next(iter(vector.texts_of("tzone")), "")
    if stated in ("UTC", "GMT"):
        return datetime.UTC
    with suppress(zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return zoneinfo.ZoneInfo(stated)
    guesses.append(certain(messages.TIMES_IN_UTC(name=name)))
    return datetime.UTC


def _number_texts(vector: Value, numbers: list[float], name: str, guesses: list[Guess]) -> list[str]:
    classes = vector.texts_of("class")
    if vector.kind == LOGICAL:
        return ["TRUE" if number else "FALSE" for number in numbers]
    if "factor" in classes:
        levels = dict(enumerate(vector.texts_of("levels"), 1))
        return [levels[int(number)] for number in numbers]
    if "Date" in classes:
        return [str((_EPOCH + datetime.timedelta(math.floor(number))).date()) for number in numbers]
    if "POSIXct" in classes:
        zone = _zone(vector, name, guesses)
        moments = (
            (_EPOCH + datetime.timedelta(seconds=round(number))).astimezone(zone) for number in numbers
        )
        return [str(moment.replace(tzinfo=None)) for moment in moments]
    if "hms" in classes:
        return [str(datetime.timedelta(seconds=round(number))) for number in numbers]
    return [layout.cell_text(number) for number in numbers]


def _numbers(vector: Value) -> np.ndarray:
    """With NaN for NA."""
    if "integer64" in vector.texts_of("class"):
        whole = vector.items.astype("=f8").view(np.int64)
        return np.where(whole == np.iinfo(np.int64).min, np.nan, whole)
    if vector.kind == DOUBLE:
        is_moment = not {"Date", "POSIXct"}.isdisjoint(vector.texts_of("class"))
        return np.where(np.isnan(vector.items) | (is_moment & np.isinf(vector.items)), np.nan, vector.items)
    return np.where(vector.items == NA_INTEGER, np.nan, vector.items)


def _column(vector: Value, name: str, guesses: list[Guess]) -> Column:
    """A value with a label, as haven writes them, appears as that label."""
    if vector.kind == STRINGS:
        texts, codes = Column.of(name, [(text or "").replace("\0", " ") for text in vector.items]).factor()
    else:
        distinct, codes = np.unique(_numbers(vector), return_inverse=True)
        present = distinct[~np.isnan(distinct)].tolist()
        texts = [text.strip().replace("\0", " ") for text in _number_texts(vector, present, name, guesses)]
        texts += [""] * (len(distinct) - len(present))
    labels: dict[str, str] = {}
    if (coded := vector.attributes.get("labels")) and "haven_labelled" in vector.texts_of("class"):
        bare = _column(Value(coded.kind, coded.items), name, guesses).texts()
        named = zip(bare, map(str.strip, coded.texts_of("names")), strict=False)
        labels = {code: label for code, label in named if code and label}
    shown = [labels.get(text, text) for text in texts]
    column = Column.derived(name, lambda: (shown, codes))
    column.labelled = {label: code for code, label in labels.items()}
    column.label = " ".join(" ".join(vector.texts_of("label")).split())
    column.order = vector.texts_of("levels") if "ordered" in vector.texts_of("class") else ()
    column.varied = len(shown) > _FEW_VALUES
    return column


def _vectors_of_frame(frame: Value, unread: list[str], start: str = "") -> Iterator[tuple[str, Value]]:
    """Row names that are not numbers come first. A frame or a matrix in a column gives several."""
    rows = frame.attributes.get("row.names")
    if rows and rows.kind == STRINGS and not start and not all((text or "").isdigit() for text in rows.items):
        yield "", rows
    for own, vector in zip(frame.texts_of("names"), frame.items, strict=True):
        name = start + own
        shape = vector.attributes["dim"].items.tolist() if "dim" in vector.attributes else []
        if _is_frame(vector):
            yield from _vectors_of_frame(vector, unread, f"{name}.")
        elif vector.kind not in _VECTORS or len(shape) > 2:
            unread.append(name)
        elif len(shape) == 2 and shape[1] > 1:
            check_size(0, int(shape[1]))
            length = int(shape[0])
            for number in range(int(shape[1])):
                yield (
                    f"{name}.{number + 1}",
                    Value(vector.kind, vector.items[number * length : (number + 1) * length]),
                )
        else:
            yield name, vector


def _vectors_of_array(array: Value) -> Iterator[tuple[str, Value]]:
    """A matrix stays wide, under its column names. Any other array gets a row for each cell."""
    shape = [int(size) for size in array.attributes["dim"].items.tolist()]
    if math.prod(shape) != len(array.items) or not len(array.items):
        raise ValueError("its shape does not fit its cells")
    names = array.attributes["dimnames"]
    labels = [
        own.items if own.kind == STRINGS else [str(n + 1) for n in range(size)]
        for own, size in zip(names.items, shape, strict=True)
    ]
    titles = names.texts_of("names") or [""] * len(shape)
    if len(shape) == 2 and not all(titles):
        check_size(shape[0], shape[1], MOST_WHOLE_CELLS)
        yield from [(titles[0], Value(STRINGS, labels[0]))] if names.items[0].kind == STRINGS else []
        for number, heading in enumerate(labels[1]):
            yield heading or "", Value(array.kind, array.items[number * shape[0] : (number + 1) * shape[0]])
        return
    check_size(len(array.items), len(shape) + 1, MOST_WHOLE_CELLS)
    positions = np.unravel_index(np.arange(len(array.items)), shape, order="F")
    for title, own, codes in zip(titles, labels, positions, strict=True):
        factor = {"class": Value(STRINGS, ["factor"]), "levels": Value(STRINGS, own)}
        yield title, Value(INTEGER, codes + 1, factor)
    yield "Freq" if "table" in array.texts_of("class") else "value", Value(array.kind, array.items)


def as_table(value: Value) -> Table:
    unread: list[str] = []
    vectors = list(_vectors_of_frame(value, unread) if _is_frame(value) else _vectors_of_array(value))
    length = len(vectors[0][1].items) if vectors else 0
    if not length:
        raise InputError(_("The table has a header but no rows of data."), "file")
    if any(len(vector.items) != length for _name, vector in vectors):
        raise ValueError("its columns differ in length")
    check_size(length, len(vectors), MOST_WHOLE_CELLS)
    header = tuple(name for name, _vector in vectors)
    guesses = [likely(messages.LISTS_NOT_READ(names=listed(unread, 8)))] if unread else []
    names = layout.distinct_names(header)
    columns = [_column(vector, name, guesses) for name, (_own, vector) in zip(names, vectors, strict=True)]
    top = Top((header,), tuple(range(2, 2 + min(length, _ROWS_NUMBERED))))
    return Table(columns, length, guesses, rows_above=1, top=top)
