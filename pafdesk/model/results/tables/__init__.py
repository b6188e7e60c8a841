"""Tables of results as plain data, built from a Result when asked for."""
