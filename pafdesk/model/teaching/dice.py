"""Draws the parts of a practice problem, the same on every computer."""

import random
from collections.abc import Sequence
from typing import TypeVar

from pafdesk.base.text import _

T = TypeVar("T")

#: Pairs of an exposure and an outcome.
STORIES = (
    (_("smoking"), _("chronic cough")),
    (_("night work"), _("insomnia")),
    (_("unboiled water"), _("diarrhoea")),
    (_("indoor wood smoke"), _("chest infection")),
    (_("loud noise at work"), _("hearing loss")),
    (_("heavy lifting"), _("back pain")),
)


class Dice:
    """Uses only `random()`, whose sequence Python promises to keep."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self._random() * len(options))]

    def shuffled(self, options: Sequence[T]) -> list[T]:
        return sorted(options, key=lambda _option: self._random())
