"""A regression's findings, from its stored summary alone."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, printable
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list.regression import notes, presentation, wording
from pafdesk.model.modes.line_list.regression.summary import Fractions, Summary
from pafdesk.model.modes.line_list.tally import Tally, label_of
from pafdesk.model.modes.line_list.wording import exposure_words
from pafdesk.model.numbers.formatting import percent, trimmed
from pafdesk.model.results.conclusion import Findings, derive, reworded
from pafdesk.model.results.measures import measure
from pafdesk.model.results.result import Measure, PafSurface, Row, WhatIf
from pafdesk.model.working.steps import Working
from pafdesk.stats import Array
from pafdesk.stats.distributions import t_for
from pafdesk.stats.regression.limits import Figure, limits_at


def _exp(value: float) -> float:
    return math.exp(value) if value < 200 else math.inf


@dataclass
class _Reader:
    """Turns stored figures into measures, at the chosen level and by the chosen method."""

    summary: Summary
    inputs: Inputs

    def __post_init__(self) -> None:
        self.classic = self.inputs.settings.intervals == "classic"
        self.ratio_key = "hazard_ratio" if self.summary["kind"] == "cox" else "odds_ratio"
        exact_score = self.classic or (self.summary["kind"] == "logistic" and not self.summary["survey"])
        self.score = (
            self.inputs.z
            if exact_score
            else t_for(self.inputs.settings.level, self.summary["degrees_of_freedom"])
        )

    def ratio(self, key: str, figure: Figure) -> Measure:
        low, high = limits_at(figure, self.score, self.classic)
        method = _("penalised profile likelihood") if figure["scores"] and not self.classic else _("Wald")
        return measure(key, _exp(figure["value"]), (_exp(low), _exp(high)), method)

    def fraction(self, key: str, figure: Figure) -> Measure:
        low, high = limits_at(figure, self.score, self.classic)
        method = (
            _("along the ratio's limits")
            if figure["scores"] and not self.classic
            else _("influence values, on ln(1 − PAF)")
        )
        return measure(key, 1 - _exp(figure["value"]), (1 - _exp(high), 1 - _exp(low)), method)

    def rows(self, counted: Tally, found: Fractions) -> list[Row]:
        rows, cases, crude = [], self.inputs.number("cases"), f"{self.ratio_key}_crude"
        for place, item in enumerate(self.summary["exposures"]):
            levels = []
            for level, part in zip(item["levels"], found["parts"][place], strict=True):
                measures = {
                    self.ratio_key: self.ratio(self.ratio_key, level["ratio"]),
                    "paf_share": self.fraction("paf_share", part),
                }
                if level["crude_ratio"]:
                    measures[crude] = self.ratio(crude, level["crude_ratio"][0])
                levels.append(
                    Row(printable(level["name"]), measures, (*level["counts"], *item["reference_counts"]))
                )
            measures = {
                "paf": self.fraction("paf", found["own"][place]),
                "shapley_share": self.fraction("shapley_share", found["shares"][place]),
            }
            if found["crude"][place]:
                measures["paf_crude"] = self.fraction("paf_crude", found["crude"][place][0])
            measures |= {
                key: value
                for key, value in levels[0].measures.items()
                if key != "paf_share" and len(levels) == 1
            }
            counts = (
                *np.sum([level["counts"] for level in item["levels"]], axis=0).tolist(),
                *item["reference_counts"],
            )
            rows.append(
                Row(
                    printable(item["name"]),
                    derive(measures, cases),
                    counts,
                    counted["people"] - self.summary["rows"],
                    tuple(levels),
                    label_of(counted, item["name"]),
                )
            )
        return rows

    def moved(self, found: Fractions, target: float) -> tuple[Measure, float, float, float]:
        """The fraction averted if all moved towards the target; the share that must; its error; their
        correlation.
        """
        share, error, falling, rising = found["prevalence"]
        if target <= share and share > 0:
            return (
                self.fraction("paf", found["joint"]),
                1 - target / share,
                error * target / share**2,
                -falling,
            )
        return (
            self.fraction("paf", found["everyone"][0]),
            (target - share) / (1 - share),
            error * (1 - target) / (1 - share) ** 2,
            rising,
        )

    def impact(self, found: Fractions, target: float) -> Measure:
        whole, part, error, correlation = self.moved(found, target)
        by_share, limits = whole.value * error * self.score, []
        for side, end in ((-1, whole.lower), (1, whole.upper)):
            by_whole = part * abs((end or 0) - whole.value)
            limits.append(
                whole.value * part
                + side * math.sqrt(max(by_whole**2 + by_share**2 + 2 * correlation * by_whole * by_share, 0))
            )
        return measure(
            "impact_fraction",
            whole.value * part,
            (limits[0], min(limits[1], 1)),
            _("from the fraction's limits and the share exposed"),
        )


def _fractions(counted: Tally, design: str, inputs: Inputs) -> Fractions:
    (summary,) = counted["fitted"]
    found = [
        item
        for item in summary["fractions"]
        if item["design"] == ("case-control" if design == "case-control" else "cohort")
    ]
    target = inputs.number("target_prevalence")
    lacking = {
        "matched": _("Matched sets need the case-control design."),
        "cox": _("Follow-up times need the cohort design."),
        "logistic": _("This change needs the data again. Reload or open {name}.").format(
            name=counted["file"]
        ),
    }
    if design == "trial":
        raise InputError(
            _(
                "Where the groups' sizes were chosen, a regression cannot give a population's PAF. Use "
                "strata, or the Relative risk tab."
            ),
            "design",
        )
    if not found:
        raise InputError(lacking[summary["kind"]], "design")
    if inputs.number("overall_risk") is not None:
        raise InputError(
            _("A regression takes no overall risk. Clear it, or adjust by strata."), "overall_risk"
        )
    if target and (
        not found[0]["everyone"] or (design == "case-control" and inputs.values["matched_controls"] == "yes")
    ):
        raise InputError(
            _("A target prevalence needs one yes/no exposure, and controls that were not matched."),
            "target_prevalence",
        )
    if summary["separated"] and inputs.settings.intervals == "classic":
        raise InputError(
            f"{wording.separation(summary['separated'])} "
            f"{_('There is no classic interval: choose the recommended ones.')}",
            "intervals",
        )
    return found[0]


def _work(reader: _Reader, found: Fractions, work: Working) -> None:
    summary, target = reader.summary, reader.inputs.number("target_prevalence")
    observed, expected = (
        work.given("O", summary["observed"]),
        work.given("E", summary["observed"] * _exp(found["joint"]["value"])),
    )
    if summary["kind"] == "cox":
        text = _(
            "By time {at}, if all had been followed so long, the model expects O = {o} cases; and E = "
            "{e} with everyone at the reference level."
        )
    elif found["design"] == "case-control":
        text = _(
            "There were O = {o} cases. Dividing each by its adjusted odds ratio leaves E = {e}: those "
            "expected with everyone at the reference level."
        )
    else:
        text = _(
            "There were O = {o} cases. Adding up each person's fitted risk at the reference level gives "
            "E = {e} expected cases."
        )
    work.say(
        text.format(
            at=trimmed(summary["horizon"]), o=trimmed(observed.value, 6), e=trimmed(expected.value, 6)
        )
    )
    if summary["effective_rows"] < summary["rows"] - 1e-6:
        work.say(_("Each person is counted by their weight."))
    work.step(_("PAF from observed and expected cases"), "PAF", (observed - expected) / observed, True, "paf")
    if target:
        whole, part, _error, _correlation = reader.moved(found, target)
        work.say(
            _(
                "To reach the target, a share s of the exposed, or of the unexposed, must change. If all "
                "did, the fraction averted would be F."
            )
        )
        work.step(
            _("Impact fraction"),
            "IF",
            work.given("s", part) * work.given("F", whole.value),
            True,
            "impact_fraction",
        )


def _what_if(summary: Summary, measures: dict[str, Measure], design: str) -> WhatIf:
    """Any PAF is the share of cases exposed times 1 − 1 / RR, for the ratio standardised to them."""
    share, paf = measure("case_prevalence", summary["exposed_cases"]), measures["paf"].value
    if not share.value > max(paf, 0):
        return WhatIf(None, [], lambda pairs: np.empty((0, 2)))
    ratio = replace(measure("rr", share.value / (share.value - paf)), label=_("Standardised ratio"))
    if design == "case-control" and not summary["separated"]:
        ratio = measures.get("odds_ratio", ratio)

    def paf_at(shares: Array, ratios: Array) -> Array:
        return np.asarray(shares * (1 - 1 / ratios))

    return WhatIf(
        PafSurface(share, ratio, paf_at),
        [ratio, share],
        lambda pairs: np.array(
            [
                paf_at(np.full(2, share.value), np.array(pairs[0])),
                paf_at(np.array(pairs[1]), np.full(2, ratio.value)),
            ]
        ),
        _("The model is not fitted again."),
        stands_in="odds" if design == "case-control" else "",
    )


def findings(inputs: Inputs, design: str) -> Findings:
    counted: Tally = inputs.values["line_list"]
    (summary,), found = counted["fitted"], _fractions(counted, design, inputs)
    reader = _Reader(summary, inputs)
    rows, own_notes = (
        reader.rows(counted, found),
        wording.notes_on(counted, design, inputs.settings.intervals),
    )
    measures = {key: item for key, item in rows[0].measures.items() if key != "shapley_share"}
    if len(rows) > 1:
        measures = reworded(
            {"paf": reader.fraction("paf", found["joint"])}, {"paf": _("Joint PAF of all factors")}
        )
    measures |= {"n": measure("n", summary["rows"]), "n_cases": measure("n_cases", summary["cases"])}
    if target := inputs.number("target_prevalence"):
        measures |= {
            "impact_fraction": reader.impact(found, target),
            "prevalence": measure("prevalence", found["prevalence"][0]),
        }
        own_notes += (
            [notes.TARGET_FROM_CONTROLS(share=percent(found["prevalence"][0]))]
            if design == "case-control"
            else []
        )
    horizon = _("In this population, by {time} = {at}").format(
        time=label_of(counted, counted["recipe"]["time"]), at=trimmed(summary["horizon"])
    )
    return Findings(
        measures,
        wording.method(counted, design, reader.classic),
        partial(_work, reader, found),
        partial(_what_if, summary, measures, design),
        presentation.charts(counted, reader.ratio_key, partial(reader.fraction, "paf")),
        own_notes,
        tables=presentation.tables(counted, reader.ratio_key),
        rows=rows,
        featured=(reader.ratio_key,),
        after=("paf_crude",),
        exposure=" + ".join(exposure_words(counted, item["name"]) for item in summary["exposures"]),
        frequency="prevalence" if design == "cross-sectional" else "risk",
        among=horizon if summary["kind"] == "cox" else "",
    )
