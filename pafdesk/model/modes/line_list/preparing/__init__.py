"""From the file's rows to those that are analysed: joins, definitions and filters."""
