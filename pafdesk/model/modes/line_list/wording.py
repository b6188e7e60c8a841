"""What is said of a line list, whatever the analysis: its design, its names, and how it was read."""

from pafdesk.base.errors import InputError
from pafdesk.base.guesses import answer, likely
from pafdesk.base.messages import THAT_IS_RIGHT, Message, Wording
from pafdesk.base.text import _, listing, printable, whole
from pafdesk.model.columns.meanings import YES, meaning
from pafdesk.model.columns.rules import RARE
from pafdesk.model.columns.yes_no import meaning_of_phrase
from pafdesk.model.inputs.analysis import Values
from pafdesk.model.inputs.common_fields import DESIGN
from pafdesk.model.modes.line_list import messages, notes, roles
from pafdesk.model.modes.line_list.recipe import Recipe
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.results.notes import Note, note_of
from pafdesk.model.results.sentence import Naming
from pafdesk.model.steps import conditions, grammar
from pafdesk.model.steps.compute import Compute
from pafdesk.model.steps.dataset import LeftOut, readable
from pafdesk.model.steps.messages import CONDITION_NOT_MET


def design_from_columns(recipe: Recipe) -> str:
    """The design that the recipe's roles imply, or ""."""
    if recipe.column(roles.MATCHED):
        return "case-control"
    return "cohort" if recipe.column(roles.TIME) or recipe.column(roles.PERSON_TIME) else ""


def design_given(chosen: str, tally: Tally) -> str:
    """The user's choice; or for "auto", what this file suggests.

    That is never stored, so it cannot reach the next file.
    """
    if chosen != "auto":
        return chosen
    return design_from_columns(tally.recipe) or ("case-control" if tally.controls_seen else "cohort")


def design_of(values: Values) -> str:
    return design_given(values["design"], values["line_list"])


def followed_by(first: Wording, second: str) -> Wording:
    """Two texts as one, which keeps any private wording of the first."""
    return messages.TWO_SENTENCES(first=first, second=second)


def _design_notes(values: Values) -> list[Note]:
    tally: Tally = values["line_list"]
    design = design_of(values)
    name = DESIGN.choices[design].lower()
    if values["design"] != "auto":
        doubtful = tally.controls_seen and design != "case-control"
        doubts = [notes.DESIGN_DOUBTFUL(reason=tally.controls_seen)] if doubtful else []
        return [*doubts, notes.DESIGN_CHOSEN(design=name)]
    if design_from_columns(tally.recipe):
        return [notes.DESIGN_FROM_COLUMNS(design=name)]
    if not tally.controls_seen:
        return [notes.COHORT_INFERRED()]
    text = _("The design is inferred to be case-control, since {reason}.").format(reason=tally.controls_seen)
    answers = answer(_("It is a cohort"), design="cohort"), answer(THAT_IS_RIGHT(), design="case-control")
    return [note_of(likely(text, *answers, code="design-doubtful"))]


def _is_plain_yes(value: str) -> bool:
    return YES in (meaning(value), meaning_of_phrase(value)) or value in ("-1", "x", RARE)


def has_only_a_heading(tally: Tally, name: str) -> bool:
    """Whether nobody has given a column a name in words."""
    is_named = tally.recipe.rule_for(name).label or _definition_of(tally, name)
    return not is_named and tally.label_of(name) == readable(name)


def exposure_words(tally: Tally, name: str, in_sentence: bool = False) -> str:
    """A column's name in words, with what counts as exposed where that is not simply "yes".

    In a sentence a mere heading gets quotation marks, since "ht" is no word.
    """
    rule = tally.coding_of(name)
    label = tally.label_of(name)
    if label.endswith("?") or (in_sentence and has_only_a_heading(tally, name)):
        label = _("“{name}”").format(name=label)
    if measured := tally.regression and tally.regression.measured(name):
        words = _("{name} above {level}") if measured.harm == "above" else _("{name} below {level}")
        label = words.format(name=label, level=trimmed(measured.minimum_risk))
    elif rule.reference and not rule.yes:
        label = _("{name} (against {reference})").format(name=label, reference=rule.reference)
    elif rule.cut:
        label = f"{label} ≥ {rule.cut}"
    elif not all(map(_is_plain_yes, rule.yes)):
        label = f"{label} = {listing(rule.yes, 3)}"
    return printable(label)


