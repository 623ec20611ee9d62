"""Rebuilds the bundled models: `python -m fastnp.train.recipe`. docs/models.md describes each step."""
