"""The answer in one sentence."""

from collections.abc import Mapping

from pafdesk.base.text import _
from pafdesk.model.numbers import formatting
from pafdesk.model.results.result import Frequency, Measure


def answer_sentence(
    measures: Mapping[str, Measure],
    level: float,
    exposure: str,
    outcome: str,
    cases: float | None,
    frequency: Frequency,
) -> str:
    words = {
        "exposure": exposure,
        "outcome": outcome,
        "cases": _("existing cases") if frequency == "prevalence" else _("cases"),
    }
    templates = {
        "pf_population": (
            _(
                "In this population, {exposure} prevents an estimated {figure} of the {cases} of "
                "{outcome} that there would otherwise be."
            ),
            _(
                "In this population, {exposure} prevents an estimated {figure} of the {cases} of "
                "{outcome} that there would otherwise be: about {count} on top of the {total} seen."
            ),
        ),
        "paf": (
            _(
                "In this population, an estimated {figure} of {cases} of {outcome} are attributable "
                "to {exposure}."
            ),
            _(
                "In this population, an estimated {figure} of {cases} of {outcome} are attributable "
                "to {exposure}: about {count} of {total}."
            ),
        ),
        "pf_exposed": (
            _(
                "Among the exposed, {exposure} prevents an estimated {figure} of the {cases} of "
                "{outcome} that there would otherwise be."
            ),
        ),
        "af_exposed": (
            _(
                "Among the exposed, an estimated {figure} of {cases} of {outcome} are attributable to "
                "{exposure}."
            ),
        ),
    }
    key = next(key for key in templates if key in measures)
    count = measures.get("prevented_cases") or measures.get("attributable_cases")
    return templates[key][-1 if count else 0].format(
        figure=measures[key].describe(level),
        count=count and count.text,
        total=formatting.trimmed(cases or 0),
        **words,
    )
