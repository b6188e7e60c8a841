"""From a file's rows to the people who are analysed, and what each of their columns is used for."""

import copy
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from pafdesk.base import words
from pafdesk.base.errors import InputError, Progress, no_progress
from pafdesk.base.guesses import Question, answer, likely, unsettled
from pafdesk.base.messages import Message, Wording, listed
from pafdesk.base.text import _, shorten
from pafdesk.model.columns import levels, yes_no
from pafdesk.model.columns.levels import Levels
from pafdesk.model.columns.meanings import MISSING, NO, YES
from pafdesk.model.columns.names import canonical
from pafdesk.model.columns.rules import EVERY, RARE, VALUE_LISTS, Rule
from pafdesk.model.columns.values import ColumnValues
from pafdesk.model.columns.yes_no import Coding
from pafdesk.model.modes.line_list import messages, options, records, roles
from pafdesk.model.modes.line_list.outbreak.counts import MOST_LEVELS
from pafdesk.model.modes.line_list.preparing import OtherTables, Preparation
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.roles import ROLES, Role
from pafdesk.model.modes.line_list.tally import UNUSED, ColumnUse, Tally
from pafdesk.model.steps.running import steps_that_ran
from pafdesk.stats import Array
from pafdesk.tables.table import Table

#: A column with more levels than this is not offered a button for each.
_MOST_REFERENCES_OFFERED = 12


def _as_words(name: str) -> str:
    return name.translate(str.maketrans("./-?,", "     "))


def likely_outcome(table: Table) -> str:
    """The first column that is named as outcomes are, or ""."""
    return next((name for name in table.header if words.is_a("outcome_column", _as_words(name))), "")


def _sign_of_controls(outcome: Coding) -> Wording:
    """Why the outcome suggests a case-control study, or ""."""
    if any(words.is_a("control", word) for value in outcome.of(NO) for word in _as_words(value).split()):
        return messages.CODED_CASE_CONTROL()
    name = words.folded(_as_words(outcome.values.name))
    if any(f" {word} " in f" {name} " for word in words.known("case_control_column")):
        return messages.OUTCOME_CALLED(name=outcome.values.name)
    return ""


def coding_in_words(rule: Rule) -> Message:
    if rule.reference:
        return messages.LEVELS_AGAINST(reference=rule.reference)
    if rule.cut:
        return messages.CUT_AT(threshold=rule.cut)
    if rule.yes or rule.no:
        return messages.YES_AND_NO(yes=listed(rule.yes, 3), no=listed(rule.no, 3))
    return messages.CATEGORIES()


def _counts_of(coding: Coding) -> tuple[int, int, int]:
    yes, no, missing = (
        sum(coding.values.counts[value] for value in coding.of(side)) for side in (YES, NO, MISSING)
    )
    return yes, no, missing


def _without_private_values(rule: Rule, values: ColumnValues) -> Rule:
    """A rule with RARE in place of the rare values that it lists as missing, if that changes no row."""
    texts = [part for text in rule.missing for part in ([text] if values.called(text) else text.split(","))]
    private = [text for text in texts if canonical(text) in values.shown and values.is_rare(canonical(text))]
    if not private:
        return rule
    other_rare = {value for value in values.counts if value not in values.stated and values.is_rare(value)}
    coding = yes_no.code(values)
    if other_rare and (coding.problem or not other_rare <= set(coding.strays)):
        return rule
    return replace(rule, missing=tuple(dict.fromkeys(RARE if text in private else text for text in texts)))


