"""Trace failures up to their end effects, and down to their root causes."""
