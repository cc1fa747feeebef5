"""Loads queries, binds their parameters, and runs them."""
