"""Reads CSV, TSV and pasted text, in whatever encoding and with whatever separator it has."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, islice
from pathlib import Path

import numpy as np

from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import certain
from pafdesk.base.text import _
from pafdesk.tables import encodings, layout, messages
from pafdesk.tables.layout import Rows, Run, as_rows
from pafdesk.tables.table import HowToRead, Table


def _separator(lines: list[str]) -> str:
    """The one that splits the most lines, and splits them most evenly."""

    def merit(separator: str) -> tuple[int, int]:
        widths = Counter(
            len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if len(row) > 1
        )
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return widths.total() + count, width

    try:
        best = max("\t;,|", key=merit)
        # Spaces part the cells only where nothing else does, and every line has as many, as R writes them.
        return " " if merit(best)[0] < len(lines) / 2 and merit(" ")[0] >= 2 * len(lines) - 1 > 3 else best
    except csv.Error:  # Parsing in earnest will say where.
        return ","


def _plain_run(lines: list[str], separator: str) -> Run | None:
    """The cells of lines that plain splitting reads as the csv module would, at three times its speed.

    That is so when all have the same separators, and any quotes enclose whole cells that hold none.
    """
    data = "".join(lines).encode(errors="replace")
    mark = separator.encode()
    data = data.replace(b"\r\n", b"\n") if b"\r" in data else data
    marks = data.translate(None, _other_than(separator))
    if b'"' in marks:
        octets = np.frombuffer(b"\n" + data, np.uint8)
        quotes = octets[1:] == ord('"')
        starts = (octets[:-1] == mark[0]) | (octets[:-1] == ord("\n"))
        positions = np.flatnonzero(np.frombuffer(marks, np.uint8) == ord('"'))
        if (
            len(positions) != 2 * np.count_nonzero(quotes & starts)
            or (positions[1::2] - positions[::2] != 1).any()
        ):
            return None
        marks = marks.translate(None, b'"')
        data = data.translate(None, b'"')
    width = len(marks) // len(lines)
    if marks != (mark * (width - 1) + b"\n") * len(lines):
        return None
    return Run(data[:-1].replace(b"\n", mark).decode().split(separator), width)


@cache
def _other_than(separator: str) -> bytes:
    return bytes(set(range(256)) - set(f'{separator}"\r\n'.encode()))


def _parsed(batch: list[str], rest: Iterator[str], separator: str, line: int) -> tuple[Rows, int]:
    """The rows that start in these lines or just after, and how many lines they took."""
    reader = csv.reader(chain(batch, rest), delimiter=separator, skipinitialspace=True)
    unclosed = _("A quotation mark near line {line:,} is not closed, so later rows run into one cell.")
    try:
        rows = list(islice(reader, len(batch)))
    except csv.Error as error:
        raise InputError(unclosed.format(line=line), "file") from error
    if reader.line_num > len(rows):  # Some cell spans lines: is it text, or swallowed rows?
        width = max(map(len, rows))
        for number, row in enumerate(rows, line):
            if any(
                part.count(separator) >= max(width - 1, 1) for cell in row for part in cell.splitlines()[1:]
            ):
                raise InputError(unclosed.format(line=number), "file")
    return rows, reader.line_num


def batches(source: Iterable[str], separator: str = "") -> Iterator[Rows | Run]:
    """The first batch always comes as rows."""
    lines = iter(source)
    done = 0
    while batch := list(islice(lines, layout.BATCH)):
        if not done:
            batch[0] = batch[0].lstrip("\ufeff")
            if stated := re.fullmatch(r'"?sep=([,;|:\t])"?[,;\s]*', batch[0]):
                separator = stated[1]
                batch[0] = "\n"
            separator = separator or _separator([line[:20_000] for line in batch[:200]])
        run = _plain_run(batch, separator) if done and separator != " " else None
        rows, count = (run, len(batch)) if run else _parsed(batch, lines, separator, done + 1)
        done += count
        yield rows


def _watched(lines: Iterable[str], report: Callable[[], None]) -> Iterator[Rows | Run]:
    for rows in batches(lines):
        report()
        yield rows


def read(path: Path, how: HowToRead, progress: Progress) -> Table:
    found, guessed = encodings.survey(path)
    size = path.stat().st_size or 1
    encoding = how.encoding or found
    try:
        with path.open("rb") as raw, io.TextIOWrapper(raw, encoding, newline="") as file:
            quoted = _starts_as_r_does(file.read(20_000))
            file.seek(0)
            table = layout.build(_watched(file, lambda: progress(raw.tell() / size)), how, quoted)
    except (UnicodeError, LookupError) as error:
        raise encodings.question(path.name, encoding) from error
    if guessed and not how.encoding:
        table.guesses.append(certain(messages.ENCODING_GUESSED(encoding=found), *encodings.others(found)))
    return table


def _starts_as_r_does(text: str) -> bool:
    """Whether a row starts with a number in quotes, though it has others without."""
    return re.search(r'(?m)^"\d+"[\t;, ](?:"[^"]*"[\t;, ])*[-\d]', text) is not None


def _pasted_lines(text: str) -> io.StringIO:
    return io.StringIO(text.replace("\0", " ").removesuffix("\x1a"), newline="")


def pasted_cells(text: str, separator: str = "") -> Rows:
    """The cells on the clipboard, as they stand."""
    return [
        [cell.strip() for cell in row]
        for rows in batches(_pasted_lines(text), separator)
        for row in as_rows(rows)
    ]


def pasted_table(text: str, how: HowToRead, progress: Progress = no_progress) -> Table:
    lines = _pasted_lines(text)
    return layout.build(
        _watched(lines, lambda: progress(lines.tell() / len(text))), how, _starts_as_r_does(text[:20_000])
    )
