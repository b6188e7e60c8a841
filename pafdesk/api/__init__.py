"""The public functions. A bare number is a proportion, not a percentage, and bad input raises InputError."""
