"""A project: every tab as typed, the settings and the kept analyses. Each edit makes a new one."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from decimal import Decimal

from pafdesk.base import language
from pafdesk.model.inputs import example_values
from pafdesk.model.inputs.analysis import Analysis, Settings, Values
from pafdesk.model.modes import MODES
from pafdesk.model.numbers import parsing
from pafdesk.model.numbers.kinds import Kind


def in_style(analysis: Analysis, proportions: str) -> Analysis:
    """The same analysis with its proportions written as percentages, or as proportions."""
    if proportions == analysis.settings.proportions:
        return analysis
    fields = MODES[analysis.mode].fields.values()
    keys = [key for item in fields if item.kind is Kind.PROPORTION for key in item.keys[:3]]
    if MODES[analysis.mode].exposure_is_share:
        keys += ["grid_exposure_from", "grid_exposure_to"]
    factor = Decimal(100) if proportions == "percent" else Decimal("0.01")
    converted = {key: parsing.rescale(analysis.values[key], factor) for key in keys}
    return replace(
        analysis,
        values={**analysis.values, **converted},
        settings=replace(analysis.settings, proportions=proportions),
    )


class _Examples(Mapping[str, Values]):
    """Every tab's worked example, unless it was edited. Each is made when first wanted, for a quick start."""

    def __init__(self) -> None:
        self._language = language.current()
        self._made: dict[str, Values] = {}
        self._edited: dict[str, Values] = {}

    def __getitem__(self, key: str) -> Values:
        if key in self._edited:
            return self._edited[key]
        if key not in self._made:
            with language.speaking(self._language):
                self._made[key] = MODES[key].values(example=True)
        return self._made[key]

    def __or__(self, edited: Mapping[str, Values]) -> "_Examples":
        other = copy(self)
        other._edited = {**self._edited, **edited}
        return other

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Examples) and other._language == self._language:
            return all(self[key] == other[key] for key in self._edited | other._edited)
        return super().__eq__(other)

    def __iter__(self) -> Iterator[str]:
        return iter(MODES)

    def __len__(self) -> int:
        return len(MODES)


@dataclass(frozen=True)
class Project:
    tabs: Mapping[str, Values] = field(default_factory=_Examples)
    settings: Settings = field(default_factory=Settings)
    kept: tuple[Analysis, ...] = ()
    #: What an example teaches, and its source.
    lesson: str = ""
    #: The tab on show. Moving between tabs is no edit.
    tab: str = field(default="rr", compare=False)

    def analysis(self, mode: str | None = None) -> Analysis:
        return Analysis(mode or self.tab, self.tabs[mode or self.tab], self.settings)

    def with_values(self, mode: str, changes: Values) -> "Project":
        fields = MODES[mode].fields.values()
        if not self.lesson:  # A lesson asks for one value to be changed, and the others to stay.
            changes = example_values.without_optional(fields, self.tabs[mode], changes)
        values = example_values.after_edit(fields, self.tabs[mode], changes)
        tabs = self.tabs if isinstance(self.tabs, _Examples) else dict(self.tabs)
        return replace(self, tabs=tabs | {mode: values}, tab=mode)

    def with_settings(self, settings: Settings) -> "Project":
        """Switching between percent and proportion converts what every tab holds."""
        tabs = {mode: in_style(self.analysis(mode), settings.proportions).values for mode in self.tabs}
        return replace(self, tabs=tabs, settings=settings)

    def showing(self, analysis: Analysis) -> "Project":
        """With the analysis in its tab, at its confidence level and interval method."""
        shown = in_style(analysis, self.settings.proportions)
        return replace(self.with_values(shown.mode, shown.values), settings=shown.settings)

    def reset(self, example: bool) -> "Project":
        """With the tab on show blank, or holding its worked example."""
        mode = MODES[self.tab]
        fresh = Analysis(self.tab, mode.values(example=True) if example else mode.blank(self.tabs[self.tab]))
        return self.with_values(self.tab, in_style(fresh, self.settings.proportions).values)
