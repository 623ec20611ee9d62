"""Rebuilds the bundled models: `python -m fastnp.models.recipe`. docs/models.md describes each step."""
