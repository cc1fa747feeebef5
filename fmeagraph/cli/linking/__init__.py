"""Commands for links, the map of documents and the item hierarchy."""
