"""Builds the report: the answer first, then what a reviewer needs in order to check it."""

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from pafdesk.base.errors import Progress, no_progress
from pafdesk.base.text import _, printable
from pafdesk.base.version import __version__
from pafdesk.model.inputs.common_fields import SOURCES
from pafdesk.model.modes import MODES
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.charts.chart import Chart
from pafdesk.model.results.comparison import comparison_charts, comparison_table
from pafdesk.model.results.references import cited_in
from pafdesk.model.results.result import ChartOrTable, Measure, Result, Row
from pafdesk.model.results.sensitivity import sensitivity_outputs
from pafdesk.model.results.tables.measure_tables import all_measures, interval_heading
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.teaching.practice import TOPICS, Problem
from pafdesk.report.document import (
    DEFAULT_SECTIONS,
    SECTIONS,
    Block,
    Cards,
    Document,
    Heading,
    Paragraph,
    Records,
    Space,
)

PROGRAM = f"PAF Desk {__version__}"

ASSUMPTIONS = (
    _(
        "Causality. The figures hold only if the exposure causes the outcome. An association alone "
        "does not show that."
    ),
    _(
        "Confounding. Any bias or confounding left in the effect estimate passes into the "
        "attributable fraction."
    ),
    _(
        "Matching populations. The effect estimate, the prevalence and the case total must apply to "
        "the same people, with the exposure defined in the same way."
    ),
    _(
        "Time lag. Today's cases follow from past exposure, and ending an exposure lowers the risk "
        "only over time."
    ),
    _(
        "Full removal. The PAF supposes that the exposure ends entirely and that nothing else "
        "changes. A real policy achieves less."
    ),
    _(
        "PAFs do not add. One case can have several causes, so the PAFs of different exposures may "
        "sum past 100%."
    ),
)


def _today() -> str:
    return datetime.date.today().isoformat()


def _typed(result: Result, key: str) -> str:
    return printable(result.analysis.values[key]).strip()


def _charts_and_tables(result: Result, outputs: Sequence[ChartOrTable]) -> list[Block]:
    """Without the notices that stand in for what these inputs cannot give."""
    return [
        item
        for item in (output.build(result) for output in outputs)
        if isinstance(item, Chart) or item.header
    ]


def _answer(result: Result) -> Iterator[Block]:
    yield Paragraph(result.sentence, "lead")
    shown = [result.measures[key] for key in result.headline]
    yield from (
        []
        if not shown
        else [
            Cards(
                [
                    (
                        item.label,
                        item.text,
                        item.interval_text and f"{interval_heading(result.level)} {item.interval_text}",
                    )
                    for item in shown
                ]
            )
        ]
    )
    for note in result.notes:
        yield Paragraph(
            (_("Caution: {note}") if note.level == "warning" else _("Note: {note}")).format(
                note=note.plain_text
            ),
            "bullet",
        )


def _inputs(result: Result) -> Iterator[Block]:
    sources = {item.key: (item.label, text) for item in SOURCES if (text := _typed(result, item.key))}
    lines = [(_("Exposure"), result.exposure, ""), (_("Outcome"), result.outcome, "")]
    fields = MODES[result.analysis.mode].fields
    beside = {
        key: fields[key].source
        for key in result.input_lines
        if key in fields and fields[key].source in sources
    }
    for key, (label, text) in result.input_lines.items():
        lines.append((label, text, sources[beside[key]][1] if key in beside else ""))
    lines += [
        (label, text, "")
        for key, (label, text) in sources.items()
        if key not in beside.values() and key != "author"
    ]
    width = 3 if beside else 2
    yield ResultTable(
        "",
        (_("Input"), _("Value"), _("Source"))[:width],
        [[Cell(text) for text in line[:width]] for line in lines],
    )
    yield from _charts_and_tables(result, result.data)


def methods_paragraph(result: Result) -> str:
    """Ready to paste into a paper."""
    opening = _("We estimated the population attributable fraction (PAF) of {outcome} for {exposure}.")
    parts = [
        opening.format(outcome=result.outcome, exposure=result.exposure),
        result.method.formula,
        result.method.intervals,
    ]
    if result.leads_with_prevention:
        parts.append(
            _(
                "As the exposure is protective, the prevented fraction, 1 − 1 / (1 − PAF), is "
                "reported (Miettinen 1974)."
            )
        )
    if "attributable_cases" in result.measures:
        parts.append(
            _("Attributable cases are the PAF times the total number of cases, which was taken as exact.")
        )
    if "impact_fraction" in result.measures:
        parts.append(
            _(
                "The impact fraction is the share of cases averted by moving from the present "
                "exposure to the target."
            )
        )
    if any(result.measures[key].lower is not None for key in result.headline):
        parts.append(_("The confidence level is {level}.").format(level=level_text(result.level)))
    return " ".join([*parts, _("Calculations were made with {program}.").format(program=PROGRAM)])


