"""The Incidence tab: typed risks or rates, or cases and person-time."""
