"""The default store, which keeps a repository in one SQLite file."""
