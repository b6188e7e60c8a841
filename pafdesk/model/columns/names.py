"""When two names, or two values, are the same."""

import re
import unicodedata
from collections.abc import Collection
from typing import Literal

#: How a blank cell is written in a rule or a message.
BLANK = "(blank)"

_LOOKALIKES = str.maketrans("’−–—", "'---")
#: A whole number with needless decimals. Three zeros are left alone, since 1,000 may be a thousand.
_WHOLE = re.compile(r"(-?\d+)[.,]0{1,2}|(-?\d+)\.0{4,}|([01]),0{4,}|(0)[.,]000")


def name_key(name: str) -> str:
    """The same text for every way of writing one name: its case, spacing, hidden marks and final punctuation.

    >>> name_key(" Don’t  Know: "), name_key("PM₂.₅"), name_key("10³")
    ("don't know", 'pm2.5', '10³')
    """
    if not name.isascii():
        # The compatibility form would turn the number 10³ into 103.
        form: Literal["NFKC", "NFC"] = "NFKC" if any(map(str.isalpha, name)) else "NFC"
        letters = unicodedata.normalize(form, name).translate(_LOOKALIKES)
        name = "".join(char for char in letters if unicodedata.category(char) != "Cf")
    key = " ".join(name.casefold().split())
    return key.rstrip(".,;: ") or key


def same_name(first: str, second: str) -> bool:
    return name_key(first) == name_key(second)


def find_name(name: str, names: Collection[str]) -> str | None:
    """The one of `names` that `name` refers to. The closest spelling wins, so Q1 and Q1. can both be named.

    >>> find_name("q1.", ["Q1", "Q1."]), find_name("ill", ["Ill:"]), find_name("age", ["sex"])
    ('Q1.', 'Ill:', None)
    """
    if name in names:
        return name
    key = name_key(name)
    matches = [other for other in names if name_key(other) == key]
    return min(matches, key=lambda other: other.casefold().split() != name.casefold().split(), default=None)


def canonical(text: str) -> str:
    """One spelling for all the ways of writing a cell's value.

    >>> [canonical(text) for text in (" Yes.", "1,0", "1,000", "")]
    ['yes', '1', '1,000', '(blank)']
    """
    key = name_key(text)
    whole = _WHOLE.fullmatch(key) if key.endswith("0") else None
    return next(filter(None, whole.groups())) if whole else key or BLANK