def outcome_naming(tally: Tally) -> Naming:
    """A name such as "ill" or "Were you sick?" would not read as a disease."""
    name = tally.recipe.column(roles.OUTCOME)
    label = tally.label_of(name)
    names_no_disease = meaning(label.lower()) == YES or label.endswith("?") or tally.controls_seen
    if names_no_disease and not tally.recipe.rule_for(name).label:
        return "none"
    return "column" if has_only_a_heading(tally, name) else "name"


def outcome_words(tally: Tally, in_sentence: bool = False) -> str:
    if outcome_naming(tally) == "none":
        return _("the illness")
    return exposure_words(tally, tally.recipe.column(roles.OUTCOME), in_sentence)


def condition_words(tally: Tally, condition: str) -> str:
    return conditions.in_words(grammar.parse(condition, "define"), tally.label_of) if condition else ""


def reason_words(tally: Tally, step: LeftOut) -> str:
    """Why rows were left out. A condition is stored as it was typed, and shown in words."""
    if not (isinstance(step.reason, Message) and step.reason.code == CONDITION_NOT_MET.code):
        return str(step.reason)
    try:
        words = condition_words(tally, str(dict(step.reason.values)["condition"]))
    except InputError:  # Format 2 stored it in words.
        words = condition_words(tally, tally.recipe.where)
    return str(CONDITION_NOT_MET(condition=words))


def _definition_of(tally: Tally, name: str) -> str:
    """The condition that gives a column, by a definition or by a step; or else ""."""
    made = (step for step in reversed(tally.recipe.steps) if isinstance(step, Compute) and not step.is_off)
    formula = next((step.formula for step in made if step.column == name), "")
    is_condition = bool(formula) and conditions.gives_yes_or_no(grammar.parse_formula(formula, "steps"))
    return tally.recipe.condition_of(name) or (formula if is_condition else "")


def _case_definition(tally: Tally) -> str:
    return condition_words(tally, _definition_of(tally, tally.recipe.column(roles.OUTCOME)))


def reading_notes(values: Values) -> list[Note]:
    tally: Tally = values["line_list"]
    found = [*map(note_of, tally.guesses), *_design_notes(values)]
    if condition := _case_definition(tally):
        found.append(notes.CASE_DEFINITION(condition=condition))
    if tally.rows_left_out:
        reasons = ". ".join(
            f"{reason_words(tally, step)} ({whole(step.count)})" for step in tally.rows_left_out
        )
        found.append(notes.ROWS_LEFT_OUT(read=tally.rows_read, kept=tally.rows_kept, reasons=reasons))
    return found


def source_lines(values: Values) -> dict[str, tuple[str, str]]:
    """What a report says about the data file."""
    tally: Tally = values["line_list"]
    recipe = tally.recipe
    checksum = tally.sha256
    outcome = recipe.column(roles.OUTCOME)
    design = DESIGN.choices[design_of(values)]
    if values["design"] == "auto":
        design = _("{design} (inferred)").format(design=design)
    lines = {
        "file": (_("Data file"), str(tally.file)),
        "sheet": (_("Sheet"), tally.sheet),
        "sha256": (_("Checksum (SHA-256)"), f"{checksum[:32]} {checksum[32:]}"),
        "design": (DESIGN.label, design),
        "people": (_("People"), whole(tally.people)),
        "outcome": (_("Outcome column"), outcome),
        "case": (_("Case definition"), _case_definition(tally)),
    }
    for name, condition in recipe.define:
        if name != outcome:
            title = _("Definition of {name}").format(name=tally.label_of(name))
            lines[f"define:{name}"] = title, condition_words(tally, condition)
    lines["by"] = _("Adjusted by"), listing(map(tally.label_of, recipe.columns(roles.ADJUST)))
    lines["count"] = _("Count column"), recipe.column(roles.COUNT)
    lines |= {role.key: (role.label, recipe.column(role)) for role in ROLES.values() if role.needs_regression}
    return {key: line for key, line in lines.items() if line[1]}
