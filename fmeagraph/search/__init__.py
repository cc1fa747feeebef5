"""Finds similar failures, lessons, and the details of an item, failure or document."""
