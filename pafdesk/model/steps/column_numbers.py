"""The numbers in a column, as formulas and summaries use them."""

import re
from collections.abc import Sequence

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import likely
from pafdesk.base.text import _, number_text, shorten
from pafdesk.model.columns import numbers
from pafdesk.model.columns.cells import AMBIGUOUS, number_of
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.steps import messages
from pafdesk.model.steps.dataset import Dataset
from pafdesk.stats import Array
from pafdesk.tables.table import Factored

#: A dash is a minus sign only where no letter or digit stands before it.
_FIRST_NUMBER = re.compile(
    r"(?:(?<![\w.])[-−])?(?:\d{1,3}(?:\s\d{3})+(?![\d])(?:[.,]\d+)?|\d+(?:[.,]\d+)*|(?<!\w)\.\d+)(?:[eE][-+]?\d+)?"
)


def _thousands_mark(data: Dataset, name: str, texts: Sequence[str]) -> str:
    """Where 1,200 could be either, a comma is taken to group thousands, and a dot to mark decimals."""
    candidates = [
        text.removesuffix("%").strip() for text in texts if "," in text or "." in text or len(text) == 3
    ]
    try:
        return numbers.thousands_mark(name, [text for text in candidates if number_of(text) is not None])
    except InputError:
        example = next(filter(AMBIGUOUS.fullmatch, candidates))
        mark = "," if "," in example else ""
        read_as = f"{number_of(example, mark):g}"
        data.guess(likely(messages.MARK_GUESSED(name=name, text=example, number=read_as), columns=[name]))
        return mark


def plain_numbers(data: Dataset, name: str, field: str, needed: Array | None = None) -> Array:
    """Each row's number as it is written, or NaN for a blank. Other text in a `needed` row is refused."""
    texts, codes = data.column(name, field).factor()
    present = np.flatnonzero(np.bincount(codes if needed is None else codes[needed], minlength=len(texts)))
    cells = [texts[code] for code in present.tolist()]
    mark = _thousands_mark(data, name, cells)
    found = np.full(len(texts), np.nan)
    found[present] = np.array([number_of(text, mark) for text in cells], float)
    for code in present[np.isnan(found[present])].tolist():
        if not is_missing(texts[code]):
            message = _(
                "In row {row:,}, “{name}” holds “{text}”, which is not a number. Recode it, or leave out "
                "such rows."
            )
            row = int(np.argmax(codes == code)) + 1
            raise InputError(message.format(row=row, name=name, text=shorten(texts[code])), field)
    return found.take(codes)


def measurements(data: Dataset, name: str, field: str, needed: Array | None = None) -> Array:
    """Among people, a code such as 999 that lies far from the other numbers is missing."""
    return plain_numbers(data, name, field, needed) if data.grouped else data.amounts(name, field)


def first_numbers(data: Dataset, name: str, cells: Factored) -> Array:
    """The first number in each text, or NaN."""
    texts, codes = cells
    found = [match[0].replace("−", "-") if (match := _FIRST_NUMBER.search(text)) else "" for text in texts]
    mark = _thousands_mark(data, name, found)
    return np.array([number_of(text, mark) for text in found], float).take(codes)


def as_texts(values: Array) -> Factored:
    """Numbers as cells, without the noise of binary arithmetic. NaN is blank."""
    distinct, codes = np.unique(values, return_inverse=True)
    texts = ["" if value != value else number_text(float(f"{value:.14g}") + 0) for value in distinct.tolist()]
    return texts, codes
