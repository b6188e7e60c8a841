"""Reads the data frames in R's .rds and .rda files."""
