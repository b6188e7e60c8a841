"""Numbers read as people type them, and written as people read them."""
