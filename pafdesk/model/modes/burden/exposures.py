"""Settles each joined row's exposure and how its risk grows, from its columns and the study's fields."""

from dataclasses import replace

import numpy as np

from pafdesk.base import words
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import answer, likely
from pafdesk.base.text import _, listing
from pafdesk.model.columns.cells import bounds_of
from pafdesk.model.columns.names import canonical
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.burden import exposure_units, roles
from pafdesk.model.modes.burden.exposure_units import Unit
from pafdesk.model.modes.burden.matching.linking import Links
from pafdesk.model.modes.burden.matching.stack import Stack
from pafdesk.model.modes.burden.roles import Role
from pafdesk.model.modes.burden.sources.outline import Names
from pafdesk.model.modes.shared import measured as shared
from pafdesk.stats import Array, dose_response, quietly
from pafdesk.stats.doses import Doses, Move
from pafdesk.stats.estimate_arrays import EstimateArray
from pafdesk.stats.spread import Distribution


def first_given(values: Array, *rows: Array) -> Array:
    """For each joined row, the value of the first of its rows of the stack that has one. A row of −1 has
    none.
    """
    found = np.full(len(rows[0]), np.nan)
    if not np.isnan(values).all():
        for own in reversed(rows):
            given = np.append(values, np.nan)[own]
            found = np.where(np.isnan(given), found, given)
    return found


def _doses_in(names: list[str]) -> tuple[Array, bool]:
    """The dose that each level's name gives, or NaN; and whether any is an open band.

    A band stands at its middle. An open one is taken to be as wide as the usual band.
    """
    bounds = np.array([bounds_of(canonical(name)) or (np.nan, np.nan) for name in names]).reshape(-1, 2)
    widths = np.diff(bounds)[np.isfinite(bounds).all(axis=1)]
    half = np.median(widths) / 2 if len(widths) else 0
    low, high = bounds.T
    return np.where(np.isinf(low), high - half, np.where(np.isinf(high), low + half, (low + high) / 2)), bool(
        np.isinf(bounds).any()
    )


