"""The tables that every analysis of a line list has: how its columns were coded, and who was analysed."""

from collections.abc import Mapping, Sequence

from pafdesk.base.messages import Wording
from pafdesk.base.text import _, listing
from pafdesk.model.columns.rules import Rule
from pafdesk.model.modes.line_list import roles, wording
from pafdesk.model.modes.line_list.roles import ROLES
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.results.tables.measure_tables import count_cell
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.steps.dataset import LeftOut


def _sides(rule: Rule) -> tuple[str, str]:
    """What counted as yes, and as no."""
    if rule.reference and not rule.yes:
        return _("the other levels"), rule.reference
    if rule.cut and not rule.reference:
        return f"≥ {rule.cut}", f"< {rule.cut}"
    return listing(rule.yes), listing(rule.no)


def coding_table(tally: Tally, left_out: Mapping[str, Wording]) -> ResultTable:
    """`left_out` has the columns that could not be exposures, with the reason."""
    uses = {name: ROLES[key].label for key, name in reversed(tally.recipe.assigned)}
    uses |= {name: _("Left out: {reason}").format(reason=reason) for name, reason in left_out.items()}
    coded = {rule.column: rule for rule in tally.coding}
    rules = [*coded.values(), *(Rule(name) for name in left_out if name not in coded)]
    lines = [
        (rule.column, *_sides(rule), listing(rule.missing), uses.get(rule.column, _("Exposure")))
        for rule in rules
    ]
    listed = {rule.column for rule in rules}
    for column in tally.columns:
        if column.role in ROLES and column.name not in listed:
            missing = listing(tally.recipe.rule_for(column.name).missing)
            use = ROLES[column.role].label
            lines.append((column.name, "", "", missing, f"{use}: {column.about}" if column.about else use))
    header = _("Column"), _("Yes"), _("No"), _("Missing"), _("Use")
    return ResultTable(_("Coding"), header, [list(map(Cell, line)) for line in lines])


def people_table(tally: Tally, lacking: Sequence[LeftOut]) -> ResultTable:
    """From the rows read to the people analysed. `lacking` are the last reasons for leaving people out."""

    def total(text: str, count: int) -> list[Cell]:
        return [Cell(text, strong=True), count_cell(count, True)]

    def left_out(step: LeftOut) -> list[Cell]:
        return [
            Cell(_("Left out. {reason}").format(reason=wording.reason_words(tally, step))),
            count_cell(step.count),
        ]

    rows = [total(_("Rows read"), tally.rows_read)] if tally.rows_read else []
    rows += map(left_out, tally.rows_left_out)
    if tally.recipe.column(roles.COUNT) or tally.rows_kept != tally.rows_read or not rows:
        rows.append(total(_("People"), tally.people))
    lacking = [LeftOut(_("The outcome is missing"), tally.no_outcome), *lacking]
    rows += [left_out(step) for step in lacking if step.count]
    rows.append(total(_("Analysed"), tally.people - sum(step.count for step in lacking)))
    return ResultTable(_("Who was analysed"), (_("Step"), _("Number")), rows)
