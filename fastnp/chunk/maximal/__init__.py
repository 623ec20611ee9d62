"""The two algorithms for maximal noun phrases."""
