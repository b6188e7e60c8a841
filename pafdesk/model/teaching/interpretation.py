"""Problems about what a PAF means: choose the right sentence, or spot the wrong claim."""

from dataclasses import dataclass

from pafdesk.base.text import _
from pafdesk.model.numbers.formatting import trimmed
from pafdesk.model.teaching.dice import STORIES, Dice
from pafdesk.model.teaching.mistakes import MISTAKES
from pafdesk.stats import fractions

LETTERS = "ABCD"

_FACTS = _(
    "In a town, {share}% of people are exposed to {exposure}. The relative risk of {outcome} is {rr}, and "
    "the "
    "PAF is {paf}%."
)
_SOUND = (
    _("If the link is causal, about {paf}% of all cases would not have occurred without the exposure."),
    _("If the link is causal, about {af}% of the cases among the exposed are due to the exposure."),
    _("The exposed have {rr} times the risk of the unexposed."),
    _("With the same relative risk, a town with more people exposed would have a larger PAF."),
    _("If the link is causal, about {rest}% of the cases would have occurred even without the exposure."),
)
#: Each by the code of its mistake.
_UNSOUND = {
    "paf-as-risk": _("About {paf}% of the people in the town will fall ill because of the exposure."),
    "paf-of-exposed": _("About {paf}% of the cases among the exposed are due to the exposure."),
    "paf-as-exposed-cases": _("About {paf}% of the cases were exposed."),
    "paf-as-excess-risk": _("The exposed are {paf}% more likely to fall ill than the unexposed."),
    "pafs-add-up": _("The PAF of any other cause can be {rest}% at most."),
    "paf-travels": _("In any other town with the same relative risk, the PAF is also {paf}%."),
    "paf-proves-cause": _("A PAF of {paf}% proves that the exposure causes the disease."),
}


@dataclass(frozen=True)
class Choice:
    """A problem that is answered by a letter."""

    text: str
    options: tuple[str, ...]
    letter: str
    #: By each other letter, the code of the mistake that choosing it shows.
    mistakes: dict[str, str]
    explanation: str
    #: What is said of a wrong choice, if not its mistake's explanation.
    if_wrong: str = ""


def _figures(dice: Dice) -> dict[str, str]:
    """They lie far enough apart that no unsound sentence is true by chance."""
    exposure, outcome = dice.pick(STORIES)
    rr = dice.pick(range(20, 46)) / 10
    share = dice.pick(range(15, 46)) / 100
    paf = round(100 * fractions.levin(share, rr))
    numbers = {
        "rr": rr,
        "share": 100 * share,
        "paf": paf,
        "rest": 100 - paf,
        "af": round(100 * fractions.af_exposed(rr)),
    }
    return {"exposure": exposure, "outcome": outcome} | {
        key: trimmed(value) for key, value in numbers.items()
    }


def right_sentence(dice: Dice) -> Choice:
    figures = _figures(dice)
    codes = dice.shuffled(["", *dice.shuffled(list(_UNSOUND))[: len(LETTERS) - 1]])
    sound = dice.pick((_SOUND[0], _SOUND[-1]))
    return Choice(
        f"{_FACTS.format(**figures)} {_('Which sentence is right?')}",
        tuple(_UNSOUND.get(code, sound).format(**figures) for code in codes),
        LETTERS[codes.index("")],
        {letter: code for letter, code in zip(LETTERS, codes, strict=True) if code},
        _("The PAF is the share of all the cases that would not have occurred without the exposure."),
    )


def wrong_claim(dice: Dice) -> Choice:
    """Whoever misses the wrong claim has accepted it, and so made its mistake."""
    figures = _figures(dice)
    code = dice.pick(list(_UNSOUND))
    claims = dice.shuffled([_UNSOUND[code], *dice.shuffled(_SOUND)[: len(LETTERS) - 1]])
    letter = LETTERS[claims.index(_UNSOUND[code])]
    return Choice(
        f"{_FACTS.format(**figures)} {_('Which claim is wrong?')}",
        tuple(claim.format(**figures) for claim in claims),
        letter,
        {other: code for other in LETTERS if other != letter},
        MISTAKES[code].explanation,
        _("That claim is sound. Look again at the others."),
    )
