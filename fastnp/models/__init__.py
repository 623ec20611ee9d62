"""The bundled models, their notice, and the recipe that rebuilds them."""
