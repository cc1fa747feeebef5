"""Defines the results for a repository's settings, users, copies and backups."""

from collections.abc import Sequence

from fmeagraph.model.results.decorator import result

__all__ = ["Copied", "Setting", "User"]


@result
class Setting:
    """A setting of the repository. All fields but ``name`` are None while the built-in setting is used.

    Attributes:
        name: ``thesaurus``, ``symbols``, ``scales`` or ``model``.
        source: The path of the file or folder that it was read from.
        who: The user who changed it.
        when: The date and time of the change, in UTC and ISO format.
    """

    name: str
    source: str | None
    who: str | None
    when: str | None


@result
class User:
    """A user of the web app.

    Attributes:
        name: The name that they sign in with.
        role: ``viewer`` or ``editor``.
        has_token: True if they have a token for the HTTP API.
    """

    name: str
    role: str
    has_token: bool


@result
class Copied:
    """The result of a copy, a backup or a restore.

    Attributes:
        to: The path or address of the repository that was written.
        documents: The number of documents copied.
        revisions: The number of revisions copied.
        warnings: The target's own settings or decisions that were kept or replaced.
    """

    to: str
    documents: int
    revisions: int
    warnings: Sequence[str] = ()
