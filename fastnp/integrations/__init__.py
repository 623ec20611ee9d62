"""Bridges to other libraries. Each module needs one optional extra, and none is imported until it is used."""
