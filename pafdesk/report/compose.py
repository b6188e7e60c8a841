"""Builds the report: the answer first, then what a reviewer needs in order to check it."""

import datetime
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from pafdesk.base.errors import Progress, no_progress
from pafdesk.base.text import _, printable, shorten
from pafdesk.base.version import __version__
from pafdesk.model.inputs.common_fields import SOURCES
from pafdesk.model.modes import MODES
from pafdesk.model.numbers.formatting import level_text
from pafdesk.model.results.as_text import RECORD_KEYS
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.charts.forest_and_bars import first_lines, first_of
from pafdesk.model.results.comparison import comparison_charts, comparison_table
from pafdesk.model.results.notes import ALL_EXAMPLES
from pafdesk.model.results.references import cited_in
from pafdesk.model.results.result import ALL_MEASURES, ChartOrTable, Result, measures_table
from pafdesk.model.results.sensitivity import sensitivity_outputs
from pafdesk.model.results.tables.measure_tables import interval_heading
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.report.document import (
    BRIEF,
    DEFAULT_SECTIONS,
    SECTIONS,
    Block,
    Cards,
    Document,
    Heading,
    Paragraph,
)

_CHECKSUM = "sha256"
#: A brief shows this many lines of its table and its chart.
_BRIEF_LINES = 8
PROGRAM_NAME = "PAF Desk"
PROGRAM = f"{PROGRAM_NAME} {__version__}"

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
        for item in (output.build(result) for output in outputs if not output.on_screen_only)
        if isinstance(item, Chart) or item.header
    ]


def _answer(result: Result, brief: bool) -> Iterator[Block]:
    yield Paragraph(result.sentence, "lead")
    lead = [result.brief.lead] if brief and result.brief and result.brief.lead in result.headline else []
    if shown := [result.measures[key] for key in dict.fromkeys([*lead, *result.headline])]:
        yield Cards(
            [
                (
                    item.label,
                    item.text,
                    item.interval_text and f"{interval_heading(result.level)} {item.interval_text}",
                )
                for item in shown
            ]
        )
    for note in result.notes:
        if note.level == "warning":
            yield Paragraph(_("Caution: {note}").format(note=note.plain_text), "caution")
        elif note.code == ALL_EXAMPLES.code or not (brief or note.about_reading):
            yield Paragraph(note.plain_text, "bullet")


def _first_lines(block: Block) -> Block:
    if isinstance(block, Chart):
        return first_lines(block, _BRIEF_LINES)
    if not isinstance(block, ResultTable) or len(block.rows) <= _BRIEF_LINES + 1:
        return block
    total = block.rows[-1:] if block.rows[-1][0].strong else ()
    caption = f"{block.caption} {first_of(len(block.rows) - len(total), _BRIEF_LINES)}".strip()
    return replace(block, rows=[*block.rows[:_BRIEF_LINES], *total], caption=caption)


def _brief(result: Result) -> Iterator[Block]:
    main = [output for output in (*result.tables, *result.data) if not output.appendix][:1] or [ALL_MEASURES]
    chart = next((item for output in result.charts if isinstance(item := output.build(result), Chart)), None)
    usual = [*filter(None, [chart]), *_charts_and_tables(result, main)]
    yield from map(_first_lines, _charts_and_tables(result, result.brief.outputs) if result.brief else usual)
    lines = [line for key, line in result.input_lines.items() if key != _CHECKSUM]
    lines += [
        (item.label, text) for item in SOURCES if (text := _typed(result, item.key)) and item.key != "author"
    ]
    if lines:
        given = " · ".join(
            _("{label}: {value}").format(label=label, value=shorten(text, 200)) for label, text in lines
        )
        yield Paragraph(_("Source. {inputs}.").format(inputs=given.rstrip(".")), "small")
    yield Paragraph(
        _("Method. {formula} {intervals}").format(
            formula=result.method.formula, intervals=result.method.intervals
        ),
        "small",
    )


def _steps_table(result: Result) -> ResultTable:
    has_sources = len({step.source for step in result.shaping}) > 1 or result.analysis.values.get("sources")
    rows = [
        [
            Cell(str(number)),
            *([Cell(step.source)] if has_sources else []),
            Cell(step.sentence()),
            Cell(PROGRAM_NAME if step.is_proposed else _("The analyst")),
        ]
        for number, step in enumerate(result.shaping, 1)
    ]
    header = ["", *([_("Source")] if has_sources else []), _("Step"), _("Chosen by")]
    return ResultTable(_("The steps that shaped the data"), header, rows)


def _appendix(result: Result, sections: Collection[str]) -> Iterator[Block]:
    if "inputs" in sections and result.shaping:
        yield _steps_table(result)
    if "results" in sections:
        yield from _charts_and_tables(result, [output for output in result.tables if output.appendix])
    if "inputs" in sections and _CHECKSUM in result.input_lines:
        label, text = result.input_lines[_CHECKSUM]
        yield Paragraph(_("{label}: {value}").format(label=label, value=text), "small")


