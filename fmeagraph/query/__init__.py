"""Queries: their files, their parameters, and the process that runs them."""
