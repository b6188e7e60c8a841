"""Examples and practice problems."""
