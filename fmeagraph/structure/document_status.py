"""What a document's title block and file name say of its standing."""

from fmeagraph.model.documents import Document
from fmeagraph.text.placeholders import is_trial, is_withdrawn

__all__ = ["is_for_trials", "is_in_force"]


def _title_block(document: Document) -> list[str]:
    return [*document.header.values(), *document.header_extra, *document.header_extra.values()]


def is_in_force(document: Document) -> bool:
    """False if it is marked as obsolete or superseded."""
    return not any(map(is_withdrawn, (document.file.rpartition(".")[0], *_title_block(document))))


def is_for_trials(document: Document) -> bool:
    """Whether it is for a phase before production."""
    return any(map(is_trial, _title_block(document)))