class Exposures:
    """Each array has a value for each joined row."""

    def __init__(self, stack: Stack, links: Links, factor: Names, inputs: Inputs) -> None:
        self._stack = stack
        self._links = links
        self._factor = factor
        self._inputs = inputs
        self.is_ready = ~np.isnan(stack.ready.value[links.risk])
        self.rr = stack.ready.take(links.risk).where(self.is_ready, stack.rr.take(links.risk))
        self.share = stack.share.take(links.exposure)
        self.mean = stack.mean.take(links.exposure)
        self._curve = stack.curve[links.risk]
        self._per = self._setting(roles.PER)
        self._sd = first_given(stack.number(roles.SD), links.exposure, links.settings)
        self._has_share = ~np.isnan(self.share.value)
        is_stepped = (self._curve >= 0) | ~np.isnan(self._per)
        self._take_doses_from_names(is_stepped & ~self.is_ready)
        # A mean beside a share is only a description of that level, unless the RR is for a step.
        self.is_measured = ~np.isnan(self.mean.value) & ~self.is_ready & (is_stepped | ~self._has_share)
        nothing = EstimateArray.exact(np.full(len(links.cell), np.nan))
        self.mean = self.mean.where(self.is_measured, nothing)
        everyone = replace(nothing, value=np.ones(len(links.cell)), logit=np.ones(len(links.cell), bool))
        self.share = self.share.where(self._has_share & ~self.is_ready, everyone)
        self.doses = self._doses()
        if self.is_measured.any() or is_stepped.any():
            self._check()
        #: That of each factor, where the study states one.
        self.units = [self._unit(number) for number in range(len(factor.names))]
        if self.is_measured.any():
            self._check_scale()

    def _setting(self, role: Role) -> Array:
        links = self._links
        own = first_given(self._stack.number(role), links.risk, links.exposure, links.settings)
        whole: float | None
        if role.choices:
            chosen = self._inputs.values[role.key]
            whole = list(role.choices).index(chosen) if chosen in role.choices else None
        else:
            whole = self._inputs.number(role.key)
        return own if whole is None else np.where(np.isnan(own), whole, own)

    @quietly
    def _take_doses_from_names(self, is_stepped: Array) -> None:
        level = self._stack.level
        lacking = is_stepped & np.isnan(self.mean.value)
        if not lacking.any():
            return
        present, codes = np.unique(level.codes[self._links.exposure[lacking]], return_inverse=True)
        names = list(map(level.name, present.tolist()))
        doses, has_open_band = _doses_in(names)
        found = self.mean.value.copy()
        found[lacking] = doses[codes]
        self.mean = replace(EstimateArray.exact(found), linear=np.ones(len(found), bool)).where(
            lacking, self.mean
        )
        if has_open_band:
            text = _(
                "The middle of each band was used as its exposure. An open band, such as 65+, was "
                "taken to be as wide as the others."
            )
            self._stack.guesses.append(likely(text))

    def _named(self, rows: Array) -> str:
        return listing((self._factor.names[code] for code in np.unique(self._factor.codes[rows]).tolist()), 5)

    def _warn(self, text: str, rows: Array, code: str) -> None:
        if rows.any():
            self._stack.guesses.append(likely(text.format(names=self._named(rows)), code=code))

    def _harm_below(self, minimum: Array) -> Array:
        """Where nobody has said, the means and the factor's name may show that too little is the harm."""
        stated = self._setting(roles.HARM)
        unsaid = self.is_measured & np.isnan(stated) & (self._curve < 0)
        if not unsaid.any():
            return np.asarray(stated == 1)
        factor = self._factor.codes
        is_short = self.mean.value < minimum
        share_short = (np.bincount(factor, unsaid & is_short) / np.maximum(np.bincount(factor, unsaid), 1))[
            factor
        ]
        is_a_lack = np.array([words.in_name("lack", name) for name in self._factor.names])[factor]
        inferred = unsaid & (share_short > 0.5) & (is_a_lack | (self.rr.value < 1))
        doubtful = unsaid & (share_short == 1) & ~inferred
        above, below = (answer(label, harm=key) for key, label in roles.HARM.choices.items())
        if inferred.any():
            text = _(
                "For {names}, the means lie below the minimum-risk level, so low exposure was taken "
                "to be harmful."
            )
            self._stack.guesses.append(
                likely(text.format(names=self._named(inferred)), below, above, code="side-of-harm")
            )
        if doubtful.any():
            text = _(
                "For {names}, every mean lies below the minimum-risk level, so the PAF is small. Is "
                "it low exposure that is harmful?"
            )
            self._stack.guesses.append(
                likely(text.format(names=self._named(doubtful)), below, above, code="side-of-harm")
            )
        return np.asarray((stated == 1) | inferred)

    @quietly
    def _turn_protective_steps(self, harm_below: Array) -> None:
        """An RR below 1 is for a step up, which takes people towards the minimum-risk level."""
        turned = self.is_measured & harm_below & (self.rr.value < 1) & (self._curve < 0)
        if turned.any():
            rr = self.rr
            self.rr = replace(rr, value=1 / rr.value, lower=1 / rr.upper, upper=1 / rr.lower).where(
                turned, rr
            )
            self._warn(shared.RR_TURNED, turned, "rr-contradicts-harm")

    def _doses(self) -> Doses:
        minimum = self._setting(roles.MINIMUM_RISK)
        harm_below = self._harm_below(minimum)
        self._turn_protective_steps(harm_below)
        return Doses(
            np.nan_to_num(self._sd),
            np.nan_to_num(self._setting(roles.DISTRIBUTION)).astype(int),
            minimum,
            self._per,
            self._setting(roles.CAP),
            harm_below,
            self._setting(roles.SHAPE) == 1,
            self._curve,
            self._stack.curves,
        )

    def _check(self) -> None:
        links = self._links
        doses = self.doses
        measured = self.is_measured
        by_step = measured & (doses.curve < 0)

        def flag(wrong: Array, role: Role, reason: str) -> None:
            rows = links.exposure if role in (roles.SD, roles.MEAN) else links.risk
            self._stack.flag(np.unique(rows[wrong]), role, reason)

        has_own_step = ~np.isnan(self._stack.number(roles.PER)[links.risk]) | (doses.curve >= 0)
        is_plain = ~measured & ~self.is_ready & (self.rr.value != 1)
        in_dosed_factor = np.bincount(self._factor.codes, measured)[self._factor.codes] > 0
        step_is_headed = self._stack.joined(
            lambda source: np.full(source.cells.length, not source.cells.has(roles.PER))
        )[links.risk]
        flag(
            is_plain & has_own_step & ~(in_dosed_factor & step_is_headed & (doses.curve < 0)),
            roles.PER,
            _("This RR depends on the dose, but its exposure has no mean or dose."),
        )
        flag(
            by_step & ~(doses.per > 0),
            roles.PER,
            _("A row with a mean needs “per”: the step of exposure that its RR is for, above 0."),
        )
        flag(
            by_step & np.isnan(doses.minimum_risk),
            roles.MINIMUM_RISK,
            _("A row with a mean needs “minimum_risk”: the exposure with no excess risk."),
        )
        flag(measured & (doses.sd < 0), roles.SD, _("The standard deviation cannot be negative."))
        is_skewed = measured & (doses.distribution != Distribution.NORMAL) & (doses.sd > 0)
        flag(
            is_skewed & (self.mean.value <= 0),
            roles.MEAN,
            _("A log-normal or gamma exposure needs a mean above 0."),
        )
        wrong_side = np.where(
            doses.harm_below, doses.cap >= doses.minimum_risk, doses.cap <= doses.minimum_risk
        )
        flag(
            measured & wrong_side,
            roles.CAP,
            _("The exposure at which risk levels off must be on the harmful side of the minimum-risk level."),
        )
        today = doses, self.rr.value, self.mean.value, Move.none(len(measured))
        unbounded = measured & dose_response.is_unbounded(*today)
        flag(
            unbounded,
            roles.CAP,
            _(
                "With this distribution and a log-linear risk, the mean risk is infinite. Give the "
                "exposure at which risk levels off (cap), or use a linear shape."
            ),
        )
        if self._inputs.number("per") is not None and not measured.any():
            raise InputError(_("A step was given, but no exposure has a mean or a dose."), "per")
        self._stack.finish()
        flag(measured & dose_response.has_negative_risk(*today), roles.CAP, shared.NEGATIVE_RISK)
        risks = dose_response.risk_at_mean(doses, self.rr.value, self.mean.value)
        flag(
            by_step & (risks >= dose_response.IMPOSSIBLE_RISK),
            roles.MEAN,
            _(
                "At this mean, the relative risk would be over a million. The mean must be in the same unit "
                "as the RR's step, so check for mg in place of g, or the like."
            ),
        )

    def _unit(self, factor: int) -> Unit | None:
        own = self.is_measured & (self._factor.codes == factor)
        if not own.any():
            return None
        name = self._factor.names[factor]
        of_means = exposure_units.of_means(self._stack, name, self._links.exposure[own])
        of_steps = exposure_units.of_steps(self._stack, self._links.risk[own])
        if of_means and of_steps and not of_means.fits(of_steps):
            text = _(
                "For {name}, the means are in {means}, but the RR is for a step in {steps}. Nothing was "
                "converted, so the PAF is wrong unless those are the same."
            )
            said = text.format(name=name, means=of_means.text, steps=of_steps.text)
            self._stack.guesses.append(likely(said, code="out-of-scale"))
        return of_means or of_steps

    @quietly
    def _check_scale(self) -> None:
        """Warns of means that seem to be in another unit, and of an SD that only some rows have."""
        doses = self.doses
        factor = self._factor.codes
        means = self.mean.value
        for_everyone = self.is_measured & ~self._has_share
        smallest = np.full(factor.max() + 1, np.inf)
        np.fmin.at(smallest, factor, np.where(for_everyone & (means > doses.sd), means, np.nan))
        is_apart = for_everyone & (means >= dose_response.OTHER_UNIT * smallest[factor])
        is_off = self.is_measured & dose_response.is_out_of_scale(doses, self.rr.value, means)
        self._warn(shared.OUT_OF_SCALE, is_apart | is_off, "out-of-scale")
        is_blank = for_everyone & np.isnan(self._sd)
        others_have_one = np.bincount(factor, for_everyone & (self._sd > 0))[factor] > 0
        if (lacking := is_blank & others_have_one).any():
            rows = listing(map(self._stack.row_name, np.unique(self._links.exposure[lacking]).tolist()), 5)
            text = _(
                "For {names}, only some rows have an SD. In the others, everyone was taken to be at the "
                "mean, which makes the PAF too low. Rows: {rows}."
            )
            said = text.format(names=self._named(lacking), rows=rows)
            self._stack.guesses.append(likely(said, code="sd-missing"))
