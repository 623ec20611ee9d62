"""Tagged words to phrases. Every method is a `Chunker` around a compiled `ChunkerCore`."""
