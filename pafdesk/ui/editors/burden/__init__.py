"""The editor of a burden table."""
