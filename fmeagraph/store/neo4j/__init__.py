"""The store for teams, which keeps a repository in a Neo4j database."""
