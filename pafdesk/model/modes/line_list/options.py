"""The options of a regression. Its flags, its controls and the saved file all follow from OPTIONS."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pafdesk.base.text import _
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.roles import Role


@dataclass(frozen=True, eq=False)
class Option:
    #: Its keyword, its flag, and its name in a saved project.
    key: str
    label: str
    help: str
    #: One text; a list of columns, of pairs of columns, or of the outcome's values; or a text by column.
    form: Literal["text", "columns", "pairs", "values", "by column"] = "text"
    #: The role without which it means nothing.
    needs: Role | None = None
    #: The texts that the window offers, with their labels. The first is the default.
    choices: Mapping[str, str] = field(default_factory=dict)
    #: What its flag means when it is given no value.
    bare: str | None = None


OPTIONS: dict[str, Option] = {}


def _declare(option: Option) -> Option:
    OPTIONS[option.key] = option
    return option


CURVED = _declare(
    Option(
        "curved",
        _("Give it a curved effect"),
        _("A numeric column whose effect is a curve, not a straight line."),
        form="columns",
    )
)
AT = _declare(
    Option("at", _("Count cases by time"), _("The time by which cases are counted."), needs=roles.TIME)
)
INTERACTIONS = _declare(
    Option(
        "interactions",
        _("Interacts with"),
        _("Two columns, as in smoker*age, each of which may change the other's effect."),
        form="pairs",
    )
)
MINIMUM_RISK = _declare(
    Option(
        "minimum_risk",
        _("Minimum-risk level"),
        _(
            "COLUMN=NUMBER: for a measured exposure, the level with no excess risk. The PAF is for "
            "bringing everyone to it."
        ),
        form="by column",
    )
)
HARM = _declare(
    Option(
        "harm",
        _("Harm lies"),
        _("COLUMN=above or COLUMN=below: the side of that level that harms. By default it is above."),
        form="by column",
        choices={"above": _("Above that level"), "below": _("Below that level")},
    )
)
SHIFT = _declare(
    Option(
        "shift",
        _("Shift"),
        _("COLUMN=NUMBER: a change for those who are past that level, such as -2. It gives the impact."),
        form="by column",
    )
)
COMPETING = _declare(
    Option(
        "competing",
        _("Competing events"),
        _("A value of the outcome, such as death, after which a person cannot become a case."),
        form="values",
        needs=roles.TIME,
    )
)
HAZARDS = _declare(
    Option(
        "hazards",
        _("Hazards"),
        _("proportional; or separate, which gives each level of exposure its own hazard over time."),
        needs=roles.TIME,
        choices={"proportional": _("Proportional"), "separate": _("Separate for each level of exposure")},
    )
)
TIES = _declare(
    Option(
        "ties",
        _("Tied times"),
        _("breslow; or efron, which is more accurate if many cases share a time, as with whole years."),
        needs=roles.TIME,
        choices={"breslow": _("Breslow's method"), "efron": _("Efron's method")},
    )
)
IMPUTE = _declare(
    Option(
        "impute",
        _("Missing values"),
        _("Impute missing exposures and confounders, in 20 copies or as many as are given."),
        choices={"no": _("Leave those people out"), "yes": _("Impute them")},
        bare="yes",
    )
)
