"""What one value means by its words: yes, no or missing."""

import re
from functools import cache

from pafdesk.base import words
from pafdesk.model.columns.names import canonical

#: What a value counts as. OTHER is a real value that is not known to be yes or no.
YES, NO, MISSING, OTHER = range(4)

#: The numbers that questionnaires use for "unknown".
MISSING_CODES = frozenset(
    {
        9,
        77,
        88,
        98,
        99,
        777,
        888,
        997,
        998,
        999,
        7777,
        9998,
        9999,
        99999,
        -1,
        -8,
        -9,
        -77,
        -88,
        -98,
        -99,
        -999,
    }
)
#: The other lists of words that are common as values.
_COMMON_WORDS = ("scale", "none", "male", "female", "total", "named_levels")


@cache
def _meanings() -> dict[str, int]:
    kinds = {"missing": MISSING, "no": NO, "control": NO, "yes": YES, "case": YES}
    return {canonical(word): side for kind, side in kinds.items() for word in words.known(kind)}


def meaning(value: str) -> int:
    """YES, NO, MISSING or OTHER, for a value in its canonical spelling."""
    return _meanings().get(words.folded(value), OTHER)


def is_missing_word(value: str) -> bool:
    """Whether a canonical value is missing by its words. A number never is: 99 may be a real age."""
    return not value[-1].isdigit() and meaning(value) == MISSING


def is_missing(text: str) -> bool:
    """Whether a cell, as it is written, is blank or says that it has no value.

    >>> [is_missing(text) for text in ("", "Unknown", "n.a.", "—", "99", "none")]
    [True, True, True, True, False, False]
    """
    return not text[-1:].isdigit() and is_missing_word(canonical(text))


def is_common(value: str) -> bool:
    """Whether a canonical value names nobody: it is a known word, one character or a short code."""
    is_code = re.fullmatch(r"-?\d{1,5}", value, re.ASCII) and (
        abs(int(value)) < 100 or int(value) in MISSING_CODES
    )
    is_word = meaning(value) != OTHER or any(words.is_a(kind, value) for kind in _COMMON_WORDS)
    return bool(is_code or is_word or len(value) == 1)
