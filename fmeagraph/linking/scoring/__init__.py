"""Scores candidate links between failures."""
