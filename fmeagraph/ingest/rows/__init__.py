"""Turns the rows of a table into records."""
