"""Charts as plain data, built from a Result when asked for. `pafdesk.charts` draws them."""
