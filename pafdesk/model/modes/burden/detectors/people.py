"""A source with one row a person, such as a register of deaths or a survey. It has to be summarised."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pafdesk.base import words
from pafdesk.base.guesses import Question, answer, unsettled
from pafdesk.base.text import _, shorten
from pafdesk.model.columns.meanings import NO, meaning
from pafdesk.model.columns.names import canonical
from pafdesk.model.columns.ranges import age_span
from pafdesk.model.columns.row_names import dimension_called, is_reference_level, spelling_of
from pafdesk.model.columns.spellings import nearly_same
from pafdesk.model.modes.burden import kinds, roles
from pafdesk.model.modes.burden.sources.assigning import assign, sampled
from pafdesk.model.modes.burden.sources.assignment import Assignment
from pafdesk.model.modes.burden.sources.company import Company
from pafdesk.model.steps import catalogue
from pafdesk.model.steps.band import Band
from pafdesk.model.steps.dataset import Dataset
from pafdesk.model.steps.step import Step, quoted
from pafdesk.model.steps.summarise import Summarise, names_people
from pafdesk.model.steps.use import Use

_FEWEST_PEOPLE = 10
#: If the different rows are at most this share of all, the rows are not groups.
_MANY_REPEATS = 0.7
#: An exposure with more different numbers than this is measured.
_MOST_LEVELS = 10
_MOST_OFFERED = 3


def _is_age(assignment: Assignment, position: int) -> bool:
    return dimension_called(assignment.header[position]) == "age"


def _has_repeats(assignment: Assignment, positions: set[int]) -> bool:
    is_long = assignment.length >= _FEWEST_PEOPLE
    return is_long and assignment.distinct(list(positions)) <= _MANY_REPEATS * assignment.length


def _is_shared(assignment: Assignment, position: int) -> bool:
    """Whether another source has any of a column's names."""
    theirs = {canonical(name) for names in assignment.company.names.values() for name in names}
    return not theirs.isdisjoint(map(canonical, assignment.filled(position)))


def _figures(assignment: Assignment) -> list[int]:
    """The columns of figures, other than those that hold only 0 and 1."""
    found = assignment.positions(*(role for role in roles.ROLES.values() if role.source), roles.PAF)
    return [position for position in found if not set(assignment.filled(position)) <= {"0", "1"}]


def has_rows_of_people(assignment: Assignment) -> bool:
    """Whether its rows name people or repeat their groups. With figures, it takes both."""
    every = range(len(assignment.header))
    differing = {position for position in every if 2 * assignment.distinct([position]) > assignment.length}
    ids = {n for n in differing if names_people(assignment.data.columns[assignment.header[n]])}
    words = {position for position in every if not assignment.is_numeric(position)}
    ages = {position for position in every if _is_age(assignment, position)}
    naming = {position for position, role in enumerate(assignment.roles) if role.names_rows} | words | ages
    is_long = assignment.length >= _FEWEST_PEOPLE
    if _figures(assignment) or assignment.has(roles.PAF):
        only_adds_up = kinds.only_add_up(assignment.source_kinds)
        return bool(ids) and only_adds_up and _has_repeats(assignment, naming - ids)
    if assignment.has_only_settings:
        strange = {position for position in differing - ages if not _is_shared(assignment, position)}
        return _has_repeats(assignment, naming - strange)
    if assignment.source_kinds:
        return is_long and (bool(ids) or _has_repeats(assignment, naming - (differing - ages)))
    unused = differing.intersection(assignment.positions(roles.IGNORED))
    has_no_numbers = is_long and len(words | ages) == len(every)
    return bool(ids) or has_no_numbers or _has_repeats(assignment, (words - unused) | ages)


