"""The Relative risk tab."""
