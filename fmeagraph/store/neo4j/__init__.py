"""The team store: a Neo4j database."""
