"""Imports files into a repository, as new documents or as revisions."""
