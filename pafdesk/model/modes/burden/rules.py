"""A policy's rules, such as "cut smoking by 30%", as they are typed and stored."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, shorten
from pafdesk.model.inputs.saved_data import from_json
from pafdesk.model.modes.arguments import as_texts

Action = Literal["cut", "raise", "set", "move", "at most", "at least"]
#: Each action's name, and a rule with it in words.
ACTIONS: dict[Action, tuple[str, str]] = {
    "cut": (_("Lower by"), _("lower {factor} by {amount}")),
    "raise": (_("Raise by"), _("raise {factor} by {amount}")),
    "set": (_("Set to"), _("set {factor} to {amount}")),
    "move": (_("Move"), _("move {amount} of {factor} to {destination}")),
    "at most": (_("Nobody above"), _("{factor}: nobody above {amount}")),
    "at least": (_("Nobody below"), _("{factor}: nobody below {amount}")),
}

#: A number and all that follows it. `amounts.read` accounts for each of those words.
_AMOUNT = r"(?P<amount>[.,]?\d.*?)"
_FORMS: tuple[tuple[Action, str], ...] = (
    ("move", rf"move {_AMOUNT} of (?P<factor>.+?) to (?P<destination>.+)"),
    ("at most", rf"no ?(?:body|one) above {_AMOUNT} (?:of|for) (?P<factor>.+)"),
    ("at least", rf"no ?(?:body|one) below {_AMOUNT} (?:of|for) (?P<factor>.+)"),
    ("cut", rf"(?:cut|lower|reduce|decrease) (?P<factor>.+) by {_AMOUNT}"),
    ("raise", rf"(?:raise|increase) (?P<factor>.+) by {_AMOUNT}"),
    ("set", rf"(?:set|cut|lower|reduce|raise|bring) (?P<factor>.+) to {_AMOUNT}"),
    ("at most", rf"(?:cap|limit) (?P<factor>.+) (?:at|to) {_AMOUNT}"),
    ("at most", rf"(?P<factor>.*?)[:,]? ?(?:no ?(?:body|one) above|at most|<=|≤) ?{_AMOUNT}"),
    ("at least", rf"(?P<factor>.*?)[:,]? ?(?:no ?(?:body|one) below|at least|>=|≥) ?{_AMOUNT}"),
)


@dataclass(frozen=True)
class PolicyRule:
    policy: str
    #: A factor, or one of its levels. It may be empty if only one factor could be meant.
    factor: str
    action: Action
    #: A number, with any unit or % sign.
    amount: str
    #: For a move, the level that people go to.
    destination: str = ""

    @property
    def in_words(self) -> str:
        form = ACTIONS[self.action][1]
        text = form.format(factor=self.factor, amount=self.amount, destination=self.destination)
        return str(text).lstrip(": ")


def _rule(policy: str, text: str) -> PolicyRule:
    """
    >>> rule = _rule("Tax", "cut smoking by 30 per cent")
    >>> rule.factor, rule.amount, _rule("", "nobody above 10 µg/m³").action
    ('smoking', '30 per cent', 'at most')
    """
    for action, form in _FORMS:
        if found := re.fullmatch(form, " ".join(text.split()), re.IGNORECASE):
            destination = found.groupdict().get("destination", "")
            return PolicyRule(policy, found["factor"].strip(), action, found["amount"], destination)
    message = _(
        "The rule “{text}” is not understood. Write, for example: cut smoking by 30%; move 30% of current "
        "to former; lower salt by 2; set obesity to 10%; PM2.5: nobody above 10."
    )
    raise InputError(message.format(text=shorten(text, 80)), "policies")


def _name_and_rules(text: str) -> tuple[str, str]:
    """The name ends at the first = that is not part of <= or >=.

    >>> _name_and_rules("BMI<=25=BMI <= 25"), _name_and_rules("BMI<=25")
    (('BMI<=25', 'BMI <= 25'), ('BMI<=25', 'BMI<=25'))
    """
    found = re.fullmatch(r"(.*?[^<>])=(.+)", text)
    return (found[1], found[2]) if found else (text, text)


def rules_given(given: Any) -> tuple[PolicyRule, ...]:
    """From {name: rules}, or from texts such as NAME=RULE; RULE. A policy with no name is called by its
    rules.
    """
    if isinstance(given, Mapping):
        pairs: Iterable[tuple[str, str]] = [
            (str(name), text) for name, texts in given.items() for text in as_texts(texts, "policies")
        ]
    else:
        pairs = map(_name_and_rules, as_texts(given, "policies"))
    return tuple(
        _rule(name.strip(), part) for name, text in pairs for part in text.split(";") if part.strip()
    )


def loaded(data: Any) -> tuple[PolicyRule, ...]:
    return from_json(data, tuple[PolicyRule, ...])
