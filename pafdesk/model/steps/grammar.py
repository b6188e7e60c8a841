"""Reads conditions, such as `fever and age < 5`, and formulas, such as `rate * people / 1000`.

They are parsed, and never run as code.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from pafdesk.base.errors import InputError
from pafdesk.base.text import _, listing, shorten
from pafdesk.model.steps.conditions import (
    KEYWORDS,
    OPERATORS,
    TESTS,
    AtLeast,
    Call,
    Comparison,
    Condition,
    Not,
    Operation,
    Term,
    all_of,
    any_of,
    as_text,
    columns_in,
    gives_yes_or_no,
)

MOST_CHARACTERS = 4000
MOST_DEPTH = 20
#: An example of each function. Those with "…" take any further number of parts.
FUNCTIONS = {
    "if": "if(age < 5, 1, 0)",
    "number": "number(text)",
    "exp": "exp(x)",
    "ln": "ln(x)",
    "min": "min(x, …)",
    "max": "max(x, …)",
    "concat": "concat(text, …)",
    "left": "left(code, 3)",
    "blank": "blank(column)",
    "one_of": 'one_of(column, "a", …)',
    "row": "row()",
}

_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "−": "-", "×": "*", "÷": "/", "**": "^"}
_TOKEN = re.compile(
    r"""\s*(?:
        (?P<date>\d{4}-\d\d-\d\d)(?!\w)
        |(?P<number>(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d{1,2})?)(?![\w.])
        |(?P<word>\w[\w.]*)
        |`(?P<column>(?:[^`]|``)+)`
        |"(?P<text>(?:[^"]|"")*)"
        |['‘“](?P<quoted>[^'’”]*)['’”]
        |(?P<sign><=|>=|!=|==|<>|\*\*|[-=<>≠≤≥(),+*/^−×÷])
    )""",
    re.VERBOSE,
)
#: A sign or a keyword is plain text.
_Token = Term | str


def _token(kind: str, text: str) -> _Token:
    if kind == "sign" or (kind == "word" and text.lower() in KEYWORDS):
        return _SPELLINGS.get(text, text.lower())
    if kind in ("word", "column"):
        return Term("column", text.replace("``", "`"))
    return Term("number", text) if kind == "number" else Term("text", text.replace('""', '"'))


def _takes(function: str, count: int) -> bool:
    example = FUNCTIONS[function]
    needed = 0 if example.endswith("()") else example.count(",") + 1 - example.count("…")
    return count == needed or (count > needed and "…" in example)


def _is_column(part: Condition) -> bool:
    return isinstance(part, Term) and part.kind == "column"


def _is_a_band(part: Condition) -> bool:
    """Whether it is two numbers with a dash, such as 15-24, which nobody means as a subtraction."""
    are_numbers = isinstance(part, Operation) and all(
        isinstance(end, Term) and end.kind == "number" for end in part.parts
    )
    return are_numbers and isinstance(part, Operation) and part.signs == ("-",)


