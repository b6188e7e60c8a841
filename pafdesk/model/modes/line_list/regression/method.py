"""The methods paragraph of a regression."""

from collections.abc import Iterator

from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list import options, roles
from pafdesk.model.modes.line_list.regression import notes, wording
from pafdesk.model.modes.line_list.regression.choices import (
    has_efron_ties,
    has_separate_hazards,
    products,
    quoted,
)
from pafdesk.model.modes.line_list.regression.summary import Fractions, Summary
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import percent, trimmed
from pafdesk.model.results.result import Method

_MODELS = {
    "logistic": _("We fitted a logistic regression to {rows:,} people, of whom {cases:,} were cases."),
    "matched": _(
        "We fitted a conditional logistic regression to {rows:,} people in matched sets, of whom "
        "{cases:,} were cases."
    ),
    "cox": _(
        "We fitted a Cox regression, with {ties}'s handling of ties and baseline hazard, to {rows:,} "
        "people, of whom {cases:,} became cases."
    ),
    "entry": _(
        "We fitted a Cox regression, with {ties}'s handling of ties, to {rows:,} spans of follow-up with "
        "{cases:,} cases. Each was at risk only after its entry."
    ),
    "poisson": _(
        "We fitted a Poisson regression, with the log of person-time as the offset, to {rows:,} rows with "
        "{cases:,} cases."
    ),
}
_SURVEY_PARTS = {roles.WEIGHT: _("weights"), roles.CLUSTER: _("clusters"), roles.SURVEY_STRATA: _("strata")}


def _missing_values(tally: Tally, summary: Summary) -> str:
    if summary.copies == 1:
        return _("People with a missing value were left out.")
    if tally.recipe.column(roles.IMPUTATION):
        text = _("It was fitted to each of {copies} copies of the data that were imputed elsewhere.")
    else:
        text = _(
            "Missing exposures and confounders were imputed {copies} times by chained equations (van Buuren "
            "and Groothuis-Oudshoorn 2011), from the other terms, the outcome and its product with each "
            "exposure. The outcome was not imputed."
        )
    return text.format(copies=summary.copies)


def _terms(tally: Tally, summary: Summary) -> Iterator[str]:
    about = {item.name: f"{item.label} ({item.about})" for item in tally.columns}
    names = listing((about[name] for name in wording.confounders(tally) if name in about), 100)
    if products(tally.recipe):
        if names:
            yield _("The model adjusted for: {names}.").format(names=names)
        yield _("It had these interactions: {names}.").format(names=wording.product_names(tally))
    elif names:
        yield _("The model had main effects only, and adjusted for: {names}.").format(names=names)
    for exposure in (item for item in summary.exposures if item.curve):
        text = _(
            "The exposure {name} was measured. To remove it, everyone on the harmful side of {level} "
            "was set to that level."
        )
        assert exposure.curve
        measured = exposure.curve.measured
        yield text.format(name=about.get(exposure.name, exposure.name), level=trimmed(measured.minimum_risk))
        if measured.shift is not None:
            text = _("For the impact they moved by {shift}, but not beyond that level.")
            yield text.format(shift=trimmed(measured.shift))


def _by_horizon(tally: Tally, summary: Summary, horizon: float) -> Iterator[str]:
    if summary.competing_events:
        text = _(
            "A second Cox model, with the same terms, was fitted to the competing events ({values}), of "
            "which "
            "there were {count:,}. Risk is the cumulative incidence, and exposure was removed from both "
            "models."
        )
        values = listing(setting.text for setting in tally.recipe.settings_of(options.COMPETING))
        yield text.format(values=values, count=summary.competing_events)
    if has_separate_hazards(tally.recipe):
        yield _(
            "For the PAF, each level of exposure had its own baseline hazard. The hazard ratios are those of "
            "the proportional model, and so are averages over time."
        )
    text = _(
        "The PAF is 1 minus the ratio of the mean predicted risk by time {at} with exposure at its "
        "reference level to that with exposure as observed."
    )
    yield text.format(at=trimmed(horizon))


