"""Hypothesis strategies for the inputs of the public functions."""

from hypothesis import strategies as st

methods = st.sampled_from(["recommended", "classic", "simulation"])


designs = st.sampled_from(["cohort", "case-control", "cross-sectional"])


count = st.integers(0, 3) | st.integers(0, 500) | st.sampled_from([10**6, 10**9])


table = st.tuples(count, count, count, count)


share = st.sampled_from([0, 1, 1e-9]) | st.integers(1, 999).map(lambda n: n / 1000)


ratio = st.sampled_from([1, 1e-6, 1e6]) | st.integers(5, 2000).map(lambda n: n / 100)


extras = st.fixed_dictionaries(
    {"intervals": methods},
    optional={
        "cases": st.integers(0, 10**9),
        "target_prevalence": share,
        "level": st.sampled_from([0.5, 0.9999]),
    },
)


def estimates(values):
    return values | st.lists(values, min_size=3, max_size=3).map(sorted).map(lambda v: (v[1], v[0], v[2]))
