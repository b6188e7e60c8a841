"""The answer in one sentence."""

from collections.abc import Mapping

from pafdesk.base.text import _
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.numbers import formatting
from pafdesk.model.results.result import Measure


def answer_sentence(
    measures: Mapping[str, Measure], inputs: Inputs, words: dict[str, str], cases: float | None
) -> str:
    existing = inputs.values.get("design") == "cross-sectional"
    words = words | {"cases": _("existing cases") if existing else _("cases")}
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
        figure=measures[key].describe(inputs.settings.level),
        count=count and count.text,
        total=formatting.trimmed(cases or 0),
        **words,
    )
