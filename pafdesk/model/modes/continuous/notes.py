"""The notes of the Continuous tab."""

from pafdesk.base.text import _
from pafdesk.model.modes.shared import measured
from pafdesk.model.results.notes import NoteType

EXTREME_TAIL = NoteType(
    "extreme-tail",
    "warning",
    _(
        "{share} of the excess risk comes from the 0.1% of people with the most extreme exposure, "
        "where the curve is least certain. Consider entering where the risk levels off."
    ),
)
NO_FINITE_LIMIT = NoteType(
    "no-finite-limit",
    "warning",
    _(
        "For an RR above 1 the mean risk has no finite value, so the upper limit is 100%. Enter where "
        "the risk levels off."
    ),
)
NEGATIVE_EXPOSURE = NoteType(
    "negative-exposure",
    "warning",
    _(
        "Over 1% of this normal distribution lies below 0, and those impossible values count as "
        "harmful. Enter 0 under “Risk levels off at”, or choose log-normal."
    ),
)
NOBODY_EXPOSED = NoteType(
    "nobody-exposed", "info", _("Nobody is on the harmful side of the minimum-risk level.")
)
SINGLE_MEAN = NoteType(
    "single-mean",
    "info",
    _("Everyone is given the mean exposure. If it varies widely, enter its distribution."),
)
SINGLE_MEAN_CAPPED = NoteType(
    "single-mean",
    "info",
    _(
        "Everyone is given the mean exposure. If it varies widely, enter its distribution. A cap on "
        "exposure especially needs it."
    ),
)

SPREAD_MATTERS = NoteType(
    "single-mean",
    "warning",
    _(
        "Everyone is given the mean exposure, which is near the minimum-risk level or on its safe "
        "side. If exposure varies between people, the PAF is probably too low. Enter the standard "
        "deviation."
    ),
    "distribution",
)
MINIMUM_BLANK = NoteType(
    "minimum-risk-blank",
    "warning",
    _(
        "The minimum-risk level is blank, so it is taken as 0 and all exposure counts as harmful. "
        "Enter the level, or 0 if that is right."
    ),
    "minimum_risk",
)
RR_CONTRADICTS = NoteType(
    "rr-contradicts-harm",
    "warning",
    _(
        "An RR below 1 means less risk above the minimum-risk level, where you said that the harm "
        "lies. If the RR is for a step the other way, enter {inverse}; or change where the harm lies."
    ),
    "harm",
)

RR_TURNED = NoteType("rr-contradicts-harm", "warning", measured.RR_TURNED, "harm")
OUT_OF_SCALE = NoteType("out-of-scale", "warning", measured.OUT_OF_SCALE, "mean")
CLASSIC_TOO_NARROW = NoteType("interval-too-narrow", "warning", measured.CLASSIC_GAIN_TOO_NARROW)
BEYOND_CURVE = NoteType(
    "beyond-curve",
    "warning",
    _(
        "{share} of people lie outside the curve's points, where the risk is taken to stay level. Add "
        "points if it does not."
    ),
)
CURVE_NEVER_ONE = NoteType(
    "curve-never-one",
    "warning",
    _(
        "The curve never reaches an RR of 1, so the PAF compares with an exposure that is not on the "
        "curve. To compare with a point on the curve, enter the minimum-risk level."
    ),
    "minimum_risk",
)
