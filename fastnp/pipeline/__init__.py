"""Joins the stages into one compiled call, from characters to phrases, and trains them together."""
