"""Prepares results for display. The command line uses these modules too, so they import no web library."""
