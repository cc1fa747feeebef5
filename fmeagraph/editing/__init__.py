"""Validates and applies edits to the rows of a document."""
