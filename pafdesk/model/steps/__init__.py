"""Steps: the small, named and saved changes to a table. Each has a file, and `catalogue.py` lists them."""
