"""A line list analysed by strata: each exposure apart, in an outbreak table."""
