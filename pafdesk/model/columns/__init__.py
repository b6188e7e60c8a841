"""What a column's values mean (missing, yes or no, numbers, dates, levels), and when names are the same."""
