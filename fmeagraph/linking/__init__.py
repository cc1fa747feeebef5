"""Finds, scores and records the links between failures."""
