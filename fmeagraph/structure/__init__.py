"""Items, their hierarchy, process steps, and the map of documents."""
