"""Reads and writes a repository's store directly."""


def stored_state(repo):
    """Return all the source data, and the links."""
    store = repo._store

    def work():
        documents = [
            (each, store.records(each.id), [(r, store.revision_content(each.id, r.number)) for r in store.revisions(each.id)])
            for each in store.documents()
        ]  # fmt: skip
        entries = {
            name: store.entries(name) for name in store.collections() if not name.startswith(("derived: ", "private: "))
        }
        return documents, entries, sorted(store.links())

    return store.read(work)


def put_entries(repo, collection, entries):
    repo._store.write(lambda: repo._store.put_entries(collection, entries))
