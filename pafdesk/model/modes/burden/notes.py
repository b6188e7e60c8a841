"""The notes of the Burden table tab."""

from pafdesk.base.text import _
from pafdesk.model.modes.shared import measured
from pafdesk.model.results.notes import NoteType

COLUMNS_NOT_USED = NoteType("columns-left-out", "warning", _("Columns that are not used: {names}."))
ODDS_RATIOS = NoteType(
    "rare-outcome-assumed",
    "warning",
    _("The odds ratios are taken as RRs, which holds only if the outcome is rare."),
)
INDEPENDENT = NoteType(
    "independence-assumed",
    "info",
    _("The joint PAF assumes that the factors occur independently and that their risks multiply."),
)
INDEPENDENT_BUT_WEIGHTED = NoteType(
    "independence-assumed",
    "info",
    _(
        "The joint PAF assumes that the factors occur independently and that their risks multiply. "
        "The weights are only a rough correction for people who have several factors."
    ),
)
LEVELS_AS_FACTORS = NoteType(
    "levels-as-factors",
    "warning",
    _(
        "These look like levels of one factor, but were combined as if one person could have them "
        "all: {names}. If they are levels, give them the same factor name, and put their own names in "
        "a column “level”."
    ),
)
FACTOR_MISSING = NoteType(
    "factor-missing-in-group",
    "warning",
    _(
        "These groups lack a factor or level that other groups have, so nobody in them counts as "
        "exposed to it: {names}."
    ),
)
TAKEN_AS_EXACT = NoteType(
    "taken-as-exact",
    "info",
    _(
        "Some prevalences or RRs have no confidence limits, so the intervals leave out their "
        "uncertainty. Number of them: {count:,}."
    ),
)
SHARED_ESTIMATES = NoteType(
    "shared-estimates",
    "info",
    _("If several groups have the same estimate and confidence limits, it is taken to come from one study."),
)
TARGET_BLANK = NoteType("target-blank", "info", _("A row without a target keeps its present prevalence."))
ADJUSTED_IN_LEVIN = NoteType(
    "adjusted-rr-in-levin",
    "warning",
    _("Levin's formula is biased with adjusted ratios. The stronger the confounding, the larger the bias."),
)

HAZARD_RATIOS = NoteType(
    "hazard-ratio-as-rr",
    "info",
    _("The hazard ratios are taken as RRs. That overstates the PAFs when the outcome is common."),
)
MIXED_DIRECTIONS = NoteType(
    "harmful-and-protective",
    "warning",
    _(
        "These factors are protective: {names}. In “All together” and in the shares, they cancel part "
        "of the harmful factors, so do not use those figures for policy. You can count the lack of "
        "each as a risk factor instead."
    ),
    "protective",
)
COUNTED_AS_LACK = NoteType(
    "counted-as-lack",
    "info",
    _("The lack of each of these was counted as a risk factor, compared with its safest level: {names}."),
)
RATIOS_TOGETHER = NoteType(
    "ratios-together",
    "info",
    _(
        "The intervals take all the RRs of one factor to come from one study, so that their errors "
        "are linked."
    ),
    "ratios",
)
RATIOS_INDEPENDENT = NoteType(
    "ratios-independent",
    "warning",
    _(
        "The RRs of one factor are treated as independent. The intervals are too narrow unless each "
        "RR comes from a separate study."
    ),
    "ratios",
)

