"""Implements the methods of ``Repository``, with one module for each topic.

Each method imports what it needs when it is called, so that a quick command such as ``trace`` does not wait for the
workbook readers and the word vectors to load. The examples run as tests: conftest.py gives each one its ``repo``.
"""
