"""When two different texts are spellings of one name."""

import re
from functools import lru_cache

from pafdesk.base import words

#: British spellings, and the American ones that they become.
_BRITISH = (("ae", "e"), ("oe", "e"), (r"our\b", "or"), (r"is(?=e|ation)", "iz"), (r"(?<=[bt])re\b", "er"))
#: In a shorter word, one other letter makes another word.
_SHORTEST_WITH_A_SLIP = 5


def _words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", words.folded(text).replace("&", " and ").replace("'", ""))


def spelling_key(text: str) -> str:
    """The same text whatever the accents, spaces and punctuation, and in British or American spelling.

    >>> spelling_key("Ischaemic heart-disease") == spelling_key("ischemic heart disease")
    True
    >>> spelling_key("1-5") == spelling_key("15")
    False
    """
    if any(map(str.isdigit, text)) and not re.search(r"[^\W\d_]{3}", text):
        return words.folded(text).replace(" ", "")
    spelled = " ".join(_words_of(text))
    for british, american in _BRITISH:
        spelled = re.sub(british, american, spelled) if len(spelled) >= _SHORTEST_WITH_A_SLIP else spelled
    signs = "".join(re.findall(r"[<>≤≥+]|-$", text.strip()))
    return re.sub(r"(?<!\d) | (?!\d)", "", spelled) + signs


def _one_slip_apart(first: str, second: str) -> bool:
    """Whether a letter was added, left out, changed, or swapped with the next."""
    shorter, longer = sorted((first, second), key=len)
    if len(longer) < _SHORTEST_WITH_A_SLIP or shorter[0] != longer[0] or not (first + second).isalpha():
        return False
    pairs = enumerate(zip(shorter, longer, strict=False))
    start = next((index for index, (one, other) in pairs if one != other), len(shorter))
    shorter = shorter[start:]
    longer = longer[start:]
    if len(shorter) < len(longer):
        return shorter == longer[1:]
    return shorter[1:] == longer[1:] or (shorter[:2] == longer[1::-1] and shorter[2:] == longer[2:])


def differ_by_a_slip(first: str, second: str) -> bool:
    """Whether two texts are the same but for one slip of typing in one word.

    >>> differ_by_a_slip("Tap water", "tap watre"), differ_by_a_slip("Ward A", "Ward B")
    (True, False)
    """
    first_words = _words_of(first)
    second_words = _words_of(second)
    if len(first_words) != len(second_words):
        return False
    different = [pair for pair in zip(first_words, second_words, strict=True) if pair[0] != pair[1]]
    return len(different) == 1 and _one_slip_apart(*different[0])


@lru_cache(maxsize=4096)
def _stems(text: str) -> tuple[str, ...]:
    """The words that carry a name's meaning, in one spelling and without a plural's s."""
    kept = (word for word in _words_of(text) if not words.is_a("small_words", word))
    return tuple(key.removesuffix("s") if len(key) > 3 else key for key in map(spelling_key, kept))


def name_spelling(text: str) -> str:
    """The same text for names that are surely one: also in the plural, or with their words in another order.

    >>> name_spelling("Cancers of the oesophagus") == name_spelling("esophagus cancer")
    True
    """
    if any(map(str.isdigit, text)) or not (stems := _stems(text)):
        return spelling_key(text)
    return "".join(sorted(stems))


def has_all_words(longer: str, shorter: str) -> bool:
    """
    >>> has_all_words("Current smokers", "current"), has_all_words("Non-smoker", "smoker")
    (True, False)
    """
    extra = set(_stems(longer)) - set(_stems(shorter))
    denies = any(words.is_a("negation", word) or word in ("ex", "former") for word in extra)
    return bool(_stems(shorter)) and set(_stems(shorter)) <= set(_stems(longer)) and not denies


def _words_are_alike(first: str, second: str) -> bool:
    start_alike = first[:_SHORTEST_WITH_A_SLIP] == second[:_SHORTEST_WITH_A_SLIP]
    return start_alike or _one_slip_apart(first, second)


def nearly_same(first: str, second: str) -> bool:
    """Whether two names could be one: by a slip, an ending, some extra words or an acronym.

    >>> nearly_same("Pancreatic cancer", "Pancreas cancer"), nearly_same("IHD", "Ischaemic heart disease")
    (True, True)
    >>> nearly_same("Lung cancer", "Liver cancer"), nearly_same("Hepatitis B", "Hepatitis C")
    (False, False)
    """
    shorter, longer = sorted((_stems(first), _stems(second)), key=len)
    if not shorter:
        return False
    if len(longer) > 1 and "".join(shorter) in ("".join(word[0] for word in longer), "".join(longer)):
        return True
    return all(any(word == other or _words_are_alike(word, other) for other in longer) for word in shorter)
