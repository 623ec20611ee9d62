"""Counting the terms of a collection of any size, and ranking them."""
