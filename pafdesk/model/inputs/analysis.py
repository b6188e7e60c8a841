"""An analysis: one tab's form as typed, and the settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pafdesk.base.text import _

#: What is in a tab, exactly as typed: text, or JSON-like data for grids. Never changed in place.
Values = Mapping[str, Any]


@dataclass(frozen=True)
class Settings:
    level: float = 0.95
    intervals: str = "recommended"
    proportions: str = "percent"


INTERVAL_METHODS = {"recommended": _("Recommended"), "classic": _("Classic"), "simulation": _("Simulation")}


PROPORTION_STYLES = {"percent": _("Percent (25)"), "proportion": _("Proportion (0.25)")}


@dataclass(frozen=True)
class Analysis:
    """Everything needed to repeat one calculation."""

    mode: str
    values: Values
    settings: Settings = field(default_factory=Settings)
    name: str = ""
