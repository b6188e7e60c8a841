"""What a column can be used for. The recipe, the menu, the flags and the saved file all follow from ROLES."""

from dataclasses import dataclass
from typing import Literal

from pafdesk.base.text import _


@dataclass(frozen=True)
class Role:
    #: Its keyword, its flag, and its name in a saved project.
    key: str
    label: str
    help: str
    #: Whether several columns can have it.
    several: bool = False
    #: For a role that only a regression has: whether its column holds amounts, groups or named levels.
    holds: Literal["", "amounts", "groups", "levels"] = ""
    #: Whether its column may also have another role, as a survey's region may be adjusted for.
    may_share: bool = False
    #: Its keyword and its help in a regression, where those differ.
    regression_key: str = ""
    regression_help: str = ""

    @property
    def needs_regression(self) -> bool:
        return bool(self.holds)


#: Every role, in the order of the menu.
ROLES: dict[str, Role] = {}


def _declare(role: Role) -> Role:
    ROLES[role.key] = role
    return role


OUTCOME = _declare(Role("outcome", _("Outcome"), _("The column that says who is a case.")))
EXPOSURE = _declare(
    Role(
        "exposure",
        _("Exposure"),
        _("A column to analyse. By default, every yes/no column."),
        several=True,
        regression_help=_("An exposure's column. Several get a joint PAF, and shares of it."),
    )
)
ADJUST = _declare(
    Role(
        "by",
        _("Adjusted for"),
        _("A column to adjust by."),
        several=True,
        regression_key="adjust",
        regression_help=_("A confounder's column: numbers or categories."),
    )
)
COUNT = _declare(
    Role("count", _("Count of people"), _("The column that says how many people each row stands for."))
)
SUBGROUPS = _declare(
    Role(
        "subgroups",
        _("Subgroups"),
        _("A column of categories, each of which gets its own PAF."),
        holds="levels",
        may_share=True,
    )
)
MATCHED = _declare(
    Role("matched", _("Matched set"), _("The column that names each person's matched set."), holds="groups")
)
WEIGHT = _declare(Role("weight", _("Survey weight"), _("The column of survey weights."), holds="amounts"))
CLUSTER = _declare(
    Role(
        "cluster",
        _("Cluster"),
        _("The column that names each person's cluster."),
        holds="groups",
        may_share=True,
    )
)
SURVEY_STRATA = _declare(
    Role(
        "survey_strata",
        _("Survey stratum"),
        _("The column that names each person's stratum in a survey."),
        holds="groups",
        may_share=True,
    )
)
TIME = _declare(
    Role(
        "time",
        _("Follow-up time"),
        _("The column that says how long each person was followed."),
        holds="amounts",
    )
)
ENTRY = _declare(
    Role(
        "entry",
        _("Entry time"),
        _("The column that says when each row came to be at risk, on the scale of the follow-up time."),
        holds="amounts",
    )
)
PERSON_TIME = _declare(
    Role(
        "person_time",
        _("Person-time"),
        _("The column of time at risk. It gives a Poisson regression, whose outcome may be a count."),
        holds="amounts",
    )
)
IMPUTATION = _declare(
    Role(
        "imputation",
        _("Imputed copy"),
        _("The column that numbers copies which were imputed elsewhere. Copy 0 is the original data."),
        holds="groups",
    )
)

#: The roles that describe how a study was designed.
DESIGN_ROLES = [role for role in ROLES.values() if role.holds in ("amounts", "groups")]
SURVEY_ROLES = (WEIGHT, CLUSTER, SURVEY_STRATA)
#: With any of these, a person may rightly have several rows.
REPEATING_ROLES = (ENTRY, PERSON_TIME, IMPUTATION)
