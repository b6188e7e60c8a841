"""The fields that several tabs have."""

from pafdesk.base.text import _
from pafdesk.model.inputs.fields import Field
from pafdesk.model.numbers.kinds import Kind


def names(exposure: str | None, outcome: str) -> tuple[Field, ...]:
    """The fields that name the exposure (None where a table names several) and the outcome."""
    fields = (
        Field(
            "exposure_name",
            _("Exposure"),
            Kind.TEXT,
            _("What people are exposed to, as it would read in a sentence."),
            exposure,
        ),
        Field(
            "outcome_name",
            _("Outcome"),
            Kind.TEXT,
            _("The disease or event, as it would read in a sentence."),
            outcome,
        ),
    )
    return fields[exposure is None :]


def cases(example: str = "") -> Field:
    tip = _("All cases in the population, exposed or not. Turns fractions into numbers of cases.")
    return Field("cases", _("Total cases"), Kind.CASES, tip, example, source="cases_source")


def prevalence_fields(example: str) -> tuple[Field, ...]:
    """The exposure's prevalence, in the population or among cases."""
    return (
        Field(
            "prevalence_in",
            _("Prevalence is"),
            Kind.CHOICE,
            _("Whose exposure was measured: everyone's, or only the cases'."),
            choices={"population": _("In the population (Levin)"), "cases": _("Among cases (Miettinen)")},
            is_extra=True,
            in_report=False,
        ),
        Field(
            "prevalence",
            _("Prevalence"),
            Kind.PROPORTION,
            _("The share of the whole population that is exposed."),
            example,
            required=True,
            limits=("", ""),
            when=("prevalence_in", "population"),
            slider=True,
            source="prevalence_source",
        ),
        Field(
            "case_prevalence",
            _("Cases exposed"),
            Kind.PROPORTION,
            _("The share of the cases who were exposed."),
            "45",
            required=True,
            limits=("", ""),
            when=("prevalence_in", "cases"),
            slider=True,
            source="prevalence_source",
        ),
        Field(
            "same_study",
            _("Same study as the ratio"),
            Kind.CHOICE,
            _(
                "Say yes if the ratio and the share exposed among cases come from the same people. "
                "Their errors are then linked, which widens the interval."
            ),
            section="more",
            choices={"yes": _("Yes"), "no": _("No")},
            in_report=False,
        ),
    )


TARGET = Field(
    "target_prevalence",
    _("Target prevalence"),
    Kind.PROPORTION,
    _("The share of the population that a policy would leave exposed."),
    section="more",
)


ADJUSTED = Field(
    "adjusted",
    _("Adjusted ratio"),
    Kind.CHOICE,
    _("Whether the study adjusted its ratio for confounders, such as age."),
    section="more",
    choices={"no": _("No, or not known"), "yes": _("Yes, for confounders")},
    in_report=False,
)


DESIGN = Field(
    "design",
    _("Study design"),
    Kind.CHOICE,
    _("How people were chosen for the study. The design decides which measures can be calculated."),
    choices={
        "cohort": _("Cohort"),
        "case-control": _("Case-control"),
        "cross-sectional": _("Cross-sectional"),
    },
)


OVERALL_RISK = Field(
    "overall_risk",
    _("Overall risk"),
    Kind.PROPORTION,
    _("The risk of the outcome in everyone, such as the attack rate. Needed if the outcome is common."),
    limits=("", ""),
    when=("design", "case-control"),
)
MATCHED = Field(
    "matched_controls",
    _("Matched controls"),
    Kind.CHOICE,
    _(
        "Whether controls were chosen so that the strata have the same mix as the cases. This affects "
        "only the impact of a target."
    ),
    section="more",
    choices={"auto": _("As the counts suggest"), "yes": _("Yes, on the strata"), "no": _("No")},
    when=("design", "case-control"),
    in_report=False,
)

SOURCES = tuple(
    Field(key, label, Kind.TEXT, tip, section="sources")
    for key, label, tip in (
        (
            "exposure_definition",
            _("Exposure definition"),
            _("Who counts as exposed, and compared with whom."),
        ),
        ("outcome_definition", _("Outcome definition"), _("The case definition or diagnostic codes.")),
        ("population", _("Population and period"), _("Where, who and when the estimate is for.")),
        (
            "prevalence_source",
            _("Prevalence source, year"),
            _("The survey or study that gave the exposure figures."),
        ),
        ("effect_source", _("Effect source"), _("The study or review that gave the ratio or the counts.")),
        (
            "adjusted_for",
            _("Adjusted for"),
            _("The confounders for which that study adjusted. Blank if none."),
        ),
        (
            "cases_source",
            _("Source of the case total"),
            _("The register or report that gave the number of cases."),
        ),
        ("author", _("Author"), _("Who made this analysis.")),
    )
)


RANGES = tuple(
    Field(key, label, Kind.NUMBER, tip, section="sensitivity")
    for key, label, tip in (
        (
            "grid_exposure_from",
            _("Exposure from"),
            _("The grid's lowest prevalence, or mean exposure. Blank for automatic."),
        ),
        (
            "grid_exposure_to",
            _("to"),
            _("The grid's highest prevalence, or mean exposure. Blank for automatic."),
        ),
        ("grid_ratio_from", _("Ratio from"), _("The grid's lowest ratio. Blank for automatic.")),
        ("grid_ratio_to", _("to"), _("The grid's highest ratio. Blank for automatic.")),
    )
)


OUTSIDE_PREVALENCE = Field(
    "prevalence",
    _("Population exposed"),
    Kind.PROPORTION,
    _(
        "The share of the population that is exposed, from another source. If this is blank, the "
        "study's own share is used."
    ),
    limits=("", ""),
    source="prevalence_source",
)
