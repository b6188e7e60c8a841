"""A wide table, with columns such as "RR men" or "RR former", which gets a row for each."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, answer, certain, likely
from pafdesk.base.text import _, listing
from pafdesk.model.columns.cells import leading_number
from pafdesk.model.columns.meanings import is_missing
from pafdesk.model.columns.ranges import age_span
from pafdesk.model.columns.row_names import is_reference_level
from pafdesk.model.columns.spellings import name_spelling, nearly_same
from pafdesk.model.modes.burden import roles
from pafdesk.model.modes.burden.as_typed import title_of
from pafdesk.model.modes.burden.detectors.proposal import Proposal, free_name, keeping
from pafdesk.model.modes.burden.roles import ROLES, Role
from pafdesk.model.modes.burden.sources import headings
from pafdesk.model.modes.burden.sources.assigning import assign, sampled
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.modes.burden.sources.outline import like_levels
from pafdesk.model.steps import conditions
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.keep import Keep
from pafdesk.model.steps.recode import Recode
from pafdesk.model.steps.split import Split
from pafdesk.model.steps.step import Step
from pafdesk.model.steps.unpivot import Unpivot
from pafdesk.model.steps.use import Use

#: Headings are compared loosely with the names of other sources only if that makes no more pairs than this.
_FEW_PAIRS = 3000
#: A matrix with larger numbers than this is not taken for RRs unless it says so.
_LARGEST_USUAL_RATIO = 50
#: It stands between a sex and a name until they are split.
_MARK = "|"


@dataclass(frozen=True)
class _WideColumn:
    """A column that is for one sex, one other name, or both."""

    position: int
    #: Its heading without those.
    heading: str
    sex: str
    name: str

    @cached_property
    def key(self) -> tuple[str, str]:
        return "male" if words.is_a("male", self.sex) else self.sex and "female", name_spelling(self.name)


def _spreads(meaning: str) -> bool:
    return meaning in ROLES and ROLES[meaning].spreads


def _role_of(heading: str) -> Role | None:
    return ROLES.get(headings.read(heading).role)


def _spaced(heading: str) -> str:
    return words.folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))


def _parted(heading: str, unknown: Sequence[str]) -> tuple[str, str]:
    """A heading without some of its words and their brackets; and those words."""
    phrase = r"[\W_]*".join(map(re.escape, unknown))
    pattern = rf"(?<![^\W\d_])[<>≤≥]?{phrase}(?![^\W\d_])"
    spaced = _spaced(heading)
    found = re.search(pattern, spaced)
    rest = re.sub(r"\(\s*\)|\[\s*\]|[,:-]\s*(?=\(|$)|^[,:-]", "", re.sub(pattern, "", spaced))
    return " ".join(rest.split()), found[0] if found else " ".join(unknown)


def _wide_column(position: int, heading: str, about: str) -> _WideColumn:
    parts = re.split(r"[\s_,]+", about.strip())
    is_sex = [words.is_a("male", part) or words.is_a("female", part) for part in parts]
    if sum(is_sex) != 1:
        return _WideColumn(position, heading, "", about)
    sex = parts.pop(is_sex.index(True))
    return _WideColumn(position, heading, sex, " ".join(parts))


def _implied_heading(assignment: Assignment, company: Company) -> str:
    """What a column headed only by a name holds: what its source is called, or else what the study lacks."""
    title = headings.read(title_of(assignment.data.source))
    if _spreads(title.role) and not (company.is_alone or assignment.has(ROLES[title.role])):
        return f"{title.role} (%)" if "percent" in title.marks else title.role
    if assignment.has(*roles.RATIOS) and not assignment.has(*roles.EXPOSURES) and company.is_alone:
        return roles.PREVALENCE.key
    if company.is_alone or assignment.source_kinds:
        return ""
    positions = filter(assignment.is_numeric, assignment.positions(roles.IGNORED))
    cells = {text for position in positions for text in assignment.filled(position)}
    if cells and all("%" in text for text in cells):
        return roles.PREVALENCE.key
    if company.has_ratios or any((leading_number(text) or 0) > _LARGEST_USUAL_RATIO for text in cells):
        return ""
    return roles.RR.key if any((leading_number(text) or 0) > 1 for text in cells) else ""


def _with_level_words(heading: str, unknown: Sequence[str]) -> Sequence[str]:
    """Beside "RR former", the "current" in "RR current" names a level. Alone, it says nothing."""
    found = re.findall(r"[^\W_]+", _spaced(heading))
    if "current" not in found:
        return unknown
    return [word for word in found if word == "current" or word in unknown]


def _wide_columns(assignment: Assignment, company: Company) -> list[_WideColumn]:
    implied = _implied_heading(assignment, company)
    has_levels = any(
        words.is_a("scale", word)
        for heading in assignment.headings
        if _spreads(heading.role)
        for word in heading.unknown
    )
    found = []
    for position, heading in enumerate(assignment.headings):
        name = assignment.header[position]
        unknown = _with_level_words(name, heading.unknown) if has_levels else heading.unknown
        chosen = assignment.chosen[position]
        if (chosen and not _spreads(chosen)) or heading.policy:
            continue
        if _spreads(heading.role) and unknown and chosen in ("", heading.role):
            found.append(_wide_column(position, *_parted(name, unknown)))
        elif (chosen or implied) and not heading.role and not heading.end:
            found.append(_wide_column(position, chosen or implied, name))
    found = [column for column in found if assignment.is_numeric(column.position)]
    names_with = Counter(heading for heading, _key in {(column.heading, column.key) for column in found})
    return [column for column in found if names_with[column.heading] > 1]


def _role_by_company(names: Collection[str], company: Company) -> Role | None:
    """The role that most of these names have in the other sources."""
    for loosely in (False, True):
        for key, known in company.names.items():
            others = known if loosely and len(known) * len(names) <= _FEW_PAIRS else ()
            spellings = set(map(name_spelling, known))
            found = (
                name_spelling(name) in spellings or any(nearly_same(name, other) for other in others)
                for name in names
            )
            if 2 * sum(found) > len(names):
                return ROLES[key]
    return None


def _new_column(names: Collection[str], company: Company) -> tuple[str, Role, bool]:
    """The heading and the role of the column that the names go into, and whether that is certain."""
    if all(re.fullmatch(r"(19|20)\d\d", name) for name in names):
        return "year", roles.GROUP, True
    role = _role_by_company(names, company)
    if role in (None, roles.GROUP) and all(age_span(name) or words.is_a("total", name) for name in names):
        return "age", roles.GROUP, True
    if role:
        return role.key, role, True
    if len(like_levels(list(names))) == len(names):
        return roles.LEVEL.key, roles.LEVEL, True
    return roles.GROUP.key, roles.GROUP, False


def _kept_columns(header: list[str], columns: Sequence[_WideColumn], splits_people: bool) -> list[int]:
    """A total for everyone would be counted once for each group, so it goes."""
    others = sorted(set(range(len(header))) - {column.position for column in columns})
    overall = [
        position for position in others if splits_people and _role_of(header[position]) in roles.TOTALS
    ]
    if overall and not any(_role_of(column.heading) in roles.TOTALS for column in columns):
        message = _(
            "There is a column for each of {groups}, but only one column “{name}”. Give each group its own."
        )
        groups = dict.fromkeys(f"{column.sex} {column.name}".strip() for column in columns)
        raise InputError(message.format(groups=listing(groups, 4), name=header[overall[0]]), "file")
    return [position for position in others if position not in overall]


def _labelling(
    blocks: Sequence[_WideColumn], header: list[str], added: list[str], has_sexes: bool
) -> list[Step]:
    """The steps that turn the headings, which are in the first added column, into sexes and names."""
    parts = (
        [column.sex, column.name] if len(added) > 1 else [column.sex if has_sexes else column.name]
        for column in blocks
    )
    pairs = zip((header[column.position] for column in blocks), map(_MARK.join, parts), strict=True)
    recoded = tuple((heading, label) for heading, label in pairs if heading != label)
    steps: list[Step] = [Recode(column=added[0], values=recoded)] if recoded else []
    return [*steps, Split(column=added[0], at=_MARK, into=tuple(added))] if len(added) > 1 else steps


def _guess(shown: str, heading: str, role: Role | None, figure: str, is_sure: bool) -> Guess:
    """`role` is that of the new column of names, if there is one beside the sexes."""
    text = _("The columns for each of these became rows: {names}. They were taken as: {role}.")
    text = text.format(names=shown, role=listing([heading, figure]))
    if is_sure:
        return certain(text)
    others = (
        other
        for other in (roles.GROUP, roles.LEVEL, roles.FACTOR, roles.OUTCOME)
        if role and other is not role
    )
    return likely(text, *(answer(other.label, columns=f"{heading}={other.key}") for other in others))


def detect(data: Dataset, company: Company) -> Proposal:
    header = data.header
    if all(heading.role and not heading.unknown for heading in map(headings.read, header)):
        return Proposal()
    columns = _wide_columns(assign(sampled(data), company), company)
    figures = list(dict.fromkeys(column.heading for column in columns))
    found = {(column.heading, column.key): column for column in columns}
    #: For each sex, level or other name, its first column.
    blocks: dict[tuple[str, str], _WideColumn] = {}
    for column in columns:
        blocks.setdefault(column.key, column)
    names = list(dict.fromkeys(column.name for column in blocks.values() if column.name))
    has_sexes = any(column.sex for column in columns)
    if has_sexes and all(words.is_a("total", name) for name in names):
        blocks = {key: replace(column, sex=column.sex or column.name) for key, column in blocks.items()}
        names = []
    heading, role, is_sure = _new_column(names, company) if names else ("", roles.GROUP, True)
    lacking = [key for key in blocks for figure in figures if (figure, key) not in found]
    is_complete = bool(columns) and all(is_reference_level(blocks[key].name) for key in lacking)
    has_totals = any(_role_of(figure) in roles.TOTALS for figure in figures)
    if not (is_complete and (is_sure or has_totals or not company.is_alone or len(blocks) > 2)):
        return Proposal()

    blocks = {
        key: replace(own, position=found[figures[0], key].position)
        for key, own in blocks.items()
        if key not in lacking
    }
    kept = [
        header[n] for n in _kept_columns(header, columns, has_sexes or role in (roles.GROUP, roles.OUTCOME))
    ]
    wide = [header[found[figure, key].position] for key in blocks for figure in figures]
    uses = {free_name("sex", kept): roles.GROUP.key} if has_sexes else {}
    uses |= {free_name(heading, [*kept, *uses]): role.key} if names else {}
    added = list(uses)
    values = [free_name(figure, [*kept, *added]) for figure in figures]
    steps: list[Step] = [Keep(columns=(*kept, *wide))] if len(kept) + len(wide) < len(header) else []
    steps.append(Unpivot(columns=tuple(wide), names=added[0], values=tuple(values)))
    steps += _labelling(list(blocks.values()), header, added, has_sexes)
    if any(_role_of(name) in (None, roles.GROUP) for name in kept):  # Groups are named in the columns' order.
        steps.append(Keep(columns=(*added, *kept, *values)))
    steps.append(Use(columns=tuple(uses.items())))
    # A gap in a matrix means that the two are not linked.
    has_gaps = any(any(map(is_missing, data.columns[name].factor()[0])) for name in wide)
    if has_gaps and not (company.is_alone and role is roles.GROUP):
        steps.append(keeping(conditions.Not(conditions.all_of(map(conditions.blank, values)))))

    shown = listing(dict.fromkeys(f"{column.sex} {column.name}".strip() for column in blocks.values()), 8)
    is_sure &= not company.is_alone or all(headings.read(header[column.position]).role for column in columns)
    return Proposal(steps, [_guess(shown, added[-1], role if names else None, figures[0], is_sure)])
