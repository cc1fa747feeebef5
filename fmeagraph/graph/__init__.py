"""Reads the stored graph: finds nodes, walks the failure net, and says where a failure was written."""
