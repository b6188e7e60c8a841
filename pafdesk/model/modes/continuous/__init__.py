"""The Continuous tab: a measured exposure under a risk curve."""
