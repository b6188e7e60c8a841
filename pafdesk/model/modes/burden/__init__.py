"""The Burden table tab: levels, factors and groups."""
