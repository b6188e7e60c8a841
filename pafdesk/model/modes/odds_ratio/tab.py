"""A published odds ratio, taken as the relative risk or converted to one."""

from pafdesk.base.loading import later
from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.mode import Command, Mode
from pafdesk.model.numbers.kinds import Kind

FIELDS = (
    *common_fields.names(_("physical inactivity"), _("back pain")),
    Field(
        "odds_ratio",
        _("Odds ratio"),
        Kind.RATIO,
        _("The odds in the exposed over the odds in the unexposed."),
        "2.5",
        required=True,
        limits=("1.7", "3.7"),
        source="effect_source",
    ),
    *common_fields.prevalence_fields("60"),
    Field(
        "approach",
        _("Use of the OR"),
        Kind.CHOICE,
        _("An OR is close to the RR only when the outcome is rare."),
        choices={"convert": _("Convert it to an RR"), "shortcut": _("Take it as the RR")},
        is_extra=True,
    ),
    Field(
        "risk_in",
        _("Risk known in"),
        Kind.CHOICE,
        _("Whose risk of the outcome you can give, for the conversion."),
        choices={"unexposed": _("The unexposed"), "everyone": _("The whole population")},
        is_extra=True,
        in_report=False,
    ),
    Field(
        "baseline_risk",
        _("Baseline risk"),
        Kind.PROPORTION,
        _("The risk of the outcome in the unexposed."),
        "20",
        limits=("", ""),
        when=("risk_in", "unexposed"),
    ),
    Field(
        "overall_risk",
        _("Overall risk"),
        Kind.PROPORTION,
        _("The risk of the outcome in everyone."),
        "31",
        limits=("", ""),
        when=("risk_in", "everyone"),
    ),
    common_fields.cases(),
    common_fields.TARGET,
    common_fields.ADJUSTED,
)


MODE = Mode(
    "or",
    _("Odds ratio"),
    FIELDS,
    later(f"{__package__}.computing", "compute"),
    (Command("or", _("PAF from an odds ratio and a prevalence"), ("prevalence_in", "risk_in")),),
    suits=_("A published odds ratio"),
)
