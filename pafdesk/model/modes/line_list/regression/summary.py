"""All that is stored of a regression: estimates and counts, never rows."""

from typing import Literal, TypedDict

from pafdesk.stats.regression.limits import Figure

MOST_EXPOSURES = 10


class Level(TypedDict):
    name: str
    #: Its cases, and its other people.
    counts: list[int]
    ratio: Figure
    #: A list of one; or of none, where there is no such figure.
    crude_ratio: list[Figure]


class Exposure(TypedDict):
    name: str
    reference: str
    reference_counts: list[int]
    levels: list[Level]


class Fractions(TypedDict):
    """The shares of cases that would remain, under one design."""

    design: Literal["cohort", "case-control"]
    joint: Figure
    #: For each exposure: without it; the same unadjusted; without its Shapley share; and without each level.
    own: list[Figure]
    crude: list[list[Figure]]
    shares: list[Figure]
    parts: list[list[Figure]]
    #: For one yes/no exposure: with everyone exposed; and the share exposed, its error, and its correlations
    #: with
    #: the shares that remain with nobody and with everybody exposed.
    everyone: list[Figure]
    prevalence: list[float]


class Summary(TypedDict):
    kind: Literal["logistic", "matched", "cox"]
    survey: bool
    degrees_of_freedom: int
    rows: int
    cases: int
    terms: int
    #: The weighted cases that the fractions are of, and the share of them with any exposure.
    observed: float
    exposed_cases: float
    #: For weighted rows: as many unweighted rows would be as precise.
    effective_rows: float
    #: Why people were left out, and how many.
    reasons: list[str]
    left_out: list[int]
    #: The columns that separate cases from the others, so that Firth's estimates stand in.
    separated: list[str]
    #: Whether some limits come from the penalised profile likelihood.
    profiled: bool
    exposures: list[Exposure]
    fractions: list[Fractions]
    #: For follow-up: the horizon, the people still followed then, and the joint figure at several times.
    horizon: float
    followed: int
    times: list[float]
    over_time: list[Figure]


def _sound(figure: Figure) -> bool:
    scores = figure["scores"]
    in_order = len(scores) == len(figure["limits"]) != 1 and scores == sorted(set(scores))
    return in_order and all(
        abs(number) < 1e6 for number in (figure["value"], figure["error"], *figure["limits"])
    )


def well_formed(summary: Summary) -> bool:
    exposures = summary["exposures"]
    levels = [level for item in exposures for level in item["levels"]]
    figures = [
        *summary["over_time"],
        *(figure for level in levels for figure in (level["ratio"], *level["crude_ratio"])),
    ]
    for found in summary["fractions"]:
        figures += [found["joint"], *found["own"], *found["shares"], *found["everyone"]]
        figures += [figure for group in (*found["crude"], *found["parts"]) for figure in group]
        if (
            {len(found["own"]), len(found["crude"]), len(found["shares"])} != {len(exposures)}
            or list(map(len, found["parts"])) != [len(item["levels"]) for item in exposures]
            or len(found["prevalence"]) != 4 * len(found["everyone"])
        ):
            return False
    return (
        all(map(_sound, figures))
        and {
            len(counts)
            for counts in (
                *(level["counts"] for level in levels),
                *(item["reference_counts"] for item in exposures),
            )
        }
        == {2}
        and all(item["levels"] for item in exposures)
        and (len(summary["times"]), len(summary["reasons"]))
        == (len(summary["over_time"]), len(summary["left_out"]))
        and min(summary["degrees_of_freedom"], summary["terms"], summary["rows"], summary["observed"]) > 0
    )
