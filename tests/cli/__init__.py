"""Tests of the terminal. It is a package so that its files may have the same names as those in tests/web."""
