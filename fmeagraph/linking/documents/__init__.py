"""Scores pairs of documents, and builds the map of documents."""