def _groups(assignment: Assignment) -> tuple[list[Step], list[str]]:
    """The columns that the other sources are split by, and the step that bands ages as they do."""
    theirs = assignment.company.names.get(roles.GROUP.key, frozenset())
    spans = (span for name in theirs if not name.isdigit() and (span := age_span(name)))
    edges = sorted({edge for span in spans for edge in span if 0 < edge < float("inf")})
    banding: list[Step] = []
    names = []
    for position, name in enumerate(assignment.header):
        dimension = dimension_called(name)
        if dimension == "age" and edges:
            banding = [Band(column=name, at=tuple(edges))] if assignment.is_numeric(position) else []
        elif dimension != "year":
            own = {spelling_of(text, dimension) for text in assignment.filled(position) if not text.isdigit()}
            if own.isdisjoint(spelling_of(text, dimension) for text in theirs) and dimension != "sex":
                continue
        names.append(name)
    return banding, names


def _design(assignment: Assignment) -> dict[str, str]:
    """The columns whose names say that they are a survey's weight, cluster and strata."""
    tests = {"weight": "survey_weight_column", "cluster": "cluster_column", "survey_strata": "strata_column"}
    found = {
        key: [name for name in assignment.header if words.is_a(kind, name)] for key, kind in tests.items()
    }
    return {key: names[0] for key, names in found.items() if names}


def _summaries(assignment: Assignment, by: tuple[str, ...]) -> Iterator[tuple[str, list[Step]]]:
    """The likeliest ways to summarise it, each with its label."""
    factors = assignment.company.names.get(roles.FACTOR.key, ())
    design = _design(assignment)
    base = Summarise(by=by, **design)  # type: ignore[arg-type]
    spare = [name for name in assignment.header if name not in (*by, *design.values())]
    exposures = [name for name in spare if any(nearly_same(name, factor) for factor in factors)]
    if design and not exposures:
        unused = (assignment.header[position] for position in assignment.positions(roles.IGNORED))
        exposures = [name for name in unused if name in spare][-_MOST_OFFERED:]
    for name in exposures:
        position = assignment.header.index(name)
        values = list(dict.fromkeys(assignment.filled(position)))
        unexposed = [text for text in values if is_reference_level(text) or meaning(canonical(text)) == NO]
        if assignment.is_numeric(position) and len(values) > _MOST_LEVELS:
            yield _("It is a survey of “{name}”").format(name=shorten(name)), [replace(base, mean=name)]
        elif unexposed:
            step = replace(base, shares=name, reference=unexposed[0])
            yield _("It is a survey of “{name}”").format(name=shorten(name)), [step]
    causes = {
        assignment.header[n]: assignment.roles[n].key for n in assignment.positions(roles.OUTCOME, roles.CODE)
    }
    naming: list[Step] = [Use(columns=tuple(causes.items()))] if causes else []
    by_cause = Summarise(by=(*by, *(name for name in causes if name not in by)))
    for label, count in ((_("Each row is a death"), "deaths"), (_("Each row is a case"), "cases")):
        yield label, [replace(by_cause, count=count), *naming]
    if totals := tuple(assignment.header[position] for position in assignment.positions(*roles.TOTALS)):
        yield _("Add up {columns}").format(columns=quoted(totals)), [replace(by_cause, sum=totals), *naming]


def check_for_people(data: Dataset, company: Company, given: Sequence[Step]) -> None:
    """Raises a Question whose answers are the user's steps, followed by those that would summarise it."""
    assignment = assign(sampled(data), company)
    if not has_rows_of_people(assignment):
        return
    banding, by = _groups(assignment)
    answers = (
        answer(
            label,
            steps=catalogue.as_json(
                [*given, *(replace(step, source=data.source) for step in banding + steps)]
            ),
        )
        for label, steps in _summaries(assignment, tuple(by))
    )
    text = _("{name} seems to have one row for each person. A step must summarise it by group. What is it?")
    if company.is_alone:
        text = _(
            "{name} seems to have one row for each person. To compare cases with others, open it in the "
            "Line list tab. To use it here, a step must summarise it by group. What is it?"
        )
    raise Question(unsettled(text.format(name=data.name), *answers, code="rows-of-people"), "grid")
