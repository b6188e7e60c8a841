"""Reads one heading of a burden table. Every word is accounted for, or reported as not understood."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from pafdesk.base import words
from pafdesk.model.modes.burden import roles

_TOTALS = tuple(role.key for role in roles.TOTALS)
_ENDS = ("lower", "upper", "error", "limits")
#: Where a heading could name either of two roles, the earlier one is meant.
_ORDER = (
    "target_mean",
    "target_prevalence",
    "all_deaths",
    "prevalence",
    "rr",
    "mean",
    "sd",
    *_TOTALS,
    "death_rate",
    "p_value",
)
#: The qualifiers that make sense only with some roles.
_ONLY_WITH = {
    "among_cases": ("prevalence", ""),
    "log": ("rr", ""),
    "rate": (*_TOTALS, "death_rate", "prevalence"),
}
_LEVEL = re.compile(r"\b(80|90|95|99) ?%")
_STEP = re.compile(
    r"(?i)(?:(?<![a-z])(?:per|por|par|pour|for each|for every)|/)[ _]?(?:an? )?(?:(\d+(?:[.,]\d+)?)|unit\b)"
    r"(?:(?! 9[059] ?%|lower|upper)[^(),;\[\]])*"
)
#: An air pollutant. Alone, it heads a column of its mean level.
_POLLUTANT = re.compile(r"\b(?:pm ?(?:2[., ]?5|10)|no2|so2|o3)\b")
_THOUSANDS = re.compile(r"(?<=\d)[ ,.'](?=000)")


@dataclass(frozen=True)
class Heading:
    #: Empty if it names none, as "Lower 95% CI" does not.
    role: str
    marks: frozenset[str]
    #: What its values are out of; or, without the mark "per", counted in. 0 if it does not say.
    scale: int
    #: The confidence level that it states, in percent; or 0.
    level: int
    #: The words that were not understood, and whether any of them stands outside brackets.
    unknown: tuple[str, ...]
    loose: bool
    #: For an RR, the step of exposure that it is for, as in "RR per 10 µg/m³"; or 0.
    step: float = 0
    #: For a target, the name of its policy, as in "target: tax".
    policy: str = ""

    @property
    def end(self) -> str:
        return next((end for end in _ENDS if end in self.marks), "")


def _tokens(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+\d?(?!\d)|[^\W\d_]+|\d+(?:s\b|-\d+|\+)?", text)


def _phrases(tokens: list[str], section: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and meaning of each known phrase, the longest first."""
    known = words.meanings(section)
    for length in range(min(4, len(tokens)), 0, -1):
        for start in range(len(tokens) - length + 1):
            if meaning := known.get(" ".join(tokens[start : start + length])):
                yield start, start + length, meaning


def _qualified(tokens: list[str], role: str) -> tuple[set[str], list[str]]:
    """The marks that these words give a role, and the words that give none."""
    marks = set()
    used = set[int]()
    for start, end, mark in _phrases(tokens, "qualifiers"):
        if used.isdisjoint(range(start, end)) and role in _ONLY_WITH.get(mark, (role,)):
            marks.add(mark)
            used |= set(range(start, end))
    rest = [token for position, token in enumerate(tokens) if position not in used]
    scales = [token for token in rest if re.fullmatch(r"10{2,6}s?", token)]
    return marks | {token.rstrip("s") for token in scales}, [token for token in rest if token not in scales]


def _readings(tokens: list[str]) -> Iterator[tuple[tuple[int, ...], str, set[str], list[str]]]:
    """Each way to read the words, after what ranks it."""
    for start, end, role in _phrases(tokens, "roles"):
        marks, unknown = _qualified(tokens[:start] + tokens[end:], role)
        yield (
            (
                len(unknown),
                0,
                _ORDER.index(role)
                if role in _ORDER and end - start < len(tokens)
                else -1
                if end - start == len(tokens)
                else 20,
            ),
            role,
            marks,
            unknown,
        )
    marks, unknown = _qualified(tokens, "")
    yield (len(unknown), 1, 0), "", marks, unknown
    # A slip of spelling seldom moves the first letter, and a prefix such as un- turns the meaning round.
    rest = " ".join(unknown)
    alike = [phrase for phrase in words.meanings("roles") if phrase[0] == rest[:1]]
    for close in difflib.get_close_matches(rest, alike, 1, 0.85) if len("".join(unknown)) > 3 else ():
        yield (0, 2, 0), words.meanings("roles")[close], marks, []


