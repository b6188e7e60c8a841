"""Risks or rates in the exposed, the unexposed and everyone; or cases and person-time."""

from dataclasses import replace

from pafdesk.base.loading import later
from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.mode import Command, Mode
from pafdesk.model.numbers.kinds import Kind

_TYPED = ("incidence_type", "risk", "rate")
_COUNTED = ("incidence_type", "person-time")
TYPED_KEYS = ("risk_exposed", "risk_unexposed", "risk_total", "prevalence")
COUNTED_KEYS = ("exposed_cases", "exposed_time", "unexposed_cases", "unexposed_time")


def _as_chosen(values: Values) -> tuple[Kind, int]:
    """A risk cannot pass 100%, as a rate can. Both are out of the chosen unit."""
    return Kind.PROPORTION if values["incidence_type"] == "risk" else Kind.INCIDENCE, int(values["per"])


def _gives_paf(values: Values) -> bool:
    given = {key for key in TYPED_KEYS if values[key].strip()}
    return len(given) >= 3 or given == {"risk_unexposed", "risk_total"}


FIELDS = (
    *common_fields.names(_("smoking"), _("chronic bronchitis")),
    Field(
        "incidence_type",
        _("I have"),
        Kind.CHOICE,
        _("A risk is a share of people; a rate is cases per person-time."),
        choices={"risk": _("Risks"), "rate": _("Rates"), "person-time": _("Cases and person-time")},
        sets_units=True,
        in_report=False,
    ),
    Field(
        "per",
        _("Unit"),
        Kind.CHOICE,
        _(
            "The unit of a risk or rate that is typed as a plain number. Changing it does not convert "
            "the numbers."
        ),
        "100",
        choices={
            "1": _("per 1 (proportion)"),
            "100": _("% (per 100)"),
            "1000": _("per 1,000"),
            "10000": _("per 10,000"),
            "100000": _("per 100,000"),
        },
        sets_units=True,
        in_report=False,
    ),
    Field(
        "risk_exposed",
        _("In the exposed"),
        Kind.INCIDENCE,
        _("The risk or rate among exposed people."),
        "8",
        limits=("", ""),
        when=_TYPED,
        is_enough=_gives_paf,
        read_as=_as_chosen,
    ),
    Field(
        "risk_unexposed",
        _("In the unexposed"),
        Kind.INCIDENCE,
        _("The risk or rate among unexposed people."),
        "3",
        limits=("", ""),
        when=_TYPED,
        is_enough=_gives_paf,
        read_as=_as_chosen,
    ),
    Field(
        "risk_total",
        _("In everyone"),
        Kind.INCIDENCE,
        _("The risk or rate in the whole population."),
        limits=("", ""),
        when=_TYPED,
        is_enough=_gives_paf,
        read_as=_as_chosen,
    ),
    Field(
        "prevalence",
        _("Prevalence"),
        Kind.PROPORTION,
        _("The share of the whole population that is exposed."),
        "50",
        limits=("", ""),
        when=_TYPED,
        is_enough=_gives_paf,
        slider=True,
        source="prevalence_source",
    ),
    Field(
        "exposed_cases",
        _("Exposed cases"),
        Kind.COUNT,
        _("New cases among the exposed."),
        "85",
        required=True,
        when=_COUNTED,
    ),
    Field(
        "exposed_time",
        _("Exposed time"),
        Kind.AMOUNT,
        _("Person-time at risk among the exposed."),
        _("11,145"),
        required=True,
        when=_COUNTED,
    ),
    Field(
        "unexposed_cases",
        _("Unexposed cases"),
        Kind.COUNT,
        _("New cases among the unexposed."),
        "330",
        required=True,
        when=_COUNTED,
    ),
    Field(
        "unexposed_time",
        _("Unexposed time"),
        Kind.AMOUNT,
        _("Person-time at risk among the unexposed, in the same unit."),
        _("77,531"),
        required=True,
        when=_COUNTED,
    ),
    replace(common_fields.OUTSIDE_PREVALENCE, key="outside_prevalence", alias="prevalence", when=_COUNTED),
    common_fields.cases(),
    common_fields.TARGET,
)


MODE = Mode(
    "incidence",
    _("Incidence"),
    FIELDS,
    later(f"{__package__}.computing", "compute"),
    (
        Command("incidence", _("PAF from risks or rates"), (*COUNTED_KEYS, "outside_prevalence")),
        Command(
            "person-time",
            _("PAF from cases and person-time"),
            (*TYPED_KEYS, "incidence_type"),
            {"incidence_type": "person-time"},
        ),
    ),
    suits=_("Risks or rates"),
)