class _Parser:
    """Each method reads one level of precedence, from "or" down to a single term."""

    def __init__(self, text: str, field: str, refusal: str) -> None:
        self._text = text
        self._field = field
        self._refusal = refusal
        self._tokens: list[_Token] = []
        self._depth = 0
        if len(text) > MOST_CHARACTERS:
            raise self._error(_("it is over {most:,} characters long").format(most=MOST_CHARACTERS))
        position = 0
        while text[position:].strip():
            if not (found := _TOKEN.match(text, position)):
                reason = _(
                    "“{text}” is not understood. Put a name with spaces or signs in backticks, and text "
                    "in quotes"
                )
                raise self._error(reason.format(text=shorten(text[position:], 12)))
            self._tokens.append(_token(found.lastgroup or "", found[found.lastgroup or 0]))
            position = found.end()
        self._tokens.reverse()

    def _error(self, reason: str) -> InputError:
        return InputError(self._refusal.format(text=shorten(self._text, 60), reason=reason), self._field)

    def _unexpected(self, wanted: str) -> InputError:
        if not self._tokens:
            return self._error(_("it ends where {wanted} should follow").format(wanted=wanted))
        found = self._tokens[-1]
        reason = _(
            "“{found}” was found where {wanted} was expected. Put a name with spaces between backticks (`)"
        )
        return self._error(
            reason.format(found=shorten(found if isinstance(found, str) else found.text), wanted=wanted)
        )

    def _take(self, *signs: str) -> str:
        """The next token if it is one of these, which is then used up; or else ""."""
        if self._tokens and isinstance(sign := self._tokens[-1], str) and sign in signs:
            self._tokens.pop()
            return sign
        return ""

    def _expect(self, sign: str) -> None:
        if not self._take(sign):
            raise self._unexpected(f"“{sign}”")

    def _term(self) -> Term:
        if not self._tokens or isinstance(term := self._tokens[-1], str):
            raise self._unexpected(_("a column or a value"))
        self._tokens.pop()
        return term

    def _deeper(self, read: Callable[[], Condition]) -> Condition:
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise self._error(_("it is nested more than {most} deep").format(most=MOST_DEPTH))
        found = read()
        self._depth -= 1
        return found

    def _series(self, separator: str, read: Callable[[], Condition]) -> tuple[Condition, ...]:
        parts = [read()]
        while self._take(separator):
            parts.append(read())
        return tuple(parts)

    def checked(self, part: Condition) -> Condition:
        """A part that has to give yes or no."""
        if not (gives_yes_or_no(part) or _is_column(part)):
            raise self._error(_("“{text}” is not compared with a column").format(text=shorten(as_text(part))))
        return part

    def whole(self) -> Condition:
        found = self._any()
        if self._tokens:
            raise self._unexpected(_("“and”, “or” or the end"))
        return found

    def _any(self) -> Condition:
        parts = self._series("or", self._all)
        return any_of(map(self.checked, parts)) if len(parts) > 1 else parts[0]

    def _all(self) -> Condition:
        parts = self._series("and", self._denial)
        return all_of(map(self.checked, parts)) if len(parts) > 1 else parts[0]

    def _denial(self) -> Condition:
        return Not(self.checked(self._deeper(self._denial))) if self._take("not") else self._comparison()

    def _comparison(self) -> Condition:
        left = self._sum()
        if not (sign := self._take(*OPERATORS)):
            return left
        right = self._sum()
        if band := next(filter(_is_a_band, (left, right)), None):
            raise self._error(_("put {text} in quotes").format(text=as_text(band).replace(" ", "")))
        if not (isinstance(left, Term) and isinstance(right, Term)):
            return Operation((sign,), (left, right))
        if _is_column(left):
            return Comparison(left, sign, right)
        self.checked(right)
        return Comparison(right, sign.translate(str.maketrans("<>", "><")), left)

    def _chain(self, read: Callable[[], Condition], *signs: str) -> Condition:
        parts = [read()]
        between = []
        while sign := self._take(*signs):
            between.append(sign)
            parts.append(read())
        return Operation(tuple(between), tuple(parts)) if between else parts[0]

    def _sum(self) -> Condition:
        return self._chain(self._product, "+", "-")

    def _product(self) -> Condition:
        return self._chain(self._signed, "*", "/")

    def _signed(self) -> Condition:
        if not self._take("-"):
            return self._power()
        found = self._deeper(self._signed)
        if isinstance(found, Term) and found.kind == "number" and not found.text.startswith("-"):
            return Term("number", f"-{found.text}")
        return Operation(("*",), (Term("number", "-1"), found))

    def _power(self) -> Condition:
        base = self._single()
        return Operation(("^",), (base, self._deeper(self._signed))) if self._take("^") else base

    def _single(self) -> Condition:
        if self._take("("):
            found = self._deeper(self._any)
        elif self._take("at_least"):
            self._expect("(")
            found = self._deeper(self._at_least)
        else:
            term = self._term()
            if not (_is_column(term) and self._take("(")):
                return term
            found = self._deeper(lambda: self._call(term.text.lower()))
        self._expect(")")
        return found

    def _at_least(self) -> Condition:
        count = self._term()
        self._expect(",")
        parts = tuple(map(self.checked, self._series(",", self._any)))
        if not (count.kind == "number" and count.text.isdecimal() and 1 <= int(count.text[:9]) <= len(parts)):
            raise self._error(_("at_least must start with a whole number from 1 to the number of its parts"))
        return AtLeast(int(count.text), parts)

    def _call(self, function: str) -> Condition:
        if function not in FUNCTIONS:
            reason = _("there is no function “{name}”. The functions are {names}")
            raise self._error(reason.format(name=shorten(function), names=listing(FUNCTIONS)))
        parts = () if self._tokens[-1:] == [")"] else self._series(",", self._any)
        is_sound = _takes(function, len(parts))
        if is_sound and function in TESTS:
            values = parts[1:]
            is_sound = _is_column(parts[0]) and all(isinstance(value, Term) for value in values)
            is_sound &= not any(name for value in values for name in columns_in(value))
        if not is_sound:
            raise self._error(
                _("write {name} as in {example}").format(name=function, example=FUNCTIONS[function])
            )
        if function == "if":
            self.checked(parts[0])
        return Call(function, parts)


@lru_cache(maxsize=256)
def parse(text: str, field: str) -> Condition:
    """A condition. Raises an InputError for `field`.

    >>> as_text(parse("NOT `a b` == 'x' and at_least(2, c, 5 > d, e)", ""))
    'not `a b` = "x" and (at_least(2, c, d < 5, e))'
    """
    parser = _Parser(text, field, _("The condition “{text}” cannot be read: {reason}."))
    return parser.checked(parser.whole())


@lru_cache(maxsize=256)
def parse_formula(text: str, field: str) -> Condition:
    """
    >>> as_text(parse_formula("-kg/(cm/100)^2", ""))
    '((-1) * kg) / ((cm / 100) ^ 2)'
    """
    return _Parser(text, field, _("The formula “{text}” cannot be read: {reason}.")).whole()
