"""Chooses the rows of a regression, and builds its model. Says in plain words why one cannot be fitted."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list.counting import Counting
from pafdesk.model.modes.line_list.preparing import records
from pafdesk.model.modes.line_list.reading.values import MISSING, YES
from pafdesk.model.modes.line_list.recipe import DESIGN_COLUMNS, has, name_key, rule_for
from pafdesk.model.modes.line_list.regression import terms
from pafdesk.model.modes.line_list.regression.summary import MOST_EXPOSURES
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.numbers.reader import NumberReader
from pafdesk.stats import Array
from pafdesk.stats.regression.cox import Cox
from pafdesk.stats.regression.logistic import Logistic
from pafdesk.stats.regression.matched import Matched
from pafdesk.stats.regression.models import Model
from pafdesk.stats.regression.solver import dependent_columns
from pafdesk.stats.regression.variance import Sampling

#: The exact likelihood of a matched set costs its people times its cases, so larger sets would take minutes.
MOST_IN_A_SET = 500
#: Rows times terms.
MOST_CELLS = 40_000_000


def _renumbered(keys: Array) -> Array:
    return np.unique(keys, return_inverse=True)[1]


def quoted(names: Sequence[str]) -> str:
    return listing(f"“{name}”" for name in dict.fromkeys(names))


class Sample:
    def __init__(self, counting: Counting) -> None:
        self._counting, self._people = counting, counting.people
        self._recipe: Any = counting.recipe
        self._check_choices()
        counts = records.weights(self._people)
        counting.tally["people"] = self._people.length if counts is None else int(counts.sum())
        self._check_size(counting.tally["people"], 2)
        #: The rows in use; one that stands for several people is repeated.
        self.rows = (
            np.arange(self._people.length)
            if counts is None
            else np.repeat(np.arange(len(counts)), counts.astype(int))
        )
        #: Why people were left out, and how many.
        self.left_out: dict[str, int] = {}
        self.survey = any(self._recipe[key] for key in ("weight", "cluster", "survey_strata"))
        self._read()
        self._build_terms()
        self.model, self.sampling = self._model(), self._sampling()

    def _check_choices(self) -> None:
        recipe = self._recipe
        self._counting.check_roles(
            {
                "outcome": [recipe["outcome"]],
                "exposure": recipe["exposures"],
                "by": recipe["by"],
                "count": [recipe["count"]],
            }
            | {key: [recipe[key]] for key in ("matched", "weight", "time")}
        )
        stray = [name for name in recipe["curved"] if not has(recipe["by"], name)]
        for wrong, message, field in (
            (
                not 0 < len(recipe["exposures"]) <= MOST_EXPOSURES,
                _("A regression needs 1 to {most} exposures. Choose them.").format(most=MOST_EXPOSURES),
                "exposure",
            ),
            (
                recipe["matched"] and (recipe["weight"] or recipe["time"]),
                _("Matched sets cannot be combined with weights or a follow-up time."),
                "matched",
            ),
            (
                recipe["count"] and (recipe["weight"] or recipe["survey_strata"] or recipe["cluster"]),
                _("A count column cannot be combined with a survey's weights, clusters or strata."),
                "count",
            ),
            (
                recipe["at"] and not recipe["time"],
                _("A time for the answer needs the column of follow-up times."),
                "time",
            ),
            (
                stray,
                _("Only a column that is adjusted for can be curved, not {names}.").format(
                    names=quoted(stray)
                ),
                "curved",
            ),
        ):
            if wrong:
                raise InputError(message, field)

    def _check_size(self, rows: int, width: int) -> None:
        if rows * max(width, 8) > MOST_CELLS:
            message = _(
                "The model is too large: {rows:,} people by {terms} terms. The limits are {people:,} "
                "people, and {most:,} for their product."
            )
            raise InputError(
                message.format(rows=rows, terms=width, people=MOST_CELLS // 8, most=MOST_CELLS), "by"
            )

    def _keep(self, kept: Array, reason: str) -> None:
        """`kept` has one value for each row in use."""
        if not kept.all():
            self.left_out[reason], self.rows = int(np.sum(~kept)), self.rows[kept]
        if not len(self.rows):
            raise InputError(
                _("Nobody is left to analyse. The last step: {reason}.").format(reason=reason), "file"
            )

    def _need(self, name: str, known: Array) -> None:
        self._keep(known[self.rows], _("{name} is missing").format(name=self._people.label(name)))

    def _read(self) -> None:
        counting, people, recipe = self._counting, self._people, self._recipe
        outcome = counting.outcome()
        self._ill = outcome.states == YES
        self._need(outcome.values.name, outcome.states != MISSING)
        self.exposures = {
            people.column(name, "exposure").name: counting.exposure(name) for name in recipe["exposures"]
        }
        for name, found in self.exposures.items():
            self._need(name, found.index >= 0)
        self._confounders = []
        for name in dict.fromkeys(people.column(name, "by").name for name in recipe["by"]):
            counting.progress(0)
            self._confounders.append(item := terms.confounder(people, name))
            if item.categories:
                counting.levelled("by", name, item.categories)
            counting.use(name, "by", item.about)
            self._need(name, item.known)
        self._design: dict[str, Array] = {}
        for key in (key for key in DESIGN_COLUMNS if recipe[key]):
            column = people.column(recipe[key], key)
            if not has(recipe["by"], column.name):
                counting.use(column.name, key, "")
            if key in ("weight", "time"):
                self._design[key] = terms.read_numbers(people, column.name, key, never_negative=True)
            else:
                self._design[key] = terms.group_numbers(column, rule_for(recipe, column.name)["missing"])
            self._need(column.name, self._design[key] >= 0)
        if recipe["weight"]:
            self._keep(self._design["weight"][self.rows] > 0, _("The weight is 0"))
        if recipe["matched"]:
            sets = self._design["matched"][self.rows]
            if (largest := np.bincount(sets).max()) > MOST_IN_A_SET:
                message = _(
                    "“{name}” puts {count:,} people in one matched set, and the limit is {most}. Adjust "
                    "for this column instead of matching on it."
                )
                raise InputError(
                    message.format(name=recipe["matched"], count=largest, most=MOST_IN_A_SET), "matched"
                )
            cases = np.bincount(sets, self._ill[self.rows])
            self._keep(
                ((cases > 0) & (cases < np.bincount(sets)))[sets],
                _("Their matched set has no case, or no control"),
            )

    def _build_terms(self) -> None:
        self.y = self._ill[self.rows].astype(float)
        #: For each exposure, the places of its levels that have people, and those of its terms.
        self.levels, self.terms = dict[str, list[int]](), dict[str, list[int]]()
        #: Each term's column.
        self.owners: list[str] = []
        columns: list[Array] = []
        for name, found in self.exposures.items():
            index = found.index[self.rows]
            reference, *others = np.flatnonzero(np.bincount(index)).tolist()
            if reference or not others:
                message = _(
                    "Among the people analysed, “{name}” has nobody at the level “{level}”, so there is "
                    "nothing to compare."
                )
                raise InputError(
                    message.format(name=name, level=found.names[0 if reference else 1]), "exposure"
                )
            self.levels[name], self.terms[name] = (
                others,
                list(range(len(columns), len(columns) + len(others))),
            )
            columns += [index == level for level in others]
            self.owners += [name] * len(others)
        for item in self._confounders:
            columns += item.terms(item.values[self.rows])
            self.owners += [item.name] * (len(columns) - len(self.owners))
            self._check_size(len(self.rows), len(columns))
        cases = int(self.y.sum())
        if min(cases, len(self.y) if self._recipe["time"] else len(self.y) - cases) < len(columns):
            message = _(
                "There are too few cases or non-cases for the model's terms. Cases: {cases:,}. "
                "Non-cases: {others:,}. Terms: {terms}. Adjust for less, or merge categories."
            )
            raise InputError(
                message.format(cases=cases, others=len(self.y) - cases, terms=len(columns)), "by"
            )
        self._x = np.array([*columns, np.ones(len(self.rows))], float)

    def _check_independent(self, groups: Array) -> None:
        """The terms must differ from each other within these groups."""
        sizes = np.bincount(groups)
        found = dependent_columns(
            np.array([term - (np.bincount(groups, term) / sizes)[groups] for term in self._x[:-1]])
        )
        names = list(dict.fromkeys(self.owners[term] for term in found))
        if len(names) > 1:
            message = _(
                "These columns are collinear: one follows from the rest, so their effects cannot be told "
                "apart: {names}. Leave one out."
            )
        elif len(sizes) > 1:
            message = _(
                "{names} does not vary within matched sets, so matching already adjusts for it and its "
                "effect cannot be estimated. Leave it out."
            )
        else:
            message = _(
                "{names} does not vary enough among the people analysed to have an effect. Leave it out."
            )
        if names:
            raise InputError(message.format(names=quoted(names)), "by")

    def _horizon(self, times: Array) -> float:
        """By default, a round time at which a fifth were still followed."""
        if not self._recipe["at"].strip():
            late, first = float(np.quantile(times, 0.8)), float(times[self.y == 1].min())
            step = 10 ** np.floor(np.log10(late or 1) - 1)
            return max(float(f"{np.floor(late / step) * step:.3g}"), first)
        try:
            horizon = NumberReader(_("The time for the answer"), Kind.AMOUNT).number(self._recipe["at"], [])
        except InputError as error:
            raise InputError(str(error), "at") from error
        if horizon > times.max():
            message = _(
                "The time {at} is past the end of follow-up, which is {last}. Choose an earlier time."
            )
            raise InputError(message.format(at=trimmed(horizon), last=trimmed(times.max())), "at")
        if horizon < times[self.y == 1].min():
            raise InputError(
                _("There was no case by the time {at}. Choose a later time.").format(at=trimmed(horizon)),
                "at",
            )
        return horizon

    def _model(self) -> Model:
        weights = self._design["weight"][self.rows] if "weight" in self._design else np.ones(len(self.rows))
        self.mean_weight = float(weights.mean())
        weights, sets = weights / self.mean_weight, self._design.get("matched")
        self._sets = np.zeros(len(self.rows), np.intp) if sets is None else _renumbered(sets[self.rows])
        self._check_independent(self._sets)
        if sets is not None:
            return Matched(self._x[:-1], self.y, weights, self._sets)
        if "time" in self._design:
            self.times = self._design["time"][self.rows]
            return Cox.of(self._x[:-1], self.y, weights, self.times, self._horizon(self.times))
        return Logistic(self._x, self.y, weights)

    def _sampling(self) -> Sampling:
        recipe = self._recipe
        if not self.survey:
            found = Sampling.of_units(self._sets if recipe["matched"] else np.arange(len(self.rows)))
            if len(found.stratum) < 2:
                raise InputError(_("There is only one matched set."), "matched")
            return found
        # People who were filtered or left out stay in the design.
        columns, kept = self._people.unfiltered or (self._people.columns, np.arange(self._people.length))
        named = {key: columns.get(name_key(recipe[key])) for key in ("survey_strata", "cluster", "matched")}
        groups = {
            key: terms.group_numbers(item, rule_for(recipe, item.name)["missing"])
            for key, item in named.items()
            if item
        }
        length = len(next(iter(columns.values())).factor()[1])
        stratum, unit = (
            groups.get("survey_strata", np.zeros(length, int)),
            groups.get("cluster", groups.get("matched", np.arange(length))),
        )
        known = (stratum >= 0) & (unit >= 0)
        # Clusters are numbered within their strata.
        keys, numbers = np.unique((stratum * (unit.max() + 1) + unit)[known], return_inverse=True)
        found = Sampling(
            numbers[(np.cumsum(known) - 1)[kept[self.rows]]], _renumbered(keys // (unit.max() + 1))
        )
        if (alone := np.bincount(found.stratum) < 2).any():
            message = _("There is only one cluster, so no variance can be estimated.")
            if column := named["survey_strata"]:
                (texts, codes), row = (
                    column.factor(),
                    np.flatnonzero(known)[alone[found.stratum[numbers]].argmax()],
                )
                message = _(
                    "The stratum “{name}” has only one cluster, so its variance cannot be estimated. "
                    "Merge it with a similar stratum."
                ).format(name=texts[codes[row]])
            raise InputError(message, "survey_strata" if column else "cluster")
        if recipe["matched"] and np.unique([self._sets, found.unit], axis=1).shape[1] > self._sets.max() + 1:
            raise InputError(_("Each matched set must lie within one cluster."), "cluster")
        return found
