"""Matches special characteristics to PFMEA rows and control plan lines."""
