"""The project, its file and undo."""