def _fraction(tally: Tally, summary: Summary, found: Fractions) -> Iterator[str]:
    if found.overall_risk:
        text = _(
            "The controls were weighted so that cases were {risk} of everyone, and the model was fitted "
            "again."
        )
        yield text.format(risk=percent(found.overall_risk.value))
    if summary.follow_up:
        yield from _by_horizon(tally, summary, summary.follow_up.horizon)
    elif summary.kind == "cox":
        yield _("The PAF is 1 minus the mean, over cases, of the inverse of their hazard ratio.")
    elif summary.kind == "poisson":
        yield _("The PAF is 1 minus the mean, over cases, of the inverse of their rate ratio.")
    elif found.design == "case-control" and not found.overall_risk:
        yield _(
            "The PAF is 1 minus the mean, over cases, of the inverse of their odds ratio (Bruzzi et al. "
            "1985)."
        )
    else:
        yield _(
            "The PAF is 1 minus the ratio of the cases predicted with exposure at its reference level to "
            "those observed (Greenland and Drescher 1993)."
        )


def _formula(tally: Tally, summary: Summary, found: Fractions) -> Iterator[str]:
    model = "entry" if tally.recipe.column(roles.ENTRY) else summary.kind
    ties = "Efron" if has_efron_ties(tally.recipe) else "Breslow"
    yield _MODELS[model].format(rows=summary.rows, cases=summary.cases, ties=ties)
    yield _missing_values(tally, summary)
    if summary.imputed_from:
        yield notes.IMPUTED_FROM(names=quoted(map(tally.label_of, summary.imputed_from))).text
    yield from _terms(tally, summary)
    yield from _fraction(tally, summary, found)
    if len(summary.exposures) > 1:
        yield _(
            "The joint PAF was divided into Shapley shares, by averaging over all orders of removal (Eide "
            "and Gefeller 1995)."
        )
    if found.subgroups:
        yield _(
            "Each subgroup's PAF is that of its own people. Their difference has a Wald test on ln(1 − PAF)."
        )
    if summary.proportionality:
        yield _("Proportional hazards were tested with Schoenfeld residuals (Grambsch and Therneau 1994).")
    if summary.separated:
        yield _("Because the data were separated, Firth's penalised likelihood was used (Firth 1993).")


def _limits(tally: Tally, summary: Summary, found: Fractions, classic: bool) -> Iterator[str]:
    if summary.is_table:
        yield _("Standard errors of ln(1 − PAF) took each count to be Poisson.")
    else:
        yield _("Standard errors of ln(1 − PAF) came from each person's influence on it.")
    if summary.survey:
        parts = listing(name for role, name in _SURVEY_PARTS.items() if tally.recipe.column(role))
        text = _("They allow for the survey's design ({parts}). Degrees of freedom: {df:,}.")
        yield text.format(parts=parts, df=summary.degrees_of_freedom)
    if summary.lonely_strata:
        yield _("A stratum's only cluster was centred on the mean of all clusters.")
    if found.overall_risk and found.overall_risk.logit_error:
        yield _("They allow for the uncertainty of the overall risk.")
    if summary.copies > 1:
        yield _(
            "The copies were pooled on that scale, and on the log of each ratio, with Student's t (Rubin "
            "1987)."
        )
    elif classic:
        yield _("Limits are normal ones on that scale, and Wald limits for ratios.")
    elif not found.joint.scores:
        yield _("Limits are on that scale, and Wald limits for ratios, with Student's t.")
    elif summary.profiled and not found.overall_risk:
        yield _(
            "Ratios have penalised profile-likelihood limits (Firth 1993). The PAF was recalculated "
            "at those limits, and its remaining variance was added. That method is PAF Desk's own."
        )
    elif summary.has_normal_limits:
        yield _(
            "Ratios have Wald limits. The PAF was recalculated at those limits, and its remaining "
            "variance was added. That method is PAF Desk's own."
        )
    else:
        yield _(
            "Ratios have Wald limits, with Student's t. The PAF was recalculated at those limits, and "
            "its remaining variance was added. That method is PAF Desk's own."
        )


def method(tally: Tally, summary: Summary, found: Fractions, classic: bool) -> Method:
    return Method(
        " ".join(map(str, _formula(tally, summary, found))),
        " ".join(map(str, _limits(tally, summary, found, classic))),
    )