def _section(result: Result, key: str, with_sensitivity: bool) -> Iterator[Block]:
    match key:
        case "inputs":
            yield from _inputs(result)
        case "results":
            yield from _charts_and_tables(result, result.tables)
            title = _("All measures for {name}").format(name=result.exposure) if result.tables else ""
            if result.measures:
                yield replace(all_measures(result), title=title)
        case "charts":
            yield from _charts_and_tables(result, result.charts)
        case "sensitivity":
            yield from _charts_and_tables(result, sensitivity_outputs(result))
        case "working":
            yield from result.steps()
        case "methods":
            yield Paragraph(text := methods_paragraph(result))
            yield from (
                Paragraph(reference, "small")
                for reference in cited_in(f"{text} VanderWeele and Ding 2017" if with_sensitivity else text)
            )


def _records(results: Sequence[Result]) -> Records:
    rows: list[Sequence[str | float | None]] = [
        ("analysis", "group", "row", "measure", "label", "value", "lower", "upper", "level", "method")
    ]

    def add(
        result: Result, group: str, name: str, measures: Mapping[str, Measure], parts: Sequence[Row]
    ) -> None:
        for key, item in measures.items():
            level = None if item.lower is None else result.level
            rows.append(
                (
                    result.title,
                    group,
                    name,
                    key,
                    item.label,
                    item.value,
                    item.lower,
                    item.upper,
                    level,
                    item.method,
                )
            )
        for part in parts:
            full = f"{name}: {part.name}" if name else part.name
            counts = [
                *zip("abcd", part.counts or (), strict=False),
                *([] if part.missing is None else [("missing", part.missing)]),
            ]
            rows.extend(
                (result.title, group, full, key, _("Count"), count, None, None, None, "")
                for key, count in counts
            )
            add(result, group, full, part.measures, part.rows)

    for result in results:
        add(result, "", "", result.measures, result.rows)
        for group in result.groups:
            add(result, group.name, "", group.measures, group.rows)
        for heading, parts in result.totals.items():
            for part in parts if parts is not result.groups else ():
                add(result, f"{heading}: {part.name}", "", part.measures, part.rows)
    return rows


def report(
    results: Sequence[Result],
    sections: Collection[str] = DEFAULT_SECTIONS,
    paper: str = "A4",
    progress: Progress = no_progress,
) -> Document:
    several, blocks = len(results) > 1, list[Block]()
    if several:
        blocks += [Heading(_("Summary")), comparison_table(results), *comparison_charts(results)]
    for done, result in enumerate(results):
        progress(done / len(results))
        blocks += (
            [Heading(result.title, new_page=bool({"charts", "sensitivity"} & set(sections)))]
            if several
            else []
        )
        blocks += _answer(result)
        for key in (key for key in SECTIONS if key in sections):
            if content := list(_section(result, key, "sensitivity" in sections)):
                blocks += [Heading(SECTIONS[key], 1 + several), *content]
    if "assumptions" in sections:
        blocks += [Heading(SECTIONS["assumptions"]), *(Paragraph(text, "bullet") for text in ASSUMPTIONS)]
    first = results[0]
    author = ", ".join(dict.fromkeys(filter(None, (_typed(result, "author") for result in results))))
    title = _("Attributable fractions: {count} analyses").format(count=len(results))
    if not several:
        title = first.analysis.name or _("How much of {outcome} is due to {exposure}?").format(
            outcome=first.outcome, exposure=first.exposure
        )
        title = first.title if first.leads_with_prevention else title
    subtitle = " · ".join(filter(None, ("" if several else _typed(first, "population"), author, _today())))
    return Document(
        printable(title),
        subtitle,
        blocks,
        f"{PROGRAM} · {_today()}",
        lambda: _records(results),
        author,
        paper,
    )


def practice_sheet(
    problems: Sequence[Problem], set_number: int, topic: str, key: bool, paper: str = "A4"
) -> Document:
    """A worksheet, or with `key` its answers and working."""
    blocks: list[Block] = (
        []
        if key
        else [
            Paragraph(_("Name: ______________________________    Show your working, and answer in percent."))
        ]
    )
    for number, problem in enumerate(problems, 1):
        blocks += [Heading(_("Problem {number}").format(number=number), 2), Paragraph(problem.text)]
        answer = Paragraph(
            _("Answer: {answer}").format(answer=problem.result.measures[problem.key].text), "lead"
        )
        blocks += [answer, *problem.steps] if key else [Space(7)]
    title = _("Attributable fractions: answer key") if key else _("Attributable fractions: worksheet")
    return Document(
        title,
        _("Set {number} · {topic}").format(number=set_number, topic=TOPICS[topic]),
        blocks,
        PROGRAM,
        paper=paper,
    )
