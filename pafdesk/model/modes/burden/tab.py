"""A burden table: exposure levels, several risk factors and many groups."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing
from pafdesk.model.inputs import common_fields
from pafdesk.model.inputs.analysis import Settings, Values
from pafdesk.model.inputs.checked import Inputs
from pafdesk.model.inputs.fields import Field
from pafdesk.model.modes.arguments import FILE_ARGUMENTS, as_text, open_table
from pafdesk.model.modes.burden import as_typed, headings, notes, presentation, protective, rows, working
from pafdesk.model.modes.burden.calculation import Calculation
from pafdesk.model.modes.burden.groups import arrange
from pafdesk.model.modes.mode import Command, Mode, Pace
from pafdesk.model.numbers.kinds import Kind
from pafdesk.model.results import intervals
from pafdesk.model.results.conclusion import Findings, conclude, reworded
from pafdesk.model.results.notes import FILE_READ_AS, Note
from pafdesk.model.results.result import ChartOrTable, Measure, Method, Result
from pafdesk.model.results.sentence import Headline, Words, spans_no_effect

#: Made-up figures that show every column in use. They are the tab's example and the template.
TEMPLATE = as_typed.table_of(
    ["group", "factor", "level", "prevalence (%)", "rr", "cases", "target (%)"],
    [
        ["Men", "Smoking", "Former", "28 (26-30)", "1.4 (1.2-1.6)", "6000", "38"],
        ["Men", "Smoking", "Current", "24 (22-26)", "2.6 (2.1-3.2)", "6000", "14"],
        ["Men", "Inactivity", "", "31 (28-34)", "1.3 (1.1-1.5)", "6000", "25"],
        ["Women", "Smoking", "Former", "19 (17-21)", "1.4 (1.2-1.6)", "4000", "26"],
        ["Women", "Smoking", "Current", "16 (14-18)", "2.6 (2.1-3.2)", "4000", "9"],
        ["Women", "Inactivity", "", "36 (33-39)", "1.3 (1.1-1.5)", "4000", "29"],
    ],
)
EMPTY = as_typed.table_of(["group", "factor", "level", "prevalence", "rr", "cases", "target", "weight"], [])

_UNITS = {"auto": _("As detected"), "percent": _("Percent"), "proportion": _("Proportion")}
_UNIT_HELP = _(
    "What bare numbers in this column mean. By default it is percent if any is over 1 or has a % sign."
)
FIELDS = (
    *common_fields.names(None, "heart disease"),
    Field(
        "grid",
        _("Burden table"),
        Kind.DATA,
        _("One row for each level of each factor in each group."),
        TEMPLATE,
        editor="burden.editor",
        pieces=lambda table: (cell for row in table["rows"] for cell in row if cell[:1].isdigit()),
        empty=EMPTY,
        well_formed=as_typed.well_formed,
    ),
    replace(
        common_fields.cases(), section="more", help=_("All cases, for a table without a column of cases.")
    ),
    replace(common_fields.names("", "")[0], label=_("Factors' joint name"), section="more"),
    Field(
        "prevalence_unit",
        _("Prevalence unit"),
        Kind.CHOICE,
        _UNIT_HELP,
        section="more",
        choices=_UNITS,
        in_report=False,
    ),
    Field(
        "target_unit",
        _("Target unit"),
        Kind.CHOICE,
        _UNIT_HELP,
        section="more",
        choices=_UNITS,
        in_report=False,
    ),
    Field(
        "weight_unit",
        _("Weight unit"),
        Kind.CHOICE,
        _UNIT_HELP,
        section="more",
        choices=_UNITS,
        in_report=False,
    ),
    Field(
        "limits_level",
        _("Limits in the table"),
        Kind.CHOICE,
        _("The confidence level of the limits that the table gives."),
        section="more",
        choices={"95": "95%", "90": "90%", "99": "99%", "80": "80%"},
    ),
    Field(
        "ratios",
        _("A factor's RRs err"),
        Kind.CHOICE,
        _("Together if they share a reference group or a source, as they nearly always do."),
        section="more",
        choices={"together": _("Together"), "independent": _("Independently")},
        in_report=False,
    ),
    Field(
        "protective",
        _("Protective factors"),
        Kind.CHOICE,
        _("Whether a factor such as exercise stays as it is, or its lack is counted as a risk factor."),
        section="more",
        choices={"as-given": _("As given"), "lack": _("Count their lack")},
        in_report=False,
    ),
)


def _reading_notes(reading: rows.RowReader) -> list[Note]:
    header = reading.table["header"]
    found = [FILE_READ_AS(remark=remark) for remark in reading.table["remarks"]]
    if reading.remarks:
        found.append(notes.CELLS_READ_AS(remarks=listing(reading.remarks, 3)))
    for role, (percent, guessed) in reading.units.items():
        note = (notes.IN_PERCENT if percent else notes.IN_PROPORTIONS)(column=headings.ROLES[role])
        found.append(replace(note, level="warning") if guessed else note)
    if unused := [name for name, role in zip(header, reading.roles, strict=True) if role == headings.IGNORED]:
        found.append(notes.COLUMNS_NOT_USED(names=listing(unused)))
    if kind := headings.kind_of_ratio(header[reading.places["rr"]]):
        found.append(notes.ODDS_RATIOS() if kind == "odds" else notes.HAZARD_RATIOS())
    return found


def _notes(calculation: Calculation, inputs: Inputs) -> list[Note]:
    structure, found = calculation.structure, []
    exposed = [level for level in structure.levels if not level.is_reference]
    if len(structure.factor_names) > 1:
        found.append(notes.INDEPENDENT_BUT_WEIGHTED() if calculation.weighted else notes.INDEPENDENT())
    lacking = [
        name
        for name, group in zip(structure.group_names, structure.groups, strict=True)
        if sum(len(f.levels) for f in group.factors) < len(structure.level_names)
    ]
    if lacking:
        found.append(notes.FACTOR_MISSING(names=listing(lacking, 5)))
    if exact := sum(
        (level.index, e) not in calculation.uses for level in exposed for e in (level.rr, level.prevalence)
    ):
        found.append(notes.TAKEN_AS_EXACT(count=exact))
    if any(uses > 1 for uses in calculation.uses.values()):
        found.append(notes.SHARED_ESTIMATES())
    if calculation.several_ratios:
        found.append(
            notes.RATIOS_TOGETHER() if inputs.values["ratios"] == "together" else notes.RATIOS_INDEPENDENT()
        )
    if calculation.targets and any(level.target is None for level in exposed):
        found.append(notes.TARGET_BLANK())
    if inputs.adjusted:
        found.append(notes.ADJUSTED_IN_LEVIN())
    return found


def _method(calculation: Calculation) -> Method:
    structure = calculation.structure
    parts = [
        _(
            "Each factor's PAF was calculated as 1 − 1 / Σp·RR over its levels, the reference level "
            "included (Levin 1953)."
        )
    ]
    if len(structure.factor_names) > 1:
        joint = _("1 − Π(1 − w·PAF), with overlap weights w") if calculation.weighted else "1 − Π(1 − PAF)"
        text = _(
            "Factors were combined as {joint}, which assumes independence, and the joint PAF was "
            "divided into order-free shares (Eide and Gefeller 1995)."
        )
        parts.append(text.format(joint=joint))
    if len(structure.groups) > 1:
        parts.append(_("Groups were combined through their numbers of cases."))
    if calculation.stands_in:
        kind = _("Odds ratios") if calculation.stands_in == "odds" else _("Hazard ratios")
        parts.append(
            _("{ratios} were taken as relative risks, which assumes a rare outcome.").format(ratios=kind)
        )
    if calculation.inputs.values["protective"] == "lack":
        parts.append(_("Any protective factor was counted as its lack, against its lowest-risk level."))
    limits = intervals.METHOD_SENTENCES[calculation.method] if calculation.uses else intervals.NO_INTERVAL
    if calculation.several_ratios:
        together = calculation.inputs.values["ratios"] == "together"
        limits += " " + (
            _("The ratios of one factor were varied together, over its levels and groups.")
            if together
            else _("Different ratios were varied independently.")
        )
    return Method(" ".join(parts), limits)


def _joined(names: Sequence[str]) -> str:
    return " + ".join(names) if len(names) <= 3 else _("{count} factors combined").format(count=len(names))


def _both_ways(
    bad: Sequence[str], good: Sequence[str], measures: Mapping[str, Measure], words: Words
) -> Headline:
    harm, help_ = measures["paf_harmful"], measures["pf_protective"]
    text = _(
        "{among}, an estimated {harm} of {cases} of {outcome} are attributable to {bad}. Apart from "
        "that, an estimated {help} of the {cases} that there would otherwise be are prevented by "
        "{good}."
    )
    if spans_no_effect(harm) or spans_no_effect(help_):
        text = _("For some of these factors, the data fit no effect.") + " " + text
    sentence = words.fill(text, harm=harm, help=help_, bad=_joined(bad), good=_joined(good))
    return Headline(sentence, ("paf_harmful", "harmful_cases", "pf_protective"))


def compute(inputs: Inputs) -> Result:
    reading = rows.RowReader(inputs.values, inputs.values["limits_level"])
    structure = arrange(reading, inputs.number("cases"))
    protecting, own_notes, headline = protective.protective_factors(structure), [], None
    good = [name for index, name in enumerate(structure.factor_names) if index in protecting]
    bad = [name for index, name in enumerate(structure.factor_names) if index not in protecting]
    if good and inputs.values["protective"] == "lack":
        structure = protective.as_their_lack(structure, protecting)
        own_notes.append(notes.COUNTED_AS_LACK(names=listing(good, 5)))
    elif good and bad:
        structure, headline = protective.kept_apart(structure, protecting), partial(_both_ways, bad, good)
        own_notes.append(notes.MIXED_DIRECTIONS(names=listing(good, 5)))
    calculation = Calculation(
        structure, inputs, headings.kind_of_ratio(reading.table["header"][reading.places["rr"]])
    )
    names, grouped = structure.factor_names, any(structure.group_names)
    measures = calculation.joint(-1)
    if len(names) == 1:
        measures |= calculation.ratio_measures(list(structure.levels))
    else:
        measures = reworded(
            measures,
            {"paf": _("Joint PAF, weighted") if calculation.weighted else _("Joint PAF of all factors")},
        )
    findings = Findings(
        measures,
        _method(calculation),
        lambda work: working.write_working(work, calculation),
        cache(calculation.what_if),
        presentation.charts(calculation),
        own_notes + _notes(calculation, inputs) + _reading_notes(reading),
        data=[ChartOrTable(_("Table"), lambda result: presentation.entered_table(reading))],
        tables=presentation.tables(reading, grouped),
        rows=calculation.factor_rows(),
        groups=calculation.group_rows() if grouped else (),
        featured=("paf_unweighted",),
        draws=calculation.draws,
        exposure=inputs.text("exposure_name") or _joined(names),
        headline=headline,
        cases=structure.total_cases,
    )
    return conclude(inputs, findings)


def _pace(values: Values, settings: Settings) -> Pace:
    return Pace.SLOW if len(values["grid"]["rows"]) > 150 else Pace.SLOW_INTERVALS


def _cell(value: Any, key: str) -> str:
    if isinstance(value, list | tuple) and len(value) == 3:
        middle, lower, upper = (as_text(part, key) for part in value)
        return f"{middle} ({lower} to {upper})" if lower or upper else middle
    return as_text(value, key)


def _gather(given: dict[str, Any]) -> dict[str, Any]:
    source = given.get("file")
    if isinstance(source, str | os.PathLike) or not isinstance(source, Iterable):
        return {"grid": as_typed.table_from_file(open_table(given))}
    rows = list(source)
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        rows = [header, *([row.get(key) for key in header] for row in rows)]
    if not rows or not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) > 0 for row in rows):
        raise InputError(
            _("Give a file, or rows as dictionaries, or a header followed by rows of the same length."),
            "file",
        )
    header = list(map(str, rows[0]))
    return {"grid": as_typed.table_of(header, [list(map(_cell, row, header)) for row in rows[1:]])}


MODE = Mode(
    "burden",
    _("Burden table"),
    FIELDS,
    compute,
    (
        Command(
            "burden",
            _("PAFs over levels, factors and groups, from a table"),
            arguments=FILE_ARGUMENTS,
            gather=_gather,
        ),
    ),
    _pace,
)
