"""Reads worksheet files into documents.

Start at ``reader.read_documents``. ``formats`` turns a file's bytes into sheets of text, ``tables`` finds the tables on
each sheet, ``title_block`` reads the labelled values above a table, ``columns`` decides which field each column
contains, and ``rows`` turns the rows into records. ``checks`` then validates the whole document.
"""
