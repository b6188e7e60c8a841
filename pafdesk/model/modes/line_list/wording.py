"""What is said of a line list, whatever the analysis: its design, its names, and how it was read."""

from functools import partial
from typing import cast

from pafdesk.base import language
from pafdesk.base.guesses import answer, likely
from pafdesk.base.stored_text import retold, retold_guess
from pafdesk.base.text import _, listing, printable, whole
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.common_fields import DESIGN
from pafdesk.model.modes.line_list import notes
from pafdesk.model.modes.line_list.preparing import conditions
from pafdesk.model.modes.line_list.reading.values import YES, meaning
from pafdesk.model.modes.line_list.reading.yes_no import by_its_start
from pafdesk.model.modes.line_list.recipe import DESIGN_COLUMNS, empty_rule, has, rule_for
from pafdesk.model.modes.line_list.tally import Tally, label_of
from pafdesk.model.modes.line_list.uses import USES
from pafdesk.model.results.notes import Note, note_of


def design_of(values: Values) -> str:
    """The user's choice, or else what this file suggests.

    That is never stored, so it cannot reach the next.
    """
    counted = values["line_list"]
    controls = counted["recipe"]["matched"] or (counted["controls_seen"] and not counted["recipe"]["time"])
    inferred = "case-control" if controls else "cohort"
    return inferred if values["design"] == "auto" else str(values["design"])


def _design_notes(values: Values) -> list[Note]:
    design, reason = design_of(values), values["line_list"]["controls_seen"]
    if values["design"] != "auto":
        doubts = [notes.DESIGN_DOUBTFUL(reason=reason)] if reason and design != "case-control" else []
        return [*doubts, notes.DESIGN_CHOSEN(design=DESIGN.choices[design].lower())]
    if values["line_list"]["recipe"]["matched"] or values["line_list"]["recipe"]["time"]:
        return [notes.DESIGN_FROM_COLUMNS(design=DESIGN.choices[design].lower())]
    if not reason:
        return [notes.COHORT_INFERRED()]
    text = _("The design is inferred to be case-control, since {reason}.").format(reason=reason)
    answers = answer(_("It is a cohort"), design="cohort"), answer(_("That is right"), design="case-control")
    return [note_of(likely(text, *answers, code="design-doubtful"))]


def exposure_words(counted: Tally, name: str) -> str:
    """The column's name in words, with what counts as exposed where that is not simply "yes"."""
    rule, label = (
        next((rule for rule in counted["coding"] if has([rule["column"]], name)), empty_rule(name)),
        label_of(counted, name),
    )
    label = f"“{label}”" if label.endswith("?") else label
    if rule["reference"] and not rule["yes"]:
        return printable(_("{name} (against {reference})").format(name=label, reference=rule["reference"]))
    if rule["cut"]:
        return printable(f"{label} ≥ {rule['cut']}")
    plain = all(YES in (meaning(value), by_its_start(value)) or value in ("-1", "x") for value in rule["yes"])
    return printable(label if plain else f"{label} = {listing(rule['yes'], 3)}")


def outcome_words(counted: Tally) -> str:
    name = counted["recipe"]["outcome"]
    unnamed = (
        meaning(label_of(counted, name).lower()) == YES
        or label_of(counted, name).endswith("?")
        or counted["controls_seen"]
    )
    return (
        _("the illness")
        if unnamed and not rule_for(counted["recipe"], name)["label"]
        else exposure_words(counted, name)
    )


def told(counted: Tally) -> Tally:
    """For showing: with its stored sentences in the present language."""
    if language.current() == language.ENGLISH:
        return counted
    recipe = counted["recipe"]

    def in_words(condition: str) -> str:
        return conditions.in_words(conditions.parse(condition, "define"), partial(label_of, counted))

    def reason(text: str) -> str:
        with language.speaking(language.ENGLISH):
            stored = (
                in_words(recipe["where"])
                if recipe["where"] and counted["columns"] and not counted["question"]
                else ""
            )
        return (
            retold(text).replace(stored, in_words(recipe["where"]))
            if stored and text.endswith(stored)
            else retold(text)
        )

    return {
        **counted,
        "file": counted["file"] if counted["path"] else retold(counted["file"]),
        "question": retold(counted["question"]),
        "controls_seen": retold(counted["controls_seen"]),
        "guesses": list(map(retold_guess, counted["guesses"])),
        "rows_left_out": [{**step, "reason": reason(step["reason"])} for step in counted["rows_left_out"]],
        "columns": [
            {**item, "about": item["about"] if " / " in item["about"] else retold(item["about"])}
            for item in counted["columns"]
        ],
        "definitions": [
            [name, in_words(text)]
            for (name, _words), (_name, text) in zip(counted["definitions"], recipe["define"], strict=False)
        ],
        "left_out": [[name, retold(why)] for name, why in counted["left_out"]],
        "fitted": [{**item, "reasons": list(map(retold, item["reasons"]))} for item in counted["fitted"]],
    }


def _case_definition(counted: Tally) -> str:
    return next(
        (text for name, text in counted["definitions"] if has([name], counted["recipe"]["outcome"])), ""
    )


def reading_notes(values: Values) -> list[Note]:
    counted: Tally = values["line_list"]
    found = [*map(note_of, counted["guesses"]), *_design_notes(values)]
    if condition := _case_definition(counted):
        found.append(notes.CASE_DEFINITION(condition=condition))
    if steps := counted["rows_left_out"]:
        reasons = ". ".join(f"{step['reason']} ({whole(step['count'])})" for step in steps)
        kept = counted["rows_read"] - sum(step["count"] for step in steps)
        found.append(notes.ROWS_LEFT_OUT(read=counted["rows_read"], kept=kept, reasons=reasons))
    return found


def source_lines(values: Values) -> dict[str, tuple[str, str]]:
    """What a report says about the data file."""
    counted: Tally = values["line_list"]
    recipe, design = counted["recipe"], DESIGN.choices[design_of(values)]
    lines = {
        "file": (_("Data file"), counted["file"]),
        "sheet": (_("Sheet"), counted["sheet"]),
        "sha256": (_("Checksum (SHA-256)"), " ".join((counted["sha256"][:32], counted["sha256"][32:]))),
        "design": (
            DESIGN.label,
            _("{design} (inferred)").format(design=design) if values["design"] == "auto" else design,
        ),
        "people": (_("People"), whole(counted["people"])),
        "outcome": (_("Outcome column"), recipe["outcome"]),
        "case": (_("Case definition"), _case_definition(counted)),
        **{
            f"define:{name}": (_("Definition of {name}").format(name=label_of(counted, name)), text)
            for name, text in counted["definitions"]
            if not has([name], recipe["outcome"])
        },
        "by": (_("Adjusted by"), listing(label_of(counted, name) for name in recipe["by"])),
        "count": (_("Count column"), recipe["count"]),
        **{key: (USES[key], cast(dict[str, str], recipe)[key]) for key in DESIGN_COLUMNS},
    }
    return {key: line for key, line in lines.items() if line[1]}
