"""Saves, compares, merges and releases the revisions of a document."""
