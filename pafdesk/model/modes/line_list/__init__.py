"""The Line list tab: from one row a person to counts, and the outbreak table."""
