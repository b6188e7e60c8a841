"""Each note is given when it applies, and only then."""

import pytest

from pafdesk import from_incidence, from_odds_ratio, from_relative_risk, from_strata, from_table
from tests.checks import codes


@pytest.mark.parametrize(
    ("code", "fires", "quiet"),
    [
        (
            "rare-outcome-assumed",
            lambda: from_odds_ratio(2, 0.3, baseline_risk=0.2, approach="shortcut"),
            lambda: from_odds_ratio(2, 0.3, baseline_risk=0.01, approach="shortcut"),
        ),
        (
            "rare-outcome-assumed",
            lambda: from_odds_ratio(2, 0.3),
            lambda: from_odds_ratio(2, 0.3, baseline_risk=0.2),
        ),
        (
            "adjusted-rr-in-levin",
            lambda: from_relative_risk(2, 0.3, adjusted=True),
            lambda: from_relative_risk(2, 0.3, adjusted=True, crude_rr=3),
        ),
        (
            "adjusted-rr-in-levin",
            lambda: from_relative_risk(2, 0.3, adjusted_for="age"),
            lambda: from_relative_risk(2, 0.3, adjusted_for="none"),
        ),
        ("few-cases", lambda: from_table(7, 27, 1, 33), lambda: from_table(80, 920, 30, 970)),
        (
            "interval-spans-null",
            lambda: from_relative_risk((1.3, 0.8, 2.1), 0.2),
            lambda: from_relative_risk((1.3, 1.1, 2.1), 0.2),
        ),
        (
            "taken-as-exact",
            lambda: from_relative_risk((2, 1, 3), 0.2),
            lambda: from_relative_risk((2, 1, 3), (0.2, 0.1, 0.3)),
        ),
        (
            "read-as",
            lambda: from_relative_risk("1,200", 0.2),
            lambda: from_relative_risk(1.234, 0.2, cases=1.234),
        ),
        (
            "input-missing",
            lambda: from_incidence(risk_exposed=0.08, risk_unexposed=0.03),
            lambda: from_incidence(risk_exposed=0.08, risk_unexposed=0.03, risk_total=0.05),
        ),
        (
            "confounding",
            lambda: from_strata([(160, 640, 40, 160), (10, 190, 40, 760)]),
            lambda: from_strata([(40, 60, 20, 80), (20, 80, 10, 90)]),
        ),
        (
            "strata-disagree",
            lambda: from_strata([(60, 40, 10, 90), (10, 90, 30, 70)]),
            lambda: from_strata([(40, 60, 20, 80), (20, 80, 10, 90)]),
        ),
    ],
)
def test_a_note_fires_only_when_it_applies(code, fires, quiet):
    assert code in codes(fires())
    assert code not in codes(quiet())
