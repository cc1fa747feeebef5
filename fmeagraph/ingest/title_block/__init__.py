"""Reads the title and the labelled values above a table."""
