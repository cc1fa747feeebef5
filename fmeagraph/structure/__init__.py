"""Match items and process steps across documents, build the item hierarchy, and store the map of documents."""
