"""The icon array: the answer as 1,000 people or 100 cases, with a sentence in natural frequencies."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pafdesk.base.text import _
from pafdesk.model.results.chart import Axis, Chart, Colour, Dots
from pafdesk.model.results.result import ChartOrTable, Result
from pafdesk.model.results.sentence import spans_no_effect
from pafdesk.model.results.tables.table import ResultTable, notice


class _Part(NamedTuple):
    name: str
    share: float
    colour: Colour
    shape: Literal["circle", "square", "diamond"] = "circle"
    hollow: bool = False


def apportion(shares: Sequence[float], total: int) -> list[int]:
    """Whole numbers in proportion to `shares` that sum to `total`, by largest remainders.

    >>> apportion([1, 1, 1], 100)
    [34, 33, 33]
    """
    exact = [max(share, 0) for share in shares]
    exact = [round(share * total / sum(exact), 9) for share in exact]
    counts = [int(value) for value in exact]
    for index in sorted(range(len(exact)), key=lambda i: counts[i] - exact[i])[: total - sum(counts)]:
        counts[index] += 1
    return counts


def _case_parts(result: Result) -> list[_Part]:
    """Shares of the cases: of those that there would be without the exposure, if it protects."""
    if result.protective:
        effect = result.measures["pf_population"].value
        first = _Part(_("Exposed, prevented"), effect, "orange", "diamond")
        seen = 1 - effect
    else:
        effect = result.measures["paf"].value
        first = _Part(_("Exposed, attributable"), effect, "blue", "diamond")
        seen = 1.0
    if "case_prevalence" not in result.measures:
        name = _("Prevented") if result.protective else _("Attributable")
        return [first._replace(name=name), _Part(_("Would have happened anyway"), 1 - effect, "grey")]
    unexposed = seen * (1 - result.measures["case_prevalence"].value)
    anyway = _Part(_("Exposed, would have happened anyway"), 1 - effect - unexposed, "grey", "square")
    return [first, anyway, _Part(_("Unexposed, would have happened anyway"), unexposed, "grey")]


def _people_parts(result: Result, cases: list[_Part]) -> list[_Part] | None:
    """Shares of everyone, where risks are known and 1,000 people would hold enough cases to see."""
    measures = result.measures
    if not all(key in measures for key in ("risk_total", "prevalence", "case_prevalence", "number_needed")):
        return None
    risk = measures["risk_total"].value * (1 - min(measures["paf"].value, 0))
    if not 0.02 <= risk <= 1:
        return None
    effect, anyway, unexposed = (part._replace(share=part.share * risk) for part in cases)
    exposed = measures["prevalence"].value
    well = _Part(
        _("Exposed, no outcome"), exposed - effect.share - anyway.share, "grey", "square", hollow=True
    )
    return [
        effect,
        anyway,
        well,
        unexposed,
        _Part(_("Unexposed, no outcome"), 1 - exposed - unexposed.share, "grey", hollow=True),
    ]


def _sentence(result: Result, counts: list[int], people: bool) -> str:
    words = {"exposure": result.exposure_phrase, "cases": result.cases_phrase, "effect": counts[0]}
    if people:
        anyway = counts[1] + counts[3]
        template = (
            _(
                "Of 1,000 people, {exposed} are exposed and {anyway} are cases. Without {exposure}, "
                "there would be {effect} more."
            )
            if result.protective
            else _(
                "Of 1,000 people, {exposed} are exposed and {ill} are cases: {effect} because of "
                "{exposure}, and {anyway} who would have been cases anyway."
            )
        )
        return template.format(exposed=sum(counts[:3]), ill=anyway + counts[0], anyway=anyway, **words)
    template = (
        _(
            "Of 100 {cases} that there would be without {exposure}, {effect} are prevented and "
            "{anyway} happen anyway."
        )
        if result.protective
        else _(
            "Of 100 {cases}, {effect} are attributable to {exposure} and {anyway} would have happened anyway."
        )
    )
    return template.format(anyway=100 - counts[0], **words)


def icon_array(result: Result) -> Chart | ResultTable:
    if "paf" not in result.measures or math.isinf(result.measures["paf"].value):
        return notice(_("Icon array"), _("This picture needs a finite PAF."))
    cases = _case_parts(result)
    people = _people_parts(result, cases)
    parts, columns, rows = (people, 50, 20) if people else (cases, 20, 5)
    counts = apportion([part.share for part in parts], columns * rows)
    marks = []
    start = 0
    for part, count in zip(parts, counts, strict=True):
        positions = range(start, start + count)
        name = f"{part.name}: {count}"
        x = [position // rows + 0.5 for position in positions]
        y = [rows - 0.5 - position % rows for position in positions]
        marks.append(Dots(x, y, part.colour, name, name, part.shape, part.hollow, icon=True))
        start += count
    caption = _sentence(result, counts, bool(people))
    if spans_no_effect(result.measures["paf"]):
        caption = _("The interval includes no effect. If the estimate is right: {sentence}").format(
            sentence=caption
        )
    title = _("1,000 people") if people else _("100 cases")
    return Chart(
        title,
        Axis("", 0, columns, "hidden"),
        Axis("", 0, rows, "hidden"),
        marks,
        caption,
    )


ICON_ARRAY = ChartOrTable(_("Icon array"), icon_array)
