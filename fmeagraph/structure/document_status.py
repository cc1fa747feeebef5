"""Read a document's status, such as obsolete or prototype, from its title block and file name."""

from fmeagraph.model.documents import Document
from fmeagraph.text.placeholders import is_trial, is_withdrawn

__all__ = ["is_for_trials", "is_in_force"]


def _title_block_texts(document: Document) -> list[str]:
    return [*document.header.values(), *document.header_extra, *document.header_extra.values()]


def is_in_force(document: Document) -> bool:
    """Return False if the document is marked as obsolete or superseded."""
    return not any(map(is_withdrawn, (document.file.rpartition(".")[0], *_title_block_texts(document))))


def is_for_trials(document: Document) -> bool:
    """Return whether the document is only for a phase before production, such as prototype."""
    return any(map(is_trial, _title_block_texts(document)))
