"""A worksheet row and a view of the hierarchy, for the tests of items."""

ROW = "{} | Cracked | Leaks | 5 | Frost | 2 | 2"


def tree(repo):
    """Return the name of each item, indented by its depth."""
    return ["  " * item.depth + item.name for item in repo.items()]