def _numbered(blocks: Sequence[Block]) -> list[Block]:
    found = list[Block]()
    tables = count(1)
    figures = count(1)
    for block in blocks:
        if isinstance(block, ResultTable):
            block = replace(
                block,
                title=_("Table {number}. {title}").format(number=next(tables), title=block.title).strip(),
            )
        elif isinstance(block, Chart):
            block = replace(
                block, title=_("Figure {number}. {title}").format(number=next(figures), title=block.title)
            )
        found.append(block)
    return found


def _inputs(result: Result) -> Iterator[Block]:
    sources = {item.key: (item.label, text) for item in SOURCES if (text := _typed(result, item.key))}
    lines = [(_("Exposure"), result.exposure, ""), (_("Outcome"), result.outcome, "")]
    fields = MODES[result.analysis.mode].fields
    beside = {
        key: fields[key].source
        for key in result.input_lines
        if key in fields and fields[key].source in sources
    }
    for key, (label, text) in (item for item in result.input_lines.items() if item[0] != _CHECKSUM):
        lines.append((label, text, sources[beside[key]][1] if key in beside else ""))
    lines += [
        (label, text, "")
        for key, (label, text) in sources.items()
        if key not in beside.values() and key != "author"
    ]
    width = 3 if beside else 2
    yield ResultTable(
        _("The inputs"),
        (_("Input"), _("Value"), _("Source"))[:width],
        [[Cell(text) for text in line[:width]] for line in lines],
    )
    yield from _charts_and_tables(result, result.data)
    if reading := [note.plain_text for note in result.notes if note.about_reading]:
        yield Paragraph(" ".join(reading), "small")


def methods_paragraph(result: Result) -> str:
    """Ready to paste into a paper."""
    opening = _(
        "We estimated the population attributable fraction (PAF): the share of {cases} that is due to "
        "{exposure}."
    )
    parts = [
        opening.format(cases=result.cases_phrase, exposure=result.exposure_phrase),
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
            yield from _charts_and_tables(result, [output for output in result.tables if not output.appendix])
            title = (
                _("All measures for {name}").format(name=result.exposure)
                if result.tables
                else _("All measures")
            )
            if result.measures:
                yield replace(measures_table(result), title=title)
        case "charts":
            yield from _charts_and_tables(result, result.charts)
        case "sensitivity":
            yield from _charts_and_tables(result, sensitivity_outputs(result))
        case "working":
            yield from result.working()
        case "methods":
            yield Paragraph(text := methods_paragraph(result))
            if with_sensitivity and "e-value" in result.sensitivity:
                text += " VanderWeele and Ding 2017"
            yield from (Paragraph(reference, "small") for reference in cited_in(text))


def _warning_records(result: Result) -> Iterator[list[str]]:
    for note in (note for note in result.notes if note.level == "warning"):
        known = {"analysis": result.title, "measure": "warning", "label": note.plain_text}
        yield [known.get(key, "") for key in RECORD_KEYS]


def report(
    results: Sequence[Result],
    sections: Collection[str] = DEFAULT_SECTIONS,
    paper: str = "A4",
    progress: Progress = no_progress,
) -> Document:
    several = len(results) > 1
    blocks = list[Block]()
    brief = set(sections) == {BRIEF}
    if several:
        blocks += [Heading(_("Summary")), comparison_table(results), *comparison_charts(results)]
    for done, result in enumerate(results):
        progress(done / len(results))
        blocks += (
            [Heading(result.title, new_page=bool({"charts", "sensitivity", BRIEF} & set(sections)))]
            if several
            else []
        )
        blocks += _answer(result, brief)
        blocks += _brief(result) if BRIEF in sections else ()
        for key in (key for key in SECTIONS if key in sections):
            if content := list(_section(result, key, "sensitivity" in sections)):
                blocks += [Heading(SECTIONS[key], 1 + several), *content]
    if "assumptions" in sections:
        blocks += [Heading(SECTIONS["assumptions"]), *(Paragraph(text, "bullet") for text in ASSUMPTIONS)]
    appendices = [(result, parts) for result in results if (parts := list(_appendix(result, sections)))]
    blocks += [Heading(_("Appendix"))] if appendices else []
    for result, parts in appendices:
        blocks += [Heading(result.title, 2), *parts] if several else parts
    first = results[0]
    author = ", ".join(dict.fromkeys(filter(None, (_typed(result, "author") for result in results))))
    title = _("Attributable fractions: {count} analyses").format(count=len(results))
    if not several:
        title = first.analysis.name or _("What share of {cases} is due to {exposure}?").format(
            cases=first.cases_phrase, exposure=first.exposure_phrase
        )
        title = first.title if first.leads_with_prevention else title
    subtitle = " · ".join(filter(None, ("" if several else _typed(first, "population"), author, _today())))
    return Document(
        printable(title),
        subtitle,
        _numbered(blocks),
        f"{PROGRAM} · {_today()}",
        lambda: [RECORD_KEYS, *(record for result in results for record in result.records())],
        author,
        paper,
        brief,
        sheets=lambda: [table for result in results for table in result.sheets()],
        warnings=[record for result in results for record in _warning_records(result)],
    )
