"""The fourth stage: finds spans of tagged words, by a pipeline's own model or by any chunker's core."""
