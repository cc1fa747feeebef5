"""Text processing: normalisation, the thesaurus, opposites, specifications and word vectors."""
