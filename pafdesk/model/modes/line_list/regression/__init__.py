"""A line list analysed by regression: its terms, the fit that is stored, and the findings."""
