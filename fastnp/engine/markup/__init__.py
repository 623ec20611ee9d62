"""The step before the engine: marked-up text becomes plain text, with a map back to the source."""
