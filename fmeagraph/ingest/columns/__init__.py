"""Detects headings, and assigns a field to each column of a table."""
