"""Measures the speed and memory use of fmeagraph on a large company's FMEAs. See docs/performance.md."""
