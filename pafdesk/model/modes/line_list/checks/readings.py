"""Doubts about what a column's values mean."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from pafdesk.base import words
from pafdesk.base.guesses import Answer, answer
from pafdesk.base.messages import THAT_IS_RIGHT
from pafdesk.base.text import shorten
from pafdesk.model.columns import levels, yes_no
from pafdesk.model.columns.cells import bounds_of
from pafdesk.model.columns.meanings import NO, YES, meaning
from pafdesk.model.columns.spellings import differ_by_a_slip, spelling_key
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.checks import messages
from pafdesk.model.modes.line_list.checks.stored import Proposal
from pafdesk.model.modes.line_list.checks.subject import Subject
from pafdesk.model.modes.line_list.statements import RULE_KEYWORDS
from pafdesk.stats.significance import equal_shares_p

#: The codes of the guesses whose other readings are tried.
_TRIED_GUESSES = ("guessed", "number-or-category")
#: A reference band is doubtful if it holds less than this share of the people.
_SMALL_BAND = 0.1
#: A band is clearly safer than the reference if the p-value is below this.
_CLEAR_P = 0.01
#: A column with more values than this is not searched for two spellings of one.
_MOST_CATEGORIES = 100
#: A slip of typing is at least this many times rarer than the right spelling.
_RARER = 3


def other_readings(subject: Subject) -> Iterator[Proposal]:
    """Each answer to a likely guess about a column. One that changes nothing is dropped once it is tried."""
    for guess in subject.tally.guesses:
        about_columns = all(key in RULE_KEYWORDS for item in guess.answers for key, _text in item.arguments)
        if guess.certainty == "likely" and guess.code in _TRIED_GUESSES and about_columns:
            for item in guess.answers:
                label = messages.READ_AS(columns=subject.names(guess.columns), reading=item.label)
                supposition = messages.UNDER_THE_READING(reading=item.label)
                change = Answer(label, item.arguments)
                yield Proposal("other-reading", change, guess.wording, supposition, replaces=guess.code)


def swapped_outcome(subject: Subject) -> Iterator[Proposal]:
    """Yes in a column called "survived" marks those who are not cases."""
    name = subject.outcome
    coding = subject.people.outcome_coding
    names = name, subject.data.label(name)
    is_good = any(words.in_name("good_outcome", text) or words.in_name("control", text) for text in names)
    is_either = any(words.in_name(kind, name) for kind in ("case", "negation", "case_control_column"))
    if not (coding and is_good) or is_either or subject.recipe.condition_of(name):
        return
    values = coding.values
    yes = coding.for_saving(YES)
    no = coding.for_saving(NO)
    say_who_is_ill = any(words.is_a(kind, value) for kind in ("good_outcome", "control") for value in no)
    if values.rule.yes or values.rule.no or values.rule.cut or say_who_is_ill:
        return

    def stated(found: tuple[str, ...]) -> list[str]:
        return [f"{name}={value}" for value in found]

    yield Proposal(
        "swapped-outcome",
        answer(messages.SWAP_YES_AND_NO(name=name), yes=stated(no), no=stated(yes)),
        messages.GOOD_OUTCOME(name=name),
        messages.IF_OTHERS_ARE_CASES(),
        answer(THAT_IS_RIGHT(), yes=stated(yes), no=stated(no)),
    )


def _other_references(subject: Subject, name: str) -> Iterator[Proposal]:
    """The commonest band; and the safest of the large bands, if that is another."""
    bands = levels.categories(subject.values(name), as_numbers=True)
    in_band = [bands.index == band for band in range(len(bands.names))]
    cases = np.array([subject.count(rows & subject.is_case) for rows in in_band])
    others = np.array([subject.count(rows & subject.is_non_case) for rows in in_band])
    people = cases + others
    risks = cases / np.maximum(people, 1)
    is_small = people < _SMALL_BAND * people.sum()
    commonest = int(people.argmax())
    safest = int(np.where(is_small, np.inf, risks).argmin())
    lowest = bands.names[0]
    for band in (band for band in dict.fromkeys([safest, commonest]) if band):
        is_safer = risks[band] < risks[0]
        if band != commonest:
            is_safer &= equal_shares_p(cases[[0, band]], others[[0, band]]) < _CLEAR_P
        other = bands.names[band]
        yield Proposal(
            "reference-band",
            answer(messages.COMPARE_WITH(name=name, band=other), reference=f"{name}={other}"),
            messages.LOWEST_BAND_USED(name=name, band=lowest, count=people[0]),
            (messages.AGAINST_COMMONEST if band == commonest else messages.AGAINST_SAFEST)(band=other),
            answer(THAT_IS_RIGHT(), reference=f"{name}={lowest}"),
            is_plausible=bool(is_safer or is_small[0]),
        )


def reference_band(subject: Subject) -> Iterator[Proposal]:
    """The lowest band is the reference by default. That is doubtful if it is small, or not the safest."""
    for name in subject.exposures:
        rule = subject.data.rule_for(name)
        if rule.cut and not rule.reference and levels.has_levels(subject.values(name)):
            yield from _other_references(subject, name)


def _is_no_event(values: ColumnValues, value: str) -> bool:
    code = values.codes.get(value, value)
    return words.in_name("no_event", value) or NO in (meaning(code), yes_no.meaning_of_phrase(value))


def competing_event(subject: Subject) -> Iterator[Proposal]:
    """If none of the values that count as no plainly means "no event", each is tried alone."""
    recipe = subject.recipe
    coding = subject.people.outcome_coding
    if not (coding and recipe.column(roles.TIME)) or coding.cut or recipe.settings_of(options.COMPETING):
        return
    values = coding.values
    others = coding.of(NO)
    events = [value for value in others if not (_is_no_event(values, value) or values.is_private(value))]
    if len(others) < 2 or not events:
        return
    for chosen in [events] if len(events) < len(others) else [[value] for value in events]:
        shown = tuple(shorten(values.shown[value]) for value in chosen)
        yield Proposal(
            "competing-event",
            answer(messages.LET_IT_COMPETE(values=shown), competing=chosen),
            messages.THIRD_VALUE_CENSORED(name=values.name, values=shown),
            messages.IF_IT_COMPETES(),
        )


def _are_one_answer(values: ColumnValues, common: str, rare: str) -> bool:
    if any(words.is_a(sex, common) and words.is_a(sex, rare) for sex in ("male", "female")):
        return {"male", "female"} <= {
            sex for sex in ("male", "female") for value in values.counts if words.is_a(sex, value)
        }
    is_rarer = values.counts[common] >= _RARER * values.counts[rare]
    return spelling_key(common) == spelling_key(rare) or (is_rarer and differ_by_a_slip(common, rare))


def two_spellings(subject: Subject) -> Iterator[Proposal]:
    for name in subject.in_use:
        if subject.data.columns[name].varied:
            continue
        values = subject.values(name)
        if len(values.counts) > _MOST_CATEGORIES or not yes_no.code(values).problem:
            continue
        texts = [
            value
            for value, _count in values.counts.most_common()
            if not (values.is_missing(value) or bounds_of(value) or value in values.stated or "=" in value)
        ]
        merged: dict[str, str] = {}
        for common, rare in combinations(texts, 2):
            if (
                common not in merged
                and not values.is_private(common)
                and _are_one_answer(values, common, rare)
            ):
                merged.setdefault(rare, common)
        if merged:
            pairs = [(values.shown[rare], values.shown[common]) for rare, common in merged.items()]
            shown = tuple(f"“{shorten(rare)}” / “{shorten(common)}”" for rare, common in pairs)
            statements = [f"{name}={rare}={common}" for rare, common in pairs]
            yield Proposal(
                "two-spellings",
                answer(messages.MERGE_SPELLINGS(name=name), same=statements),
                messages.SPELLINGS_KEPT_APART(name=name, values=shown),
                messages.IF_ONE_ANSWER(),
                answer(messages.THEY_DIFFER(), valid=[f"{name}={rare}" for rare, _common in pairs]),
            )
