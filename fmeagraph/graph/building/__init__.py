"""Builds the nodes and edges of one document from its records."""
