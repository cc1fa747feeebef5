"""Extracts the commands that output suggests, so that tests can run them."""

import re
import shlex


def commands(text, start):
    """Return the arguments of each command in the text that begins with ``start``."""
    return [shlex.split(each) for each in re.findall(rf"fmeagraph ({start} .*)", text)]
