"""Applies a policy's rules to the rows of a study, and says back in words what each one does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Guess, likely
from pafdesk.base.text import _, listing
from pafdesk.model.columns.row_names import is_reference_level
from pafdesk.model.columns.spellings import has_all_words, name_spelling
from pafdesk.model.modes.burden import amounts
from pafdesk.model.modes.burden.amounts import Amount
from pafdesk.model.modes.burden.exposure_units import Unit
from pafdesk.model.modes.burden.rules import PolicyRule
from pafdesk.model.numbers.formatting import percent, trimmed
from pafdesk.stats import Array
from pafdesk.stats.burden_rows import TO_REFERENCE, UNSAID_DESTINATION, Kind, Policy, Rows

#: An amount is out of scale if it is over the first share of the mean, or under the second.
_FAR_ABOVE = 10
_FAR_BELOW = 1 / 300
_LIMITS = ("at most", "at least")

#: What a rule does to a measured exposure, by its action and whether its amount is relative.
_ON_EXPOSURES = {
    ("cut", True): _("{name}: everyone's exposure falls by {amount} of what it is now."),
    ("raise", True): _("{name}: everyone's exposure rises by {amount} of what it is now."),
    ("cut", False): _("{name}: everyone's exposure falls by {amount}."),
    ("raise", False): _("{name}: everyone's exposure rises by {amount}."),
    ("set", False): _("{name}: the mean exposure becomes {amount}, and the SD stays as it is."),
    ("at most", False): _("{name}: everyone above {amount} comes down to that."),
    ("at least", False): _("{name}: everyone below {amount} comes up to that."),
}


@dataclass(frozen=True)
class Factors:
    """What a rule can name."""

    names: Sequence[str]
    #: By a level's number: its factor's number and its own name.
    levels: Sequence[tuple[int, str]]
    #: The unit of each factor, where the study states one.
    units: Sequence[Unit | None]

    def level_name(self, level: int) -> str:
        factor, name = self.levels[level]
        return ", ".join(filter(None, (self.names[factor], name)))


def _squeezed(name: str) -> str:
    return name.casefold().replace(" ", "")


def _best_matches(wanted: str, *choices: dict[str, Array]) -> list[Array]:
    """Those with that very name; or else, from the first set that has any, those that hold its words."""
    signs = set(wanted) & set("<>≤≥+")
    choices = tuple({name: rows for name, rows in own.items() if signs <= set(name)} for own in choices)
    every = [pair for own in choices for pair in own.items()]
    found = [rows for name, rows in every if name == wanted]
    found = found or [
        rows for name, rows in every if signs and _squeezed(name).endswith(f",{_squeezed(wanted)}")
    ]
    found = found or [rows for name, rows in every if name_spelling(name) == name_spelling(wanted)]
    for own in choices:
        found = found or [rows for name, rows in own.items() if has_all_words(name, wanted)]
    return found


class AppliedRule:
    """One rule, read against a study. Raises an InputError if the rule does not fit it."""

    def __init__(self, rule: PolicyRule, rows: Rows, factors: Factors) -> None:
        self._rule = rule
        self._rows = rows
        self._factors = factors
        self.warnings: list[Guess] = []
        #: What it does, in words.
        self.said = ""
        named = self._rows_named() & ~rows.reference
        if not named.any():
            raise InputError(_("That is the reference level. Name a level that has another risk."))
        # In a factor that has both kinds of level, a change of exposure is for the measured ones.
        self._is_measured = bool((named & rows.measured).any()) and rule.action != "move"
        self._chosen = named & rows.measured if self._is_measured else named
        self._factor = int(rows.factor[named.argmax()])
        self._unit = factors.units[self._factor]
        self._levels = np.unique(rows.level[self._chosen & (rows.kind != Kind.READY)])
        is_one_level = len(self._levels) == 1
        self._name = factors.level_name(self._levels[0]) if is_one_level else factors.names[self._factor]

    def _level_choices(self) -> dict[str, Array]:
        return {
            self._factors.level_name(number): self._rows.level == number
            for number, (_factor, name) in enumerate(self._factors.levels)
            if name
        }

    def _rows_named(self) -> Array:
        """A factor, a level with or without its factor's name, or else the one factor that fits."""
        rows = self._rows
        choices = {name: rows.factor == number for number, name in enumerate(self._factors.names)}
        if self._rule.factor:
            found = _best_matches(self._rule.factor, choices, self._level_choices())
        elif self._rule.action in _LIMITS and rows.measured.any():
            found = [own for own in choices.values() if (own & rows.measured).any()]
        else:
            found = list(choices.values())
        if len(found) != 1:
            raise InputError(
                _("Name one factor. The factors are: {names}.").format(names=listing(choices, 12))
            )
        return found[0]

    def _warn(self, reason: str, code: str) -> None:
        self.warnings.append(likely(about(self._rule, reason), code=code))

    def _in_units(self, number: float) -> str:
        return f"{trimmed(number, 4)} {self._unit.text if self._unit else ''}".strip()

    def _check_scale(self, number: float) -> None:
        """A mean that is near 0, as that of a z-score is, says nothing of the scale. So the SD counts too."""
        rows = self._rows
        means = rows.mean.value[self._chosen]
        sizes = np.fmax(np.abs(means), rows.doses.sd[self._chosen])
        most = sizes.max() * (1 if self._rule.action == "cut" else _FAR_ABOVE)
        if number > most or 0 < number < sizes.min() * _FAR_BELOW:
            text = _(
                "{amount} is out of scale with the mean, which is {mean}. Check that their unit is the same."
            )
            self._warn(text.format(amount=trimmed(number), mean=trimmed(means.mean(), 3)), "out-of-scale")

    def _absolute(self, amount: Amount) -> Amount:
        """With points, and a level in percent, as plain numbers. Those suit only an exposure in percent."""
        is_change = self._rule.action in ("cut", "raise")
        in_percent = bool(self._unit and self._unit.is_percent)
        if amount.scale == "percent" and is_change and in_percent:
            text = _("The exposure is itself in percent. For an absolute change, write “{number} points”.")
            self._warn(text.format(number=trimmed(amount.number)), "guessed")
        if amount.scale == "plain" or (is_change and amount.scale != "points"):
            return amount
        if in_percent and amount.scale != "sd":
            return replace(amount, scale="plain")
        raise InputError(_("This exposure has a mean, so give a number in its own unit."))

    def _with_change(self, policy: Policy, amount: Amount) -> Policy:
        change = amount.number if self._rule.action == "raise" else -amount.number
        sds = self._rows.doses.sd
        if amount.scale == "percent":
            return policy.with_exposures(self._chosen, 1 + change / 100, 0)
        if amount.scale == "sd" and not sds[self._chosen].all():
            raise InputError(_("Some of the factor's rows have no SD."))
        return policy.with_exposures(self._chosen, 1, change * sds if amount.scale == "sd" else change)

    def _on_exposures(self, policy: Policy, amount: Amount) -> Policy:
        action = self._rule.action
        doses = self._rows.doses
        amount = self._absolute(amount)
        if amount.scale == "plain":
            self._check_scale(amount.number)
        shown = {
            "plain": self._in_units(amount.number),
            "percent": _("{number}%").format(number=trimmed(amount.number)),
            "sd": _("{number} SD").format(number=trimmed(amount.number)),
        }[amount.scale]
        self.said = _ON_EXPOSURES[action, amount.scale == "percent"].format(name=self._name, amount=shown)
        if action in _LIMITS:
            if (doses.harm_below[self._chosen] != (action == "at least")).any():
                raise InputError(
                    _(
                        "A limit must be on the side that harms: “nobody above” if too much is harmful, "
                        "and “nobody below” if too little is."
                    )
                )
            return policy.with_limit(self._chosen, amount.number, doses.sign)
        if action != "set":
            return self._with_change(policy, amount)
        if amount.number == 0 and not (doses.minimum_risk[self._chosen] < 0).any():
            self.said = _("{name}: everyone's exposure becomes 0.").format(name=self._name)
            return policy.with_exposures(self._chosen, 0, 0)
        self._check_direction(doses.sign * (amount.number - self._rows.mean.value))
        return policy.with_mean(self._chosen, amount.number)

    def _check_direction(self, harm: Array) -> None:
        """One target for all groups takes those that are already past it backwards."""
        if (harm[self._chosen] > 1e-12).any() and (harm[self._chosen] < 0).any():
            text = _("Some groups are already past that target. It makes them worse, which offsets the gain.")
            self._warn(text, "target-adds-cases")

    def _destination(self) -> tuple[int, str]:
        wanted = self._rule.destination
        rows = self._rows
        others = {
            name: own
            for name, own in self._level_choices().items()
            if (own & (rows.factor == self._factor)).any() and not (own & self._chosen).any()
        }
        if len(found := _best_matches(wanted, others)) == 1:
            level = int(rows.level[found[0].argmax()])
            return level, self._factors.levels[level][1]
        if not found and is_reference_level(wanted):
            return TO_REFERENCE, wanted
        text = _(
            "Move people from one level to another of the same factor, or to “reference”. Name: {names}."
        )
        levels = (name for factor, name in self._factors.levels if factor == self._factor and name)
        raise InputError(text.format(names=listing([*levels, "reference"], 12)))

    def _with_move(self, policy: Policy, share: float) -> Policy:
        level, name = self._destination()
        is_taken = policy.changes_share & (policy.destination != level)
        if (is_taken & self._chosen).any():
            raise InputError(_("Another rule of this policy already changes that level."))
        text = _("{name}: {share} of these people get the risk of “{level}”.")
        self.said = text.format(name=self._name, share=percent(share), level=name)
        moved = policy.with_shares(self._chosen, 1 - share, 0)
        return replace(moved, destination=np.where(self._chosen, level, policy.destination))

    def _on_shares(self, policy: Policy, amount: Amount) -> Policy:
        action = self._rule.action
        rows = self._rows
        if amount.number == 0 and action in ("set", "at most"):
            self.said = _("{name}: nobody is exposed.").format(name=self._name)
            return policy.with_shares(self._chosen, 0, 0)
        if action in _LIMITS or amount.scale not in ("percent", *(() if action == "move" else ("points",))):
            raise InputError(
                _("This exposure has a prevalence, so give the change as a percentage, such as 30%.")
            )
        if action == "move":
            return self._with_move(policy, amount.number / 100)
        if (policy.destination[self._chosen] != UNSAID_DESTINATION).any():
            raise InputError(_("Another rule of this policy already changes that level."))
        change = amount.number / (-100 if action == "cut" else 100)
        counted = self._chosen & (rows.kind != Kind.READY)
        if action != "set" and amount.scale == "percent":
            changed = policy.with_shares(self._chosen, 1 + change, 0)
        elif len(self._levels) != 1:
            raise InputError(_("Name one level that has a prevalence."))
        else:
            changed = policy.with_shares(counted, 0 if action == "set" else 1, change)
        before = policy.share(rows.share.value)
        after = changed.share(rows.share.value)
        if (after[counted] > 1 + 1e-12).any() or (after[counted] < -1e-12).any():
            raise InputError(_("It would take a prevalence over 100%, or below 0."))
        if action == "set":
            self._check_direction(after - before)
        self._say_shares(before[counted], after[counted], change)
        return changed

    def _say_shares(self, before: Array, after: Array, change: float) -> None:
        if not len(before):
            text = _("{name}: the PAF changes by {change} of itself.")
            self.said = text.format(name=self._name, change=percent(change))
            return
        text = (
            _("{name}: a prevalence of {before} becomes {after}, and likewise in the other rows.")
            if np.ptp(before)
            else _("{name}: the prevalence of {before} becomes {after}.")
        )
        self.said = text.format(name=self._name, before=percent(before[0]), after=percent(after[0]))

    def on(self, policy: Policy) -> Policy:
        amount = amounts.read(self._rule.amount, self._unit)
        if amount.doubt:
            self._warn(amount.doubt, "read-as")
        if self._rule.action in ("cut", "move") and amount.scale == "percent" and amount.number > 100:
            raise InputError(_("Nothing can be lowered by over 100%."))
        return self._on_exposures(policy, amount) if self._is_measured else self._on_shares(policy, amount)


def about(rule: PolicyRule, reason: str) -> str:
    text = _("Policy “{name}”, rule “{rule}”: {reason}")
    return text.format(name=rule.policy, rule=rule.in_words, reason=reason)
