"""Generators of the committed .inc files beside them. Each of those is compiled into one module only."""
