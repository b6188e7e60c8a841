"""What is said of a regression: its methods paragraph and its notes."""

from pafdesk.base.text import _, listing
from pafdesk.model.modes.line_list.regression import notes
from pafdesk.model.modes.line_list.regression.summary import Summary
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Method

#: Below these, at any level of an exposure or as degrees of freedom, only some intervals were shown to cover.
FEW_PEOPLE, FEW_CLUSTERS = 15, 20

_MODELS = {
    "logistic": _("We fitted a logistic regression to {rows:,} people, of whom {cases:,} were cases."),
    "matched": _(
        "We fitted a conditional logistic regression to {rows:,} people in matched sets, of whom "
        "{cases:,} were cases."
    ),
    "cox": _(
        "We fitted a Cox regression, with Breslow's handling of ties and baseline hazard, to {rows:,} "
        "people, of whom {cases:,} became cases."
    ),
}


def separation(names: list[str]) -> str:
    text = _(
        "There is separation in {names}: some values hold only cases, or none, so the ordinary estimate "
        "is infinite."
    )
    return text.format(names=listing(f"“{name}”" for name in names))


def method(counted: Tally, design: str, classic: bool) -> Method:
    (summary,), recipe = counted["fitted"], counted["recipe"]
    parts = [_MODELS[summary["kind"]].format(**summary), _("People with a missing value were left out.")]
    if confounders := [
        f"{item['label']} ({item['about']})" for item in counted["columns"] if item["role"] == "by"
    ]:
        parts.append(
            _("The model had main effects only, and adjusted for: {names}.").format(
                names=listing(confounders, 100)
            )
        )
    if summary["kind"] == "cox":
        parts.append(
            _(
                "The PAF is 1 minus the ratio of the mean predicted risk by time {at} with exposure at "
                "its reference level to that with exposure as observed."
            ).format(at=trimmed(summary["horizon"]))
        )
    elif design == "case-control":
        parts.append(
            _(
                "The PAF is 1 minus the mean, over cases, of the inverse of their odds ratio (Bruzzi et "
                "al. 1985)."
            )
        )
    else:
        parts.append(
            _(
                "The PAF is 1 minus the ratio of the cases predicted with exposure at its reference "
                "level to those observed (Greenland and Drescher 1993)."
            )
        )
    if len(summary["exposures"]) > 1:
        parts.append(
            _(
                "The joint PAF was divided into Shapley shares, by averaging over all orders of removal "
                "(Eide and Gefeller 1995)."
            )
        )
    if summary["separated"]:
        parts.append(_("As the data were separated, the likelihood was penalised (Firth 1993)."))
    limits = [_("Standard errors of ln(1 − PAF) came from each person's influence on it.")]
    if summary["survey"]:
        names = {
            _("weights"): recipe["weight"],
            _("clusters"): recipe["cluster"],
            _("strata"): recipe["survey_strata"],
        }
        limits.append(
            _("They allow for the survey's design ({parts}). Degrees of freedom: {df:,}.").format(
                parts=listing(name for name, used in names.items() if used), df=summary["degrees_of_freedom"]
            )
        )
    if classic:
        limits.append(_("Limits are normal ones on that scale, and Wald limits for ratios."))
    elif summary["profiled"]:
        limits.append(
            _(
                "Ratios have penalised profile-likelihood limits (Firth 1993). The PAF's limits follow "
                "it to those, and add its remaining variance, by PAF Desk's own construction."
            )
        )
    else:
        limits.append(
            _(
                "Ratios have Wald limits, with Student's t. The PAF's limits follow it to those, and add "
                "its remaining variance, by PAF Desk's own construction."
            )
        )
    return Method(" ".join(map(str, parts)), " ".join(map(str, limits)))


def _on_coverage(summary: Summary, classic: bool) -> list[Note]:
    counts = [
        pair
        for item in summary["exposures"]
        for pair in (item["reference_counts"], *(level["counts"] for level in item["levels"]))
    ]
    smallest = (
        min(pair[0] if summary["kind"] == "cox" else min(pair) for pair in counts)
        * summary["effective_rows"]
        / summary["rows"]
    )
    if classic:
        return (
            [notes.CLASSIC_SMALL()]
            if smallest < FEW_PEOPLE or summary["degrees_of_freedom"] < FEW_CLUSTERS
            else []
        )
    if summary["kind"] == "logistic" and not summary["survey"]:
        return [notes.SHARES_UNPROVEN()] if len(summary["exposures"]) > 1 and smallest < FEW_PEOPLE else []
    return [notes.UNPROVEN()] if smallest < FEW_PEOPLE or summary["degrees_of_freedom"] < FEW_CLUSTERS else []


def notes_on(counted: Tally, design: str, intervals: str) -> list[Note]:
    (summary,), people = counted["fitted"], counted["people"]
    fewest = (
        summary["cases"]
        if summary["kind"] == "cox"
        else min(summary["cases"], summary["rows"] - summary["cases"])
    )
    at, cox = trimmed(summary["horizon"]), summary["kind"] == "cox"
    possible = (
        (summary["separated"], notes.SEPARATED(separation=separation(summary["separated"]))),
        (fewest < 5 * summary["terms"], notes.FEW_PER_TERM(terms=summary["terms"], count=fewest)),
        (summary["rows"] < 0.85 * people, notes.MANY_LEFT_OUT(rows=summary["rows"], people=people)),
        (
            cox and summary["followed"] < min(10, summary["rows"] / 10),
            notes.FEW_FOLLOWED(count=summary["followed"], at=at),
        ),
        (True, notes.ROWS_USED(people=people, **summary)),
        (cox and not counted["recipe"]["at"].strip(), notes.DEFAULT_HORIZON(at=at)),
        (len(summary["exposures"]) > 1, notes.OWN_DO_NOT_ADD()),
        (
            True,
            notes.MEDIATORS()
            if counted["recipe"]["by"] or len(summary["exposures"]) > 1
            else notes.NOT_ADJUSTED(),
        ),
        (cox, notes.HAZARDS()),
        (design == "case-control", notes.RARE_OUTCOME()),
        (intervals == "simulation", notes.NO_SIMULATION()),
    )
    return [note for applies, note in possible if applies] + _on_coverage(summary, intervals == "classic")
