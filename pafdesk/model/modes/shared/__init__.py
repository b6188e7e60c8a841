"""What more than one tab calculates with."""