def _read_words(heading: str) -> Heading:
    """
    >>> found = read("Prevalence among cases (per 1,000)")
    >>> found.role, found.scale, read("RR for stroke (95% CI)").unknown, read("% of population").role
    ('case_prevalence', 1000, ('stroke',), 'prevalence')
    """
    text = words.folded(
        re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])", " ", heading[:200]).replace(
            "‰", " per 1000"
        )
    )
    text, pollutants = _POLLUTANT.subn(" ", text)
    level = _LEVEL.search(text)
    text = (
        re.sub(r"(?<=[\s(])/ ?(?=10)|/(?=10)", " per ", _THOUSANDS.sub("", _LEVEL.sub(" ", text)))
        .replace("%", " percent ")
        .replace("100k", "100000")
    )
    tokens = [token for token in _tokens(text) if token not in ("90", "95", "99", "x")]
    _rank, role, marks, unknown = min(_readings(tokens), key=lambda reading: reading[0])
    if (role, unknown) != ("paf", []) and any(
        meaning == "remark"
        for _start, _end, meaning in _phrases(_tokens(re.sub(r"\(.*?\)", " ", text)), "roles")
    ):
        role = "remark"
    if (
        "percent" in marks
        and role in ("", "factor", "population", "sample", "cases", "p_value")
        and not marks & set(_ENDS)
    ):
        marks |= {"among_cases"} if role == "cases" else set()
        role = "prevalence"
    if pollutants and not (role or unknown or marks - {"per", "filler"}):
        role = "mean"
    if marks - {"filler"} == {"proportion"} and not unknown and role in ("", "population"):
        role = "prevalence"
    if role == "prevalence" and "among_cases" in marks:
        role = "case_prevalence"
    if role == "death_rate":
        role = "deaths"
        marks = marks if "count" in marks else marks | {"rate"}
    if not role and "log" in marks and not marks & set(_ENDS):
        role = "rr"
    if role == "rr" and "percent" in marks and not marks & set(_ENDS):
        unknown.append("%")
    outside = _tokens(re.sub(r"\(.*?\)|\[.*?\]", " ", text))
    scale = max((int(mark) for mark in marks if mark.isdigit()), default=0)
    return Heading(
        role,
        frozenset(marks),
        scale,
        int(level[1]) if level else 0,
        tuple(unknown),
        any(word in outside for word in unknown),
    )


@lru_cache(maxsize=4096)
def read(heading: str) -> Heading:
    """
    >>> read("RR per 10 µg/m³ (95% CI)").step, read("Target (%): tax and ban").policy
    (10.0, 'tax and ban')
    """
    before, _colon, policy = heading.partition(":")
    if (
        policy.strip()
        and (found := _read_words(before)).role in ("target_prevalence", "target_mean")
        and not found.unknown
    ):
        name = " ".join(re.sub(r"\(%\)\s*$", "", policy).split())
        return replace(found, marks=found.marks | ({"percent"} if "(%)" in policy else set()), policy=name)
    if (step := _STEP.search(heading)) and (found := _read_words(_STEP.sub(" ", heading))).role == "rr":
        return replace(found, step=float((step[1] or "1").replace(",", ".")))
    return _read_words(heading)


def kind_of_ratio(heading: str) -> Literal["", "odds", "hazard"]:
    text = words.folded(heading)
    if re.search(r"\b(a|log|ln)?or\b|odds", text):
        return "odds"
    return "hazard" if re.search(r"\b(a|log|ln)?hr\b|hazard", text) else ""
