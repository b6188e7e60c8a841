"""What the detectors of downloads share. In these, one column holds numbers of several kinds."""

from collections.abc import Mapping

import numpy as np

from pafdesk.base import words
from pafdesk.base.guesses import Question, answer, unsettled
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.names import canonical
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.detectors.proposal import free_name
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.keep import Keep
from pafdesk.model.steps.rename import Rename
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.use import Use

#: Our heading and the role of each column that is read, by the download's heading.
Reading = dict[str, tuple[str, Role]]

#: The total that a measure is, by a word of its name.
_MEASURES = {
    "death": roles.DEATHS,
    "daly": roles.DALYS,
    "yll": roles.YLLS,
    "yld": roles.YLDS,
    "inciden": roles.CASES,
    "prevalence": roles.CASES,
    "population": roles.POPULATION,
}
_KEYS = {"outcome": roles.OUTCOME, "factor": roles.FACTOR}


def headings_in(header: list[str], layout: Mapping[str, str]) -> dict[str, str]:
    """The download's heading for each of ours; or nothing, if the table is not in this layout."""
    folded = {words.folded(name): name for name in reversed(header)}
    listed = {ours: [name for name in theirs.split("|") if name in folded] for ours, theirs in layout.items()}
    found = {ours: folded[names[0]] for ours, names in listed.items() if names}
    return found if "value" in found and not found.keys().isdisjoint({"measure", "metric"}) else {}


def values_in(data: Dataset, name: str | None) -> list[str]:
    """A column's different values, each as it is first spelled."""
    if name is None:
        return [""]
    texts, codes = data.columns[name].factor()
    present = [texts[code] for code in np.flatnonzero(np.bincount(codes)).tolist()]
    first = {canonical(text): text for text in reversed(present)}
    return [text for text in dict.fromkeys(present) if first[canonical(text)] == text]


def total_named(measure: str) -> Role | None:
    return next((role for word, role in _MEASURES.items() if word in words.folded(measure)), None)


def naming_columns(data: Dataset, found: Mapping[str, str]) -> Reading:
    """The columns that name the rows. The user may give any column a role, or none."""
    ours = ("outcome", "factor", "location", "sex", "age", "year")
    reading = {found[name]: (name, _KEYS.get(name, roles.GROUP)) for name in ours if name in found}
    for name, key in data.uses.items():
        if ROLES[key].names_rows:
            reading[name] = reading.get(name, (name, roles.GROUP))[0], ROLES[key]
        elif key == roles.IGNORED.key:
            reading.pop(name, None)
    return reading


def figure_columns(found: Mapping[str, str], heading: str, role: Role) -> Reading:
    reading = {found["value"]: (heading, role)}
    for end in ("lower", "upper"):
        if end in found and (limit := role.precision(end)):
            reading[found[end]] = f"{heading}, {end}", limit
    return reading


def renaming(data: Dataset, reading: Reading, also_kept: tuple[str, ...] = ()) -> list[Step]:
    """The steps that keep only some columns, under our headings and with their roles."""
    new: dict[str, str] = {}
    for name, (heading, _role) in reading.items():
        new[name] = free_name(heading, [*also_kept, *new.values()])
    steps: list[Step] = [Keep(columns=(*reading, *also_kept))]
    if renamed := tuple((old, name) for old, name in new.items() if old != name):
        steps.append(Rename(columns=renamed))
    unsaid = ((name, role) for name, (_heading, role) in reading.items() if data.uses.get(name) != role.key)
    uses = tuple((new[name], role.key) for name, role in unsaid)
    return [*steps, Use(columns=uses)] if uses else steps


def what_is_it(name: str, measure: str) -> Question:
    text = _("It is not clear what “{name}” holds for “{measure}”. Rates cannot be used.")
    offered = (roles.PREVALENCE, roles.MEAN, roles.DEATHS, roles.CASES)
    answers = (answer(role.label, columns=f"{name}={role.key}") for role in offered)
    return Question(unsettled(text.format(name=name, measure=shorten(measure, 80)), *answers), "grid")
