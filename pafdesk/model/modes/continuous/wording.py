"""What is said of a measured exposure's result: its notes and its methods."""

from collections.abc import Iterator

import numpy as np

from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.continuous import notes
from pafdesk.model.modes.continuous.people import Population
from pafdesk.model.numbers.formatting import RATIO, percent, trimmed
from pafdesk.model.results.measure import Measure
from pafdesk.model.results.notes import Note
from pafdesk.stats import dose_response
from pafdesk.stats.point_curve import PointCurve

#: It earns a warning if this share of people, in each tail, bears over that share of the excess risk.
_TAIL = 0.001
_TAIL_SHARE = 0.1
#: So does this share of people beyond a curve's points, and that share below 0.
_MANY_BEYOND = 0.02
_MANY_NEGATIVE = 0.01


def _on_curve(now: Population, curve: PointCurve) -> Iterator[Note]:
    exposures = now.doses.held(now.nodes[0][None])
    is_outside = (exposures < curve.exposures[0]) | (exposures > curve.exposures[-1])
    if (outside := now.share_where((is_outside & now.harms(exposures))[0])) > _MANY_BEYOND:
        yield notes.BEYOND_CURVE(share=percent(outside))
    middles = [point[1] for point in curve.logs]
    if np.isnan(now.doses.minimum_risk[0]) and not min(middles) <= 0 <= max(middles):
        yield notes.CURVE_NEVER_ONE()
    if not now.sd:
        yield notes.SINGLE_MEAN()


def _on_steps(now: Population, ratio: Measure, inputs: Inputs) -> Iterator[Note]:
    doses, _rr, mean = now.row
    if inputs.number("minimum_risk") is None:
        yield notes.MINIMUM_BLANK()
    if ratio.value < 1:
        yield notes.RR_CONTRADICTS(inverse=RATIO.show(1 / ratio.value))
    if now.sd and (share := now.tail_share(_TAIL)) > _TAIL_SHARE:
        yield notes.EXTREME_TAIL(share=percent(share))
    if ratio.upper and now.sd and np.isinf(now.log_mean_risk(np.array([ratio.upper]), mean)[0]):
        yield notes.NO_FINITE_LIMIT()
    harm_without_end = now.harm_below and inputs.number("cap") is None
    if harm_without_end and now.mean > 0 and now.share_where(now.nodes[0] < 0) > _MANY_NEGATIVE:
        yield notes.NEGATIVE_EXPOSURE()
    if now.exposed == 0:
        yield notes.NOBODY_EXPOSED()
    past_minimum = (doses.steps(mean) * doses.per)[0]
    if "sd" not in inputs.estimates and past_minimum <= dose_response.NEAR * abs(now.mean):
        yield notes.SPREAD_MATTERS()
    elif not now.sd and now.exposed:
        yield notes.SINGLE_MEAN() if inputs.number("limit") is None else notes.SINGLE_MEAN_CAPPED()


def notes_on(now: Population, ratio: Measure, inputs: Inputs) -> Iterator[Note]:
    if dose_response.is_out_of_scale(*now.row)[0]:
        yield notes.OUT_OF_SCALE(names=inputs.readers["mean"].label)
    yield from _on_curve(now, now.curve) if now.curve else _on_steps(now, ratio, inputs)


def _with_unit(amount: float, inputs: Inputs) -> str:
    return f"{trimmed(amount)} {inputs.text('unit')}".strip()


def ratio_label(now: Population, inputs: Inputs) -> str:
    if now.curve:
        exposure = _with_unit(now.curve.exposures[now.curve.anchor], inputs)
        return str(_("Relative risk at {exposure}").format(exposure=exposure))
    text = _("Relative risk per {step} less") if now.harm_below else _("Relative risk per {step}")
    return str(text.format(step=_with_unit(now.doses.per[0], inputs)))


def formula(now: Population, inputs: Inputs) -> str:
    if now.curve:
        return _(
            "The PAF was calculated as 1 − 1 / E[RR(x)], the mean being over the exposure x. RR(x) joins "
            "the given points by straight lines on the log scale, and is level beyond them. All points "
            "were varied together between their limits. The shape of the exposure's distribution was "
            "taken as exact."
        )
    return _(
        "The PAF was calculated as 1 − 1 / E[RR(x)], the mean being over the exposure x, with RR(x) = "
        "{curve}, where u is the distance past the minimum-risk level in steps of {step}. The shape of the "
        "exposure's distribution was taken as exact."
    ).format(
        curve="1 + (RR − 1)u" if now.doses.is_linear[0] else "RR^u", step=_with_unit(now.doses.per[0], inputs)
    )
