"""Attributable fractions from a regression: likelihoods, one solver, one variance routine, and the limits."""
