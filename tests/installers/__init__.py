"""Trials of the built installers. They are too slow for the test suite: see docs/installing.md."""
