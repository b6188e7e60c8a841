"""The application and its window: menus, the project's file, recovery and the kept list."""