NO_OVERALL_PAF = NoteType(
    "no-overall-paf",
    "warning",
    _(
        "There is no overall PAF, because the outcomes have no totals to weight them by. Add a column "
        "of cases or deaths."
    ),
)
AMONG_CASES = NoteType(
    "prevalence-among-cases",
    "info",
    _("The prevalences are those among cases, so Miettinen's formula is used."),
)
ODDS_CONVERTED = NoteType(
    "or-converted",
    "info",
    _("The odds ratios were converted to RRs with the baseline risks, which are taken as exact."),
)
MEAN_NEAR_MINIMUM = NoteType(
    "single-mean",
    "warning",
    _(
        "Some rows have no SD, and a mean that is near the minimum-risk level or on its safe side. If "
        "exposure varies between people, their PAFs are too low. Rows: {count:,}."
    ),
)
WEIGHTED_BY = NoteType(
    "weighted-by",
    "info",
    _("The main PAF is the share of {first}. Each other total has its own PAF, under All measures."),
)
ONLY_BY_GROUP = NoteType(
    "no-overall-paf",
    "warning",
    _(
        "There is no overall PAF, because the groups have no totals to weight them by. Add a column "
        "of cases or deaths."
    ),
)
FULL_EFFECT = NoteType(
    "full-effect",
    "info",
    _("A policy's gains are for one year, once its full effect has arrived. That may take many years."),
)
FULL_EFFECT_OF_PERIOD = NoteType(
    "full-effect",
    "info",
    _(
        "The totals are for {years:g} years, and so are a policy's gains, unless they are called yearly. "
        "They "
        "hold once its full effect has arrived. That may take many years."
    ),
)
PERIOD_POPULATION = NoteType(
    "period-population",
    "warning",
    _(
        "The totals are for {years:g} years, and the population was taken as that of one year. The "
        "attributable "
        "rate is then {now} per 100,000 a year. If the population is already in person-years, or the totals "
        "are yearly averages, it is {other}. Say what the figures of a period are."
    ),
    "period",
)
PERIOD_TOTALS = NoteType(
    "period-totals",
    "info",
    _("The totals were taken as sums over {years:g} years, not as yearly averages."),
    "period",
)
PEOPLE_WITHOUT_TOTALS = NoteType(
    "people-without-totals",
    "warning",
    _(
        "These groups have people but no row among the totals: {names}. Without them, the attributable "
        "rate is "
        "{now} per 100,000. If they had none, it is {other}: give them rows with 0."
    ),
)
RATES_FOR_AGES = NoteType("rates-for-ages", "info", _("The rates are per 100,000 people aged {ages}."))
TOTALS_BLANK = NoteType(
    "totals-unknown",
    "warning",
    _(
        "These have a blank or withheld total, which was counted as 0, so the numbers may be too low: "
        "{names}."
    ),
)
TOTALS_BLURRED = NoteType(
    "totals-unknown",
    "warning",
    _(
        "These have a total such as “<5”, which was counted as the least that it can be: {names}. The "
        "attributable {counted} lie between {least} and {most}."
    ),
)
OPEN_BAND_EARLY = NoteType(
    "open-band-early",
    "warning",
    _(
        "The last age band starts at {age:g}. The life table takes one death rate for all of it, which "
        "overstates "
        "the gain in life expectancy, perhaps twofold. Give bands up to 80+ or older."
    ),
)
LIFE_IMPLAUSIBLE = NoteType(
    "life-expectancy-implausible",
    "warning",
    _(
        "A life expectancy of {years} years at age {age:g} is not plausible. Check that the deaths are "
        "those of "
        "all causes, and that they and the population are for the same people and years."
    ),
)
EXCEEDS_ALL_DEATHS = NoteType(
    "no-life-table",
    "warning",
    _(
        "In some age band, the attributable deaths exceed the deaths of all causes, so there is no gain in "
        "life expectancy. Check both columns."
    ),
)
BEYOND_CURVE = NoteType(
    "beyond-curve",
    "warning",
    _(
        "Many people have an exposure above the last point of a risk curve. Their risk was taken as "
        "that of the last point, so the PAF may be too low."
    ),
)
RULES_READ_AS = NoteType("rules-read-as", "info", _("Policy “{name}”. {effects}"), "policies")
MOVED_TO_REFERENCE = NoteType(
    "moved-to-reference",
    "warning",
    _(
        "“{name}” averts {now} if those who leave “{origin}” get the risk of the reference level, as was "
        "assumed. If they move to “{level}”, it averts {other}. To say where they go, use a rule that "
        "moves them."
    ),
    "policies",
)
SPREAD_KEPT = NoteType(
    "spread-kept",
    "warning",
    _(
        "“{name}” averts {now} if the SD stays as it is, as was assumed. If everyone's exposure changes in "
        "proportion, it averts {other}. For that, give the change as a percentage."
    ),
    "policies",
)
READY_MADE_LEFT_OUT = NoteType(
    "ready-made-left-out",
    "warning",
    _(
        "What “{name}” averts leaves out these causes, since a ready-made PAF cannot show a partial "
        "change: {causes}."
    ),
)
READY_MADE_SCALED = NoteType(
    "ready-made-scaled",
    "warning",
    _(
        "Under “{name}”, the ready-made PAFs of these causes were changed in proportion: {causes}. That "
        "holds "
        "if the number of people exposed changes, but not if their dose does."
    ),
)
CLASSIC_TOO_NARROW = NoteType("interval-too-narrow", "warning", measured.CLASSIC_GAIN_TOO_NARROW)
