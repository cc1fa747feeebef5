"""Reuses earlier work: suggestions from similar items, lessons, copies and drafts."""
