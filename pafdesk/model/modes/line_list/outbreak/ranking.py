"""Ranks the exposures of an outbreak table. What is unlikely to be a cause is listed apart."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from pafdesk.base import language, words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import answer, likely
from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list import notes, roles
from pafdesk.model.modes.line_list.outbreak.counts import ExposureCounts
from pafdesk.model.modes.line_list.outbreak.dose import Dose
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.modes.shared.from_counts import CountOptions
from pafdesk.model.modes.two_by_two.study import TableStudy
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.notes import Note, note_of

Reason = Literal["symptom", "among cases", "follow-up", "attendance", "everyone"]
REASONS: dict[Reason, str] = {
    "symptom": _("named like a symptom or a consequence"),
    "among cases": _("found or asked almost only among cases, as a symptom is"),
    "follow-up": _("asked only of those with another exposure"),
    "attendance": _("the other questions were asked only of those who have it"),
    "everyone": _("nearly everyone has it"),
}

#: An exposure is listed last if fewer than this share answered, of those who did for the best answered one.
_FEW_ANSWERED = 0.5
#: "Almost none" of the non-cases have something, or were asked it, up to these shares of at least so many.
_ALMOST_NONE_HAVE = 0.01
_ALMOST_NONE_ASKED = 0.1
_FEWEST_NON_CASES = 20
_FEWEST_CASES = 5
#: "Nearly everyone" leaves this share unexposed; or the second, for a column that is named as attendance is.
_FEW_UNEXPOSED = 0.05
_FEW_ABSENT = 0.2
#: Whatever its name, a column is attendance if it decides who is asked at least so many other questions.
_FEWEST_FOLLOWING = 3
#: An association could be chance if its p-value is at least this.
_CHANCE = 0.05


@dataclass(frozen=True)
class Analysed:
    counts: ExposureCounts
    study: TableStudy
    levels: Dose | None

    @property
    def answered(self) -> float:
        return float(self.study.totals.sum())

    @property
    def unexposed(self) -> float:
        """As a share of those who answered."""
        return float(self.study.totals[2:].sum() / self.answered)

    @property
    def paf(self) -> float:
        return self.study.figures[0]["paf"].value

    @property
    def p(self) -> float:
        test = self.study.figures[0].get("p_chi2")
        return test.value if test else 1.0


@lru_cache(maxsize=256)
def _figures_of(table: tuple[int, ...], options: CountOptions, _language: str) -> dict[str, Measure]:
    return TableStudy(np.array([table], float), options).figures[0]


def analysed(counts: ExposureCounts, options: CountOptions) -> Analysed:
    """An exposure with its figures, unless its study has a `refusal`."""
    study = TableStudy(np.array(counts.tables, float), options)
    if study.refusal:
        return Analysed(counts, study, None)
    if counts.levels and options.overall_risk:
        raise InputError(
            _("An overall risk cannot be used with an exposure that has more than two levels."),
            "overall_risk",
        )
    if not study.adjusted and options.own_shares and options.intervals != "simulation":
        # Most keystrokes change no count, so a plain table's figures are remembered.
        study.figures = dict(_figures_of(tuple(study.totals), options, language.current())), None
    levels = Dose(counts, options) if counts.levels else None
    if levels:
        study.amend(levels.measures)
    return Analysed(counts, study, levels)


def _is_attendance(item: Analysed, asked: Sequence[Analysed]) -> bool:
    """Whether it says who was there to be asked. The questions that follow it may well be causes."""
    name = item.counts.name
    following = sum(other.counts.asked_of == name for other in asked)
    if following and words.in_name("attendance", name):
        return True
    return item.unexposed <= _FEW_ABSENT and following >= max(_FEWEST_FOLLOWING, len(asked) / 2)


def _other_reason(item: Analysed, attendance: set[str]) -> Reason | None:
    """For an exposure that is no symptom. None if it may well be a cause."""
    name = item.counts.name
    if name in attendance:
        return "attendance"
    if item.counts.asked_of and item.counts.asked_of not in attendance:
        return "follow-up"
    if item.unexposed <= _FEW_ABSENT and words.in_name("attendance", name):
        return "everyone"
    return "everyone" if item.unexposed <= _FEW_UNEXPOSED and item.p >= _CHANCE else None


class Ranking:
    def __init__(self, tally: Tally, exposures: Sequence[Analysed]) -> None:
        self._tally = tally
        self._enough = _FEW_ANSWERED * max((item.answered for item in exposures), default=0)
        self._cases = max((item.study.totals[::2].sum() for item in exposures), default=0)
        self._non_cases = max((item.study.totals[1::2].sum() for item in exposures), default=0)
        were_chosen = bool(tally.recipe.columns(roles.EXPOSURE))
        reasons = {} if were_chosen else self._reasons(exposures)
        #: The exposures that are listed apart, with the reason. There are none if no other would be left.
        self.apart = reasons if len(reasons) < len(exposures) else {}
        self._unlikely = reasons
        chosen = tally.recipe.headline
        self.order = sorted(
            exposures,
            key=lambda item: (
                item.counts.name != chosen,
                item.counts.name in self.apart,
                self.few_answered(item),
                -item.paf,
            ),
        )

    def possible_causes(self) -> list[str]:
        """The first exposure, and the others that are not listed apart."""
        names = [item.counts.name for item in self.order]
        return names[:1] + [name for name in names[1:] if name not in self.apart]

    def few_answered(self, item: Analysed) -> bool:
        return item.answered < self._enough

    def _only_among_cases(self, item: Analysed) -> bool:
        a, b, c, d = item.study.totals
        if self._non_cases < _FEWEST_NON_CASES or a < _FEWEST_CASES:
            return False
        asked_of_cases = a + c >= self._cases / 2 and b + d <= _ALMOST_NONE_ASKED * self._non_cases
        return bool(asked_of_cases or (b + d >= _FEWEST_NON_CASES and b <= _ALMOST_NONE_HAVE * (b + d)))

    def _symptom_reason(self, item: Analysed) -> Reason | None:
        names = item.counts.name, self._label(item)
        if any(
            words.in_name("symptom", text) and not words.in_name("not_own_symptom", text) for text in names
        ):
            return "symptom"
        return "among cases" if self._only_among_cases(item) else None

    def _reasons(self, exposures: Sequence[Analysed]) -> dict[str, Reason]:
        """By name, for the exposures that are unlikely to be causes."""
        found = {item.counts.name: self._symptom_reason(item) for item in exposures}
        asked = [item for item in exposures if not found[item.counts.name]]
        attendance = {item.counts.name for item in asked if _is_attendance(item, asked)}
        found |= {item.counts.name: _other_reason(item, attendance) for item in asked}
        return {name: reason for name, reason in found.items() if reason}

    def _label(self, item: Analysed) -> str:
        return self._tally.label_of(item.counts.name)

    def _doubt(self, text: str, instead: Analysed, code: str) -> Note:
        label = _("Answer for {name}").format(name=self._label(instead))
        return note_of(likely(text, answer(label, headline=instead.counts.name), code=code))

    def _about_those_apart(self) -> Iterator[Note]:
        first, *others = self.order
        apart = [item for item in others if item.counts.name in self.apart]
        if apart:
            yield notes.LISTED_APART(names=listing(map(self._label, apart), 8))
        if self._tally.recipe.headline:
            return
        if self._unlikely.get(first.counts.name) == "symptom":
            yield notes.HEADLINE_IS_SYMPTOM(name=self._label(first))
        # A cause that makes everyone ill has the same counts as a symptom.
        maybe_causes = [item for item in apart if self.apart[item.counts.name] == "among cases"]
        if maybe_causes and maybe_causes[0].paf > first.paf:
            text = _(
                "{name} has a larger PAF, but it is found almost only among cases, so it was taken for a "
                "symptom."
            )
            yield self._doubt(text.format(name=self._label(maybe_causes[0])), maybe_causes[0], "listed-apart")

    def _about_chance(self) -> Iterator[Note]:
        first, *others = self.order
        if not others or self._tally.recipe.headline or first.p < _CHANCE:
            return
        causes = (item for item in others if item.counts.name not in self.apart)
        supported = [item for item in causes if item.paf > 0 and item.p < _CHANCE]
        if best := min(supported, key=lambda item: item.p, default=None):
            text = _("{first} ranks first, but that could be chance. The evidence is strongest for {best}.")
            yield self._doubt(
                text.format(first=self._label(first), best=self._label(best)), best, "could-be-chance"
            )
        else:
            yield notes.NONE_STANDS_OUT(name=self._label(first))

    def notes(self) -> list[Note]:
        return [*self._about_those_apart(), *self._about_chance()]


def ranking_of(tally: Tally, options: CountOptions) -> Ranking:
    """Of the exposures that have a PAF."""
    found = (analysed(counts, options) for counts in tally.exposures)
    return Ranking(
        tally, [item for item in found if not item.study.refusal and "paf" in item.study.figures[0]]
    )
