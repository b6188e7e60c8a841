"""The recipe: all that the user chose about a line list. It is saved, and can be applied to tomorrow's file.

Columns are named as the user typed them, until a tally respells them as the file does.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from pafdesk.model.columns.names import name_key
from pafdesk.model.columns.rules import Rule
from pafdesk.model.modes.line_list.options import OPTIONS, Option
from pafdesk.model.modes.line_list.roles import COUNT, REPEATING_ROLES, ROLES, Role
from pafdesk.model.steps.step import SAVED_AS_PLAIN, Step

Adjustment = Literal["strata", "regression"]


@dataclass(frozen=True)
class Setting:
    """One value of an option, which may be about a column. In a pair, `text` is the second column."""

    option: str
    column: str = ""
    text: str = ""

    @property
    def columns(self) -> tuple[str, ...]:
        return (self.column, self.text) if OPTIONS[self.option].form == "pairs" else (self.column,)

    def respelled(self, spelled: Callable[[str], str]) -> "Setting":
        column, *second = (name and spelled(name) for name in self.columns)
        return Setting(self.option, column, second[0] if second else self.text)


@dataclass(frozen=True)
class OverallRisk:
    """The risk of the outcome in everyone, to which a case-control study is weighted."""

    value: float
    logit_error: float = 0.0


@dataclass(frozen=True)
class Recipe:
    #: Pairs of a role's key and a column. With no exposure among them, every column that can be one is.
    assigned: tuple[tuple[str, str], ...] = ()
    rules: tuple[Rule, ...] = ()
    #: The exposure that the answer is about; empty for the one that ranks first.
    headline: str = ""
    #: The user's own steps. The next five fields are short ways to write those that follow them.
    steps: tuple[Step, ...] = field(default=(), metadata=SAVED_AS_PLAIN)
    #: Pairs of a new column's name and its condition.
    define: tuple[tuple[str, str], ...] = ()
    where: str = ""
    split: tuple[str, ...] = ()
    #: A second sheet or file, and the columns on which it is joined.
    join: str = ""
    keys: tuple[str, ...] = ()
    #: Whether detectors may propose steps.
    guesses: bool = True
    #: Strata analyse each exposure apart. A regression puts all the exposures and confounders in one model.
    method: Adjustment = "strata"
    settings: tuple[Setting, ...] = ()
    #: That for which a regression is fitted. The user types it in the tab's own field.
    overall_risk: OverallRisk | None = None

    def columns(self, role: Role) -> list[str]:
        return [name for key, name in self.assigned if key == role.key]

    def column(self, role: Role) -> str:
        """The one column that has a role, or ""."""
        return next(iter(self.columns(role)), "")

    def with_columns(self, role: Role, names: Iterable[str]) -> "Recipe":
        """With these columns, and no others, in a role."""
        others = [pair for pair in self.assigned if pair[0] != role.key]
        pairs = [*others, *((role.key, name) for name in dict.fromkeys(names) if name)]
        return replace(self, assigned=tuple(sorted(pairs, key=lambda pair: list(ROLES).index(pair[0]))))

    def settings_of(self, option: Option) -> list[Setting]:
        return [setting for setting in self.settings if setting.option == option.key]

    def text(self, option: Option, column: str = "") -> str:
        """An option's value, or ""."""
        return next((setting.text for setting in self.settings_of(option) if setting.column == column), "")

    def columns_with(self, option: Option) -> list[str]:
        return [setting.column for setting in self.settings_of(option)]

    def with_settings(self, option: Option, settings: Iterable[Setting]) -> "Recipe":
        """With these values of an option, and no others."""
        others = [setting for setting in self.settings if setting.option != option.key]
        found = dict.fromkeys([*others, *(setting for setting in settings if setting.column or setting.text)])
        return replace(
            self, settings=tuple(sorted(found, key=lambda setting: list(OPTIONS).index(setting.option)))
        )

    def with_text(self, option: Option, text: str) -> "Recipe":
        return self.with_settings(option, [Setting(option.key, text=text.strip())])

    def rule_for(self, column: str) -> Rule:
        return next((rule for rule in self.rules if rule.column == column), Rule(column))

    def with_rule(self, rule: Rule) -> "Recipe":
        others = tuple(other for other in self.rules if other.column != rule.column)
        return replace(self, rules=others if rule.says_nothing else (*others, rule))

    def condition_of(self, name: str) -> str:
        """The condition that defines a column, or ""."""
        return dict(self.define).get(name, "")

    def respelled(self, spelled: Callable[[str], str]) -> "Recipe":
        """With each column's name passed through `spelled`."""
        return replace(
            self,
            assigned=tuple(dict.fromkeys((key, spelled(name)) for key, name in self.assigned)),
            rules=tuple(replace(rule, column=spelled(rule.column)) for rule in self.rules),
            headline=self.headline and spelled(self.headline),
            define=tuple((spelled(name), text) for name, text in self.define),
            split=tuple(map(spelled, self.split)),
            settings=tuple(setting.respelled(spelled) for setting in self.settings),
        )

    @property
    def preparation(self) -> "Recipe":
        """The part that decides which rows and columns there are, and what their values mean."""
        shaping = [role.key for role in (COUNT, *REPEATING_ROLES)]
        assigned = tuple(pair for pair in self.assigned if pair[0] in shaping)
        return replace(self, assigned=assigned, headline="", method="strata", settings=(), overall_risk=None)

    @property
    def written(self) -> str:
        """Every name and condition that the user wrote, in the canonical spelling."""
        written = [name for _key, name in self.assigned] + [rule.column for rule in self.rules]
        written += [self.headline, self.where, *(condition for _name, condition in self.define)]
        return "\n".join(map(name_key, written))

    @property
    def is_sound(self) -> bool:
        """Whether a saved recipe names only roles and options that exist."""
        known_roles = all(key in ROLES for key, _name in self.assigned)
        possible_risk = self.overall_risk is None or 0 < self.overall_risk.value < 1
        return known_roles and possible_risk and all(setting.option in OPTIONS for setting in self.settings)
