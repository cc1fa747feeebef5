"""Find links in a repository by the text of their failures."""


def link_from(repo, text):
    """Return the first link from the failure with this text."""
    return next(link for link in repo.links() if link.lower.text == text)


def suggested(repo):
    """Return the texts of the suggested links."""
    return {(link.lower.text, link.upper.text) for link in repo.links(status="suggested")}


def made_or_suggested(repo):
    """Return the texts of the links that are linked or suggested."""
    return {(each.lower.text, each.upper.text) for each in repo.links() if each.status in ("linked", "suggested")}
