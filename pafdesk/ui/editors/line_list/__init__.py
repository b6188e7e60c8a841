"""The editor of a line list."""
