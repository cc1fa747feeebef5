"""Copies a whole repository from one store to another. Backing up and restoring are also copies."""

import contextlib
import secrets
from pathlib import Path

from fmeagraph.linking.decisions import KEPT_SUGGESTIONS
from fmeagraph.linking.link_counts import links_by_pair
from fmeagraph.linking.undo_log import ANSWERS
from fmeagraph.model.errors import BadInput, StoreError
from fmeagraph.model.graph import SHARED
from fmeagraph.model.results import Copied
from fmeagraph.store import Store, is_file, open_store
from fmeagraph.store.sqlite.store import SqliteStore
from fmeagraph.workflows.state import DERIVED, STATE, renew_stamp

__all__ = ["back_up", "copy_repository", "copy_to", "restore_from"]


def copy_to(source: Store, address: str) -> Copied:
    """Copy to a server or a file. A new file appears only when it is complete."""
    if is_file(address) and not Path(address).expanduser().exists():
        return _write_file(source, Path(address).expanduser(), sealed=False)
    with contextlib.closing(open_store(address)) as target:
        return copy_repository(source, target, address)


def back_up(source: Store, file: str, *, force: bool) -> Copied:
    """Write the repository to a file. An existing file is replaced only when the new one is complete."""
    path = _backup_path(file)
    if path.is_dir():
        raise BadInput(f"{path} is a folder. Name the file to write.")
    if path.exists() and not force:
        raise BadInput(f"{path} exists. Name another file, or replace it with --force.")
    return _write_file(source, path, sealed=True)


def restore_from(file: str, target: Store, name: str) -> Copied:
    """Restore a backup into a repository."""
    path = _backup_path(file)
    with contextlib.closing(SqliteStore(path)) as backup:
        if not backup.exists():
            raise BadInput(f"There is no backup at {path}. Name a file that was written by: fmeagraph backup")
        return copy_repository(backup, target, name)


def copy_repository(source: Store, target: Store, name: str) -> Copied:
    """Copy a consistent snapshot of the source in one transaction. The target must have no documents."""

    def require_empty() -> None:
        if target.digests():
            raise BadInput(
                f"{name} already contains a repository with documents, and was not changed. "
                "Name a new file or an empty database."
            )

    def copy() -> Copied:
        require_empty()
        return _copy_contents(source, target, name)

    # Check before taking the write lock: if source and target are the same repository, the source may have the lock.
    if target.exists():
        target.read(require_empty)
    return source.read(lambda: target.write(copy))


def _copy_contents(source: Store, target: Store, name: str) -> Copied:
    documents, revisions = source.documents(), 0
    for document in documents:
        id_ = document.id
        target.put_document(document, list(source.records(id_).values()), source.graph(id_), source.search_index(id_))
        for revision in source.revisions(id_):
            target.put_revision(revision, source.revision_content(id_, revision.number))
            revisions += 1
    target.put_shared(source.graph(SHARED))
    target.delete_links([link.id for link in target.links()])
    for links in links_by_pair(source):
        target.put_links(links)
    warnings = _copy_entries(source, target, name)
    renew_stamp(target)  # Results for the target may already be cached under the source's stamp.
    return Copied(name, len(documents), revisions, warnings)


def _copy_entries(source: Store, target: Store, name: str) -> tuple[str, ...]:
    """Copy the entries, and return warnings about those that the target already had.

    A target with no documents can still have settings or decisions. They are kept unless the source has the same key.
    """
    warnings = []
    for collection in sorted({*source.collections(), *target.collections()}):
        entries, existing = source.entries(collection), target.entries(collection)
        if collection.startswith(DERIVED) or collection in (ANSWERS, KEPT_SUGGESTIONS):
            entries = dict.fromkeys(existing) | entries
        elif own := [each for each, value in existing.items() if entries.get(each) != value]:
            replaced = sum(each in entries for each in own)
            warnings.append(
                f'{name} had entries of its own in "{collection}": {len(own) - replaced} kept, {replaced} replaced.'
            )
        target.put_entries(collection, entries)
    if warnings:  # The kept entries may affect the items, the links and the search index.
        target.put_entries(STATE, {"derivation": None})
    return tuple(warnings)


def _backup_path(file: str) -> Path:
    if not is_file(file):
        raise BadInput("A backup is a file, such as backup.db. To copy to or from a server, use: fmeagraph copy")
    return Path(file).expanduser()


def _write_file(source: Store, path: Path, *, sealed: bool) -> Copied:
    if not path.parent.is_dir():
        raise BadInput(f"{path}: there is no folder {path.parent}.")
    final = path.resolve()
    # SQLite would apply the old file's log to the new one.
    if logs := [each for ending in ("-wal", "-journal") if (each := Path(f"{final}{ending}")).exists()]:
        raise BadInput(f"{path} is in use, or was not closed: {logs[0].name} is in the same folder. Name another file.")
    temporary = final.with_name(f".{final.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        with contextlib.closing(SqliteStore(temporary)) as target:
            copied = copy_repository(source, target, str(path))
            target.flush(seal=sealed)
        temporary.replace(final)
    except StoreError as error:
        raise StoreError(str(error).replace(str(temporary), str(path))) from error
    except OSError as error:
        raise BadInput(f"{path}: cannot be written ({error.strerror}). If a program has it open, close it.") from error
    finally:
        for ending in ("", "-wal", "-shm", "-journal"):
            with contextlib.suppress(OSError):
                Path(f"{temporary}{ending}").unlink()
    return copied
