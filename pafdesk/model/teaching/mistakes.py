"""The usual mistakes of students. Each has a name for the teacher, and an explanation for the student."""

from typing import NamedTuple

from pafdesk.base.text import _


class Mistake(NamedTuple):
    name: str
    explanation: str


MISTAKES = {
    "af-for-paf": Mistake(
        _("The fraction among the exposed for the PAF"),
        _(
            "That is the fraction among the exposed, (RR − 1) / RR. The PAF also depends on how many are "
            "exposed."
        ),
    ),
    "paf-for-af": Mistake(
        _("The PAF for the fraction among the exposed"),
        _("That is the PAF, for everyone. The question asks only about the exposed: (RR − 1) / RR."),
    ),
    "or-for-rr": Mistake(
        _("The odds ratio for the relative risk"),
        _("You used the odds ratio for the relative risk. With a common outcome that overstates the effect."),
    ),
    "percent-in-formula": Mistake(
        _("A percent in the formula"),
        _("You used a percent for a proportion. In the formula, 25% is 0.25, not 25."),
    ),
    "proportion-for-percent": Mistake(
        _("A proportion for a percent"),
        _("You gave a proportion where a percent is asked for. Multiply by 100."),
    ),
    "transposed": Mistake(
        _("The table transposed"),
        _("The table was transposed: b is the exposed without the outcome, and c the unexposed with it."),
    ),
    "prevalence-from-cases": Mistake(
        _("The prevalence taken from the cases"),
        _(
            "You took the prevalence from the cases. Levin's formula needs the share exposed in the "
            "population."
        ),
    ),
    "paf-as-risk": Mistake(
        _("The PAF read as a risk"),
        _("The PAF is a share of the cases, not of the people. It does not say how many fall ill."),
    ),
    "paf-of-exposed": Mistake(
        _("The PAF read as a share of the exposed cases"),
        _("The PAF is a share of all the cases. Among the exposed cases, the share is (RR − 1) / RR."),
    ),
    "paf-as-exposed-cases": Mistake(
        _("The PAF read as the share of cases exposed"),
        _("More cases than that were exposed. Some of them would have fallen ill anyway."),
    ),
    "paf-as-excess-risk": Mistake(
        _("The PAF read as a relative risk"),
        _(
            "It is the RR that compares the exposed with the unexposed. The PAF is about the whole "
            "population."
        ),
    ),
    "pafs-add-up": Mistake(
        _("PAFs taken to add up to 100%"),
        _("One case can have several causes, so the PAFs of different causes can add up to more than 100%."),
    ),
    "paf-travels": Mistake(
        _("The PAF carried to another population"),
        _("The PAF depends on how many are exposed, so it differs between populations with the same RR."),
    ),
    "paf-proves-cause": Mistake(
        _("The PAF taken as proof of a cause"),
        _("The PAF assumes that the link is causal. It cannot show that it is."),
    ),
}
