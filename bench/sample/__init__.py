"""The project's own small sample, for the short form and for machines without the corpora. It holds no corpus text."""
