"""Fields, a form as typed, and the checked inputs that come from it."""
