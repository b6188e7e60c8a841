"""Words for the parts of a regression, which its sentence, tables and notes share."""

from collections.abc import Iterable

from pafdesk.base.text import _, listing, printable
from pafdesk.model.modes.line_list import roles
from pafdesk.model.modes.line_list.regression.choices import products, quoted
from pafdesk.model.modes.line_list.regression.summary import Contrast, Summary
from pafdesk.model.modes.line_list.tally import Tally
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.results.sentence import with_and

#: A sentence names up to this many confounders.
_MOST_NAMED = 6


def separation(names: Iterable[str]) -> str:
    text = _(
        "There is separation in {names}: some values occur only among cases, or only among non-cases. "
        "That makes the ordinary estimate infinite."
    )
    return text.format(names=quoted(names))


def population(tally: Tally, summary: Summary) -> str:
    """Whom the answer is for, where "In this population" would say too little."""
    if not summary.follow_up:
        return ""
    time = tally.label_of(tally.recipe.column(roles.TIME))
    return _("In this population, by {time} = {at}").format(time=time, at=trimmed(summary.follow_up.horizon))


def confounders(tally: Tally) -> list[str]:
    """The columns that are adjusted for. Subgroups are among them."""
    recipe = tally.recipe
    return list(dict.fromkeys([*recipe.columns(roles.ADJUST), *recipe.columns(roles.SUBGROUPS)]))


def qualification(tally: Tally) -> str:
    """What follows the answer in its sentence."""
    sentences = []
    if tally.recipe.column(roles.ENTRY):
        sentences.append(_("That is a fraction of the hazard, not of the risk by a given time."))
    if names := confounders(tally):
        labels = [printable(tally.label_of(name)) for name in names]
        named = with_and(labels) if len(labels) <= _MOST_NAMED else listing(labels, _MOST_NAMED)
        sentences.append(_("It is adjusted for {names}.").format(names=named))
    elif not tally.recipe.column(roles.MATCHED):
        sentences.append(_("It is not adjusted for any confounder."))
    return " ".join(map(str, sentences))


def comparison(step: Contrast) -> str:
    """What a ratio compares, such as "per 10" or "older against younger"."""
    if len(step.amounts) == 1:
        return _("per {amount}").format(amount=trimmed(step.amounts[0]))
    high, low = step.levels or map(trimmed, step.amounts)
    return printable(_("{high} against {low}").format(high=high, low=low))


def interacts(tally: Tally, name: str) -> bool:
    return any(name in pair for pair in products(tally.recipe))


def product_names(tally: Tally) -> str:
    return listing((" × ".join(map(tally.label_of, pair)) for pair in products(tally.recipe)), 100)


def rows_are_people(tally: Tally, summary: Summary) -> bool:
    return not (summary.is_table or tally.recipe.column(roles.ENTRY))
