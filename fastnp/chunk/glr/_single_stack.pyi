# Only other compiled modules call this one: see _single_stack.pxd.
