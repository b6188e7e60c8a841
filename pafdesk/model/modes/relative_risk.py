"""A published relative risk or hazard ratio, and a prevalence."""

from collections.abc import Mapping
from dataclasses import replace

from pafdesk.base.text import _
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.mode import Command, Mode
from pafdesk.model.modes.shared import published_ratio
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results.charts.yes_no_exposure import BINARY_CHARTS
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.intervals import Propagation
from pafdesk.model.results.notes import NoteType
from pafdesk.model.results.result import Method, PafSurface, Result
from pafdesk.stats import Array

HAZARD_RATIO_AS_RR = NoteType(
    "hazard-ratio-as-rr",
    "info",
    _(
        "The hazard ratio is taken as the RR. That overstates the PAF when the outcome is common over "
        "the follow-up."
    ),
)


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


def compute(inputs: Inputs) -> Result:
    def formula(given: Mapping[str, Array]) -> dict[str, Array]:
        crude = {"rr_crude": given["crude_rr"]} if "crude_rr" in given else {}
        return (
            published_ratio.ratio_figures(given, given["rr"], inputs.number("target_prevalence"))
            | {"rr": given["rr"]}
            | crude
        )

    share = published_ratio.prevalence_key(inputs)
    found = Propagation(
        inputs, formula, ("rr", "crude_rr", share), ("rr", "crude_rr"), published_ratio.partner(inputs)
    )
    measures, notes = found.measures, found.notes + published_ratio.confounding_notes(inputs)
    formula_words, hazard = (
        published_ratio.formula_sentence(inputs),
        inputs.values["ratio_type"] == "hazard-ratio",
    )
    if "rr_crude" in measures and not inputs.estimates["crude_rr"].has_limits:
        measures["rr_crude"] = replace(measures["rr_crude"], lower=None, upper=None, method="")
    if hazard:
        formula_words = (
            _("The hazard ratio was taken as the relative risk, which assumes a rare outcome.")
            + " "
            + formula_words
        )
        measures = reworded(measures, {"rr": _("Hazard ratio")})
        notes.append(HAZARD_RATIO_AS_RR())

    def paf_at(prevalence: Array, rr: Array) -> Array:
        changes = {share: prevalence, "rr": rr}
        if crude := inputs.estimates.get("crude_rr"):
            changes["crude_rr"] = crude.value * rr / measures["rr"].value
        return found.at(changes)["paf"]

    return conclude(
        inputs,
        Findings(
            measures,
            Method(formula_words, found.sentence),
            lambda work: published_ratio.work_fractions(work, inputs, work.given("RR", inputs.number("rr"))),
            lambda: replace(
                found.what_if(PafSurface(measures[share], measures["rr"], paf_at)),
                stands_in="hazard" if hazard else "",
            ),
            BINARY_CHARTS,
            notes,
            draws=found.draws,
        ),
    )


MODE = Mode(
    "rr",
    _("Relative risk"),
    FIELDS,
    compute,
    (Command("rr", _("PAF from a relative risk and a prevalence"), ("prevalence_in",)),),
    suits=_("A published relative risk"),
)
