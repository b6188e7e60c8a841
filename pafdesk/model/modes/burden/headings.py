"""Matches a burden table's column headings, however they are spelled, to their roles."""

import difflib
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from pafdesk.base.text import _

IGNORED = "ignore"
ROLES = {
    "group": _("group"),
    "factor": _("factor"),
    "level": _("level"),
    "prevalence": _("prevalence"),
    "prevalence_lower": _("prevalence, lower"),
    "prevalence_upper": _("prevalence, upper"),
    "prevalence_limits": _("prevalence, both limits"),
    "rr": _("RR"),
    "rr_lower": _("RR, lower"),
    "rr_upper": _("RR, upper"),
    "rr_limits": _("RR, both limits"),
    "cases": _("cases"),
    "target_prevalence": _("target"),
    "weight": _("weight"),
    "communality": _("communality"),
    IGNORED: _("not used"),
}

_NAMES = {
    "factor": (
        "factor|risk factor|exposure|risk|factor name|exposure name|facteur|facteur de risque|factor de "
        "riesgo|risikofaktor"
    ),
    "level": "level|exposure level|category|exposure category|dose|niveau|nivel",
    "group": (
        "group|region|age|age group|age band|sex|gender|country|district|province|stratum|subgroup|area|"
        "location|groupe|grupo|gruppe"
    ),
    "prevalence": (
        "prevalence|prev|p|pe|exposed|exposure prevalence|current prevalence|prevalence exposure|"
        "prevalencia|pravalenz"
    ),
    "rr": (
        "rr|relative risk|risk ratio|rate ratio|hr|hazard ratio|or|odds ratio|adjusted rr|arr|risque "
        "relatif|riesgo relativo"
    ),
    "cases": (
        "cases|total cases|number cases|n cases|case count|deaths|total deaths|events|dalys|cas|casos|falle"
    ),
    "target_prevalence": (
        "target|target prevalence|prevalence target|target prev|counterfactual|counterfactual prevalence|goal"
    ),
    "weight": "weight|overlap weight|w",
    "communality": "communality",
}
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split("|")}
_ENDS = {
    "lower": {"lower", "low", "lo", "lcl", "lci", "ll", "lb", "min", "l", "lwr"},
    "upper": {"upper", "high", "hi", "ucl", "uci", "ul", "ub", "max", "u", "upr", "up"},
    "limits": {"ci", "interval", "limits", "ui"},
}
_FILLER = {"of", "the", "in", "percent", "pct", "proportion", "limit", "bound", "confidence", "cl"}


@lru_cache(maxsize=1024)
def _read(heading: str) -> tuple[str, str]:
    """The role that a heading names ("" if none) and the limit that it names ("" if none)."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower().translate(str.maketrans("éèäí", "eeai"))
    words = [word for word in re.findall(r"[^\W\d_]+", spaced) if word not in _FILLER]
    end = next((end for end, marks in _ENDS.items() if marks & set(words)), "")
    marks = set().union(*_ENDS.values())
    outside = set(re.findall(r"[^\W\d_]+", re.sub(r"\(.*?\)", " ", spaced)))
    rest = [word for word in words if word not in marks]
    for name in (" ".join(rest), " ".join(word for word in rest if word in outside)):
        if close := [name] if name in _ROLE_OF else difflib.get_close_matches(name, _ROLE_OF, 1, 0.85):
            return _ROLE_OF[close[0]], end
    return IGNORED if rest else "", end


def match(header: Sequence[str], chosen: Sequence[str]) -> list[str]:
    """Each column's role: the `chosen` one if any, else that of its heading.

    >>> match(["Risk factor", "Prevalence (%)", "RR (95% CI)", "notes"], [""] * 4)
    ['factor', 'prevalence', 'rr', 'ignore']
    >>> match(["RR", "Lower 95% CI", "upper", "prev_lo"], [""] * 4)
    ['rr', 'rr_lower', 'rr_upper', 'prevalence_lower']
    """
    read, roles, latest = [_read(heading) for heading in header], [], "rr"
    for (role, end), choice in zip(read, chosen, strict=True):
        if role and end == "limits" and (role, "") not in read:  # "RR (95% CI)" holds the value too.
            end = ""
        found = choice or (f"{role or latest}_{end}" if end else role)
        roles.append(found if found in ROLES else IGNORED)
        latest = roles[-1] if roles[-1] in ("rr", "prevalence") else latest
    return roles


def kind_of_ratio(heading: str) -> Literal["", "odds", "hazard"]:
    words = heading.replace("_", " ").lower()
    if re.search(r"\ba?or\b|odds", words):
        return "odds"
    return "hazard" if re.search(r"\ba?hr\b|hazard", words) else ""
