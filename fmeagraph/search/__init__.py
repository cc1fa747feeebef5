"""Search for similar failures and lessons, and look up the details of an item, failure or document."""
