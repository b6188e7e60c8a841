"""From a burden table as typed to its checked rows: headings, cells, layout and totals."""
