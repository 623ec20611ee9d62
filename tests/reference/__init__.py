"""Slow, obvious versions of the compiled cores, which the property tests compare against."""
