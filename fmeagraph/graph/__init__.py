"""Build and read the stored graph: look up nodes, load the failure net, and find the row that a failure comes from."""
