"""What outlasts one widget: the open project, preferences, zoom and colours, and running jobs."""
