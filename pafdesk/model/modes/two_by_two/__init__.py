"""The 2×2 table tab: one table of counts, or several as strata."""
