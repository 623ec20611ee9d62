"""Learns pipelines: from a user's treebank, and by the recipe of the bundled models."""
