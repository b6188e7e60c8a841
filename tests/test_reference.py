"""Figures from epiR, Stata, worked examples and separate calculation. Each case names its source."""

import json
import math
from pathlib import Path

import pytest

import pafdesk

CASES = json.loads((Path(__file__).parent / "data" / "reference_cases.json").read_text())


@pytest.mark.parametrize(
    "case", CASES, ids=[f"{i}-{case['call']}-{case['source'][:12]}" for i, case in enumerate(CASES)]
)
def test_reference_case(case):
    result = getattr(pafdesk, case["call"])(**case["inputs"])
    for key, figures in case["expect"].items():
        found = result.measures[key]
        for got, expected in zip((found.value, found.lower, found.upper), map(float, figures), strict=False):
            allowed = case["tolerance"] * max(1, abs(expected))
            assert got == expected if math.isinf(expected) else abs(got - expected) <= allowed, key
