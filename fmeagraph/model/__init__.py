"""The data model: nodes, edges, documents, ratings and results. This package does no I/O."""
