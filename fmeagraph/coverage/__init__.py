"""Checks that the PFMEA and the control plan carry each special characteristic of the design."""
