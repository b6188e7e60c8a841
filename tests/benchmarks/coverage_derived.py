"""Coverage of what is derived from counts: impact fractions, the standardised PAF, and typed estimates.

No method was chosen on these grids. Each design yields a scenario's name and its coverage.
"""

import itertools
from functools import partial

import numpy as np

import pafdesk
from pafdesk.stats import classic
from pafdesk.stats.standardised import Population
from tests.benchmarks.coverage import TARGET, Z, cohort_cells, stratum_profile


def draw(rng, samples, size, prevalence, baseline, rr, case_control):
    """Tables of shape (samples, strata, 4). A case-control study has `size` cases and twice the controls."""
    cells = cohort_cells(prevalence, baseline, rr)
    if not case_control:
        return rng.multinomial(size, cells.ravel() / cells.sum(), samples).reshape(samples, -1, 4) * 1.0
    tables = np.empty((samples, *cells.shape))
    for first, people, shares in (
        (0, size, cells[:, ::2]),
        (1, 2 * size, np.stack([prevalence, 1 - prevalence], 1)),
    ):
        tables[:, :, first::2] = rng.multinomial(people, shares.ravel() / shares.sum(), samples).reshape(
            samples, -1, 2
        )
    return tables


def true_impact(prevalence, baseline, rr, move):
    """The target and its impact, if this share of the unexposed (or, if negative, the exposed) moves."""
    after = prevalence + move * (1 - prevalence if move > 0 else prevalence)
    return after.mean(), 1 - (baseline * (1 + after * (rr - 1))).sum() / (
        baseline * (1 + prevalence * (rr - 1))
    ).sum()


def strata(rng, samples, spreads):
    """Ratios span `spread` squared over the strata, with the baseline risk or against it."""
    sizes = [(False, 200), (False, 800), (False, 5000), (True, 45), (True, 150), (True, 700)]
    grid = sizes, (3, 8), (0.2, 0.55), (0.8, -1.2), (0.5, 2.5), spreads
    for (case_control, size), count, centre, confounding, ratio, spread in itertools.product(*grid):
        prevalence, risk = stratum_profile(count, centre, confounding)
        truth = prevalence, 0.07 * risk, ratio * spread ** np.linspace(-1, 1, count)
        tables, people = draw(rng, samples, size, *truth, case_control), Population(case_control)
        sums = people.sums(tables)
        name = "case-control" if case_control else "cohort", size, count, centre, confounding, ratio, spread
        yield name, people, tables[sums.numerator + sums.denominator > 0], truth


def standardised_paf(rng, samples):
    for name, people, tables, truth in strata(rng, samples, (1.7, 1 / 2.2)):
        given, paf = tables[people.can_standardise(tables)[0]], true_impact(*truth, -1)[1]
        if len(given) > samples / 4:
            low, high = people.paf(True).limits(given, Z)
            yield name, np.mean((low <= paf) & (paf <= high))


def impact_over_strata(move, rng, samples):
    """Where ratios differ, the samples that get the caution about assuming one ratio are left out."""
    for name, people, tables, truth in strata(rng, samples, (1, 1.7)):
        (target, impact), held = true_impact(*truth, move), 0
        if name[-1] != 1:
            tables = tables[people.can_standardise(tables)[move > 0]]
        if len(tables) < samples / 4:
            continue
        allowed = np.transpose(people.can_standardise(tables))
        for way in np.unique(allowed, axis=0):
            low, high = people.impact_limits(tables[(allowed == way).all(axis=1)], target, *way.tolist(), Z)
            held += np.sum((low <= impact) & (impact <= high))
        yield name, held / len(tables)


def through_the_api(tables, call, truth, key="paf"):
    """`call` gives the result for one sample, or None for one that no paper could report."""
    held = total = 0
    for table, repeats in zip(*np.unique(tables, axis=0, return_counts=True), strict=True):
        try:
            result = call(table)
        except pafdesk.InputError:
            continue
        if result is not None:
            found = result.measures[key]
            held, total = (
                held + repeats * (found.lower is not None and found.lower <= truth <= found.upper),
                total + repeats,
            )
    return held / total


def one_table(rng, samples, sizes):
    for (design, size), prevalence, ratio in itertools.product(sizes, (0.2, 0.6), (0.5, 2.5)):
        truth = np.array([prevalence]), np.array([0.12]), ratio
        yield (
            (design, size, prevalence, ratio),
            draw(rng, samples, size, *truth, design == "case-control")[:, 0],
            truth,
        )


def impact_of_one_table(rng, samples):
    sizes = ("cohort", 90), ("cohort", 500), ("case-control", 30), ("case-control", 120)
    for name, tables, truth in one_table(rng, samples, sizes):
        for move in (-0.6, 0.4):
            target, impact = true_impact(*truth, move)

            def call(table, design=name[0], target=target):
                return pafdesk.from_table(*table, design, target_prevalence=target)

            yield (*name, move), through_the_api(tables, call, impact, "impact_fraction")


