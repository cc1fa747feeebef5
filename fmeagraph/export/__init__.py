"""Exports documents as workbooks, CSV and JSON, and the graph as RDF and GraphML."""
