"""Arrange results for people. The terminal shows these views too, so they import no web library."""
