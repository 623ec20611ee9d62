"""The last stage: from a chunker's spans to phrases with their heads and terms, and the user's filters."""
