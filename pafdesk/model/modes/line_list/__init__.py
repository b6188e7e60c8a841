"""The Line list tab: from one row a person to an outbreak table or a regression."""
