"""A published relative risk or hazard ratio, and a prevalence."""

from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.mode import Command, Mode
from pafdesk.model.modes.relative_risk.computing import compute
from pafdesk.model.numbers.kinds import Kind

FIELDS = (
    *common_fields.names(_("smoking"), _("heart disease")),
    Field(
        "rr",
        _("Relative risk"),
        Kind.RATIO,
        _("The risk in the exposed over the risk in the unexposed, or a hazard ratio."),
        "2.5",
        required=True,
        limits=("1.8", "3.5"),
        source="effect_source",
    ),
    *common_fields.prevalence_fields("25"),
    common_fields.cases(_("10,000")),
    common_fields.TARGET,
    Field(
        "ratio_type",
        _("Kind of ratio"),
        Kind.CHOICE,
        _("Which kind of ratio the study reports."),
        section="more",
        choices={"relative-risk": _("Risk or rate ratio"), "hazard-ratio": _("Hazard ratio")},
    ),
    common_fields.ADJUSTED,
    Field(
        "crude_rr",
        _("Crude RR"),
        Kind.RATIO,
        _("The same study's unadjusted RR. It corrects the bias of Levin's formula."),
        section="more",
        limits=("", ""),
        source="effect_source",
    ),
)


MODE = Mode(
    "rr",
    _("Relative risk"),
    FIELDS,
    compute,  # This tab is on show at the start, so its code is needed at once.
    (Command("rr", _("PAF from a relative risk and a prevalence"), ("prevalence_in",)),),
    suits=_("A published relative risk"),
)
