"""What a column of names is about, and one spelling for each of its names."""

import re
from functools import lru_cache

from pafdesk.base import words
from pafdesk.model.columns.ranges import age_span
from pafdesk.model.columns.spellings import name_spelling

#: The spelling of "Both sexes", "All ages" and the like.
EVERYONE = "*"
#: The dimensions that go by several headings, with the list of words for each.
_HEADINGS = {"sex": "sex_column", "age": "age", "year": "year_column", "location": "location_column"}


@lru_cache(maxsize=1024)
def dimension_called(heading: str) -> str:
    """
    >>> [dimension_called(heading) for heading in ("Gender", "age_group_name", "Period", "Ward name")]
    ['sex', 'age', 'year', 'ward']
    """
    bare = words.folded(heading).removesuffix(" name")
    if words.in_name("age", heading):
        return "age"
    named = (key for key, kind in _HEADINGS.items() if words.is_a(kind, bare))
    return next(named, "outcome" if words.meanings("roles").get(bare) == "outcome" else name_spelling(bare))


@lru_cache(maxsize=4096)
def names_a_total(name: str) -> bool:
    """Whether a row's name starts as a closing total's does: "Total allowing for overlap", say."""
    first = re.split(r"[\W_]+", words.folded(name))[0]
    return words.is_a("total", name.rstrip(":")) or first in ("total", "overall", "combined")


def is_reference_level(name: str) -> bool:
    return any(words.is_a("reference_level", word) for word in re.split(r"[\W_]+", words.folded(name))[:2])


@lru_cache(maxsize=4096)
def spelling_of(name: str, dimension: str) -> str:
    """The same text for names that mean the same in one dimension."""
    bare = words.folded(name).rstrip(":").removeprefix("sex ")
    if words.is_a("total", bare) and not (dimension == "level" and bare == "any"):
        return EVERYONE
    if len(bare) > 1 or dimension == "sex":
        for sex in ("male", "female"):
            if words.is_a(sex, bare):
                return sex
    if dimension == "age" and (span := age_span(name)):
        return repr(span)
    return (bare.lstrip("0") or "0") if bare.isdigit() else name_spelling(name)
