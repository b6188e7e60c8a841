"""The working that is shown: traced formulas, their notation, and the steps."""
