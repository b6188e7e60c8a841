"""The Odds ratio tab."""
