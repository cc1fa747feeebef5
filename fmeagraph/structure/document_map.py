"""The map of documents."""

SHORTFALLS = "derived: shortfalls"
