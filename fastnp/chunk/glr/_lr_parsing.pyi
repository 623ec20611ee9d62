# Only other compiled modules call this one: see _lr_parsing.pxd.
