"""Repeated phrases as the longest paths of a co-occurrence graph."""
