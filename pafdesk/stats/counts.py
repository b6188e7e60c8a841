"""Estimates and recommended PAF limits from counts. Arguments may be arrays of tables."""

from collections.abc import Iterator

import numpy as np

from pafdesk.stats import Array, Floats, fractions, quietly, score
from pafdesk.stats.uncertainty import DRAWS, generator, sphere


@quietly
def cohort_circle(a: Floats, b: Floats, c: Floats, d: Floats, z: float) -> tuple[Array, Array]:
    """Prevalence (Wilson) and RR (Koopman) around the circle z₁² + z₂² = z², along a new last axis."""
    a, b, c, d = (np.asarray(cell, float)[..., None] for cell in (a, b, c, d))
    first, second = sphere(2) * z
    return score.wilson(a + b, a + b + c + d, first), fractions.finite(score.koopman(a, b, c, d, second))


def case_control_paf_limits(a: Floats, b: Floats, c: Floats, d: Floats, z: float) -> tuple[Floats, Floats]:
    """1 − the Koopman limits of the ratio of the unexposed shares of cases and of controls."""
    return 1 - score.koopman(c, a, d, b, z), 1 - score.koopman(c, a, d, b, -z)


def person_time_paf(unexposed_share: Floats, exposed_time: Floats, unexposed_time: Floats) -> Floats:
    """PAF from the unexposed share of the cases, 1 − s(T1 + T0) / T0."""
    return 1 - unexposed_share * (exposed_time + unexposed_time) / unexposed_time


def person_time_ratio(unexposed_share: Floats, exposed_time: Floats, unexposed_time: Floats) -> Floats:
    """Rate ratio from the unexposed share of the cases."""
    return (1 - unexposed_share) * unexposed_time / (unexposed_share * exposed_time)


def poisson_limit(count: Floats, z: Floats) -> Floats:
    """Score limit for a Poisson count."""
    return (np.sqrt(count + z * z / 4) + z / 2) ** 2


def bootstrap(tables: Array, case_control: bool) -> Iterator[Array]:
    """DRAWS resamples of a (strata, cells) array, in batches. A case-control study keeps both its totals."""
    rng = generator()
    batch = max(100, min(DRAWS, 200_000 // len(tables)))
    for done in range(0, DRAWS, batch):
        size = min(batch, DRAWS - done)
        samples = np.empty((size, *tables.shape))
        for cells in (slice(0, None, 2), slice(1, None, 2)) if case_control else (slice(None),):
            part = tables[:, cells]
            drawn = rng.multinomial(int(part.sum()), part.ravel() / part.sum(), size)
            samples[:, :, cells] = drawn.reshape(size, *part.shape)
        yield samples
