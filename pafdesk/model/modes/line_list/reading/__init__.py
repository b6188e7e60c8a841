"""What a line list's values mean: yes and no, levels, numbers and dates."""
