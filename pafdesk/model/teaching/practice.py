"""Practice problems.

A set number and a topic always give the same ones, and each knows the usual mistakes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.text import _
from pafdesk.model.modes import run
from pafdesk.model.numbers.formatting import percent, trimmed
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.model.results.result import Result
from pafdesk.model.teaching import interpretation
from pafdesk.model.teaching.dice import STORIES, Dice
from pafdesk.model.teaching.interpretation import Choice
from pafdesk.model.teaching.mistakes import MISTAKES
from pafdesk.model.working.steps import WorkedStep
from pafdesk.stats import fractions

PROBLEMS_IN_A_SET = 8
LAST_SET = 999_999
#: Room for rounding the answer to a whole percent, and the steps before it to a few digits.
ALLOWANCE = 0.0075

_ASK = {
    "paf": _("What percentage of all cases is attributable to {exposure}?"),
    "af_exposed": _("What percentage of the cases among the exposed is attributable to {exposure}?"),
}


@dataclass(frozen=True)
class Calculation:
    """A problem that is answered by a percentage."""

    text: str
    result: Result
    key: str
    #: The answer to which each usual mistake leads.
    mistakes: Mapping[str, float]

    @property
    def answer(self) -> float:
        return self.result.measures[self.key].value

    @property
    def steps(self) -> Sequence[WorkedStep]:
        """The working, as far as the answer."""
        steps = self.result.working()
        return steps[: 1 + next(index for index, step in enumerate(steps) if step.key == self.key)]


Problem = Calculation | Choice


def right_answer(asked: Problem) -> str:
    return asked.letter if isinstance(asked, Choice) else percent(asked.answer)


@dataclass(frozen=True)
class Verdict:
    right: bool
    text: str
    mistake: str = ""
    #: False if the text is no answer at all, and so does not count as a try.
    is_answer: bool = True


#: The facts as told, the command and arguments that answer it, the measure asked for, and the mistakes.
_Draft = tuple[str, str, dict[str, Any], str, dict[str, float]]


def _ratio(dice: Dice, key: str) -> _Draft:
    rr, share = dice.pick(range(15, 61)) / 10, dice.pick(range(5, 56)) / 100
    among_cases = round(fractions.case_prevalence(share, rr), 2)
    facts = _(
        "The relative risk of {{outcome}} with {{exposure}} is {rr}. In the population {share}% are "
        "exposed; among cases, about {cases}% are."
    )
    mistakes = {
        "af-for-paf": fractions.af_exposed(rr),
        "percent-in-formula": fractions.levin(share * 100, rr),
        "prevalence-from-cases": fractions.levin(among_cases, rr),
    }
    told = facts.format(rr=trimmed(rr), share=trimmed(share * 100), cases=trimmed(among_cases * 100))
    return (
        told,
        "rr",
        {"rr": rr, "prevalence": share},
        key,
        mistakes if key == "paf" else {"paf-for-af": fractions.levin(share, rr)},
    )


def _cohort(dice: Dice) -> _Draft:
    exposed, unexposed = dice.pick(range(100, 501, 50)), dice.pick(range(400, 1201, 100))
    a, c = exposed * dice.pick(range(26, 61, 2)) // 100, unexposed * dice.pick(range(6, 21)) // 100
    b, d, rr = exposed - a, unexposed - c, a * unexposed / (c * exposed)
    facts = _(
        "In a cohort, {a} people exposed to {{exposure}} developed {{outcome}} and {b} did not. Of the "
        "unexposed, {c} developed it and {d} did not."
    )
    mistakes = {
        "af-for-paf": fractions.af_exposed(rr),
        "or-for-rr": fractions.levin(fractions.risk(exposed, unexposed), fractions.odds_ratio(a, b, c, d)),
        "transposed": fractions.direct(fractions.risk(exposed, unexposed), fractions.risk(b, d)),
        "prevalence-from-cases": fractions.levin(fractions.risk(a, c), rr),
    }
    return facts.format(a=a, b=b, c=c, d=d), "table", {"a": a, "b": b, "c": c, "d": d}, "paf", mistakes


def _case_control(dice: Dice) -> _Draft:
    cases, controls = dice.pick((100, 150, 200)), dice.pick((200, 300, 400))
    a, b = cases * dice.pick(range(40, 77, 2)) // 100, controls * dice.pick(range(10, 33)) // 100
    c, d = cases - a, controls - b
    ratio = fractions.odds_ratio(a, b, c, d)
    facts = _(
        "In a case-control study of {{outcome}}, rare in that population, {a} of {cases} cases and "
        "{b} of {controls} controls reported {{exposure}}."
    )
    mistakes = {
        "af-for-paf": fractions.af_exposed(ratio),
        "transposed": fractions.case_control(fractions.risk(a, b), fractions.risk(c, d)),
        "prevalence-from-cases": fractions.levin(fractions.risk(a, c), ratio),
    }
    return (
        facts.format(a=a, b=b, cases=cases, controls=controls),
        "table",
        {"a": a, "b": b, "c": c, "d": d, "design": "case-control"},
        "paf",
        mistakes,
    )


def _odds(dice: Dice) -> _Draft:
    ratio, share, risk = (
        dice.pick(range(20, 61, 5)) / 10,
        dice.pick(range(15, 61, 5)) / 100,
        dice.pick(range(15, 41, 5)) / 100,
    )
    rr = fractions.rr_from_odds_ratio(ratio, risk)
    facts = _(
        "The odds ratio of {{outcome}} with {{exposure}} is {ratio}. The risk in the unexposed is "
        "{risk}%, and {share}% of the population is exposed."
    )
    mistakes = {
        "af-for-paf": fractions.af_exposed(rr),
        "or-for-rr": fractions.levin(share, ratio),
        "percent-in-formula": fractions.levin(share * 100, rr),
    }
    told = facts.format(ratio=trimmed(ratio), risk=trimmed(risk * 100), share=trimmed(share * 100))
    return told, "or", {"odds_ratio": ratio, "prevalence": share, "baseline_risk": risk}, "paf", mistakes


def _incidence(dice: Dice) -> _Draft:
    exposed, unexposed, share = (
        dice.pick(range(30, 91)),
        dice.pick(range(5, 21)),
        dice.pick(range(10, 51, 5)) / 100,
    )
    facts = _(
        "Each year {{outcome}} strikes {exposed} per 1,000 people exposed to {{exposure}}, and {unexposed} "
        "per 1,000 unexposed. {share}% of people are exposed."
    )
    mistakes = {
        "af-for-paf": fractions.af_exposed(exposed / unexposed),
        "percent-in-formula": fractions.levin(share * 100, exposed / unexposed),
    }
    told = facts.format(exposed=exposed, unexposed=unexposed, share=trimmed(share * 100))
    return (
        told,
        "incidence",
        {"risk_exposed": exposed, "risk_unexposed": unexposed, "prevalence": share, "per": 1000},
        "paf",
        mistakes,
    )


_MAKERS: dict[str, tuple[str, Callable[[Dice], _Draft]]] = {
    "levin": (_("PAF from an RR and a prevalence"), lambda dice: _ratio(dice, "paf")),
    "exposed": (_("The fraction among the exposed"), lambda dice: _ratio(dice, "af_exposed")),
    "incidence": (_("PAF from risks"), _incidence),
    "cohort": (_("A cohort table"), _cohort),
    "case-control": (_("A case-control table"), _case_control),
    "odds": (_("Converting an odds ratio"), _odds),
}
_CHOICES: dict[str, tuple[str, Callable[[Dice], Choice]]] = {
    "sentence": (_("Choose the right sentence"), interpretation.right_sentence),
    "claim": (_("Spot the wrong claim"), interpretation.wrong_claim),
}
#: The topics that each mix takes in turn.
_MIXES = {"all": [*_MAKERS, *_CHOICES], "mixed": list(_MAKERS)}
TOPICS = {"all": _("A mix of all topics"), "mixed": _("A mix of calculations")}
TOPICS |= {key: title for key, (title, _maker) in (*_MAKERS.items(), *_CHOICES.items())}


def _calculation(dice: Dice, topic: str) -> Calculation:
    """Draws until the answer and the mistakes lie too far apart to be confused."""
    maker = _MAKERS[topic][1]
    exposure, outcome = dice.pick(STORIES)
    for _attempt in range(200):
        facts, command, arguments, key, mistakes = maker(dice)
        result = run(command, arguments | {"exposure_name": exposure, "outcome_name": outcome})
        answer = result.measures[key].value
        if answer > 0.05 and all(
            abs(x - y) > 3 * ALLOWANCE for x, y in combinations([answer, *mistakes.values()], 2)
        ):
            return Calculation(
                f"{facts} {_ASK[key]}".format(exposure=exposure, outcome=outcome), result, key, mistakes
            )
    raise RuntimeError(f"no problem on {topic} could be set")


def problem(set_number: int, topic: str, index: int) -> Problem:
    dice = Dice(f"{set_number}/{topic}/{index}")
    kinds = _MIXES.get(topic, [topic])
    kind = kinds[index % len(kinds)]
    return _CHOICES[kind][1](dice) if kind in _CHOICES else _calculation(dice, kind)


def problems(set_number: int, topic: str) -> list[Problem]:
    return [problem(set_number, topic, index) for index in range(PROBLEMS_IN_A_SET)]


def _check_letter(asked: Choice, letter: str) -> Verdict:
    if letter == asked.letter:
        return Verdict(True, f"{_('Right: {answer}.').format(answer=letter)} {asked.explanation}")
    if not (code := asked.mistakes.get(letter)):
        return Verdict(False, _("Choose one of the sentences."), is_answer=False)
    return Verdict(False, asked.if_wrong or MISTAKES[code].explanation, code)


def check(asked: Problem, text: str) -> Verdict:
    """Marks a letter, or an answer typed in percent."""
    if isinstance(asked, Choice):
        return _check_letter(asked, text)
    try:
        given = NumberReader(_("Your answer"), Kind.PROPORTION, 100).number(text, [])
    except InputError as error:
        return Verdict(
            False, str(error) if text.strip() else _("Type your answer in percent."), is_answer=False
        )
    if abs(given - asked.answer) <= ALLOWANCE:
        return Verdict(True, _("Right: {answer}.").format(answer=percent(asked.answer)))
    if abs(given * 100 - asked.answer) <= ALLOWANCE:
        return Verdict(False, MISTAKES["proportion-for-percent"].explanation, "proportion-for-percent")
    for code, value in asked.mistakes.items():
        if abs(given - value) <= ALLOWANCE:
            return Verdict(False, MISTAKES[code].explanation, code)
    return Verdict(
        False, _("Not quite: that is too high.") if given > asked.answer else _("Not quite: that is too low.")
    )
