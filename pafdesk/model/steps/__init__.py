"""Conditions, filters, joins and splitting, for any table."""
