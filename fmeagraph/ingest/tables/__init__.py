"""Finds the tables on a sheet, and the form of each."""
