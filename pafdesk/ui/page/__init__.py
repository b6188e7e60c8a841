"""One tab of the window: its form, the answer and the details."""
