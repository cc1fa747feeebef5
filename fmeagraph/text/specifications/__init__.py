"""Parses and compares specifications: limits, units and designations."""