class People:
    """A line list under a recipe. It keeps a record of all that it reads, from which the tally is made."""

    def __init__(
        self,
        table: Table,
        recipe: Recipe,
        progress: Progress = no_progress,
        others: OtherTables | None = None,
    ) -> None:
        self.table = table
        self.recipe = recipe
        self.progress = progress
        self._others = others or OtherTables(table)
        self.preparation = Preparation(table, recipe, self._others, progress)
        self.data = self.preparation.data
        #: How many there are once the rows are prepared, and how many each row stands for if not one.
        self.count = 0
        self.in_rows: Array | None = None
        #: The values of the outcome that are competing events.
        self.competing: list[str] = []
        #: None until the outcome is read, or if it is a count.
        self.outcome_coding: Coding | None = None
        self._controls_seen: Wording = ""
        self._uses: dict[str, ColumnUse] = {}
        self._coding: list[Rule] = []
        self._left_out: list[tuple[str, Wording]] = []

    def copy(self, progress: Progress) -> "People":
        """The same people, whose further reading leaves no mark on these."""
        other = copy.copy(self)
        other.progress = progress
        other.data = self.data.copy()
        other._uses = dict(self._uses)
        other._coding = list(self._coding)
        other._left_out = list(self._left_out)
        return other

    def under(self, recipe: Recipe, progress: Progress) -> "People":
        """The same file under another recipe. It is prepared again only if that would give other rows."""
        if recipe.preparation == self.recipe.preparation:
            other = self.copy(progress)
            other.recipe = recipe
            other._check_roles()
            return other
        other = People(self.table, recipe, progress, self._others)
        other.prepare()
        return other

    def prepare(self) -> None:
        """Runs the steps. If one cannot run, `data` is the table as far as it was prepared."""
        try:
            self.preparation.finish()
        finally:
            self.data = self.preparation.data.copy()
        data = self.data
        self.recipe = self.preparation.recipe.respelled(data.spelled)
        self._apply_rules()
        self._check_roles()
        self.in_rows = records.people_in_rows(data, self.recipe)
        self.count = data.length if self.in_rows is None else int(self.in_rows.sum())
        if self.in_rows is not None:
            self.use(self.recipe.column(roles.COUNT), roles.COUNT, messages.PEOPLE_IN_EACH_ROW())

    def _apply_rules(self) -> None:
        for rule in self.recipe.rules:
            if rule.column == EVERY:
                if rule.cut or rule.reference or rule.kind or rule.label or rule.same:
                    message = _("* stands for every column only in: {keys}.")
                    raise InputError(message.format(keys=", ".join(VALUE_LISTS)), "rules")
                continue
            self.data.column(rule.column, "rules")
            if rule.kind == "ignore":
                self.data.set_aside[rule.column] = messages.CHOSEN_NOT_TO_USE()
            elif rule.kind == "id":
                self.data.set_aside[rule.column] = messages.IS_THE_ID()

    def _check_roles(self) -> None:
        for key, name in self.recipe.assigned:
            self.data.column(name, key)
        exclusive = Counter(name for key, name in self.recipe.assigned if not ROLES[key].may_share)
        for name, count in exclusive.items():
            if count > 1:
                raise InputError(
                    _("“{name}” has two roles. A column can have only one.").format(name=name), "by"
                )

    def use(self, name: str, role: Role, about: Wording = "") -> None:
        """Records what a column is used for."""
        self._uses[name] = ColumnUse(name, self.data.label(name), role.key, about)

    def use_coding(self, role: Role, coding: Coding) -> None:
        """Records the use of a yes/no column."""
        name = coding.values.name
        about = coding_in_words(coding.applied)
        self._uses[name] = ColumnUse(name, self.data.label(name), role.key, about, _counts_of(coding))
        self._coding.append(coding.applied)

    def describe(self, name: str, about: Wording, coding: Coding | None = None) -> None:
        """Records what a column holds, though it is not used."""
        self._uses[name] = ColumnUse(
            name, self.data.label(name), UNUSED, about, _counts_of(coding) if coding else None
        )

    def use_levels(self, role: Role, found: Levels, about: Wording = "") -> None:
        """Records the use of a column of categories."""
        name = found.applied.column
        self.data.doubt(name, found.doubts)
        self.use(name, role, about or coding_in_words(found.applied))
        self._coding.append(found.applied)

    def leave_out(self, name: str, reason: Wording) -> None:
        """Records why a column is not an exposure."""
        self._left_out.append((name, reason))
        self.describe(name, reason)

    def _competing_values(self, outcome: ColumnValues) -> list[str]:
        texts = [setting.text for setting in self.recipe.settings_of(options.COMPETING)]
        found = []
        for text, values in chain.from_iterable(map(outcome.named_in, texts)):
            names = {"name": outcome.name, "value": shorten(text)}
            if not any(value in outcome.counts for value in values):
                raise InputError(_("“{name}” has no value “{value}”.").format(**names), "competing")
            if any(outcome.named.get(value) == YES for value in values):
                raise InputError(
                    _("In “{name}”, “{value}” is given two meanings.").format(**names), "competing"
                )
            found += values
        return found

    def outcome(self) -> Coding:
        """Who is a case. The columns that this follows from are set aside."""
        name = self.recipe.column(roles.OUTCOME)
        values = self.data.values(name, "outcome")
        self.competing = self._competing_values(values)
        coding = self.data.yes_no(name, "outcome", self.competing)
        self.outcome_coding = coding
        self.use_coding(roles.OUTCOME, coding)
        self._controls_seen = _sign_of_controls(coding)
        self._set_aside_definition(name)
        return coding

    def _set_aside_definition(self, outcome: str) -> None:
        data = self.data
        in_definition = data.made_from(outcome)
        for name in data.columns:
            # The answers of a split column are separate things, though they come from one.
            sources = data.made_from(name) - data.set_aside.keys()
            if name in in_definition or not sources.isdisjoint({outcome, *in_definition}):
                data.set_aside.setdefault(name, messages.IN_CASE_DEFINITION())
                if name in self.recipe.columns(roles.EXPOSURE):
                    message = messages.EXPOSURE_IN_DEFINITION(name=name)
                    data.guess(likely(message, columns=[name], code="part-of-definition"))

    def exposure(self, name: str) -> Levels:
        """An exposure that must be usable, with its reference level first."""
        values = self.data.values(name, "exposure")
        if not levels.has_levels(values):
            _ask_for_reference(values)
            _refuse_measurement(values, self.data.columns[name].varied)
            coding = self.data.yes_no(name, "exposure")
            self.use_coding(roles.EXPOSURE, coding)
            return levels.of_coding(coding)
        found = levels.categories(values, as_numbers=True)
        if not 1 < len(found.names) <= min(MOST_LEVELS, max(self.count / 2, 2)):
            message = _(
                "“{name}” has {count:,} levels. An exposure needs 2 to {most}, with people in each: cut "
                "numbers into bands."
            )
            raise InputError(message.format(name=name, count=len(found.names), most=MOST_LEVELS), "reference")
        found = levels.with_reference_first(values, found)
        if len(found.names) == 2 and not values.rule.cut:
            unexposed, exposed = found.names_for_saving
            found = replace(found, applied=replace(found.applied, yes=(exposed,), no=(unexposed,)))
        self.use_levels(roles.EXPOSURE, found)
        return found

    def _recipe_for_saving(self) -> Recipe:
        recipe = self.recipe.respelled(self.data.spelled)
        rules = []
        for rule in recipe.rules:
            if rule.missing and rule.column in self.data.columns:
                with suppress(InputError):  # A rule that cannot be applied is the user's to mend.
                    rule = _without_private_values(rule, self.data.values_of(self.data.columns[rule.column]))
            rules.append(rule)
        return replace(recipe, rules=tuple(rules))

    def completed(self, counted: Tally) -> Tally:
        """A tally of counts or estimates, with all that was recorded on the way to them."""
        data = self.data
        columns = (
            self._uses.get(name) or ColumnUse(name, data.label(name), UNUSED, data.set_aside.get(name, ""))
            for name in data.columns
        )
        return replace(
            counted,
            file=self.table.name,
            path=self.table.path,
            sha256=self.table.sha256,
            sheet=self.table.sheet,
            how=self.table.how,
            recipe=self._recipe_for_saving(),
            guesses=(*counted.guesses, *data.guesses),
            rows_read=self.table.length,
            columns_read=len(self.table.columns),
            rows_left_out=tuple(data.left_out),
            rows_after_steps=data.length,
            steps=tuple(steps_that_ran(self.preparation.run.history)),
            people=self.count,
            controls_seen=self._controls_seen,
            coding=tuple(self._coding),
            columns=tuple(columns),
            left_out=tuple(self._left_out),
        )


def _ask_for_reference(values: ColumnValues) -> None:
    """Asks which level to compare with, if a column has a few levels and is not yes/no."""
    coding = yes_no.code(values)
    if not coding.problem or coding.looks_yes_no or coding.cut or not values.few_enough_to_show([]):
        return
    names = levels.categories(values, as_numbers=True).names
    if 2 < len(names) <= _MOST_REFERENCES_OFFERED:
        quoting = messages.WHICH_REFERENCE(name=values.name, levels=map(shorten, names))
        guess = unsettled(
            messages.NEEDS_REFERENCE(name=values.name).with_private(quoting), columns=[values.name]
        )
        answers = tuple(answer(shorten(level), reference=f"{values.name}={level}") for level in names)
        raise Question(replace(guess, private_answers=answers), "exposure")


def _refuse_measurement(values: ColumnValues, varied: bool) -> None:
    """A column of many different numbers is no yes/no exposure, but there are two ways to use it."""
    rule = values.rule
    many = varied or len(values.counts) > _MOST_REFERENCES_OFFERED
    if many and not (rule.cut or rule.yes or rule.no) and values.holds_amounts:
        raise InputError(messages.IS_A_MEASUREMENT(name=values.name), "exposure")
