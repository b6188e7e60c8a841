"""Analyses each exposure of a line list as a table or strata, and ranks them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from pafdesk.base import language
from pafdesk.base.errors import InputError
from pafdesk.base.guesses import Question
from pafdesk.base.text import _, listing, printable
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.modes.line_list import dose, notes, presentation, wording
from pafdesk.model.modes.line_list.recipe import has
from pafdesk.model.modes.line_list.tally import Exposure, Tally, label_of
from pafdesk.model.modes.shared.from_counts import CountOptions, options_for
from pafdesk.model.modes.two_by_two.findings import table_findings, worded
from pafdesk.model.modes.two_by_two.study import Study
from pafdesk.model.results.conclusion import Findings, derive
from pafdesk.model.results.measures import EXACT_KEYS, measure
from pafdesk.model.results.notes import Note
from pafdesk.model.results.result import Measure, Measures, Row
from pafdesk.stats import fractions, quietly

#: An exposure is listed last if fewer than this share answered, of those who did for the best answered one.
_FEW = 0.5


@dataclass
class _Analysed:
    exposure: Exposure
    study: Study
    levels: dose.Dose | None

    def __post_init__(self) -> None:
        if self.levels:
            self.study.amend(self.levels.measures)

    @quietly
    def row(self, counted: Tally, cases: float | None) -> Row:
        study = self.study
        measures, (a, b, c, d) = study.figures[0], study.totals
        if study.adjusted and not study.options.case_control:
            risks = {"risk_exposed": fractions.risk(a, b), "risk_unexposed": fractions.risk(c, d)}
            measures = measures | {key: measure(key, risk) for key, risk in risks.items()}
        return Row(
            printable(self.exposure["name"]),
            Measures(
                worded(derive(measures, cases), study.options, study.adjusted), study.exact_tests, EXACT_KEYS
            ),
            tuple(map(int, study.totals)),
            self.exposure["missing"],
            self.levels.rows if self.levels else (),
            label_of(counted, self.exposure["name"]),
        )


def _nothing_to_analyse(counted: Tally, left_out: Sequence[Sequence[str]]) -> InputError:
    for guess in counted["guesses"]:
        if guess["certainty"] == "open":
            return Question(guess, "line_list")
    reasons = listing((f"{name} ({reason})" for name, reason in reversed(left_out)), 5)
    message = _(
        "No column can be used as an exposure. Left out: {reasons}. Say which values count as yes, or "
        "name a reference level."
    )
    return InputError(message.format(reasons=reasons or "–"), "line_list")


def _notes(
    counted: Tally, rows: Sequence[Row], sparse: list[str], left_out: Sequence[Sequence[str]]
) -> list[Note]:
    found = []
    if len(rows) > 1:
        note = notes.PAFS_DO_NOT_ADD_CHOSEN if counted["recipe"]["headline"] else notes.PAFS_DO_NOT_ADD
        found.append(note(name=rows[0].title))
    if rows[0].name in sparse:
        found.append(notes.HEADLINE_FEW_ANSWERED(name=rows[0].title))
    if last := [row.title for row in rows[1:] if row.name in sparse]:
        found.append(notes.FEW_ANSWERED(names=listing(last, 8)))
    asked = {
        name for guess in counted["guesses"] if guess["certainty"] == "open" for name in guess["columns"]
    }
    if others := [name for name, _reason in left_out if name not in asked]:
        found.append(notes.COLUMNS_LEFT_OUT(names=listing(others, 8)))
    worst = max(
        (row for row in rows if row is rows[0] or row.name not in sparse), key=lambda row: row.missing or 0
    )
    if worst.missing:
        note = notes.MANY_MISSING if worst.missing > 0.1 * counted["people"] else notes.SOME_MISSING
        found.append(note(count=worst.missing, people=counted["people"], name=worst.title))
    return found


@lru_cache(maxsize=256)
def _figures_of(table: tuple[int, ...], options: CountOptions, _language: str) -> dict[str, Measure]:
    return Study(np.array([table], float), options).figures[0]


def _recall_figures(study: Study) -> None:
    """Most keystrokes change no count, so a plain table's figures are not worked out again."""
    if not study.adjusted and study.options.own_shares and study.options.intervals != "simulation":
        study.figures = dict(_figures_of(tuple(study.totals), study.options, language.current())), None


def findings(inputs: Inputs, design: str) -> Findings:
    counted: Tally = inputs.values["line_list"]
    options, left_out, found = options_for(inputs, design), list(counted["left_out"]), []
    for done, exposure in enumerate(counted["exposures"]):
        inputs.progress(done / len(counted["exposures"]))
        study = Study(np.array(exposure["tables"], float), options)
        if reason := study.refusal:
            left_out.append([exposure["name"], reason[0].lower() + reason[1:].rstrip(".")])
        elif exposure["levels"] and options.overall_risk:
            raise InputError(
                _("An overall risk cannot be used with an exposure that has levels."), "overall_risk"
            )
        else:
            _recall_figures(study)
            found.append(
                _Analysed(exposure, study, dose.Dose(exposure, options) if exposure["levels"] else None)
            )
    if not found:
        raise _nothing_to_analyse(counted, left_out)
    chosen, most = counted["recipe"]["headline"], max(item.study.totals.sum() for item in found)
    sparse = [printable(item.exposure["name"]) for item in found if item.study.totals.sum() < _FEW * most]
    found.sort(
        key=lambda item: (
            not has([chosen], item.exposure["name"]),
            item.exposure["name"] in sparse,
            -item.study.figures[0]["paf"].value,
        )
    )
    first = found[0]
    if chosen and not has([chosen], first.exposure["name"]):
        raise InputError(
            _("The answer cannot be about “{name}”, which is not among the exposures.").format(name=chosen),
            "headline",
        )
    rows = [item.row(counted, inputs.number("cases")) for item in found]
    result = table_findings(first.study, _notes(counted, rows, sparse, left_out))
    result.rows, result.exposure = rows, wording.exposure_words(counted, first.exposure["name"])
    result.tables = presentation.tables(counted, left_out, options, bool(first.levels))
    result.charts = [*presentation.charts(options, first.exposure), *result.charts]
    if first.levels:
        trend = f" {dose.TREND}" if "p_trend" in result.measures else ""
        result.method = replace(result.method, formula=f"{result.method.formula} {dose.METHOD}{trend}")
        result.work = first.levels.work
        result.notes.append(notes.LEVELS_TOGETHER(reference=first.exposure["levels"][0]))
    return result
