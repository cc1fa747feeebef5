"""Checks that the PFMEA and the control plan cover each special characteristic of the design."""