def published(a, b, c, d, odds=False):
    """The ratio with its textbook limits."""
    ratio = a * d / (b * c) if odds else a / (a + b) / (c / (c + d))
    return ratio, *classic.ratio_limits(
        ratio, (classic.log_or_error if odds else classic.log_rr_error)(a, b, c, d), Z
    )


def share(part, rest):
    odds = published(part, 1e12, rest, 1e12, odds=True)
    return tuple(x / (1 + x) for x in odds)


def typed_from_one_study(rng, samples):
    sizes = ("cohort", 600), ("cohort", 3000), ("case-control", 80), ("case-control", 400)
    for name, tables, truth in one_table(rng, samples, sizes):

        def call(table, odds=name[0] == "case-control"):
            function = pafdesk.from_odds_ratio if odds else pafdesk.from_relative_risk
            return (
                function(published(*table, odds), case_prevalence=share(*table[::2])) if table.all() else None
            )

        yield name, through_the_api(tables, call, true_impact(*truth, -1)[1])


def typed_with_a_bare_crude_ratio(rng, samples):
    for size, confounding, ratio in itertools.product((800, 4000), (0.6, -0.6), (0.5, 2.5)):
        prevalence, risk = stratum_profile(3, 0.35, confounding)

        def call(tables, prevalence=prevalence):
            from_counts = pafdesk.from_strata(tables, intervals="classic").measures
            adjusted = from_counts["rr"].value, from_counts["rr"].lower, from_counts["rr"].upper
            return pafdesk.from_relative_risk(
                adjusted, prevalence.mean(), crude_rr=from_counts["rr_crude"].value
            )

        truth = prevalence, 0.07 * risk, ratio
        yield (
            (size, confounding, ratio),
            through_the_api(draw(rng, samples, size, *truth, False), call, true_impact(*truth, -1)[1]),
        )


def burden_levels(rng, samples):
    """The RRs of a cohort's levels, each against the same reference group."""
    for each, count, top in itertools.product((300, 1500), (3, 5), (0.5, 1.3, 2.5)):
        ratios = np.linspace(1, top, count)

        def call(cases, each=each, count=count):
            rows = [
                ["f", str(level), 1 / count, published(a, each - a, cases[0], each - cases[0])]
                for level, a in enumerate(cases[1:])
            ]
            return pafdesk.from_burden_table([["factor", "level", "prevalence", "rr"], *rows])

        drawn = rng.binomial(each, 0.08 * ratios, (samples, count))
        yield (each, count, top), through_the_api(drawn, call, 1 - 1 / ratios.mean())


def burden_groups(rng, samples):
    """One source's log RR, weakened with age, as burden studies do."""
    for count, ratio, error in itertools.product((3, 7), (1.4, 3), (0.1, 0.3)):
        powers, prevalence = np.linspace(1.2, 0.6, count), np.linspace(0.15, 0.45, count)

        def call(log_rr, powers=powers, prevalence=prevalence, error=error):
            ratios = np.exp(np.outer(powers, log_rr + np.array([0, -Z, Z]) * error)).tolist()
            rows = [
                [f"g{i}", "f", p, rr, 100] for i, (p, rr) in enumerate(zip(prevalence, ratios, strict=True))
            ]
            return pafdesk.from_burden_table([["group", "factor", "prevalence", "rr", "cases"], *rows])

        drawn = rng.normal(np.log(ratio), error, samples).round(3)
        yield (
            (count, ratio, error),
            through_the_api(drawn, call, np.mean(1 - 1 / (1 + prevalence * (ratio**powers - 1)))),
        )


DESIGNS = {
    "standardised PAF, differing ratios": standardised_paf,
    "impact over strata, falling target": partial(impact_over_strata, -0.6),
    "impact over strata, rising target": partial(impact_over_strata, 0.4),
    "impact of one table, both ways": impact_of_one_table,
    "typed ratio and share of cases from one study": typed_from_one_study,
    "typed adjusted RR with a bare crude one": typed_with_a_bare_crude_ratio,
    "burden levels": burden_levels,
    "burden groups": burden_groups,
}


def run(designs=DESIGNS):
    passed = True
    for design in designs:
        names, held = zip(*DESIGNS[design](np.random.default_rng(2), 4000), strict=True)
        print(
            f"{design}: {len(names)} scenarios; worst {min(held):.1%} at {names[np.argmin(held)]}, mean "
            f"{np.mean(held):.1%}",
            flush=True,
        )
        passed &= min(held) >= TARGET
    return passed
