"""Seeded, made-up studies for the tests of regression."""

import numpy as np
import pandas
from scipy.special import expit


def cohort(size=600, seed=0):
    """Smoking does more harm to the young; risk rises with BMI, and falls with exercise."""
    rng = np.random.default_rng(seed)
    age = rng.normal(50, 10, size).round(1)
    frame = pandas.DataFrame({"age": age, "area": rng.choice(["east", "north", "west"], size)})
    frame["old"] = (age > 50) * 1
    frame["smoker"] = rng.binomial(1, expit((age - 55) / 15))
    frame["active"] = rng.binomial(1, 0.5, size)
    frame["bmi"] = rng.normal(26, 4, size).round(1)
    effects = frame.smoker * (1.4 - 0.8 * frame.old) + 0.1 * (frame.bmi - 26) - 0.7 * frame.active
    frame["ill"] = rng.binomial(1, expit(-1.2 + 0.03 * (age - 50) + effects))
    return frame


def follow_up(size=500, seed=0):
    """`status` is 1 for the disease, 2 for a death from something else, and 0 for neither."""
    frame = cohort(size, seed)
    rng = np.random.default_rng(seed + 1)
    disease = rng.exponential(12 / np.exp(0.7 * frame.smoker + 0.03 * (frame.age - 50)))
    death = rng.exponential(20 / np.exp(0.9 * frame.smoker + 0.05 * (frame.age - 50)))
    ends = np.array([rng.uniform(4, 15, size), disease, death])
    frame["status"] = ends.argmin(axis=0)
    frame["ill"] = (frame.status == 1) * 1
    frame["years"] = ends.min(axis=0).round(1) + 0.1
    frame["exit"] = (frame.age + frame.years).round(1)
    return frame


def survey(size=600, seed=0):
    """Ten strata of two clusters, and one of a single cluster."""
    frame = cohort(size, seed)
    frame["psu"] = np.arange(size) % 21
    frame["stratum"] = frame.psu // 2
    frame["wt"] = 1 + 2 * frame.old + frame.psu % 3
    return frame


def with_gaps(frame, seed=0):
    """Cases lack their age far more often than the others do, and some people lack their smoking."""
    rng = np.random.default_rng(seed + 2)
    age_missing = rng.random(len(frame)) < np.where(frame.ill & frame.smoker, 0.5, 0.05)
    return frame.assign(
        age=frame.age.mask(age_missing), smoker=frame.smoker.mask(rng.random(len(frame)) < 0.1 * frame.old)
    )
