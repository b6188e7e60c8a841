"""Reads R's serialisation into plain values. Nothing is evaluated: code and environments are passed over.

The format is described in "R Internals", section 1.8, and in R's own serialize.c.
"""

import re
import struct
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pafdesk.tables.table import MOST_WHOLE_CELLS

#: R's numbers for the types of object.
SYMBOL, PAIRS, CLOSURE, ENVIRONMENT, PROMISE, CALL, SPECIAL, BUILTIN, CHARACTERS, LOGICAL = range(1, 11)
INTEGER, DOUBLE, COMPLEX, STRINGS, DOTS = range(13, 18)
LIST, EXPRESSIONS, BYTE_CODE, POINTER, WEAK_REFERENCE, RAW, S4 = range(19, 26)
_COMPACT, _ATTRIBUTED_PAIRS, _ATTRIBUTED_CALL = 238, 239, 240
_CODE_REFERENCE, _CODE_DEFINITION = 243, 244
_NIL, _REFERENCE = 254, 255
#: The environments and values that R has only one of; and those that are written by name.
_SINGLETONS = (241, 242, 251, 252, 253, _NIL)
_NAMED = (247, 248, 249, 250)
_CHAINS = (PAIRS, CLOSURE, PROMISE, CALL, DOTS)
_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10
_IS_LATIN_1, _IS_UTF_8 = 1 << 14, 1 << 15
NA_INTEGER = -(2**31)
_MOST_DEPTH = 150
_ESCAPES = {b"n": b"\n", b"t": b"\t", b"r": b"\r", b"v": b"\v", b"b": b"\b", b"f": b"\f", b"a": b"\a"}


class Damaged(ValueError):
    """The bytes are not what R writes."""


@dataclass
class Value:
    """`items` are an array of numbers, a list of texts and None, a list of values, or a symbol's name."""

    kind: int
    items: Any = None
    attributes: dict[str, "Value"] = field(default_factory=dict)
    #: For a list of pairs, the name of each item.
    tags: list[str] = field(default_factory=list)

    def texts_of(self, attribute: str) -> list[str]:
        found = self.attributes.get(attribute)
        return [text or "" for text in found.items] if found and found.kind == STRINGS else []


class _Binary:
    """Numbers in XDR, or in the order of the machine that wrote them."""

    def __init__(self, content: bytes, start: int, order: str) -> None:
        self._content = content
        self._position = start
        self._order = order
        self._integer = struct.Struct(f"{order}i").unpack_from

    @property
    def left(self) -> int:
        return len(self._content) - self._position

    def integer(self) -> int:
        (found,) = self._integer(self._content, self._position)
        self._position += 4
        return int(found)

    def text(self, length: int) -> bytes:
        if not 0 <= length <= self.left:
            raise Damaged("it ends too soon")
        self._position += length
        return self._content[self._position - length : self._position]

    raw = text

    def numbers(self, length: int, code: str) -> Any:
        return np.frombuffer(self.text(length * int(code[1])), self._order + code)


class _Ascii:
    """One number or text a line."""

    def __init__(self, content: bytes, start: int) -> None:
        self._lines = content[start:].replace(b"\r", b"").split(b"\n")[::-1]

    @property
    def left(self) -> int:
        return len(self._lines)

    def integer(self) -> int:
        line = self._lines.pop()
        return NA_INTEGER if line == b"NA" else int(line)

    def text(self, length: int) -> bytes:
        def character(escape: re.Match[bytes]) -> bytes:
            return bytes([int(escape[1], 8) % 256]) if escape[1] else _ESCAPES.get(escape[2], escape[2])

        return re.sub(rb"\\(?:([0-7]{1,3})|(.))", character, self._lines.pop())

    def raw(self, length: int) -> bytes:
        return bytes(int(self._lines.pop(), 16) for _byte in range(length))

    def numbers(self, length: int, code: str) -> Any:
        if code == "i4":
            return np.array([self.integer() for _number in range(length)], np.int64)
        lines = (self._lines.pop().decode().replace("NA", "nan") for _number in range(length))
        return np.array([float.fromhex(line) if "x" in line else float(line) for line in lines])


