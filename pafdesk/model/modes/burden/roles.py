"""What a column of a burden table can hold. The menu, `--columns` and the readers follow from ROLES.

The headings that suggest each role are in resources/words, under its key.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pafdesk.base.text import _
from pafdesk.model.modes.burden import kinds
from pafdesk.model.modes.burden.kinds import SourceKind
from pafdesk.model.numbers.kinds import Kind


@dataclass(frozen=True, eq=False)
class Role:
    #: Its name in `--columns`, in a saved project and in the lists of words.
    key: str
    label: str
    #: The kind of number in its cells; or TEXT, for a column that names the rows.
    holds: Kind = Kind.NUMBER
    #: The kind of source that a table with this column is.
    source: SourceKind | None = None
    #: The role that it stands in for. A table has only one of the two.
    replaces: "Role | None" = None
    #: For a column of shares: the field by which the user may set its unit.
    unit_field: str = ""
    #: Whether a table may have one such column for each group, as in "RR men" and "RR women".
    spreads: bool = False
    #: For a column of limits or errors: the estimate that they belong to.
    precision_of: "Role | None" = None
    #: Its name at the start of a message, where that is not its label with a capital.
    subject: str = ""
    #: For a column that holds a choice: its options and their labels. The first is the default.
    choices: Mapping[str, str] = field(default_factory=dict)

    @property
    def names_rows(self) -> bool:
        return self.holds is Kind.TEXT

    @property
    def family(self) -> "Role":
        return self.replaces or self

    def precision(self, end: str) -> "Role | None":
        """The role of this estimate's lower or upper limit, both "limits", or "error"; if it can have one."""
        return ROLES.get(f"{self.family.key}_{end}")


#: Every role, in the order of the menu.
ROLES: dict[str, Role] = {}
_PRECISION = {
    "lower": _("{name}, lower"),
    "upper": _("{name}, upper"),
    "limits": _("{name}, both limits"),
    "error": _("{name}, standard error"),
}


def _declare(role: Role) -> Role:
    ROLES[role.key] = role
    return role


def _declare_estimate(role: Role) -> Role:
    """Declares a role, and those of its limits and standard error."""
    _declare(role)
    for end, label in _PRECISION.items():
        _declare(Role(f"{role.key}_{end}", label.format(name=role.label), precision_of=role))
    return role


def _declare_total(key: str, label: str, subject: str = "") -> Role:
    return _declare(Role(key, label, Kind.CASES, kinds.TOTALS, spreads=True, subject=subject))


OUTCOME = _declare(Role("outcome", _("outcome"), Kind.TEXT))
CODE = _declare(Role("code", _("ICD-10 code"), Kind.TEXT))
GROUP = _declare(Role("group", _("group"), Kind.TEXT))
FACTOR = _declare(Role("factor", _("factor"), Kind.TEXT))
LEVEL = _declare(Role("level", _("level"), Kind.TEXT))

PREVALENCE = _declare_estimate(
    Role(
        "prevalence",
        _("prevalence"),
        Kind.PROPORTION,
        kinds.EXPOSURE,
        unit_field="prevalence_unit",
        spreads=True,
    )
)
CASE_PREVALENCE = _declare(
    replace(PREVALENCE, key="case_prevalence", label=_("prevalence among cases"), replaces=PREVALENCE)
)
EXPOSED_COUNT = _declare(
    Role("exposed_count", _("number exposed"), Kind.CASES, kinds.EXPOSURE, replaces=PREVALENCE)
)
SAMPLE = _declare(Role("sample", _("number surveyed"), Kind.CASES))

RR = _declare_estimate(Role("rr", _("RR"), Kind.RATIO, kinds.RISKS, spreads=True, subject=_("The RR")))
RR_ERROR = _declare(Role("rr_error", _("standard error of ln RR"), precision_of=RR))
RR_PLAIN_ERROR = _declare(
    Role("rr_plain_error", _("standard error of the RR itself"), replaces=RR_ERROR, precision_of=RR)
)
LOG_RR = _declare(Role("log_rr", _("ln RR"), source=kinds.RISKS, replaces=RR))
BASELINE_RISK = _declare(Role("baseline_risk", _("baseline risk"), Kind.PROPORTION))

MEAN = _declare_estimate(Role("mean", _("mean exposure"), source=kinds.EXPOSURE, spreads=True))
SD = _declare(Role("sd", _("SD of exposure"), spreads=True))
MINIMUM_RISK = _declare(Role("minimum_risk", _("minimum-risk level")))
PER = _declare(Role("per", _("step that the RR is for")))
CAP = _declare(Role("cap", _("exposure at which risk levels off")))
HARM = _declare(
    Role(
        "harm",
        _("side that harms"),
        Kind.CHOICE,
        choices={"above": _("Above that level"), "below": _("Below that level")},
    )
)
SHAPE = _declare(
    Role(
        "shape",
        _("shape of the risk"),
        Kind.CHOICE,
        choices={"log-linear": _("Log-linear"), "linear": _("Linear")},
    )
)
DISTRIBUTION = _declare(
    Role(
        "distribution",
        _("distribution of exposure"),
        Kind.CHOICE,
        choices={"normal": _("Normal"), "log-normal": _("Log-normal"), "gamma": _("Gamma")},
    )
)
PAF = _declare_estimate(Role("paf", _("ready-made PAF"), Kind.PROPORTION, spreads=True))

CASES = _declare_total("cases", _("cases"), _("The number of cases"))
DEATHS = _declare_total("deaths", _("deaths"))
DALYS = _declare_total("dalys", _("DALYs"))
YLLS = _declare_total("ylls", _("YLLs"))
YLDS = _declare_total("ylds", _("YLDs"))
COSTS = _declare_total("costs", _("costs"))
POPULATION = _declare(Role("population", _("population"), Kind.CASES, kinds.POPULATION, spreads=True))
ALL_DEATHS = _declare(Role("all_deaths", _("all-cause deaths"), Kind.CASES, kinds.POPULATION, spreads=True))
LIFE_EXPECTANCY = _declare(
    Role("life_expectancy", _("life expectancy"), Kind.AMOUNT, kinds.POPULATION, spreads=True)
)

TARGET = _declare(
    Role("target_prevalence", _("target"), Kind.PROPORTION, unit_field="target_unit", spreads=True)
)
TARGET_MEAN = _declare(Role("target_mean", _("target mean"), spreads=True))
WEIGHT = _declare(Role("weight", _("overlap weight"), Kind.PROPORTION, unit_field="weight_unit"))
COMMUNALITY = _declare(replace(WEIGHT, key="communality", label=_("communality"), replaces=WEIGHT))
IGNORED = _declare(Role("ignore", _("not used"), Kind.DATA))


def of_source(kind: SourceKind) -> list[Role]:
    return [role for role in ROLES.values() if role.source is kind]


RATIOS = of_source(kinds.RISKS)
EXPOSURES = of_source(kinds.EXPOSURE)
TOTALS = of_source(kinds.TOTALS)
#: The numbers of people or deaths that belong to a group, whatever the outcome.
OF_GROUPS = (POPULATION, ALL_DEATHS)
#: The roles that say how risk grows with a measured exposure.
OF_DOSES = (SD, MINIMUM_RISK, PER, CAP, HARM, SHAPE, DISTRIBUTION)
#: The roles whose values can have limits or a standard error in other columns.
ESTIMATES = [role for role in ROLES.values() if role.precision("lower")]
