"""Parse and compare specifications: limits, units and designations."""