class _Reader:
    def __init__(self, content: bytes, start: int, encoding: str) -> None:
        """`encoding` is that of text which is not marked, if the user has named one."""
        form = content[start : start + 1]
        after = content.index(b"\n", start) + 1
        self._stream = (
            _Ascii(content, after) if form == b"A" else _Binary(content, after, ">" if form == b"X" else "<")
        )
        self._seen: list[Value] = []
        self._depth = 0
        #: Compact vectors and shared references could stand for far more cells than the file has bytes.
        self._cells_left = MOST_WHOLE_CELLS
        version, _writer, _oldest_reader = (self._stream.integer() for _number in range(3))
        if version not in (2, 3):
            raise Damaged("its version is unknown")
        native = self._stream.text(self._stream.integer()).decode("ascii") if version == 3 else ""
        self._encodings = [encoding] if encoding else [*filter(None, [native]), "utf-8", "cp1252"]

    def _length(self) -> int:
        length = self._stream.integer()
        if not 0 <= length <= self._stream.left:
            raise Damaged("a length is impossible")
        return length

    def _characters(self, flags: int) -> str | None:
        if (length := self._stream.integer()) == -1:
            return None
        raw = self._stream.text(length)
        if raw.isascii():
            return raw.decode("ascii")
        marked = ["utf-8"] if flags & _IS_UTF_8 else ["cp1252"] if flags & _IS_LATIN_1 else self._encodings
        for encoding in marked:
            try:
                return raw.decode(encoding)
            except (UnicodeError, LookupError):
                continue
        return raw.decode("latin-1")

    def _strings(self, length: int) -> list[str | None]:
        return [self._characters(self._stream.integer()) for _text in range(length)]

    def _remembered(self, value: Value) -> Value:
        self._seen.append(value)
        return value

    def _attributes(self) -> dict[str, Value]:
        pairs = self.value()
        return dict(zip(pairs.tags, pairs.items, strict=True)) if pairs.kind == PAIRS else {}

    def _chain(self, flags: int) -> Value:
        """A list of pairs, a call or a function. It is followed in a loop, however long it is."""
        found = Value(flags & 255, [])
        while flags & 255 in _CHAINS:
            if flags & _HAS_ATTRIBUTES:
                self.value()
            tag = self.value() if flags & _HAS_TAG else None
            found.tags.append(tag.items if tag and tag.kind == SYMBOL else "")
            found.items.append(self.value())
            flags = self._stream.integer()
        if (last := self._value(flags)).kind != _NIL:
            found.tags.append("")
            found.items.append(last)
        return found

    def _compact(self) -> Value:
        """A vector that R stores as a rule, such as 1:n, or as a wrapper of another."""
        about, state = self.value(), self.value()
        attributes = self._attributes()
        name = about.items[0].items
        if name in ("compact_intseq", "compact_realseq"):
            length, first, step = state.items.tolist()
            self._cells_left -= length
            if not (length >= 0 and self._cells_left >= 0):
                raise MemoryError
            return Value(DOUBLE, first + step * np.arange(int(length)), attributes)
        inner = state.items[0]
        if name == "deferred_string":
            numbers = (
                number if inner.kind == DOUBLE or number != NA_INTEGER else np.nan
                for number in inner.items.tolist()
            )
            return Value(
                STRINGS, [f"{number:.15g}" if number == number else None for number in numbers], attributes
            )
        if not name.startswith("wrap_"):
            raise Damaged("it holds a vector that only its own package can read")
        return Value(inner.kind, inner.items, attributes or inner.attributes)

    def _code_part(self, kind: int) -> None:
        while kind in (CALL, PAIRS, _ATTRIBUTED_CALL, _ATTRIBUTED_PAIRS, _CODE_DEFINITION):
            if kind == _CODE_DEFINITION:
                self._stream.integer()
                kind = self._stream.integer()
            if kind in (_ATTRIBUTED_CALL, _ATTRIBUTED_PAIRS):
                self.value()
            self.value()
            self._code_part(self._stream.integer())
            kind = self._stream.integer()
        if kind == _CODE_REFERENCE:
            self._stream.integer()
        else:
            self.value()

    def _pass_byte_code(self) -> None:
        self.value()
        for _constant in range(self._length()):
            if (kind := self._stream.integer()) == BYTE_CODE:
                self._pass_byte_code()
            else:
                self._code_part(kind)

    def _items(self, kind: int, flags: int) -> Any:
        stream = self._stream
        if kind in (LOGICAL, INTEGER):
            return stream.numbers(self._length(), "i4")
        if kind in (DOUBLE, COMPLEX):
            return stream.numbers(self._length() * (1 + (kind == COMPLEX)), "f8")
        if kind == STRINGS:
            return self._strings(self._length())
        if kind in (LIST, EXPRESSIONS):
            return [self.value() for _item in range(self._length())]
        if kind == CHARACTERS:
            return self._characters(flags)
        if kind in (SPECIAL, BUILTIN):
            return stream.text(stream.integer())
        if kind == RAW:
            return stream.raw(self._length())
        if kind in (POINTER, WEAK_REFERENCE):
            self._remembered(Value(kind))
            return [self.value() for _part in range(2 * (kind == POINTER))]
        if kind == BYTE_CODE:
            stream.integer()
            self._pass_byte_code()
        elif kind != S4:
            raise Damaged("it holds an object of no known type")
        return None

    def _value(self, flags: int) -> Value:
        kind = flags & 255
        if kind in _SINGLETONS:
            return Value(_NIL)
        if kind == _REFERENCE:
            return self._seen[(flags >> 8 or self._stream.integer()) - 1]
        if kind in _CHAINS:
            return self._chain(flags)
        if kind == _COMPACT:
            return self._compact()
        if kind == SYMBOL:
            return self._remembered(Value(SYMBOL, self._characters(self._stream.integer()) or ""))
        if kind in _NAMED:
            self._stream.integer()
            return self._remembered(Value(ENVIRONMENT, self._strings(self._length())))
        if kind == ENVIRONMENT:
            self._stream.integer()
            found = self._remembered(Value(ENVIRONMENT))
            for _part in ("enclosure", "frame", "table", "attributes"):
                self.value()
            return found
        found = Value(kind, self._items(kind, flags))
        if flags & _HAS_ATTRIBUTES:
            found.attributes = self._attributes()
        return found

    def value(self) -> Value:
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise Damaged("it is nested too deeply")
        found = self._value(self._stream.integer())
        self._depth -= 1
        return found


def read(content: bytes, encoding: str = "") -> Value:
    """The one object of an .rds file; or the objects of an .rda file, as a list of pairs."""
    start = content.index(b"\n") + 1 if content.startswith(b"RD") else 0
    return _Reader(content, start, encoding).value()
